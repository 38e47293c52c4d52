"""A budget as tables. Units differ from row to row, so they have columns of their own."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations

from django.utils.functional import Promise
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from budgets.classic.table import table_of
from budgets.display.budget import wording
from budgets.engine.budget.document import BudgetDocument, Input, Measurand
from budgets.engine.budget.points import rows_of
from budgets.engine.budget.result import BudgetResult, ComponentResult, InputResult, MeasurandResult
from budgets.exports.classic import classic_table
from guardband.documents import Json, parse
from guardband.rounding import unit_label
from lab.exports.tables import INFINITE, Table, Value, yes_or_no

# Cells under their headings.
Row = dict[str | Promise, Value]

MEASURAND, INPUT, UNIT, VALUE = _("Measurand"), _("Input"), _("Unit"), _("Value")
STANDARD, DOF = _("Standard uncertainty"), _("Degrees of freedom")
SENSITIVITY, SHARE = _("Sensitivity coefficient"), _("Share of the variance (fraction)")


@dataclass(frozen=True)
class AtPoint:
    """The budget at one of its points, or a budget that has none."""

    name: str
    inputs: Sequence[Input]
    measurands: Sequence[Measurand]
    result: BudgetResult


def points_of(document: BudgetDocument, result: BudgetResult) -> list[AtPoint]:
    if not result.points:
        return [AtPoint("", document.inputs, document.measurands, result)]
    return [
        AtPoint(row.point.name, row.inputs, row.measurands, found)
        for row, found in zip(rows_of(document), result.points, strict=True)
    ]


def budget_tables(document: Json, result: Json) -> list[Table]:
    stated, found = parse(BudgetDocument, document), BudgetResult.model_validate(result)
    points = points_of(stated, found)
    classic = table_of(stated)
    return [
        _table(_("Result"), points, _results),
        *([classic_table(classic, found.measurands[0])] if classic else []),
        Table(gettext("Equations"), [gettext("Equation")], [[it] for it in stated.model]),
        _table(_("Budget"), points, _inputs),
        _table(_("Sources"), points, _components),
        _table(_("Readings"), points, _readings),
        _table(_("Effects considered"), points, _considered),
        _table(_("Correlations"), points, _correlations),
        _table(_("Kragten table"), points, _kragten),
        _table(_("Monte Carlo"), points, _simulations),
        Table(gettext("Warnings"), [gettext("Warning")], [[it.message] for it in found.warnings]),
    ]


def dof_cell(dof: float | None) -> Value:
    return INFINITE if dof is None else dof


def _table(
    name: str | Promise, points: list[AtPoint], rows_at: Callable[[AtPoint], Iterator[Row]]
) -> Table:
    headings: list[str] = []
    cells: list[list[Value]] = []
    for point in points:
        for row in rows_at(point):
            headings = headings or [gettext("Point"), *map(str, row)]
            cells.append([point.name, *row.values()])
    return Table.of_used_columns(str(name), headings, cells)


def _results(point: AtPoint) -> Iterator[Row]:
    for entry, it in zip(point.measurands, point.result.measurands, strict=True):
        yield {
            MEASURAND: it.symbol,
            VALUE: it.value,
            UNIT: unit_label(it.unit),
            STANDARD: it.standard_uncertainty,
            _("Effective degrees of freedom"): dof_cell(it.effective_dof),
            _("Coverage factor k"): it.coverage_factor,
            _("Coverage probability (fraction)"): it.coverage_probability,
            _("Expanded uncertainty"): it.expanded_uncertainty,
            _("Relative expanded uncertainty (fraction)"): it.relative_expanded_uncertainty,
            _("CMC"): it.cmc,
            _("Uncertainty to report"): None if it.cmc is None else it.reported_uncertainty,
            _("Statement"): it.statement,
            _("Description"): entry.description,
        }


def _pairs(point: AtPoint) -> Iterator[tuple[MeasurandResult, Input, InputResult]]:
    for measurand in point.result.measurands:
        for entry, found in zip(point.inputs, measurand.inputs, strict=True):
            yield measurand, entry, found


def _effect(measurand: MeasurandResult, of: InputResult, it: InputResult | ComponentResult) -> Row:
    return {
        STANDARD: it.standard_uncertainty,
        _("Unit of the input"): unit_label(of.unit),
        DOF: dof_cell(it.dof),
        SENSITIVITY: of.sensitivity,
        _("Contribution"): it.contribution,
        _("Unit of the contribution"): unit_label(measurand.unit),
        SHARE: it.variance_share,
    }


def _inputs(point: AtPoint) -> Iterator[Row]:
    for measurand, entry, it in _pairs(point):
        yield {
            MEASURAND: measurand.symbol,
            INPUT: it.symbol,
            VALUE: it.value,
            **_effect(measurand, it, it),
            _("Formula"): entry.formula,
            _("Description"): entry.description,
        }


def _components(point: AtPoint) -> Iterator[Row]:
    for measurand, entry, found in _pairs(point):
        stated = {it.name: it.model_dump(exclude_none=True) for it in entry.components}
        for it in found.components:
            own = stated.get(it.name, {})
            yield {
                MEASURAND: measurand.symbol,
                INPUT: found.symbol,
                _("Source"): wording.component_name(it.name),
                _("Type"): it.type,
                _("Distribution"): str(wording.DISTRIBUTIONS[it.distribution]),
                _("Size"): it.size,
                _("Divisor"): it.divisor,
                **_effect(measurand, found, it),
                _("Counted"): yes_or_no(it.counted),
                _("As stated"): wording.component_text(own, found.unit) if own else "",
                _("Description"): own.get("description"),
            }


def _readings(point: AtPoint) -> Iterator[Row]:
    for entry in point.inputs:
        unit = unit_label(entry.unit)
        for number, reading in enumerate(entry.readings or (), 1):
            yield {INPUT: entry.symbol, _("No."): number, _("Reading"): reading, UNIT: unit}


def _considered(point: AtPoint) -> Iterator[Row]:
    for entry in point.inputs:
        for source in entry.sources:
            yield {
                INPUT: entry.symbol,
                _("Effect"): source.name,
                _("Status"): str(wording.STATUSES[source.status]),
                _("Covered by"): source.covered_by,
                _("Reason"): source.reason,
            }


def _correlations(point: AtPoint) -> Iterator[Row]:
    for entries, matrix in (
        (point.inputs, point.result.input_correlation),
        (point.measurands, point.result.measurand_correlation),
    ):
        for (i, first), (j, second) in combinations(enumerate(it.symbol for it in entries), 2):
            if matrix and matrix[i][j]:
                coefficient = _("Correlation coefficient")
                yield {_("Between"): first, _("And"): second, coefficient: matrix[i][j]}


def _kragten(point: AtPoint) -> Iterator[Row]:
    for measurand in point.result.measurands:
        for it in measurand.kragten.inputs if measurand.kragten else ():
            yield {
                MEASURAND: measurand.symbol,
                _("Input raised by its uncertainty"): it.symbol,
                _("The measurand is then"): it.shifted_value,
                _("Difference"): it.difference,
                UNIT: unit_label(measurand.unit),
            }


def _simulations(point: AtPoint) -> Iterator[Row]:
    for measurand in point.result.measurands:
        if it := measurand.monte_carlo:
            yield {
                MEASURAND: measurand.symbol,
                _("Mean"): it.mean,
                STANDARD: it.standard_uncertainty,
                _("Symmetric interval from"): it.symmetric_interval[0],
                _("Symmetric interval to"): it.symmetric_interval[1],
                _("Shortest interval from"): it.shortest_interval[0],
                _("Shortest interval to"): it.shortest_interval[1],
                UNIT: unit_label(measurand.unit),
                _("Coverage probability (fraction)"): it.coverage_probability,
                _("Trials"): it.trials,
                # A seed may have more digits than a spreadsheet's numbers.
                _("Seed"): str(it.seed),
                _("Confirms the first-order result"): yes_or_no(it.validates_first_order),
            }
