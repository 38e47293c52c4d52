"""The weighted least-squares line (QUAM:2012, E.4), and the test of its straightness."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import special

from budgets.engine.calibration.result import LackOfFit
from budgets.engine.scatter import ROUNDING
from guardband.errors import DocumentError

Floats = NDArray[np.float64]


@dataclass(frozen=True)
class Observations:
    x: Floats
    y: Floats
    weights: Floats

    def centred(self, numbers: Floats) -> tuple[float, Floats]:
        """The weighted mean, and the deviations from it."""
        # About the heaviest point, whose weight would otherwise magnify the mean's rounding.
        anchor = float(numbers[np.argmax(self.weights)])
        shift = float(np.average(numbers - anchor, weights=self.weights))
        return anchor + shift, numbers - anchor - shift

    def total(self, numbers: Floats) -> float:
        return float(np.sum(self.weights * numbers))


@dataclass(frozen=True)
class Line:
    slope: float
    mean_x: float
    mean_y: float
    sxx: float
    weight_sum: float
    correlation: float
    residuals: Floats
    residual_sd: float
    dof: int

    @property
    def intercept(self) -> float:
        return self.mean_y - self.slope * self.mean_x

    @property
    def slope_uncertainty(self) -> float:
        return self.residual_sd / math.sqrt(self.sxx)

    @property
    def covariance(self) -> float:
        return -self.mean_x * self.slope_uncertainty**2

    def uncertainty_at(self, x: float) -> float:
        """The standard uncertainty of the line's height."""
        return math.hypot(
            self.residual_sd / math.sqrt(self.weight_sum),
            (x - self.mean_x) * self.slope_uncertainty,
        )

    def level_at(self, response: float) -> float:
        return self.mean_x + (response - self.mean_y) / self.slope


def fit_line(data: Observations) -> Line:
    (mean_x, dx), (mean_y, dy) = data.centred(data.x), data.centred(data.y)
    sxx, sxy, syy = data.total(dx**2), data.total(dx * dy), data.total(dy**2)
    if abs(sxy) <= ROUNDING * data.total(np.abs(dx * data.y) + np.abs(dy * data.x)):
        raise DocumentError.at(
            "points",
            message="The response does not change with the level, so no level can be read off "
            "this line. Check the responses.",
        )
    slope = sxy / sxx
    residuals = dy - slope * dx
    # Points that lie on a line on paper miss it in binary, which must not pass for scatter.
    if np.abs(residuals).max() <= ROUNDING * (np.abs(data.y) + np.abs(slope * data.x)).max():
        residuals = np.zeros_like(residuals)
    dof = len(residuals) - 2
    return Line(
        slope=slope,
        mean_x=mean_x,
        mean_y=mean_y,
        sxx=sxx,
        weight_sum=float(data.weights.sum()),
        correlation=max(-1.0, min(1.0, sxy / math.sqrt(sxx) / math.sqrt(syy))),
        residuals=residuals,
        residual_sd=math.sqrt(data.total(residuals**2) / dof),
        dof=dof,
    )


def lack_of_fit(data: Observations, line: Line) -> LackOfFit | None:
    """Compares how far each level's mean is off the line with the scatter of its replicates."""
    _, first, level = np.unique(data.x, return_index=True, return_inverse=True)
    weights = np.bincount(level, data.weights)
    # About each level's first response, so that equal replicates give exactly no pure error.
    offsets = data.y - data.y[first][level]
    means = np.bincount(level, data.weights * offsets) / weights
    pure_error = data.total((offsets - means[level]) ** 2)
    if len(first) <= 2 or not pure_error:
        return None
    # This equals (n - 2) S² - PE, and cannot be made negative by rounding.
    misfit = float(np.sum(np.bincount(level, data.weights * line.residuals) ** 2 / weights))
    misfit_dof, error_dof = len(first) - 2, len(level) - len(first)
    f = (misfit / misfit_dof) / (pure_error / error_dof)
    if not math.isfinite(f):
        return None
    return LackOfFit(f=f, p_value=float(special.fdtrc(misfit_dof, error_dof, f)))
