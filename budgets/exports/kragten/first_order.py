"""A measurand to first order, with its degrees of freedom and its expanded uncertainty."""

from collections.abc import Iterator
from dataclasses import dataclass

from django.utils.translation import gettext as _

from budgets.engine.budget.propagation import Estimate, Situation
from budgets.engine.budget.symbols import normalised
from budgets.exports.kragten import student
from budgets.exports.kragten.inputs import InputCells, dof_from
from budgets.exports.kragten.sheets import Style, span
from budgets.exports.kragten.sources import SourceCells
from budgets.exports.kragten.table import Combined, Table
from budgets.exports.kragten.terms import (
    Term,
    call,
    choice,
    compared,
    is_number,
    term,
    total,
    unless_error,
)
from guardband.coverage import TRUNCATION_SLACK
from guardband.rounding import unit_label
from lab.exports.tables import heading

CONTRIBUTION, DOF, WEIGHT, RECTANGULAR = range(1, 5)
ONE = term(1)


@dataclass(frozen=True)
class Expanded:
    """`reported` is no less than the laboratory's capability."""

    uncertainty: Term
    dof: Term
    factor: Term
    reported: Term


class FirstOrder:
    def __init__(self, table: Table, situation: Situation, estimate: Estimate) -> None:
        self.table, self.sheet, self.inputs = table, table.sheet, table.inputs
        self.situation, self.estimate = situation, estimate
        self.sensitivities: list[Term] = []
        self.rectangles: list[Term] = []

    def write(self, value: Term, slopes: list[Term]) -> Expanded:
        """`slopes` are the sensitivities in SI."""
        entry = self.estimate.entry
        name = heading(entry.symbol, unit_label(entry.unit))
        self.sheet.section(_("%s to first order, as Guardband reports it") % name)
        self.sheet.headings(
            [_("Input"), _("Together"), *(it.quantity.symbol for it in self.inputs)]
        )
        combined = self._combine(slopes)
        self.sheet.row += 1
        dof = self._dof(combined)
        factor = self._factor(dof)
        expanded = self.sheet.figure(
            _("Expanded uncertainty"), factor * combined.uncertainty, Style.STRONG
        )
        return Expanded(combined.uncertainty, dof, factor, self._with_cmc(value, expanded))

    def _combine(self, slopes: list[Term]) -> Combined:
        formulas = []
        for given, slope, known in zip(
            self.inputs, slopes, self.estimate.sensitivities, strict=True
        ):
            formula = slope.scaled(given.quantity.unit.scale / self.estimate.unit.scale)
            formulas.append(unless_error(formula, _("none")) if known is None else formula)
        cells = self.sheet.across(_("Sensitivity coefficient"), formulas).cells
        self.sensitivities = [
            choice(is_number(cell), cell, 0) if known is None else cell
            for cell, known in zip(cells, self.estimate.sensitivities, strict=False)
        ]
        products = (
            c * it.uncertainty for c, it in zip(self.sensitivities, self.inputs, strict=True)
        )
        parts = self.sheet.across(_("Contribution"), products)
        combined = self.table.combine(parts, _("Standard uncertainty, to first order"))
        squares = combined.squares.cells[: len(self.inputs)]
        self.sheet.across(
            _("Share of the variance"), (_share(it, combined) for it in squares), Style.SHARE
        )
        return combined

    def _dof(self, combined: Combined) -> Term:
        titles = [_("Source"), _("Contribution"), _("Degrees of freedom"), _("Share² / degrees")]
        has_shape = self.situation.document.coverage.distribution == "trapezoidal"
        self.sheet.headings([*titles, *([_("If rectangular")] if has_shape else [])])
        weights = [*self._source_weights(combined, has_shape), *self._group_weights(combined)]
        inverse = call("SUM", span(weights))
        return self.sheet.figure(_("Effective degrees of freedom"), dof_from(inverse))

    def _source_weights(self, combined: Combined, has_shape: bool) -> Iterator[Term]:
        """The terms of Welch-Satterthwaite's sum. A correlated source counts in its group."""
        dependence = self.situation.dependence
        linked = {member for group in dependence.stated for member in group.members}
        paired = {member for group in dependence.paired for member in group.members}
        for at in self.estimate.target.inputs:
            for number, source in enumerate(self.inputs[at].sources):
                row = self.sheet.line(source.label)
                part = self.sheet.put(row, CONTRIBUTION, self._part(at, source))
                if has_shape:
                    content = (
                        call("ABS", part) if source.effect.distribution == "rectangular" else ""
                    )
                    self.rectangles.append(self.sheet.put(row, RECTANGULAR, content))
                if at in linked or (at in paired and not number):
                    yield self.sheet.put(row, WEIGHT, _("in its group"))
                    continue
                share = choice(
                    compared(combined.uncertainty, "=", 0), 0, (part / combined.uncertainty) ** 2
                )
                yield self._weight(row, share, source.dof)

    def _part(self, at: int, source: SourceCells) -> Term:
        return self.sensitivities[at] * source.uncertainty

    def _group_weights(self, combined: Combined) -> Iterator[Term]:
        dependence, squares = self.situation.dependence, combined.squares.cells
        for members, _matrix in dependence.paired:
            others = [
                (self._part(at, it) / combined.scale) ** 2
                for at in members
                for it in self.inputs[at].sources[1:]
            ]
            variance = total(squares[at] for at in members)
            variance = variance - total(others) if others else variance
            yield self._group(members, variance, self.inputs[members[0]].sources[0].dof, combined)
        for members, _matrix in dependence.stated:
            inverses = (_inverse_dof(self.inputs[at], self.sensitivities[at]) for at in members)
            fewest = dof_from(call("MAX", *inverses))
            yield self._group(members, total(squares[at] for at in members), fewest, combined)

    def _group(self, members: list[int], variance: Term, dof: Term, combined: Combined) -> Term:
        names = ", ".join(self.inputs[at].quantity.symbol for at in members)
        row = self.sheet.line(_("Correlated: %s") % names)
        root = call("SQRT", call("MAX", variance, 0)).scaled(combined.scale)
        part = self.sheet.put(row, CONTRIBUTION, root)
        share = choice(
            compared(combined.uncertainty, "=", 0), 0, (part / combined.uncertainty) ** 2
        )
        return self._weight(row, share, dof)

    def _weight(self, row: int, share: Term, dof: Term) -> Term:
        dof = self.sheet.put(row, DOF, dof)
        return self.sheet.put(row, WEIGHT, choice(is_number(dof), share**2 / dof, 0))

    def _factor(self, dof: Term) -> Term:
        coverage, label = self.situation.document.coverage, _("Coverage factor k")
        if coverage.factor is not None:
            return self.sheet.figure(label, coverage.factor, Style.GIVEN)
        p = self.sheet.figure(_("Coverage probability"), coverage.nominal_probability, Style.GIVEN)
        if coverage.distribution == "rectangular":
            return self.sheet.figure(_("Coverage factor k, for a rectangle"), p * call("SQRT", 3))
        if coverage.distribution == "trapezoidal":
            return self._trapezoidal(p)
        rounded = choice(is_number(dof), call("INT", dof + TRUNCATION_SLACK), dof)
        whole = self.sheet.figure(_("Degrees of freedom, rounded down"), rounded)
        return self.sheet.figure(_("Coverage factor k, from Student's t"), student.factor(p, whole))

    def _trapezoidal(self, p: Term) -> Term:
        first, second = (call("LARGE", span(self.rectangles), place) for place in (1, 2))
        beta = self.sheet.figure(
            _("The trapezoid's top over its base"), (first - second) / (first + second)
        )
        on_the_slope = ONE - call("SQRT", (ONE - p) * (ONE - beta**2))
        half_width = choice(
            compared(beta, "<=", p / (term(2) - p)), on_the_slope, p * (ONE + beta) / 2
        )
        factor = half_width / call("SQRT", (ONE + beta**2) / 6)
        return self.sheet.figure(_("Coverage factor k, for a trapezoid"), factor)

    def _with_cmc(self, value: Term, expanded: Term) -> Term:
        if (cmc := self.estimate.entry.cmc) is None:
            return expanded
        level = value
        at = self.situation.expansion.model.positions.get(normalised(cmc.of or ""))
        if at is not None:
            given = self.inputs[at]
            level = given.value.scaled(given.quantity.unit.scale / self.estimate.unit.scale)
        parts = term(cmc.constant), call("ABS", level) * cmc.relative
        formula = call("SQRT", call("SUMSQ", *parts)) if cmc.quadrature else total(parts)
        floor = self.sheet.figure(_("The laboratory's capability (CMC)"), formula)
        return self.sheet.figure(
            _("Uncertainty to report"), call("MAX", expanded, floor), Style.STRONG
        )


def _share(square: Term, combined: Combined) -> Term:
    is_exact = compared(combined.uncertainty, "=", 0)
    return choice(is_exact, 0, square / call("SUM", combined.squares))


def _inverse_dof(given: InputCells, sensitivity: Term) -> Term:
    """0 for an input that contributes nothing, so that it does not set its group's."""
    return choice(compared(sensitivity * given.uncertainty, "=", 0), 0, given.inverse_dof)
