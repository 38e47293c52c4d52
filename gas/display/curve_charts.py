"""A calibration curve and its residuals, drawn against the response."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from django.utils.translation import gettext as _

from gas.engine.calibration.result import FittedPoint, GasCalibrationResult
from guardband.rounding import unit_label
from lab.charts.layers import Colour, Dash, Layer, Limit, Line, Points, Scale, Segments, Shape
from lab.charts.plot import Plot, plot

CORNERS = 25
LOW = 150
ACCEPTED_DEVIATION = 2
BAR_FACTOR = 2


@dataclass(frozen=True)
class Contents:
    """The unit that contents are shown in, and the factor that takes them there."""

    unit: str | None
    factor: float = 1.0


@dataclass(frozen=True)
class Mark:
    """A gas on the chart, with the half-lengths of its error bars."""

    response: float
    content: float
    across: float = 0.0
    up: float = 0.0


def curve_chart(
    result: GasCalibrationResult, contents: Contents, samples: Sequence[Mark], height: int
) -> Plot | None:
    curve = result.curve
    gases = [
        mark(it.response, it.response_uncertainty, it.value, it.standard_uncertainty)
        for it in result.points
    ]
    responses = [it.response for it in samples]
    low, high = curve.lowest_response, curve.highest_response

    def stretch(label: str, start: float, end: float, dash: Dash) -> Line:
        along = np.linspace(start, end, CORNERS if start < end else 0)
        return Line(label, along, contents.factor * curve.value(along), Colour.ACCENT, dash)

    def places(marks: Sequence[Mark]) -> tuple[list[float], list[float]]:
        return [it.response for it in marks], [contents.factor * it.content for it in marks]

    lowest, highest = min([low, *responses]), max([high, *responses])
    beyond = _("Beyond the reference gases")
    layers: list[Layer] = [
        stretch(_("Fitted curve"), low, high, Dash.SOLID),
        stretch(beyond, lowest, low, Dash.DOTTED),
        stretch("" if lowest < low else beyond, high, highest, Dash.DOTTED),
        Points(_("Reference gas"), *places(gases), colour=Colour.DARK, hollow=True, signals=True),
        Points(_("Sample"), *places(samples), Shape.DIAMOND, Colour.CAUTION),
        _error_bars([*gases, *samples], contents.factor),
    ]
    description = _("Content against response, with the fitted curve")
    return plot(description, _responses(), _contents(_("Content"), contents), layers, height)


def mark(response: float, u_response: float, content: float, u_content: float) -> Mark:
    return Mark(response, content, BAR_FACTOR * u_response, BAR_FACTOR * u_content)


def residual_chart(result: GasCalibrationResult, contents: Contents) -> Plot | None:
    points = result.points
    responses = [it.response for it in points]
    layers: list[Layer] = [Limit("", 0.0, Colour.EDGE, Dash.SOLID)]
    if _is_weighted(points):
        scale = Scale(_("Deviation from the curve, in standard uncertainties"))
        layers += [Limit("+2", ACCEPTED_DEVIATION), Limit("−2", -ACCEPTED_DEVIATION)]
        layers += _deviations(result, responses)
    else:
        scale = _contents(_("Line minus certified content"), contents)
        residuals = [contents.factor * it.residual for it in points]
        layers.append(Points("", responses, residuals, hollow=True))
    return plot(_("The residuals against response"), _responses(), scale, layers, LOW)


def _is_weighted(points: Sequence[FittedPoint]) -> bool:
    """The straight line's points may have no uncertainty to divide by."""
    return all(it.weighted_residual is not None for it in points)


def _deviations(result: GasCalibrationResult, responses: Sequence[float]) -> list[Points]:
    if result.method == "straight_line":
        weighted = [it.weighted_residual or 0.0 for it in result.points]
        return [Points("", responses, weighted, hollow=True)]
    of_content = [it.value_deviation or 0.0 for it in result.points]
    of_response = [it.response_deviation or 0.0 for it in result.points]
    return [
        Points(_("Of the content"), responses, of_content, hollow=True),
        Points(_("Of the response"), responses, of_response, Shape.TRIANGLE, Colour.DARK),
    ]


def _error_bars(marks: Sequence[Mark], factor: float) -> Segments:
    ends = [
        (it.response - across, it.content - up, it.response + across, it.content + up)
        for it in marks
        for across, up in ((it.across, 0.0), (0.0, it.up))
        if across or up
    ]
    x, y, to_x, to_y = np.array(ends).reshape(-1, 4).T
    label = _("Error bars of 2 standard uncertainties, where they are long enough to see")
    return Segments(label, x, factor * y, to_x, factor * to_y, Colour.MUTED)


def _responses() -> Scale:
    return Scale(_("Response"))


def _contents(title: str, contents: Contents) -> Scale:
    return Scale(title, unit_label(contents.unit))
