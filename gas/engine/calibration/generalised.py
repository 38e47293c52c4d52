"""Generalised least squares, with uncertainty in both content and response (ISO 6143)."""

import sys
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from gas.engine.calibration.curve import Curve, derivative_of, powers_of
from gas.engine.matrices import Floats
from guardband.errors import DocumentError

MOST_STEPS = 150
MOST_ADJUSTMENTS = 25
# In standard uncertainties of what is being sought.
SETTLED = 1e-10
ROUNDING = 8 * sys.float_info.epsilon
# A covariance matrix has the square of this condition, which still leaves it five digits.
WORST_CONDITION = 3e5


class Points(NamedTuple):
    x: Floats
    ux: Floats
    y: Floats
    uy: Floats


@dataclass(frozen=True)
class WeightedFit:
    curve: Curve
    adjusted_responses: Floats
    value_deviations: Floats
    response_deviations: Floats
    residual_sum: float
    goodness_of_fit: float


class _Trial(NamedTuple):
    """Coefficients, with the responses adjusted as is best for them."""

    coefficients: Floats
    adjusted: Floats
    slopes: Floats
    # sqrt(u(x)² + G'² u(y)²), and in units of it: the misfit, and what rounding may add to that.
    spreads: Floats
    misfits: Floats
    noise: Floats

    @property
    def residual_sum(self) -> float:
        return float(self.misfits @ self.misfits)


def fit_generalised(points: Points, order: int) -> WeightedFit:
    if len(set(points.y.tolist())) <= order:
        raise DocumentError.at(
            message=f"This curve needs at least {order + 1} different responses. Check that each "
            "reference gas has its own."
        )
    # About the weighted mean, so that one very precise gas does not cost the others their digits.
    spreads = np.hypot(points.ux, points.uy * np.ptp(points.x) / np.ptp(points.y))
    centre = float(np.average(points.y, weights=(spreads.min() / spreads) ** 2))
    scale = float(abs(points.y - centre).max())
    scaled = points._replace(y=(points.y - centre) / scale, uy=points.uy / scale)

    start, _ = _solve(powers_of(scaled.y, order) / spreads[:, None], points.x / spreads)
    best, root = _minimise(scaled, start)
    dx = best.misfits * points.ux / best.spreads
    dy = -best.misfits * best.slopes * scaled.uy / best.spreads
    goodness = float(max(abs(dx).max(), abs(dy).max()))
    curve = Curve(
        method="generalised_least_squares",
        centre=centre,
        scale=scale,
        coefficients=best.coefficients.tolist(),
        covariance=(root @ root.T).tolist(),
        lowest_response=float(points.y.min()),
        highest_response=float(points.y.max()),
        point_count=len(points.x),
        goodness_of_fit=goodness,
    )
    return WeightedFit(curve, points.y + dy * points.uy, dx, dy, best.residual_sum, goodness)


def _minimise(points: Points, start: Floats) -> tuple[_Trial, Floats]:
    """Gauss-Newton in the coefficients alone. Gives the best trial, and L with L L^T = Vb."""
    best = _adjust(points, start, points.y)
    steps = iter(range(MOST_STEPS))
    while best is not None:
        design = powers_of(best.adjusted, len(start) - 1) / best.spreads[:, None]
        step, root = _solve(design, -best.misfits)
        noise = np.linalg.norm(best.noise)
        if np.linalg.norm(design @ step) <= SETTLED * (1 + best.residual_sum**0.5) + noise:
            return best, root
        ceiling = (best.residual_sum**0.5 + noise) ** 2
        previous, best = best, None
        for _ in steps:
            trial = _adjust(points, previous.coefficients + step, previous.adjusted)
            if trial is not None and trial.residual_sum <= ceiling:
                best = trial
                break
            step = step / 2
    raise DocumentError.at(
        message="No curve of this shape could be fitted. Check that each response is in the row "
        "of its own reference gas, or choose a simpler curve."
    )


def _adjust(points: Points, coefficients: Floats, adjusted: Floats) -> _Trial | None:
    """Finds the place on the curve that is nearest to each point, by Newton's method."""
    x, ux, y, uy = points
    first = derivative_of(coefficients)
    polynomials = np.array([coefficients, first, derivative_of(first)])
    for _ in range(MOST_ADJUSTMENTS):
        powers = powers_of(adjusted, len(coefficients) - 1)
        values, slopes, bends = polynomials @ powers.T
        spreads = np.hypot(ux, slopes * uy)
        # Along the tangent, which stays exact where u(x) is far the smaller uncertainty.
        misfits = (values + slopes * (y - adjusted) - x) / spreads
        noise = ROUNDING * (abs(powers) @ abs(coefficients) + abs(x)) / spreads
        gaps = y - adjusted - misfits * uy * (slopes * uy / spreads)
        if (abs(gaps) <= uy * (SETTLED + noise) + ROUNDING * abs(adjusted)).all():
            return _Trial(coefficients, adjusted, slopes, spreads, misfits, noise)
        stiffness = 1 + bends * (ux * uy / spreads) ** 2 * misfits / spreads
        adjusted = adjusted + (gaps / np.maximum(stiffness, 0.5)).clip(-1, 1)
    return None


def _solve(design: Floats, wanted: Floats) -> tuple[Floats, Floats]:
    """Linear least squares: the solution, and L with L L^T = the inverse of design^T design."""
    lengths = np.linalg.norm(design, axis=0)
    left, sizes, right = np.linalg.svd(design / lengths, full_matrices=False)
    if sizes[0] > WORST_CONDITION * sizes[-1]:
        raise DocumentError.at(
            message="These reference gases do not fix a curve of this shape. Use gases that "
            "spread over the range, check their uncertainties, or choose a simpler curve."
        )
    root = right.T / sizes / lengths[:, None]
    return root @ (wanted @ left), root
