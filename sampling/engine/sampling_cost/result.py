"""The result of a balance of costs. A key that does not apply is null."""

from typing import Literal

from guardband.documents import Output
from guardband.fields import StatedResult

Goal = Literal["same_uncertainty", "target_uncertainty", "max_cost", "decision"]


class Effort(Output):
    standard_uncertainty: float
    cost: float


class Plan(Effort):
    expected_loss: float | None
    sampling: Effort
    analysis: Effort | None


class CostResult(StatedResult):
    unit: str | None
    goal: Goal
    current: Plan
    optimum: Plan
    uncertainty_ratio: float | None
    size_factor: float
    required_size: float | None
