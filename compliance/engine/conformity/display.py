"""The digits to print for a result and its limits, so that a reader reaches the same outcome."""

import math
from dataclasses import dataclass, replace
from decimal import Decimal

from compliance.engine.conformity.judgement import Judgement
from compliance.engine.conformity.measurement import Measurement
from compliance.engine.conformity.result import RoundedTexts
from compliance.engine.conformity.spreads import Lognormal, Spread
from compliance.engine.conformity.zones import Line
from compliance.engine.figures import percent, typed, with_enough_digits, with_unit, written
from guardband.rounding import (
    EXACT,
    Rounded,
    plain,
    round_result,
    shortest,
    significant,
    to_place,
)

LIMIT_PLACES_PAST_UNCERTAINTY = 3


@dataclass(frozen=True)
class Display:
    """`cell` is for a table; `phrase` has the unit, and is for a sentence."""

    rounded: RoundedTexts | None
    cell: str
    phrase: str


def display_of(judgement: Judgement) -> Display | None:
    value, spread, unit = judgement.value, judgement.spread, judgement.measurement.unit
    if judgement.stage.less_than is not None:
        cell = f"< {typed(judgement.stage.less_than)}"
        return Display(None, cell, with_unit(cell, unit))
    if value is None:
        return None
    if isinstance(spread, Lognormal):
        return _lognormal(judgement, value, spread)
    factor = _coverage(spread)
    expanded = spread.coverage_factor * spread.at(value)
    rounded = _rounded(judgement, value, expanded)
    digits = plain(rounded.value)
    if not expanded:
        # "± 0" would claim that the result is exact.
        relative = percent(spread.coverage_factor * spread.size, 2)
        phrase = f"{with_unit(digits, unit)}, relative expanded uncertainty {relative}, {factor}"
        return Display(RoundedTexts(value=digits, uncertainty=None), digits, phrase)
    texts = RoundedTexts(value=digits, uncertainty=plain(rounded.uncertainty))
    phrase = f"{rounded.text(unit)}, {factor}{_interval(judgement.measurement)}"
    return Display(texts, f"{digits} ± {texts.uncertainty}", phrase)


def _interval(measurement: Measurement) -> str:
    """A decision from draws may not be what y ± U suggests, so their interval stands beside it."""
    interval = measurement.simulated_interval
    if interval is None:
        return ""
    half_width = (interval.high - interval.low) / 2
    low, high = (round_result(end, half_width).value for end in (interval.low, interval.high))
    ends = with_unit(f"{written(low)} to {written(high)}", measurement.unit)
    return f" ({percent(interval.probability, 4)} Monte Carlo interval: {ends})"


def _coverage(spread: Spread) -> str:
    return f"k = {plain(to_place(shortest(spread.coverage_factor), -2))}"


def _lognormal(judgement: Judgement, value: float, spread: Lognormal) -> Display:
    # The uncertainty is in the part of the factor above 1, so that is what keeps two digits.
    above_one = math.expm1(spread.coverage_factor * spread.size)
    digits = _rounded(judgement, value, value * (above_one / (1 + above_one))).value
    kept = significant(shortest(above_one), 2)
    times = written(EXACT.add(1, kept) if kept < 10 else significant(shortest(1 + above_one), 2))
    phrase = (
        f"{with_unit(written(digits), judgement.measurement.unit)}, multiplied or divided by an "
        f"uncertainty factor of {times}, {_coverage(spread)}"
    )
    texts = RoundedTexts(value=plain(digits), uncertainty=None)
    return Display(texts, f"{texts.value} ×/÷ {times}", phrase)


def _rounded(judgement: Judgement, value: float, expanded: float) -> Rounded:
    """Only the value gains digits: an uncertainty has at most two (ILAC-P14, 5.3)."""
    measurement, zones = judgement.measurement, judgement.zones
    rounded = round_result(value, expanded, measurement.display, measurement.floor)

    def is_faithful(shown: float) -> bool:
        if judgement.spread.needs_positive_value and shown <= 0:
            return False
        if zones.rounding and zones.compared(shown) != zones.compared(value):
            return False
        return all(_same_side(line, value, shown) for line in zones.lines)

    return replace(rounded, value=with_enough_digits(value, rounded.value, is_faithful))


def _same_side(line: Line, value: float, shown: float) -> bool:
    if position := line.position(value):
        return line.position(shown) == position
    return line.admits(shown) == line.admits(value)


def limit_digits(line: Line, judgement: Judgement, display: Display | None) -> Decimal:
    """A computed limit, with digits enough to lie on its true side of every printed number."""
    printed = [line.limit.value, judgement.compared_value, judgement.stage.less_than]
    if display and display.rounded:
        printed.append(float(display.rounded.value))

    def is_faithful(shown: float) -> bool:
        moved = replace(line, at=shown)
        return all(moved.position(at) == line.position(at) for at in printed if at is not None)

    exact = shortest(line.at)
    if line.at == line.limit.value:
        return exact.normalize(EXACT)
    scale = min(line.scale, abs(line.at)) if judgement.spread.needs_positive_value else line.scale
    start = to_place(exact, shortest(scale).adjusted() - LIMIT_PLACES_PAST_UNCERTAINTY)
    return with_enough_digits(line.at, start, is_faithful).normalize(EXACT)
