"""The result of a comparison of paired results. A difference is result minus reference."""

from guardband.documents import Output
from guardband.fields import StatedResult


class Line(Output):
    intercept: float
    slope: float
    intercept_standard_uncertainty: float
    slope_standard_uncertainty: float
    relative_bias: float


class PairedBiasResult(StatedResult):
    unit: str | None
    count: int
    mean_difference: float
    standard_uncertainty: float
    dof: int
    t: float | None
    p_value: float | None
    significant: bool
    # Null when the results are unrelated to the references, so that no slope is best.
    line: Line | None
