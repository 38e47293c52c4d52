"""The layout of a rule's zones, from the highest value down, which `rules/_picture.html` draws.

A zone that is too thin for its name is drawn taller, so the scale is even only within a zone.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import accumulate, pairwise

import numpy as np
from django.utils.translation import gettext as _

from compliance.display.position import FAILS, IN_DOUBT, PASSES, UNDECIDED
from compliance.engine.conformity.display import display_of, limit_digits
from compliance.engine.conformity.judgement import Judgement
from compliance.engine.conformity.rule import Decision
from compliance.engine.conformity.specification import Side
from compliance.engine.conformity.spreads import Lognormal
from compliance.engine.conformity.wording import OUTCOMES
from compliance.engine.figures import about, typed, written

COLOURS = {Decision.PASS: PASSES, Decision.FAIL: FAILS, Decision.NO_DECISION: UNDECIDED}
HEIGHT, LEAST_HEIGHT, MOST_HEIGHT = 200, 24, 72
CHARACTER_WIDTH, LEAST_MARGIN, GAP = 6.9, 150, 12
ZONES_WIDTH, BRACKETS_WIDTH = 220, 130

Place = Callable[[float], float]


@dataclass(frozen=True)
class Span:
    """A zone or a guard band, from `top` down."""

    top: float
    height: float
    label: str
    colour: str = ""

    @property
    def middle(self) -> float:
        return self.top + self.height / 2


@dataclass(frozen=True)
class Mark:
    y: float
    label: str
    is_specified: bool = False


@dataclass(frozen=True)
class Picture:
    """`result` is the trial result's place, and `interval` that of its expanded uncertainty."""

    view_box: str
    description: str
    zones: list[Span]
    marks: list[Mark]
    bands: list[Span]
    result: Mark | None
    interval: Span | None


def picture_of(
    judgement: Judgement, censored_under: float | None, *, shows_result: bool
) -> Picture:
    labels = _labels(judgement, censored_under)
    value = judgement.compared_value if shows_result else None
    reach = [] if value is None else _reach(judgement, value)
    edges = _edges(judgement, sorted(labels, reverse=True), reach)
    heights = [
        min(max(HEIGHT * ((high - low) / (edges[0] - edges[-1])), LEAST_HEIGHT), MOST_HEIGHT)
        for high, low in pairwise(edges)
    ]
    tops = [0.0, *accumulate(heights)]

    def place(at: float) -> float:
        return float(np.interp(at, edges[::-1], tops[::-1]))

    outcomes = [_outcome(judgement, *ends, censored_under) for ends in pairwise(edges)]
    zones = [
        Span(top, height, OUTCOMES[outcome].capitalize(), COLOURS.get(outcome, IN_DOUBT))
        for top, height, outcome in zip(tops, heights, outcomes, strict=False)
    ]
    specified = [limit.value for limit in judgement.specification.limits]
    marks = [Mark(place(at), labels[at], at in specified) for at in edges[1:-1]]
    margin = round(max(LEAST_MARGIN, *(len(it.label) * CHARACTER_WIDTH + GAP for it in marks)))
    words = [(it.y, it.label) for it in marks] + [(it.middle, it.label) for it in zones]
    return Picture(
        view_box=f"{-margin} 0 {margin + ZONES_WIDTH + BRACKETS_WIDTH} {tops[-1]:.0f}",
        description=_("From high values to low: %s.")
        % "; ".join(text for _y, text in sorted(words)),
        zones=zones,
        marks=marks,
        bands=list(_bands(judgement, place)),
        result=None if value is None else Mark(place(value), _("Result")),
        interval=_span(place, reach, "") if reach else None,
    )


def _labels(judgement: Judgement, censored_under: float | None) -> dict[float, str]:
    """Where lines fall together, the later name stands."""
    zones, display = judgement.zones, display_of(judgement)
    sides = {Side.LOWER: _("Lower limit"), Side.UPPER: _("Upper limit")}
    named = [
        *((line, _("Rejection limit")) for line in zones.rejection),
        *((line, _("Acceptance limit")) for line in zones.acceptance),
        *((border.specified, sides[border.side]) for border in zones.borders),
    ]
    labels = {
        line.at: f"{name} {written(limit_digits(line, judgement, display))}" for line, name in named
    }
    if censored_under is None:
        return labels
    return {censored_under: f"{_('Quantification limit')} {typed(censored_under)}"} | labels


def _reach(judgement: Judgement, value: float) -> list[float]:
    """The ends of the result's own interval, as a report would print it."""
    spread = judgement.spread
    if isinstance(spread, Lognormal):
        return [spread.shift(value, way * spread.coverage_factor) for way in (-1, 1)]
    return [value + way * spread.coverage_factor * spread.at(value) for way in (-1, 1)]


def _edges(judgement: Judgement, lines: list[float], reach: list[float]) -> list[float]:
    """The lines from the highest down, between the two ends of the picture."""
    top, bottom = lines[0], lines[-1]
    expanded = judgement.spread.coverage_factor * judgement.spread.at(top)
    # The last term keeps each end apart from its line, however small the uncertainty.
    room = max(expanded, (top - bottom) / 10, max(abs(top), abs(bottom)) * 1e-12) or 1.0
    return [max([top, *reach]) + room / 2, *lines, min([bottom, *reach]) - room / 2]


def _outcome(judgement: Judgement, high: float, low: float, least: float | None) -> Decision:
    if judgement.uncertainty_too_large:
        return Decision.NO_DECISION
    if least is not None and high <= least:
        return judgement.zones.decide_less_than(least)
    return replace(judgement.zones, rounding=None).decide((high + low) / 2)


def _bands(judgement: Judgement, place: Place) -> Iterator[Span]:
    zones = judgement.zones
    for line in dict.fromkeys([*zones.acceptance, *zones.rejection]):
        if line.offset:
            label = _("Guard band %s") % about(line.offset, 4)
            yield _span(place, [line.at, line.limit.value], label)


def _span(place: Place, ends: list[float], label: str) -> Span:
    top = place(max(ends))
    return Span(top, place(min(ends)) - top, label)
