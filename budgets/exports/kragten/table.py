"""Kragten's table: the model once as stated, and once with each input raised by its uncertainty."""

from collections.abc import Sequence
from dataclasses import dataclass

from django.utils.translation import gettext as _

from budgets.engine.budget.correlation import CANCELLED
from budgets.engine.budget.expressions import Equation
from budgets.engine.budget.propagation import Estimate
from budgets.engine.budget.symbols import normalised
from budgets.exports.kragten.equations import formula_of
from budgets.exports.kragten.inputs import InputCells, scale_for
from budgets.exports.kragten.sheets import Sheet, Style
from budgets.exports.kragten.terms import Span, Term, call, choice, compared
from guardband.rounding import unit_label
from lab.exports.tables import heading

# The cells of one column, by the name of their quantity, in coherent SI.
Column = dict[str, Term]


@dataclass(frozen=True)
class Combined:
    """Each input's part of the variance, over `scale` squared, and the root of them all."""

    squares: Span
    scale: float
    uncertainty: Term


@dataclass(frozen=True)
class Table:
    sheet: Sheet
    inputs: list[InputCells]
    correlations: list[Span]

    def write_model(self, equations: Sequence[Equation]) -> list[Column]:
        note = _(
            "Each column raises one input by its standard uncertainty u, and works the model out."
        )
        self.sheet.section(_("Kragten's table"), note)
        raised = [f"{it.quantity.symbol} + u" for it in self.inputs]
        self.sheet.headings([_("Quantity"), _("As stated"), *raised])
        columns: list[Column] = [{} for _column in range(len(self.inputs) + 1)]
        for own, given in enumerate(self.inputs, 1):
            row, name = self.sheet.line(given.label), normalised(given.quantity.symbol)
            for at, column in enumerate(columns):
                content = given.value + given.uncertainty if at == own else given.value
                column[name] = self.sheet.put(
                    row, at + 1, content, Style.RAISED if at == own else Style.VALUE
                )
        converted = [it for it in self.inputs if it.needs_converting]
        for given in converted:
            name = normalised(given.quantity.symbol)
            self._write(name, True, columns, [given.in_si(column[name]) for column in columns])
        for equation in equations:
            formulas = [formula_of(equation.expression, column) for column in columns]
            self._write(equation.name, bool(converted), columns, formulas)
        return columns

    def _write(self, name: str, is_si: bool, columns: list[Column], formulas: list[Term]) -> None:
        row = self.sheet.line(_("%s, in SI units") % name if is_si else name)
        for at, (column, formula) in enumerate(zip(columns, formulas, strict=True), 1):
            column[name] = self.sheet.put(row, at, formula, Style.VALUE)

    def write_differences(self, estimate: Estimate, columns: list[Column]) -> tuple[Term, Term]:
        """Returns the measurand's value and its standard uncertainty."""
        entry, unit = estimate.entry, estimate.unit
        self.sheet.row += 1
        row = self.sheet.line(heading(entry.symbol, unit_label(entry.unit)))
        cells = []
        for at, column in enumerate(columns, 1):
            found = column[normalised(entry.symbol)]
            found = found - unit.offset if unit.offset else found
            content = found if unit.scale == 1 else found / unit.scale
            cells.append(self.sheet.put(row, at, content, Style.RESULT if at == 1 else Style.VALUE))
        value, *raised = cells
        differences = self.sheet.across(_("Difference"), (it - value for it in raised))
        return value, self.combine(differences, _("Standard uncertainty, by Kragten")).uncertainty

    def combine(self, parts: Span, label: str) -> Combined:
        scale, cells = scale_for(parts.cells), parts.cells[: len(self.inputs)]
        if scale != 1:
            parts = self.sheet.across(_("Divided by %g") % scale, (it / scale for it in cells))
            cells = parts.cells
        if self.correlations:
            rows = zip(cells, self.correlations, strict=True)
            products = (own * call("SUMPRODUCT", row, parts) for own, row in rows)
            squares = self.sheet.across(_("Square, with its covariances"), products, Style.SMALL)
        else:
            squares = self.sheet.across(_("Square"), (it**2 for it in cells), Style.SMALL)
        variance = self.sheet.put(self.sheet.row - 1, 1, call("SUM", squares), Style.SMALL)
        root = call("SQRT", variance)
        if self.correlations:
            # What is left of a variance that cancels is rounding error, and may be below 0.
            root = choice(compared(variance, "<=", call("SUMSQ", parts) * CANCELLED), 0, root)
        return Combined(squares, scale, self.sheet.figure(label, root.scaled(scale), Style.STRONG))
