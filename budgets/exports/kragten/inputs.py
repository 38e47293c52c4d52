"""The inputs, their readings and their correlations."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

from django.utils.translation import gettext as _

from budgets.engine.budget.inputs import Quantity, unit_text
from budgets.engine.budget.propagation import Situation
from budgets.exports.kragten import sources
from budgets.exports.kragten.sheets import Sheet, Style, span
from budgets.exports.kragten.sources import SourceCells, Sources
from budgets.exports.kragten.terms import (
    Operand,
    Span,
    Term,
    call,
    choice,
    compared,
    is_number,
    term,
    total,
    unless_error,
)
from guardband.rounding import unit_label
from lab.exports.tables import INFINITE, heading

VALUE, UNIT, UNCERTAINTY, DESCRIPTION = range(1, 5)


@dataclass(frozen=True)
class InputCells:
    quantity: Quantity
    value: Term
    uncertainty: Term
    sources: list[SourceCells]
    readings: Span | None

    @property
    def label(self) -> str:
        return heading(self.quantity.symbol, unit_label(unit_text(self.quantity.entry)))

    @property
    def needs_converting(self) -> bool:
        return self.quantity.unit.scale != 1 or self.quantity.unit.is_scale_point

    def in_si(self, value: Term) -> Term:
        unit = self.quantity.unit
        return value.scaled(unit.scale) + unit.offset if unit.offset else value.scaled(unit.scale)

    @property
    def inverse_dof(self) -> Term:
        """Welch-Satterthwaite over its own sources; 0 if all their degrees are infinite."""
        return total(
            choice(is_number(it.dof), (it.uncertainty / self.uncertainty) ** 4 / it.dof, 0)
            for it in self.sources
        )


class Readings:
    """A sheet with a column for each series."""

    def __init__(self, sheet: Sheet) -> None:
        self.sheet, self.columns = sheet, 0
        sheet.page.freeze_panes(1, 0)

    def add(self, title: str, readings: Sequence[float]) -> Span:
        column, self.columns = self.columns, self.columns + 1
        self.sheet.put(0, column, title, Style.NUMBER_HEADING)
        numbered = enumerate(readings, 1)
        return span([self.sheet.put(row, column, it, Style.GIVEN) for row, it in numbered])


def write_inputs(
    sheet: Sheet, situation: Situation, readings: Readings | None, point: str
) -> list[InputCells]:
    sheet.section(_("Inputs"))
    titles = [_("Input"), _("Value"), _("Unit"), _("Standard uncertainty"), _("Description")]
    sheet.headings([*titles, "", "", "", ""], words=[UNIT, DESCRIPTION])
    rows = [sheet.line(quantity.symbol) for quantity in situation.quantities]
    sheet.section(_("Sources of uncertainty"))
    has_overlaps = any(it.overlaps for q in situation.quantities for it in q.entry.components)
    titles = sources.headings()[: None if has_overlaps else -1]
    sheet.headings(titles, words=[sources.UNIT, sources.DISTRIBUTION])
    written = []
    for row, quantity in zip(rows, situation.quantities, strict=True):
        entry, series = quantity.entry, None
        if entry.readings and readings:
            title = heading(", ".join(filter(None, [point, entry.symbol])), unit_label(entry.unit))
            series = readings.add(title, entry.readings)
        written.append(_input(sheet, row, quantity, series, situation.document.check_units))
    return written


def _input(
    sheet: Sheet, row: int, quantity: Quantity, readings: Span | None, check_units: bool
) -> InputCells:
    entry = quantity.entry
    if readings:
        value = sheet.put(row, VALUE, call("AVERAGE", readings, value=quantity.value), Style.VALUE)
    else:
        value = sheet.put(row, VALUE, quantity.value, Style.GIVEN)
    own = Sources(sheet, quantity, value, readings, check_units).write()
    sheet.put(row, UNIT, unit_label(unit_text(entry)), Style.WORDS)
    remark = " ".join(" ".join(filter(None, [entry.description, entry.formula])).split())
    sheet.put(row, DESCRIPTION, remark if len(remark) < 75 else f"{remark[:72]}…", Style.REMARK)
    uncertainty = sheet.put(row, UNCERTAINTY, _in_quadrature([it.uncertainty for it in own]))
    return InputCells(quantity, value, uncertainty, own, readings)


def _in_quadrature(parts: list[Term]) -> Operand:
    if len(parts) < 2:
        return parts[0] if parts else 0
    scale = scale_for(parts)
    scaled = parts if scale == 1 else [part / scale for part in parts]
    return call("SQRT", call("SUMSQ", *scaled)).scaled(scale)


def scale_for(terms: Sequence[Term]) -> float:
    """1, or a power of ten to divide by first where squares would overflow or vanish."""
    largest = max((abs(it.number) for it in terms if abs(it.number) > 0), default=1)
    return 1.0 if 1e-100 < largest < 1e100 else float(f"1e{f'{largest:e}'.partition('e')[2]}")


def write_correlations(sheet: Sheet, situation: Situation, inputs: list[InputCells]) -> list[Span]:
    """The matrix, a row for each input, with its columns over those of Kragten's table."""
    dependence = situation.dependence
    given: dict[tuple[int, int], Operand] = {}
    for members, matrix in dependence.stated:
        for (i, first), (j, second) in combinations(enumerate(members), 2):
            if matrix[i, j]:
                given[first, second] = float(matrix[i, j])
    for members, matrix in dependence.paired:
        for (i, first), (j, second) in combinations(enumerate(members), 2):
            pair = min(first, second), max(first, second)
            given[pair] = _of_readings(inputs[first], inputs[second], float(matrix[i, j]))
    if not given:
        return []
    sheet.section(_("Correlation coefficients"))
    sheet.headings(["", "", *(it.quantity.symbol for it in inputs)])
    cells: list[list[Term]] = []
    for i, own in enumerate(inputs):
        row = sheet.line(own.quantity.symbol)
        cells.append([])
        for j in range(len(inputs)):
            content = cells[j][i] if (j, i) in given else given.get((i, j), float(i == j))
            is_typed = (i, j) in given and not isinstance(content, Term)
            cells[i].append(
                sheet.put(row, j + 2, content, Style.GIVEN if is_typed else Style.PLAIN)
            )
    return [span(row) for row in cells]


def _of_readings(first: InputCells, second: InputCells, coefficient: float) -> Term:
    """Only the readings' own part of each uncertainty is correlated."""
    assert first.readings
    assert second.readings
    found = call("CORREL", first.readings, second.readings, value=coefficient)
    for it in (first, second):
        if len(it.sources) > 1:
            found = found * it.sources[0].uncertainty / it.uncertainty
    return unless_error(found, 0)


def dof_from(inverse: Term) -> Term:
    return choice(compared(inverse, "=", 0), INFINITE, term(1) / inverse)
