"""The layout of a cause-and-effect diagram.

Every bone has a cell of its own above or below a spine, and its text is wrapped to that cell, so
nothing can overlap. The width is fixed: further bones go on further spines, which join the head.
Each spine is a drawing of its own, so that a page may break between two.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from django.utils.translation import gettext as _

from budgets.display.budget.causes import STYLES, Cause, Style, Twig, causes_of
from budgets.display.budget.evaluated import Evaluated
from budgets.display.budget.symbols import Symbol, symbol_of
from guardband.rounding import unit_label
from lab.charts.lettering import width_of, wrapped

WIDTH = 760
HEAD_WIDTH = 96
HEAD_LEFT = WIDTH - HEAD_WIDTH
TRUNK = WIDTH - HEAD_WIDTH // 2
MOST_COLUMNS = 3
FONT, TITLE_FONT, LINE = 12, 14, 15
GAP = 10
SHORTEST_BONE = 56
# With its title. Keeps a spine with a bone on each side within one A4 page.
LONGEST_BONE = 470
DESCRIPTION_LINES = 4
INK, MUTED, ACCENT, DARK, WHITE = "#1a2730", "#56656f", "#0e6b67", "#12303a", "#ffffff"


@dataclass(frozen=True)
class Label:
    """One line, from `left` or centred on its `width`. A `symbol` stands in front of its text."""

    left: float
    baseline: float
    width: float
    text: str
    ink: str
    is_centred: bool = False
    symbol: Symbol | None = None

    @property
    def place(self) -> str:
        return f"{self.left + self.is_centred * self.width / 2:.1f} {self.baseline:.1f}"


@dataclass(frozen=True)
class Stroke:
    start: tuple[float, float]
    end: tuple[float, float]
    weight: float
    colour: str
    dashes: str = ""

    @property
    def path(self) -> str:
        return "M{:.1f} {:.1f}L{:.1f} {:.1f}".format(*self.start, *self.end)

    @property
    def thickness(self) -> str:
        return f"{self.weight:.1f}"


@dataclass
class Spine:
    """It lies at y = 0, `above` from the top of its drawing."""

    above: int
    height: int
    strokes: list[Stroke] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)
    head: tuple[int, int] | None = None
    summary: str = ""


@dataclass(frozen=True)
class Fishbone:
    spines: list[Spine]
    legend: list[Style]


@dataclass(frozen=True)
class Line:
    text: str
    width: float
    ink: str
    symbol: Symbol | None = None


@dataclass(frozen=True)
class Bone:
    cause: Cause
    title: list[Line]
    twigs: list[tuple[Twig, tuple[str, ...]]]

    @property
    def length(self) -> int:
        return max(SHORTEST_BONE, sum(_twig_height(lines) for _t, lines in self.twigs) + 2 * GAP)

    @property
    def height(self) -> int:
        return self.length + len(self.title) * LINE + 2 * GAP + 4


@dataclass(frozen=True)
class Grid:
    columns: int

    @property
    def cell(self) -> float:
        return (HEAD_LEFT - GAP) / self.columns

    @property
    def slant(self) -> float:
        return 30 if self.columns == MOST_COLUMNS else 70

    @property
    def twig_width(self) -> float:
        return self.cell - self.slant - 2.5 * GAP

    @property
    def title_width(self) -> float:
        return min(self.cell - 2 * GAP, 300)


def fishbone_of(evaluated: Evaluated) -> Fishbone | None:
    causes = causes_of(evaluated)
    return laid_out(causes, evaluated.result.symbol, evaluated.result.unit) if causes else None


def laid_out(causes: Sequence[Cause], effect: str, unit: str | None) -> Fishbone:
    grid = Grid(2 if len(causes) <= 4 else MOST_COLUMNS)
    bones = [bone for cause in causes for bone in _bones(cause, grid)]
    size = 2 * grid.columns
    head = _titled(effect, "", HEAD_WIDTH - GAP, WHITE)
    head += _lines(unit_label(unit), HEAD_WIDTH - GAP, WHITE)
    spines = [
        _spine(bones[start : start + size], grid, [] if start else head, start + size < len(bones))
        for start in range(0, len(bones), size)
    ]
    used = {id(twig.style) for cause in causes for twig in cause.twigs}
    legend = [style for style in STYLES.values() if id(style) in used]
    return Fishbone(spines, legend if any(style.dashes for style in legend) else [])


def _lines(text: str, width: float, ink: str, most: int | None = None) -> list[Line]:
    return [Line(line, width_of(line, FONT), ink) for line in wrapped(text, width, FONT, most)]


def _titled(name: str, note: str, width: float, ink: str) -> list[Line]:
    """The typeset symbol with its note, or both as plain text if they need several lines."""
    symbol, text = symbol_of(name), f"\u00a0·\u00a0{note}" if note else ""
    needed = width_of(symbol.base, TITLE_FONT * 1.1) + width_of(symbol.subscript + text, FONT)
    if needed <= width:
        return [Line(text, needed, ink, symbol)]
    return _lines(f"{name} {text.lstrip()}", width, ink)


def _bones(cause: Cause, grid: Grid) -> Iterator[Bone]:
    """One bone, or several if the twigs are too many for one."""
    title = _titled(cause.symbol, cause.note, grid.title_width, INK)
    title += _lines(cause.description, grid.title_width, MUTED, DESCRIPTION_LINES)
    twigs: list[tuple[Twig, tuple[str, ...]]] = []
    used = len(title) * LINE
    for twig in cause.twigs:
        lines = wrapped(twig.text, grid.twig_width, FONT)
        if twigs and used + _twig_height(lines) > LONGEST_BONE:
            yield Bone(cause, title, twigs)
            title = _titled(cause.symbol, _("continued"), grid.title_width, INK)
            twigs, used = [], len(title) * LINE
        twigs.append((twig, lines))
        used += _twig_height(lines)
    yield Bone(cause, title, twigs)


def _twig_height(lines: Sequence[str]) -> int:
    return len(lines) * LINE + GAP + 2


def _weight(share: float, heaviest: float) -> float:
    return 1.2 + (heaviest - 1.2) * min(share, 1)


def _spine(bones: Sequence[Bone], grid: Grid, head: list[Line], goes_on: bool) -> Spine:
    half = math.ceil(len(head) * (LINE + 2) / 2) + GAP
    above, below = (max([half, *(bone.height for bone in bones[side::2])]) for side in (0, 1))
    spine = Spine(above, above + below)
    left = 0.0
    for index, bone in enumerate(bones):
        column = index if len(bones) <= grid.columns else index // 2
        left = (grid.columns - 1 - column) * grid.cell
        _draw_bone(spine, bone, grid, left, is_below=index % 2 == 1)
    tail = GAP if head else left + GAP
    spine.strokes.append(Stroke((tail, 0), (TRUNK, 0), 3, DARK))
    spine.strokes.append(
        Stroke((TRUNK, 0 if head else -above), (TRUNK, below if goes_on else 1.5), 3, DARK)
    )
    if head:
        spine.head = (-half, 2 * half)
        spine.labels += _centred(head, TRUNK, GAP - half, LINE + 2)
    spine.summary = "; ".join(
        f"{bone.cause.symbol} {bone.cause.note}: {', '.join(twig.text for twig, _l in bone.twigs)}"
        for bone in bones
    )
    return spine


def _draw_bone(spine: Spine, bone: Bone, grid: Grid, left: float, is_below: bool) -> None:
    foot = left + grid.cell - GAP / 2
    tip = bone.length if is_below else -bone.length
    slant = min(grid.slant, 0.7 * bone.length)

    def x_at(y: float) -> float:
        return foot - slant * y / tip

    y = float(GAP / 2 if is_below else tip)
    for twig, lines in bone.twigs:
        top, y = y, y + _twig_height(lines)
        widths = [width_of(line, FONT) for line in lines]
        start = min(x_at(top), x_at(y)) - GAP - max(widths, default=0)
        weight = _weight(twig.share, 6)
        style = twig.style
        spine.strokes.append(Stroke((start, y), (x_at(y), y), weight, style.stroke, style.dashes))
        spine.labels += [
            Label(start, y - 7 - (len(lines) - 1 - row) * LINE, widths[row], line, style.ink)
            for row, line in enumerate(lines)
        ]
    spine.strokes.append(Stroke((foot, 0), (x_at(tip), tip), _weight(bone.cause.share, 8), ACCENT))
    reach = max(line.width for line in bone.title) / 2
    centre = min(x_at(tip), foot - GAP / 2 - reach)
    top = tip + GAP / 2 if is_below else tip - GAP / 2 - len(bone.title) * LINE - 3
    spine.labels += _centred(bone.title, centre, top, LINE)


def _centred(lines: Sequence[Line], centre: float, top: float, step: int) -> Iterator[Label]:
    for row, line in enumerate(lines):
        # A line with a subscript needs more room under it than the others.
        baseline = top + FONT + row * step + (2 if row else 0)
        # WeasyPrint cannot centre a line of several spans, so those start at their estimate.
        is_centred = line.symbol is None
        left = centre - line.width / 2
        yield Label(left, baseline, line.width, line.text, line.ink, is_centred, line.symbol)
