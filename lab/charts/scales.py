"""From a scale and its values to an axis, with its labels and its title."""

import math

from django.utils.translation import gettext as _

from guardband import figures
from lab.charts.axis import CHARACTER_WIDTH, LABEL_GAP, LinearAxis, LogAxis, Tick, Ticks
from lab.charts.layers import Array, Scale

Axis = LinearAxis | LogAxis

PADDING = 0.06
DECADE = 10
# Padding must not carry a logarithmic axis beyond the range of a float.
WIDEST_LOG_PADDING = 2.0
NAME_GAP = 4


def axis_of(scale: Scale, values: Array, start: float, end: float, *, upright: bool) -> Axis | None:
    """None if the values lie too far apart for a float to hold their distance."""
    low, high = (float(values.min()), float(values.max())) if values.size else (0.0, 0.0)
    if scale.logarithmic and low > 0 and high >= DECADE * low:
        factor = min((high / low) ** PADDING, WIDEST_LOG_PADDING)
        if low / factor and math.isfinite(high * factor):
            return LogAxis(low / factor, high * factor, start, end, upright)
    low, high = _padded(scale, low, high)
    if not 0 < high - low < math.inf:
        return None
    return LinearAxis(low, high, start, end, upright, scale.whole or bool(scale.names))


def _padded(scale: Scale, low: float, high: float) -> tuple[float, float]:
    if scale.names:
        margin = max(0.5, len(scale.names) * PADDING / 4)
        return 1 - margin, len(scale.names) + margin
    starts_at_zero = scale.from_zero and low >= 0
    if starts_at_zero:
        low = 0.0
    margin = (high - low) * PADDING or abs(high) * PADDING or 1.0
    return (low if starts_at_zero else low - margin), high + margin


def named_ticks(scale: Scale, axis: Axis) -> list[Tick]:
    """Every name or none, since a name that is cut short may pass for another."""
    if scale.names and scale.names_may_skip:
        return _spaced_names(scale, axis)
    room = abs(axis.position(2) - axis.position(1)) - NAME_GAP if scale.names else 0
    if any(len(name) * CHARACTER_WIDTH > room for name in scale.names):
        return []
    return [Tick(axis.position(number), name) for number, name in enumerate(scale.names, 1)]


def _spaced_names(scale: Scale, axis: Axis) -> list[Tick]:
    """Counted back from the last, which is the one that a reader looks for."""
    needed = max(map(len, scale.names)) * CHARACTER_WIDTH + LABEL_GAP
    stride = math.ceil(needed / abs(axis.position(2) - axis.position(1)))
    numbers = range(len(scale.names), 0, -stride)[::-1]
    return [Tick(axis.position(number), scale.names[number - 1]) for number in numbers]


def number_ticks(scale: Scale, ticks: Ticks) -> list[Tick]:
    """Where the values count rows, only those that there are."""
    if not scale.names:
        return ticks.marks
    rows = range(1, len(scale.names) + 1)
    return [tick for tick in ticks.marks if tick.label.isdigit() and int(tick.label) in rows]


def title_of(scale: Scale, axis: Axis, ticks: Ticks) -> str:
    """States the offset and the power of ten that were taken out of the labels."""
    title = scale.title
    if ticks.offset:
        title = f"{title} {ticks.offset_text} {scale.unit}".strip()
    power = figures.power_of_ten(ticks.power) if ticks.power else ""
    if unit := f"{power} {scale.unit}".strip():
        title = _("%(quantity)s, in %(unit)s") % {"quantity": title, "unit": unit}
    if isinstance(axis, LogAxis):
        return _("%s (logarithmic scale)") % title
    return _("%s, by its number in the table") % title if scale.names else title
