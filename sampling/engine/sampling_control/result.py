"""The result of a range chart. With `relative`, its limits and differences are fractions."""

from typing import Literal

from guardband.documents import Output
from guardband.fields import StatedResult

Status = Literal["in_control", "warning", "action"]


class JudgedPair(Output):
    name: str
    values: list[float]
    difference: float
    status: Status


class ControlResult(StatedResult):
    unit: str | None
    design: Literal["duplicate", "split"]
    relative: bool
    standard_uncertainty: float
    centre_line: float
    warning_limit: float
    action_limit: float
    pairs: list[JudgedPair]
    status: Status | None
    observed_standard_uncertainty: float | None
