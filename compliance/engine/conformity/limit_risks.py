"""The risks that a rule runs at its own limits, whatever the result turns out to be."""

from decimal import ROUND_FLOOR, localcontext

from compliance.engine.conformity.judgement import Judgement
from compliance.engine.conformity.rule import DecisionRounding
from compliance.engine.conformity.specification import Side
from compliance.engine.conformity.spreads import Chances
from compliance.engine.conformity.zones import Line
from guardband.rounding import EXACT, shortest


def turning_point(line: Line, rounding: DecisionRounding | None) -> float:
    """The unrounded value at which the outcome changes; rounding moves it off the line."""
    if rounding is None:
        return line.at
    side, step = int(line.limit.side), rounding.step
    with localcontext(EXACT):
        # Measured outwards, so that one calculation serves both sides.
        floor = (side * shortest(line.at)).quantize(step, ROUND_FLOOR)
        steps = (floor + step, floor, floor - step)
        last = next((each for each in steps if line.admits(side * float(each))), floor)
        if rounding.mode == "truncate":
            return side * float(last + step if last >= 0 else last)
        return side * float(last + step / 2)


def nothing_passes(judgement: Judgement) -> bool:
    """Also true of a zone that holds no rounded value, or no value that is possible."""
    zones = judgement.zones
    if zones.empty:
        return True
    ends = {line.limit.side: turning_point(line, zones.rounding) for line in zones.acceptance}
    lower, upper = ends.get(Side.LOWER), ends.get(Side.UPPER)
    if upper is None:
        return False
    if judgement.spread.needs_positive_value and upper <= 0:
        return True
    if lower is None or zones.rounding is None:
        return False
    return lower >= upper and float(zones.rounding.step) > abs(upper) * 1e-12


def false_pass_risk(judgement: Judgement) -> float:
    """The consumer's risk at the worse acceptance limit, counting both tails."""
    return max(each.nonconforming for each in _chances(judgement, judgement.zones.acceptance))


def false_fail_risk(judgement: Judgement) -> float:
    """The producer's risk at the worse rejection limit."""
    return max(each.conforming for each in _chances(judgement, judgement.zones.rejection))


def _chances(judgement: Judgement, lines: list[Line]) -> list[Chances]:
    points = [turning_point(line, judgement.rule.rounding) for line in lines]
    return [judgement.spread.chances(judgement.specification, point) for point in points]
