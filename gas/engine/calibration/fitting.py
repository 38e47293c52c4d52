"""From reference gases to a curve, by the method and of the order that a document asks for."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from gas.engine.calibration.curve import Curve
from gas.engine.calibration.document import Method, Order, Point, Sample
from gas.engine.calibration.generalised import Points, WeightedFit, fit_generalised
from gas.engine.calibration.straight_line import LineFit, fit_line
from gas.engine.matrices import Estimate, in_range_of_floats, mean_of
from guardband.errors import DocumentError, within

# The largest weighted deviation that ISO 6143 accepts.
ACCEPTABLE = 2


@dataclass(frozen=True)
class Fit:
    """A curve, with what is known of how it was fitted."""

    curve: Curve
    points: Sequence[Point] = ()
    line: LineFit | None = None
    weighted: WeightedFit | None = None
    candidates: Sequence[WeightedFit] = ()


def advised_points(order: int) -> int:
    return 2 * order + 1


def response_of(entry: Point | Sample) -> Estimate:
    if entry.responses is not None:
        return mean_of(entry.responses)
    assert entry.response is not None
    assert entry.response_uncertainty is not None
    return Estimate(entry.response, entry.response_uncertainty)


def fit(points: Sequence[Point], method: Method, order: Order) -> Fit:
    rows = [(point.value, point.standard_uncertainty, *response_of(point)) for point in points]
    columns = Points(*np.array(rows).T)
    with within("points"), in_range_of_floats():
        if method == "straight_line":
            line = fit_line(columns)
            return Fit(line.curve, points, line=line)
        candidates = _every_order(columns) if order == "auto" else [fit_generalised(columns, order)]
    acceptable = (each for each in candidates if each.goodness_of_fit <= ACCEPTABLE)
    best = next(acceptable, None) or min(candidates, key=lambda each: each.goodness_of_fit)
    return Fit(best.curve, points, weighted=best, candidates=candidates)


def _every_order(points: Points) -> list[WeightedFit]:
    """An order that cannot be fitted is left out, unless none can."""
    fits, refusals = [], []
    for order in (1, 2, 3):
        if len(points.x) >= advised_points(order):
            try:
                fits.append(fit_generalised(points, order))
            except DocumentError as refusal:
                refusals.append(refusal)
    if not fits:
        raise refusals[0]
    return fits
