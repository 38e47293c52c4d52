"""The layout of Monte Carlo's histogram, under the first-order curve."""

import math
from dataclasses import dataclass

import numpy as np
from django.utils.translation import gettext as _
from scipy import special

from budgets.display.budget import wording
from budgets.engine.budget.derivatives import Array
from budgets.engine.budget.result import Histogram, Interval, MeasurandResult
from guardband import figures
from guardband.coverage import truncated_dof
from guardband.rounding import unit_label
from lab.charts.axis import LinearAxis, Ticks

WIDTH, MARGIN = 460, 30
TOP, BASE = 6, 124
BAR_GAP = 0.4
CURVE_POINTS = 121
# A curve taller than this many times the bars runs off the top instead of flattening them.
TALLEST_CURVE = 2.5
NEARLY_NORMAL_DOF, NORMAL_DOF = 100, 1e6


@dataclass(frozen=True)
class Chart:
    """`inside`, `tails`, `ends` and `curve` are SVG paths."""

    inside: str
    tails: str
    ends: str
    curve: str
    curve_name: str
    ticks: Ticks
    scale: str


def chart_of(result: MeasurandResult) -> Chart | None:
    simulated = result.monte_carlo
    if simulated is None or simulated.histogram is None:
        return None
    histogram = simulated.histogram
    axis = LinearAxis(*_range(histogram, result), MARGIN, WIDTH - MARGIN)
    values, densities = _curve(result, axis)
    tallest = max(histogram.densities) or 1.0
    peak = max(tallest, min(float(densities.max(initial=0)), TALLEST_CURVE * tallest))
    height = LinearAxis(0, peak, BASE, TOP)
    low, high = map(axis.position, simulated.symmetric_interval)
    ticks = axis.ticks()
    power = figures.power_of_ten(ticks.power) if ticks.power else ""
    unit = "" if result.unit == "1" else unit_label(result.unit)
    return Chart(
        inside=_bars(histogram, axis, height, (low, high)),
        tails=_bars(histogram, axis, height, (0, low))
        + _bars(histogram, axis, height, (high, WIDTH)),
        ends="".join(f"M{end:.1f} {BASE}V{(TOP + BASE) // 2}" for end in (low, high)),
        curve=_line(values, densities, axis, height),
        curve_name=_curve_name(result.effective_dof),
        ticks=ticks,
        scale=f"{power} {unit}".strip(),
    )


def _range(histogram: Histogram, result: MeasurandResult) -> Interval:
    """The bars, and the first-order interval unless that would squeeze them too far."""
    span, reach = histogram.high - histogram.low, 1.25 * result.expanded_uncertainty
    low = max(min(histogram.low, result.value - reach), histogram.low - span)
    high = min(max(histogram.high, result.value + reach), histogram.high + span)
    return low, high


def _bars(histogram: Histogram, axis: LinearAxis, height: LinearAxis, window: Interval) -> str:
    """The parts of the bars that lie between two positions."""
    start = axis.position(histogram.low)
    width = (axis.position(histogram.high) - start) / len(histogram.densities)
    paths = []
    for index, density in enumerate(histogram.densities):
        left = max(start + index * width + BAR_GAP, window[0])
        right = min(start + (index + 1) * width - BAR_GAP, window[1])
        if left < right and density:
            paths.append(f"M{left:.1f} {BASE}V{height.position(density):.1f}H{right:.1f}V{BASE}Z")
    return "".join(paths)


def _curve(result: MeasurandResult, axis: LinearAxis) -> tuple[Array, Array]:
    scale = result.standard_uncertainty
    if not scale:
        return np.empty(0), np.empty(0)
    # Points of its own around the peak keep a narrow curve from slipping between the others.
    near = result.value + scale * np.linspace(-4, 4, 41)
    values = np.union1d(
        np.linspace(axis.low, axis.high, CURVE_POINTS),
        near[(near > axis.low) & (near < axis.high)],
    )
    with np.errstate(all="ignore"):
        return values, first_order_density((values - result.value) / scale, result) / scale


def first_order_density(scores: Array, result: MeasurandResult) -> Array:
    """Student's t with the degrees of freedom that give k, or else the normal density."""
    dof = truncated_dof(result.effective_dof or math.inf)
    if dof >= NORMAL_DOF:
        return np.exp(-(scores**2) / 2) / math.sqrt(2 * math.pi)
    constant = math.sqrt(dof) * float(special.beta(0.5, dof / 2))
    return np.exp(-(dof + 1) / 2 * np.log1p(scores**2 / dof)) / constant


def _line(values: Array, densities: Array, axis: LinearAxis, height: LinearAxis) -> str:
    steps, pen = [], "M"
    for value, density in zip(values.tolist(), densities.tolist(), strict=True):
        if density <= height.high:
            steps.append(f"{pen}{axis.position(value):.1f} {height.position(density):.1f}")
        pen = "L" if density <= height.high else "M"
    return "".join(steps)


def _curve_name(dof: float | None) -> str:
    if dof is None or dof >= NORMAL_DOF:
        return _("normal")
    if dof >= NEARLY_NORMAL_DOF:
        return _("close to normal")
    return _("Student's t, %s degrees of freedom") % wording.dof_text(truncated_dof(dof))
