"""The result of a calibration with reference gases: content x = G(response y)."""

from gas.engine.calibration.curve import Curve
from gas.engine.calibration.document import Method
from gas.engine.reporting import GasResult, Reported
from guardband.documents import Output


class Coefficient(Output):
    name: str
    value: float
    standard_uncertainty: float


class FittedPoint(Output):
    name: str | None
    value: float
    standard_uncertainty: float
    response: float
    response_uncertainty: float
    # G(y), and G(y) - x.
    fitted_value: float
    residual: float
    # The residual over sqrt(u(x)² + G'(y)² u(y)²), or null if that is 0.
    weighted_residual: float | None
    # Generalised least squares only: Y, (G(Y) - x)/u(x) and (Y - y)/u(y).
    adjusted_response: float | None = None
    value_deviation: float | None = None
    response_deviation: float | None = None


class Candidate(Output):
    order: int
    residual_sum: float
    goodness_of_fit: float


class SampleResult(Reported):
    value: float
    response: float
    response_uncertainty: float
    extrapolated: bool


class GasCalibrationResult(GasResult):
    """A curve that was given already fitted has no `points`, `candidates` or `residual_sum`."""

    unit: str | None
    method: Method
    order: int
    dof: int
    coefficients: list[Coefficient]
    covariance: list[list[float]]
    curve: Curve
    points: list[FittedPoint]
    samples: list[SampleResult]
    sample_covariance: list[list[float]]
    # Null, or empty, for the unweighted straight line.
    residual_sum: float | None
    goodness_of_fit: float | None
    acceptable: bool | None
    candidates: list[Candidate]
    # Of response against content. Null for generalised least squares.
    slope: float | None
    slope_uncertainty: float | None
