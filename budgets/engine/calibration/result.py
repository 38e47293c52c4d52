"""The result of a calibration. `unit` is that of x, and so of the samples."""

from budgets.engine.calibration.document import Weighting
from budgets.engine.reported import Reported
from guardband.documents import Output
from guardband.fields import StatedResult


class Coefficient(Output):
    value: float
    standard_uncertainty: float


class Observation(Output):
    x: float
    y: float
    weight: float
    fitted: float
    residual: float


class Prediction(Reported):
    fit_uncertainty: float
    effective_dof: float | None
    # The mean of the sample's readings; 0 for a standard addition, whose line is read at y = 0.
    response: float
    extrapolated: bool


class LackOfFit(Output):
    f: float
    p_value: float


class CalibrationResult(StatedResult):
    unit: str | None
    x_unit: str | None
    y_unit: str | None
    weighting: Weighting
    intercept: Coefficient
    slope: Coefficient
    covariance: float
    residual_sd: float
    dof: int
    correlation_coefficient: float
    # The line's standard uncertainty at x is residual_sd √(1/weight_sum + (x - mean_x)²/sxx).
    mean_x: float
    sxx: float
    weight_sum: float
    residuals: list[float]
    observations: list[Observation]
    samples: list[Prediction]
    standard_addition: Prediction | None
    lack_of_fit: LackOfFit | None
