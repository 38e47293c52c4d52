"""What an x-y chart is made of, in the data's own units."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Numbers = Sequence[float] | Array


class Colour(StrEnum):
    """The theme's colours, spelt out because a PDF applies no style sheet inside SVG."""

    ACCENT = "#0e6b67"
    SOFT = "#7fb5b2"
    TINT = "#b9d9d7"
    PALE = "#c3ccd1"
    DARK = "#12303a"
    MUTED = "#56656f"
    EDGE = "#85939c"
    CAUTION = "#7a5200"
    BAD = "#a8271b"


class Dash(StrEnum):
    SOLID = "none"
    DASHED = "6 4"
    DOTTED = "2 3"


class Shape(StrEnum):
    """Each is an SVG path, relative to the point that it marks."""

    CIRCLE = "m-3.5 0a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0 -7 0z"
    SQUARE = "m-3.5 -3.5h7v7h-7z"
    DIAMOND = "m0 -5l5 5l-5 5l-5 -5z"
    TRIANGLE = "m0 -5.4l4.8 8.2h-9.6z"
    DOT = "m-1 -1h2v2h-2z"


@dataclass(frozen=True)
class Scale:
    """One axis. `names` label the values 1, 2, 3 and so on; where they do not fit, numbers do.

    Names in a known order, such as dates, `names_may_skip`: then as many as fit are shown.
    `logarithmic` holds only if the values are positive and span a factor of ten.
    """

    title: str
    unit: str = ""
    from_zero: bool = False
    whole: bool = False
    logarithmic: bool = False
    names: Sequence[str] = ()
    names_may_skip: bool = False


@dataclass(frozen=True)
class Points:
    """Markers. A crowd of them shrinks to grey dots, unless they are `signals` such as outliers."""

    label: str
    x: Numbers
    y: Numbers
    shape: Shape = Shape.CIRCLE
    colour: Colour = Colour.ACCENT
    hollow: bool = False
    signals: bool = False


@dataclass(frozen=True)
class Line:
    """Joins points that are in order of x."""

    label: str
    x: Numbers
    y: Numbers
    colour: Colour = Colour.DARK
    dash: Dash = Dash.SOLID
    width: float = 1.5


@dataclass(frozen=True)
class Segments:
    """Separate strokes, such as error bars, each from (x, y) to (to_x, to_y)."""

    label: str
    x: Numbers
    y: Numbers
    to_x: Numbers
    to_y: Numbers
    colour: Colour = Colour.EDGE


@dataclass(frozen=True)
class Band:
    """The area between two curves, `y` and `to_y`, whose points are in order of x."""

    label: str
    x: Numbers
    y: Numbers
    to_y: Numbers
    colour: Colour = Colour.TINT


@dataclass(frozen=True)
class Limit:
    """A level line across the chart, labelled at its end."""

    label: str
    y: float
    colour: Colour = Colour.MUTED
    dash: Dash = Dash.DASHED


Layer = Points | Line | Segments | Band | Limit
