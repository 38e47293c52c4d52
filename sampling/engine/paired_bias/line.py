"""The functional relationship: a straight line through points that are uncertain in x and in y."""

import math
import sys
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from guardband.documents import Run
from sampling.engine.paired_bias.result import Line

Floats = NDArray[np.float64]

# The slopes searched, as multiples of sd(y)/sd(x). Beyond them a line is as good as vertical.
STEEPNESS = np.logspace(-8, 8, 161)
SLOPES = np.concatenate((-STEEPNESS[::-1], [0.0], STEEPNESS))
# A minimum must be this much better than a vertical line to be more than rounding.
CLEARLY_LOWER = 1 - 1e-9
ROUNDING = 16 * sys.float_info.epsilon


class Trial(NamedTuple):
    """The best line of one slope."""

    slope: float
    weights: Floats
    x_mean: float
    y_mean: float
    misfit: float
    gradient: float


@dataclass(frozen=True)
class Points:
    x: Floats
    y: Floats
    x_variances: Floats
    y_variances: Floats

    def trial(self, slope: float) -> Trial:
        weights = 1 / (self.y_variances + slope**2 * self.x_variances)
        shares = weights / weights.sum()
        x_mean, y_mean = float(np.sum(shares * self.x)), float(np.sum(shares * self.y))
        dx = self.x - x_mean
        residuals = self.y - y_mean - slope * dx
        weighted = weights * residuals
        gradient = -2 * float(np.sum(weighted * (dx + slope * self.x_variances * weighted)))
        return Trial(slope, weights, x_mean, y_mean, float(np.sum(weighted * residuals)), gradient)


def fit_line(
    x: Floats, y: Floats, uncertainties: tuple[Floats, Floats] | None, run: Run
) -> Line | None:
    """None if no slope fits better than a vertical line."""
    ux, uy = uncertainties or (np.ones_like(x), np.ones_like(y))
    # About the best-known point, which keeps the digits that a large common level would take.
    anchor = int(np.argmin(uy))
    points = Points(x - x[anchor], y - y[anchor], ux**2, uy**2)
    best = _best_trial(points, run)
    if best is None:
        return None

    x_mean, y_mean = best.x_mean + float(x[anchor]), best.y_mean + float(y[anchor])
    spread = float(np.sum(best.weights * (points.x - best.x_mean) ** 2))
    scatter = 1.0 if uncertainties else math.sqrt(best.misfit / (len(x) - 2))
    rounding = ROUNDING * float(max(np.abs(y).max(), abs(best.slope) * np.abs(x).max()))
    intercept = y_mean - best.slope * x_mean
    # Points that lie on a line on paper miss it in binary, which must not pass for scatter.
    if np.abs(y - intercept - best.slope * x).max() <= rounding:
        intercept = intercept if abs(intercept) > rounding else 0.0
        scatter = scatter if uncertainties else 0.0
    slope_uncertainty = scatter / math.sqrt(spread)
    mean_square = float(np.average(x**2, weights=best.weights))
    return Line(
        intercept=intercept,
        slope=best.slope,
        intercept_standard_uncertainty=slope_uncertainty * math.sqrt(mean_square),
        slope_standard_uncertainty=slope_uncertainty,
        relative_bias=best.slope - 1,
    )


def _best_trial(points: Points, run: Run) -> Trial | None:
    """With unequal uncertainties the misfit can have several minima, so all are looked for."""
    # Loading it takes a good part of a second, which the other kinds need not pay.
    from scipy.optimize import brentq

    if not points.y.any():
        return points.trial(0.0)
    unit = float(points.y.std() / points.x.std())
    slopes = (unit * SLOPES).tolist()
    gradients = np.empty(len(slopes))
    for index, slope in enumerate(slopes):
        run.progress(index / len(slopes))
        gradients[index] = points.trial(slope).gradient

    vertical = min(points.trial(slopes[0]).misfit, points.trial(slopes[-1]).misfit)
    best, lowest = None, CLEARLY_LOWER * vertical
    for index in np.flatnonzero((gradients[:-1] < 0) & (gradients[1:] >= 0)).tolist():
        root = brentq(
            lambda slope: points.trial(slope).gradient,
            slopes[index],
            slopes[index + 1],
            xtol=unit * 1e-18,
            disp=False,
        )
        trial = points.trial(float(root))
        if trial.misfit < lowest:
            best, lowest = trial, trial.misfit
    return best
