"""The summary table of a budget that is evaluated at several points."""

from dataclasses import dataclass

from budgets.display.budget.report import amount_of
from guardband.documents import Json


@dataclass(frozen=True)
class PointRow:
    """One measurand at one point."""

    index: int
    name: str
    symbol: str
    amount: str
    factor: str
    standard_uncertainty: float
    effective_dof: float | None
    unit: str | None
    cmc_governs: bool
    warnings: int


@dataclass(frozen=True)
class PointsTable:
    """The points from `start` up to but not including `end`, out of `count`."""

    rows: list[PointRow]
    start: int
    end: int
    count: int

    @property
    def is_partial(self) -> bool:
        return self.end - self.start < self.count


def points_table(result: Json, start: int, most: int) -> PointsTable | None:
    """Reads the result as JSON, since typing 10,000 whole budgets for a summary is slow."""
    points = result.get("points")
    if not points:
        return None
    shown = points[start : start + most]
    rows = [
        PointRow(
            index=index,
            name=point["name"],
            symbol=measurand["symbol"],
            amount=amount_of(measurand["statement"]),
            factor=measurand["statement"].rpartition(", k = ")[2],
            standard_uncertainty=measurand["standard_uncertainty"],
            effective_dof=measurand["effective_dof"],
            unit=measurand["unit"],
            cmc_governs=measurand["reported_uncertainty"] > measurand["expanded_uncertainty"],
            warnings=len(point["warnings"]),
        )
        for index, point in enumerate(shown, start)
        for measurand in point["measurands"]
    ]
    return PointsTable(rows, start, start + len(shown), len(points))
