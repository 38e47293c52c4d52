"""A budget as the templates see it: at one point, with one measurand chosen."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations, islice

from budgets.classic.table import Table, table_of
from budgets.display.budget.classic import Line, lines_of, reading_facts
from budgets.display.budget.correlations import MOST_LISTED
from budgets.display.budget.evaluated import Evaluated
from budgets.display.budget.measurand import MeasurandView
from budgets.display.budget.points import PointsTable, points_table
from budgets.engine.budget.document import BudgetDocument, Point
from budgets.engine.budget.points import rows_of
from budgets.engine.budget.result import BudgetResult, MeasurandResult, PointResult
from guardband.documents import Caution, Json, parse

POINTS_PER_PAGE = 100
# A measurand's verdict says the same, with the figures.
IN_THE_VERDICT = "first_order_not_validated"


@dataclass(frozen=True)
class BudgetView:
    """`document` and `result` are those of the chosen point, as if it were a budget of its own."""

    document: BudgetDocument
    result: BudgetResult
    measurand_index: int
    point_index: int
    point_entry: Point | None
    whole_result: Json

    @property
    def point(self) -> PointResult | None:
        return self.result if isinstance(self.result, PointResult) else None

    @property
    def measurands(self) -> list[MeasurandResult]:
        return self.result.measurands

    @property
    def measurand(self) -> MeasurandResult:
        return self.measurands[self.measurand_index]

    @cached_property
    def views(self) -> list[MeasurandView]:
        matrix = self.result.input_correlation or []
        entries = self.document.measurands
        if self.classic:
            entries = [self.classic.as_stated(entries[0])]
        return [
            MeasurandView(Evaluated(self.document, entry, result, matrix))
            for entry, result in zip(entries, self.measurands, strict=True)
        ]

    @property
    def chosen(self) -> MeasurandView:
        return self.views[self.measurand_index]

    @cached_property
    def classic(self) -> Table | None:
        return None if self.point_entry else table_of(self.document)

    @property
    def classic_lines(self) -> list[Line]:
        return lines_of(self.classic) if self.classic else []

    @property
    def classic_readings(self) -> list[tuple[str, str]]:
        return reading_facts(self.classic) if self.classic else []

    @property
    def warnings(self) -> list[Caution]:
        return [caution for caution in self.result.warnings if caution.code != IN_THE_VERDICT]

    @property
    def warnings_elsewhere(self) -> int:
        """How many warnings the other points have."""
        return len(self.whole_result["warnings"]) - len(self.result.warnings)

    @cached_property
    def measurand_pairs(self) -> list[tuple[str, str, float]]:
        """Pairs of measurands, each with its correlation coefficient."""
        matrix = self.result.measurand_correlation or []
        pairs = islice(combinations(enumerate(self.measurands), 2), MOST_LISTED)
        return [(first.symbol, second.symbol, matrix[i][j]) for (i, first), (j, second) in pairs]

    @property
    def has_unlisted_pairs(self) -> bool:
        return math.comb(len(self.measurands), 2) > MOST_LISTED

    @cached_property
    def points(self) -> PointsTable | None:
        """The page of the points table that holds the chosen point."""
        start = self.point_index - self.point_index % POINTS_PER_PAGE
        return points_table(self.whole_result, start, POINTS_PER_PAGE)


def budget_view(document: Json, result: Json, view: Mapping[str, str]) -> BudgetView:
    """`view` may choose a `point` by its index and a `measurand` by its symbol."""
    points = result.get("points") or []
    index = _index(view.get("point"), len(points))
    entry = None
    if points:
        stated = parse(BudgetDocument, document | {"points": [document["points"][index]]})
        row = next(rows_of(stated))
        merged = {"inputs": row.inputs, "measurands": row.measurands, "points": []}
        stated, entry = stated.model_copy(update=merged), row.point
        found: BudgetResult = PointResult.model_validate(points[index])
    else:
        stated, found = parse(BudgetDocument, document), BudgetResult.model_validate(result)
    symbols = [measurand.symbol for measurand in found.measurands]
    chosen = symbols.index(view["measurand"]) if view.get("measurand") in symbols else 0
    return BudgetView(stated, found, chosen, index, entry, result)


def _index(text: str | None, count: int) -> int:
    try:
        index = int(text or 0)
    except ValueError:
        return 0
    return index if 0 <= index < count else 0
