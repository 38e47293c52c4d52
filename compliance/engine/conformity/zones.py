"""The lines that a rule draws about a specification, and the outcome for a value among them."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import Self, assert_never

from compliance.engine.conformity.guard_bands import (
    Basis,
    ExpandedMultiple,
    OneSidedProbability,
    StandardMultiple,
    TwoSided,
    Width,
)
from compliance.engine.conformity.rule import (
    SEVERITY,
    Decision,
    DecisionRounding,
    Rule,
    Scheme,
    Shift,
)
from compliance.engine.conformity.specification import Limit, Side, Specification
from compliance.engine.conformity.spreads import TIE, Lognormal, Simulated, Spread
from compliance.engine.magnitudes import LARGEST
from guardband.errors import DocumentError

FLOAT_NOISE = 1e-15


@dataclass(frozen=True)
class Line:
    """A specification, acceptance or rejection limit; `scale` is u at the specification limit."""

    limit: Limit
    at: float
    scale: float

    @property
    def offset(self) -> float:
        return abs(self.at - self.limit.value)

    def position(self, value: float) -> int:
        """-1 on the better side of the line, 0 on it, and 1 on the worse side."""
        excess = self.limit.side * (value - self.at)
        if abs(excess) <= max(TIE * self.scale, FLOAT_NOISE * abs(self.at)):
            return 0
        return 1 if excess > 0 else -1

    def admits(self, value: float, just_under: bool = False) -> bool:
        position = self.position(value)
        if position:
            return position < 0
        return self.limit.side is Side.UPPER if just_under else self.limit.inclusive


@dataclass(frozen=True)
class Border:
    """The three lines at one end of the specification. They need not differ."""

    specified: Line
    acceptance: Line
    rejection: Line

    @property
    def side(self) -> Side:
        return self.specified.limit.side

    def outcome(self, scheme: Scheme, value: float, just_under: bool, empty: bool) -> Decision:
        if self.acceptance.admits(value, just_under) and not empty:
            return Decision.PASS
        if not self.rejection.admits(value, just_under):
            return Decision.FAIL
        inside = self.specified.admits(value, just_under)
        return scheme.just_inside if inside else scheme.just_outside

    def rounded(self, rounding: DecisionRounding) -> Self:
        return replace(
            self,
            acceptance=_rounded(self.acceptance, rounding),
            rejection=_rounded(self.rejection, rounding),
        )


def _rounded(line: Line, rounding: DecisionRounding) -> Line:
    """Rounding stops at the specification limit, or a guard band would guard the wrong party."""
    specified, at = line.limit.value, rounding.apply(line.at)
    crossed = min(at, line.at) < specified < max(at, line.at)
    return replace(line, at=specified if crossed else at)


@dataclass(frozen=True)
class Band:
    """A sized guard band. `move` shifts a limit down (-1) or up (1).

    It is not `possible` when a two-sided method finds that no acceptance zone would do.
    """

    move: Callable[[float, int], float]
    multiple: float | None = None
    factor: float | None = None
    possible: bool = True

    @classmethod
    def of_width(cls, width: float | None) -> Self:
        if width is None:
            return cls(lambda limit, way: limit, possible=False)
        return cls(lambda limit, way: limit + way * width)

    @classmethod
    def of_multiple(cls, multiple: float, spread: Spread) -> Self:
        factor = spread.factor(multiple) if isinstance(spread, Lognormal) else None
        return cls(lambda limit, way: spread.shift(limit, way * multiple), multiple, factor)


def band_of(basis: Basis, specification: Specification, spread: Spread) -> Band:
    match basis:
        case OneSidedProbability(probability):
            if isinstance(spread, Simulated):
                return Band(lambda limit, way: limit - spread.reach(Side(-way), probability))
            return Band.of_multiple(spread.shape.multiple_for_tail(1 - probability), spread)
        case StandardMultiple(multiple):
            return Band.of_multiple(multiple, spread)
        case ExpandedMultiple(multiple):
            return Band.of_multiple(multiple * spread.coverage_factor, spread)
        case Width(width):
            return Band.of_width(width)
        case TwoSided():
            assert specification.half_width is not None
            return Band.of_width(basis.width(specification.half_width, spread))
    assert_never(basis)


@dataclass(frozen=True)
class Zones:
    scheme: Scheme
    band: Band
    borders: tuple[Border, ...]
    rounding: DecisionRounding | None
    empty: bool

    @property
    def acceptance(self) -> list[Line]:
        return [] if self.empty else [border.acceptance for border in self.borders]

    @property
    def rejection(self) -> list[Line]:
        if self.scheme.is_binary:
            return self.acceptance
        return [border.rejection for border in self.borders]

    @property
    def lines(self) -> list[Line]:
        return [border.specified for border in self.borders] + self.acceptance + self.rejection

    def compared(self, value: float) -> float:
        return self.rounding.apply(value) if self.rounding else value

    def decide(self, value: float) -> Decision:
        value = self.compared(value)
        return worst(
            border.outcome(self.scheme, value, False, self.empty) for border in self.borders
        )

    def decide_less_than(self, bound: float) -> Decision:
        """The outcome that every value under `bound` would get, if it is pass or fail."""
        if self.rounding:
            bound = self.rounding.apply(bound, just_under=True)
        border = self.borders[0]
        outcome = border.outcome(self.scheme, bound, not self.rounding, not self.band.possible)
        certain = Decision.FAIL if border.side is Side.LOWER else Decision.PASS
        return outcome if outcome is certain else Decision.NO_DECISION


def worst(decisions: Iterable[Decision]) -> Decision:
    return max(decisions, key=SEVERITY.__getitem__)


def zones_of(specification: Specification, rule: Rule, spread: Spread) -> Zones:
    """The zones before any rounding."""
    guard_band = rule.guard_band
    band = band_of(guard_band.basis, specification, spread) if guard_band else Band.of_width(0.0)
    borders = tuple(_border(limit, rule.scheme, band, spread) for limit in specification.limits)
    lines = (line for border in borders for line in (border.acceptance, border.rejection))
    if guard_band and (band.factor == math.inf or any(abs(line.at) > LARGEST for line in lines)):
        raise DocumentError.at(
            "rule.guard_band",
            guard_band.key,
            message="This guard band is too large to work with. Check it and the uncertainty.",
        )
    return Zones(rule.scheme, band, borders, None, _is_empty(band, borders))


def with_rounding(zones: Zones, rule: Rule) -> Zones:
    borders = zones.borders
    if rule.rounding and rule.rounding.limits and rule.guard_band:
        borders = tuple(border.rounded(rule.rounding) for border in borders)
    empty = _is_empty(zones.band, borders)
    return replace(zones, borders=borders, rounding=rule.rounding, empty=empty)


def _border(limit: Limit, scheme: Scheme, band: Band, spread: Spread) -> Border:
    def line(shift: Shift) -> Line:
        at = band.move(limit.value, limit.side * shift) if shift else limit.value
        return Line(limit, at, spread.at(limit.value))

    return Border(line(Shift.NONE), line(scheme.acceptance), line(scheme.rejection))


def _is_empty(band: Band, borders: tuple[Border, ...]) -> bool:
    if len(borders) < 2:
        return False
    lower, upper = (border.acceptance for border in borders)
    if not (lower.position(upper.at) and upper.position(lower.at)):
        return not (band.possible and lower.limit.inclusive and upper.limit.inclusive)
    return not band.possible or lower.at > upper.at
