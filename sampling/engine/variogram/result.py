"""The result of a variogram. Its variances are relative to the square of the mean."""

from guardband.documents import Output
from guardband.fields import StatedResult


class Lag(Output):
    lag: int
    variance: float


class VariogramResult(StatedResult):
    unit: str | None
    count: int
    mean: float
    relative_standard_deviation: float
    relative_standard_uncertainty: float
    lags: list[Lag]
