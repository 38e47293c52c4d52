"""The layout of an x-y chart, which `charts/plot.html` draws."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from lab.charts import paths, scales
from lab.charts.axis import CHARACTER_WIDTH, LinearAxis, Tick
from lab.charts.layers import (
    Array,
    Band,
    Colour,
    Dash,
    Layer,
    Limit,
    Line,
    Numbers,
    Points,
    Scale,
    Segments,
    Shape,
)

WIDTH, HEIGHT = 560, 230
TOP, FOOT, MARGIN = 8, 24, 16
LABEL_GAP, LABEL_HEIGHT, LIMIT_CHARACTER_WIDTH = 6, 14, 6.8
# From the middle of a line of text down to its baseline.
BASELINE = 4
CROWD = 300
KEY_LINE, KEY_CENTRE, KEY_AREA = "M1 7H21", "M11 7", "M1 3H21V11H1z"
PAPER = "#fff"


@dataclass(frozen=True)
class Ink:
    """A layer as one SVG path. `key` is a sample of it for the legend."""

    label: str
    path: str
    key: str
    stroke: Colour
    fill: str = "none"
    dash: Dash = Dash.SOLID
    width: float = 1.2


@dataclass(frozen=True)
class Label:
    text: str
    x: float
    y: float
    anchor: str
    colour: Colour = Colour.MUTED


@dataclass(frozen=True)
class Plot:
    """`is_thinned` if markers that would overlap were drawn once."""

    description: str
    view_box: str
    x_title: str
    y_title: str
    grid: str
    frame: str
    inks: list[Ink]
    labels: list[Label]
    is_thinned: bool

    @property
    def legend(self) -> list[Ink]:
        return [ink for ink in self.inks if ink.label]


def plot(
    description: str, x: Scale, y: Scale, layers: Sequence[Layer], height: int = HEIGHT
) -> Plot | None:
    """Later layers lie over earlier ones. None if the values are beyond drawing."""
    layers = [layer for layer in layers if isinstance(layer, Limit) or len(layer.x)]
    limits = [layer for layer in layers if isinstance(layer, Limit)]
    base = height - FOOT
    up = scales.axis_of(y, _joined(_heights(layers)), base, TOP, upright=True)
    if up is None:
        return None
    levels = up.ticks()
    left = _longest(tick.label for tick in levels.marks) * CHARACTER_WIDTH + 2 * LABEL_GAP
    beside = _longest(limit.label for limit in limits) * LIMIT_CHARACTER_WIDTH + 2 * LABEL_GAP
    right = WIDTH - max(beside, MARGIN)
    across = scales.axis_of(x, _joined(_widths(layers)), left, right, upright=False)
    if across is None:
        return None
    numbers, names = across.ticks(), scales.named_ticks(x, across)
    stops = names or scales.number_ticks(x, numbers)
    is_crowded = sum(len(layer.x) for layer in layers if isinstance(layer, Points)) > CROWD
    return Plot(
        description=description,
        view_box=f"0 0 {WIDTH} {height}",
        x_title=x.title if names else scales.title_of(x, across, numbers),
        y_title=scales.title_of(y, up, levels),
        grid="".join(f"M{left:.1f} {tick.position:.1f}H{right:.1f}" for tick in levels.marks),
        frame=f"M{left:.1f} {TOP}V{base}H{right:.1f}"
        + "".join(f"M{tick.position:.1f} {base}v4" for tick in stops),
        inks=[_ink(layer, across, up, is_crowded) for layer in layers],
        labels=[
            *(Label(t.label, left - LABEL_GAP, t.position + BASELINE, "end") for t in levels.marks),
            *(_under(tick, height) for tick in stops),
            *_limit_labels(limits, up, right + LABEL_GAP),
        ],
        is_thinned=is_crowded,
    )


def _widths(layers: Sequence[Layer]) -> Iterator[Numbers]:
    for layer in layers:
        if not isinstance(layer, Limit):
            yield layer.x
        if isinstance(layer, Segments):
            yield layer.to_x


def _heights(layers: Sequence[Layer]) -> Iterator[Numbers]:
    for layer in layers:
        yield [layer.y] if isinstance(layer, Limit) else layer.y
        if isinstance(layer, Segments | Band):
            yield layer.to_y


def _joined(series: Iterator[Numbers]) -> Array:
    return np.concatenate([np.empty(0), *series])


def _longest(texts: Iterator[str]) -> int:
    return max(map(len, texts), default=0)


def _positions(axis: scales.Axis, numbers: Numbers) -> Array:
    values, low, high = np.asarray(numbers, dtype=float), axis.low, axis.high
    if not isinstance(axis, LinearAxis):
        values, low, high = np.log10(values), math.log10(low), math.log10(high)
    positions: Array = axis.start + (values - low) / (high - low) * (axis.end - axis.start)
    return positions


def _ink(layer: Layer, across: scales.Axis, up: scales.Axis, is_crowded: bool) -> Ink:
    if isinstance(layer, Limit):
        path = f"M{across.start:.1f} {up.position(layer.y):.1f}H{across.end:.1f}"
        return Ink("", path, KEY_LINE, layer.colour, dash=layer.dash)
    x, y = _positions(across, layer.x), _positions(up, layer.y)
    match layer:
        case Points():
            if is_crowded and not layer.signals:
                layer = replace(layer, shape=Shape.DOT, colour=Colour.EDGE, hollow=False)
            path = paths.markers(x, y, layer.shape, merged=is_crowded)
            fill = PAPER if layer.hollow else layer.colour
            return Ink(layer.label, path, KEY_CENTRE + layer.shape, layer.colour, fill)
        case Line():
            path = paths.line(x, y)
            return Ink(layer.label, path, KEY_LINE, layer.colour, "none", layer.dash, layer.width)
        case Band():
            path = paths.area(x, y, _positions(up, layer.to_y))
            return Ink(layer.label, path, KEY_AREA, layer.colour, layer.colour)
        case Segments():
            path = paths.segments(x, y, _positions(across, layer.to_x), _positions(up, layer.to_y))
            return Ink(layer.label, path, KEY_LINE, layer.colour)


def _under(tick: Tick, height: int) -> Label:
    """Drawn in from the edge if need be, since a label cut short reads as another number."""
    half = len(tick.label) * CHARACTER_WIDTH / 2
    return Label(tick.label, min(max(tick.position, half), WIDTH - half), height - 6, "middle")


def _limit_labels(limits: Sequence[Limit], up: scales.Axis, x: float) -> list[Label]:
    """Each beside its line, or as near to it as its neighbours and the top edge allow."""
    ordered = sorted(limits, key=lambda limit: limit.y)
    labels, lowest = [], up.start
    for index, limit in enumerate(ordered):
        highest = up.end + (len(ordered) - 1 - index) * LABEL_HEIGHT
        y = max(min(up.position(limit.y), lowest), highest)
        labels.append(Label(limit.label, x, y + BASELINE, "start", limit.colour))
        lowest = y - LABEL_HEIGHT
    return labels
