"""Correlations as a triangle of cells, which `charts/heat_map.html` draws.

As in a table of road distances, each name ends its row and heads its column.
"""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from unicodedata import east_asian_width

from lab.charts.layers import Colour
from lab.charts.plot import PAPER

WIDTH, NAME_ROOM, NAME_GAP = 580, 150, 4
WIDEST_CELL, NARROWEST_CELL, NARROWEST_FOR_FIGURES = 46, 10, 30
TALLEST_CELL, LARGEST_TYPE = 24, 12
# Shares of the type's size.
LETTER_WIDTH, FIGURE_WIDTH, BASELINE = 0.6, 3.3, 0.36
KEY_CELL, KEY_HEIGHT, KEY_GAP, KEY_FOOT = 28, 12, 14, 16
KEY_MARGIN = 8

# Both ramps darken alike, so that in grey the shade is the strength. The sign is always written.
STEPS = (0.1, 0.3, 0.5, 0.7, 0.9)
NEUTRAL = "#f1f3f4"
POSITIVE = (NEUTRAL, "#d3e8e6", "#a8d1ce", "#72b3af", "#237d79", "#0a4f4c")
NEGATIVE = (NEUTRAL, "#fae0c3", "#f3bf8a", "#e39750", "#ad5610", "#733305")
FIRST_DARK = 4


@dataclass(frozen=True)
class Words:
    text: str
    x: int
    y: int


@dataclass(frozen=True)
class HeatMap:
    """Each mapping is by colour. Cells have `figures` while those fit, and else `signs`."""

    width: int
    height: int
    name_size: int
    figure_size: int
    names: list[Words]
    cells: dict[str, str]
    figures: dict[str, list[Words]]
    signs: dict[str, str]
    key: list[Words]

    @property
    def is_wide(self) -> bool:
        return self.width > WIDTH - NAME_ROOM


@dataclass(frozen=True)
class _Grid:
    across: int
    down: int

    def area(self, row: int, column: int) -> str:
        return _box(column * self.across, row * self.down, self.across - 1, self.down - 1)

    def centre(self, row: int, column: int) -> tuple[float, float]:
        return (column + 0.5) * self.across - 0.5, (row + 0.5) * self.down - 0.5

    def baseline(self, row: int, size: int) -> int:
        return round(self.centre(row, 0)[1] + size * BASELINE)


def heat_map(names: Sequence[str], matrix: Sequence[Sequence[float]]) -> HeatMap:
    """For two or more names."""
    across = _cell_width(names)
    grid = _Grid(across, min(across + 2, TALLEST_CELL))
    name_size = min(LARGEST_TYPE, grid.down - 2)
    figure_size = min(LARGEST_TYPE, int(across / FIGURE_WIDTH))
    cells: dict[str, str] = defaultdict(str)
    figures: dict[str, list[Words]] = defaultdict(list)
    signs: dict[str, str] = defaultdict(str)
    for row, coefficients in enumerate(matrix):
        for column, coefficient in enumerate(coefficients[:row]):
            fill, ink = _colours(coefficient)
            cells[fill] += grid.area(row, column)
            x, y = grid.centre(row, column)
            if across >= NARROWEST_FOR_FIGURES:
                text = coefficient_text(coefficient)
                figures[ink].append(Words(text, round(x), grid.baseline(row, figure_size)))
            elif fill != NEUTRAL:
                signs[ink] += _sign(coefficient, x, y)
    labels = _names(names, grid, name_size, max(WIDTH, len(names) * NARROWEST_CELL + NAME_ROOM))
    key_top = len(names) * grid.down + KEY_GAP
    swatches, key = _key(key_top)
    for fill, area in swatches:
        cells[fill] += area
    ends = [label.x + _length(label.text, name_size) for label in labels]
    return HeatMap(
        width=round(max(*ends, key[-1].x + KEY_MARGIN)),
        height=key_top + KEY_HEIGHT + KEY_FOOT,
        name_size=name_size,
        figure_size=figure_size,
        names=labels,
        cells=dict(cells),
        figures=dict(figures),
        signs=dict(signs),
        key=key,
    )


def coefficient_text(coefficient: float, decimals: int = 2) -> str:
    return f"{coefficient:z.{decimals}f}".replace("-", "−")


def _cell_width(names: Sequence[str]) -> int:
    """The widest that leaves each name its room."""
    rooms = (min(_length(name, LARGEST_TYPE) + NAME_GAP, NAME_ROOM) for name in names[1:])
    widest = min(int(WIDTH - room) // row for row, room in enumerate(rooms, 1))
    return max(NARROWEST_CELL, min(WIDEST_CELL, widest))


def _colours(coefficient: float) -> tuple[str, str]:
    """Of a cell and of what is written on it. They go by the figure that is shown."""
    step = bisect_right(STEPS, abs(round(coefficient, 2)))
    fill = (NEGATIVE if coefficient < 0 else POSITIVE)[step]
    return fill, PAPER if step >= FIRST_DARK else Colour.DARK


def _box(x: int, y: int, width: int, height: int) -> str:
    return f"M{x} {y}h{width}v{height}h-{width}z"


def _sign(coefficient: float, x: float, y: float) -> str:
    minus = f"M{x - 2.5:.1f} {y:.1f}h5"
    return minus if coefficient < 0 else f"{minus}m-2.5 -2.5v5"


def _names(names: Sequence[str], grid: _Grid, size: int, width: int) -> list[Words]:
    starts = [row * grid.across + NAME_GAP for row in range(len(names))]
    texts = [_fitted(name, size, width - x) for name, x in zip(names, starts, strict=True)]
    return [Words(text, starts[row], grid.baseline(row, size)) for row, text in enumerate(texts)]


def _fitted(name: str, size: int, room: int) -> str:
    """A long name loses its middle, since names that begin alike differ at their ends."""
    text, kept = name, min(len(name), int(room / size / LETTER_WIDTH)) // 2
    while _length(text, size) > room:
        text, kept = f"{name[:kept]}…{name[-kept:]}", kept - 1
    return text


def _length(text: str, size: int) -> float:
    """On the generous side."""
    broad = sum(it.isupper() or it in "mw…" or east_asian_width(it) in "WF" for it in text)
    return size * (broad + LETTER_WIDTH * (len(text) - broad))


def _key(top: int) -> tuple[list[tuple[str, str]], list[Words]]:
    """The scale's swatches, each a colour and an area, and the figures at their edges."""
    fills = [*NEGATIVE[:0:-1], *POSITIVE]
    edges = [-1.0, *(-step for step in reversed(STEPS)), *STEPS, 1.0]
    places = [KEY_MARGIN + index * KEY_CELL for index in range(len(edges))]
    swatches = [
        (fill, _box(x, top, KEY_CELL, KEY_HEIGHT)) for fill, x in zip(fills, places, strict=False)
    ]
    baseline = top + KEY_HEIGHT + KEY_FOOT - 3
    return swatches, [
        Words(f"{edge:g}".replace("-", "−"), x, baseline)
        for edge, x in zip(edges, places, strict=True)
    ]
