"""The unweighted straight line through the centroid (ISO 6974-2, annex C)."""

import math
from dataclasses import dataclass

import numpy as np

from gas.engine.calibration.curve import Curve
from gas.engine.calibration.generalised import ROUNDING, Points
from guardband.errors import DocumentError


@dataclass(frozen=True)
class LineFit:
    curve: Curve
    # Of response against content.
    slope: float
    slope_uncertainty: float


def fit_line(points: Points) -> LineFit:
    count = len(points.x)
    xm, ym = float(points.x.mean()), float(points.y.mean())
    dx, dy = points.x - xm, points.y - ym
    if abs(dx @ dy) <= ROUNDING * (abs(dx) @ abs(points.y) + abs(dy) @ abs(points.x)):
        raise DocumentError.at(
            message="The responses do not change with the content, so the line has no slope. "
            "Check that each response is in the row of its own reference gas."
        )
    slope = dx @ dy / (dx @ dx)
    u_slope = np.linalg.norm(dy - slope * dx) / math.sqrt((count - 2) * (dx @ dx))
    u_xm, u_ym = np.linalg.norm(points.ux) / count, np.linalg.norm(points.uy) / count
    scale = abs(dy).max()
    # About the centroid, the two coefficients are independent (C.3, C.4).
    variances = [u_xm**2 + (u_ym / slope) ** 2, (scale / slope * u_slope / slope) ** 2]
    curve = Curve(
        method="straight_line",
        centre=ym,
        scale=float(scale),
        coefficients=[xm, float(scale / slope)],
        covariance=np.diag(variances).tolist(),
        lowest_response=float(points.y.min()),
        highest_response=float(points.y.max()),
        point_count=count,
    )
    return LineFit(curve, float(slope), float(u_slope))
