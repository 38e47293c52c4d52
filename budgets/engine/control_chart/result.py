"""The result of a control chart."""

from dataclasses import dataclass
from typing import Literal

from guardband.documents import Output
from guardband.fields import StatedResult

Rule = Literal["action", "two_of_three", "shift", "trend"]


# Not a model, which is slow to make: a chart that has drifted has tens of thousands of these.
@dataclass(slots=True)
class Violation:
    index: int
    code: Rule


class UncertaintyCheck(Output):
    stated_uncertainty: float
    observed_sd: float
    dof: int
    ratio: float
    critical_ratio: float
    supported: bool


class ChartResult(StatedResult):
    unit: str | None
    chart: Literal["readings", "ranges"]
    # What is charted: the readings, or the range of each pair.
    values: list[float]
    centre: float
    standard_deviation: float
    # How many points the limits were estimated from; None if nothing was estimated.
    baseline: int | None
    warning_limits: list[float]
    action_limits: list[float]
    violations: list[Violation]
    in_control: bool
    uncertainty_check: UncertaintyCheck | None
