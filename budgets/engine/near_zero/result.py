"""The result near a natural limit. Further calculations use `observed_value`, never `value`."""

from typing import Literal

from budgets.engine.near_zero.document import Method
from guardband.fields import StatedResult


class NearZeroResult(StatedResult):
    unit: str | None
    method: Method
    observed_value: float
    value: float
    standard_uncertainty: float
    dof: float | None
    probability: float
    interval: list[float]
    truncated: bool
    bound: float
    bound_side: Literal["lower", "upper"]
    reporting_limit: float | None
    less_than: bool
    # For a table's cell: `< 10 mg/L`, or `2.4 mg/L (0 to 10.3 mg/L)`.
    reported: str
