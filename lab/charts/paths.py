"""SVG paths from positions. Long data loses only what other ink would cover."""

import numpy as np

from lab.charts.layers import Array, Shape

# In the chart's own units: markers that share a cell of this size overlap.
CELL = 3.0
MOST_CORNERS = 1200


def markers(x: Array, y: Array, shape: Shape, *, merged: bool) -> str:
    if merged:
        x, y = _distinct(x, y)
    return "".join(f"M{a:.1f} {b:.1f}{shape}" for a, b in zip(x.tolist(), y.tolist(), strict=True))


def segments(x: Array, y: Array, to_x: Array, to_y: Array) -> str:
    ends = zip(x.tolist(), y.tolist(), to_x.tolist(), to_y.tolist(), strict=True)
    return "".join(f"M{a:.1f} {b:.1f}L{c:.1f} {d:.1f}" for a, b, c, d in ends)


def line(x: Array, y: Array) -> str:
    if x.size > MOST_CORNERS:
        x, y = _envelope(x, y)
    return "M" + "L".join(f"{a:.1f} {b:.1f}" for a, b in zip(x.tolist(), y.tolist(), strict=True))


def area(x: Array, y: Array, to_y: Array) -> str:
    return f"{line(x, y)}L{line(x[::-1], to_y[::-1])[1:]}z"


def _distinct(x: Array, y: Array) -> tuple[Array, Array]:
    kept = np.unique(np.floor(x / CELL) + 1j * np.floor(y / CELL), return_index=True)[1]
    return x[kept], y[kept]


def _envelope(x: Array, y: Array) -> tuple[Array, Array]:
    """The lowest and highest point in each unit of width, so that no peak is lost."""
    columns = np.floor(x)
    order = np.lexsort((y, columns))
    firsts = np.flatnonzero(np.diff(columns[order], prepend=-np.inf))
    lasts = np.append(firsts[1:], x.size) - 1
    kept = np.union1d(order[firsts], order[lasts])
    return x[kept], y[kept]
