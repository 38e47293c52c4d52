"""What a calibration warns of. It needs only the curve, so a stored one warns as its fit did."""

from collections.abc import Iterator

from gas.engine.calibration.curve import Curve
from gas.engine.calibration.fitting import ACCEPTABLE, advised_points
from guardband.documents import Caution
from guardband.figures import figure

SHAPES = {1: "straight line", 2: "quadratic", 3: "cubic"}


def curve_cautions(curve: Curve) -> Iterator[Caution]:
    shape = SHAPES[curve.order]
    if curve.goodness_of_fit is not None and curve.goodness_of_fit > ACCEPTABLE:
        yield Caution(
            code="poor_fit",
            message=f"A reference gas lies {figure(curve.goodness_of_fit)} standard uncertainties "
            f"from the {shape}, and ISO 6143 accepts 2. Check the gases' certificates and "
            "responses, or fit another shape over a narrower range.",
        )
    if curve.point_count < advised_points(curve.order):
        yield Caution(
            code="few_points",
            message=f"A {shape} should rest on at least {advised_points(curve.order)} reference "
            f"gases, and this has {curve.point_count}. Add more, or choose a simpler curve.",
        )
    if not curve.is_monotonic():
        yield Caution(
            code="not_monotonic",
            message="The curve turns back within the calibrated range, so two responses can give "
            "the same content. Check the reference gases, or choose a simpler curve.",
        )


def extrapolation(curve: Curve, whose: str) -> Caution:
    low, high = figure(curve.lowest_response, 4), figure(curve.highest_response, 4)
    return Caution(
        code="extrapolation",
        message=f"The response of {whose} lies outside the calibrated range of {low} to {high}, "
        "where the curve and its uncertainty may not hold. Add a reference gas that covers it.",
    )
