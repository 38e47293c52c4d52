"""Whether what a row prints follows from its results."""

import math
from collections.abc import Iterator
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_UP, Decimal

from compliance.engine.shape import Shape
from compliance.sealing.attachment import Point, Row, Statement
from compliance.sealing.figures import SIGNS, is_close, is_same_unit, numbers_in, says_the_same
from compliance.sealing.linking import AT_THE_BOUND, Estimate, Stage
from guardband.coverage import truncated_dof
from guardband.documents import Json
from guardband.rounding import round_result, shortest, significant, to_place

# More than the 17 digits of a float, so that any true rounding of one is found.
MOST_EXTRA_PLACES = 20
COVERAGE_FACTOR_DIGITS = 3
NEARLY_NONE = 0.001


def misprints(row: Row, stage: Stage) -> Iterator[str]:
    printed, estimate, is_reported = stage.printed, stage.estimate, stage.printed is row
    if not _is_true_text(row, stage):
        found = f"{estimate.value} with an expanded uncertainty of {estimate.absolute}"
        yield f"the result is printed as {printed.text}, but is {found}"
    units = [
        it.figures["unit"] for it in (estimate, stage.analysis) if it and not it.is_logarithmic
    ]
    if not all(is_same_unit(unit, printed.unit) for unit in units):
        yield f"the unit is printed as {printed.unit or 'none'}, but is {units[0] or 'none'}"
    if not is_reported:
        assert row.first_stage
        yield from _of_decision(row.first_stage.decision, stage.outcome)
        return
    yield from _of_coverage(row, estimate)
    yield from _of_decision(row.statement.decision if row.statement else None, stage.outcome)
    if row.statement and stage.outcome:
        yield from _of_statement(row.statement, stage.outcome)
    if row.point and not row.provider:
        yield from _of_point(row.point, estimate)


def _is_true_text(row: Row, stage: Stage) -> bool:
    text, estimate, is_reported = stage.printed.text, stage.estimate, stage.printed is row
    numbers = numbers_in(text)
    if text.startswith("<"):
        return len(numbers) == 1 and _is_true_bound(float(numbers[0]), row, stage)
    if SIGNS.search(text) or (is_reported and row.less_than) or "less_than" in (stage.keys or {}):
        return False
    if row.gas and not estimate.expanded:
        # It is printed alone, or in words if it was not detected.
        return numbers == (
            [Decimal(estimate.figures["rounded"]["value"])] if estimate.value else []
        )
    # A decision may have given the value more digits, or rounded it by its own distribution.
    judged = (stage.outcome or {}).get("rounded") or {}
    values, sizes = (numbers_in(judged.get(key) or "") for key in ("value", "uncertainty"))
    if estimate.is_logarithmic:
        return _is_true_interval(numbers, estimate, values)
    if is_reported and (near_zero := row.calculations.get("near_zero")):
        return _is_true_near_zero(numbers, near_zero.result, estimate, values)
    if not is_reported and len(numbers) == 3:
        # A first stage's interval near zero is not attached, so only its value can be checked.
        return numbers[0] in (0, *values) and estimate.value < estimate.expanded
    return len(numbers) == 2 and _is_true_pair(numbers, estimate, values, sizes)


def _is_true_pair(
    numbers: list[Decimal], estimate: Estimate, values: list[Decimal], sizes: list[Decimal]
) -> bool:
    """An outside provider's figures are printed as they were given, unrounded."""
    (value, size), rounded = numbers, estimate.figures["rounded"]
    is_value = value in (Decimal(rounded["value"]), *values) or float(value) == estimate.value
    is_size = size in (Decimal(rounded["uncertainty"]), *sizes)
    return is_value and (is_size or is_close(float(size), estimate.expanded))


def _is_true_bound(bound: float, row: Row, stage: Stage) -> bool:
    keys = stage.keys or {}
    others = [keys.get("less_than"), keys.get("quantification_limit")]
    if stage.printed is row:
        others.append(row.less_than or math.nan)
    is_below = stage.estimate.value <= bound * (1 + AT_THE_BOUND)
    return is_below and all(other in (None, bound) for other in others)


def _is_true_interval(numbers: list[Decimal], estimate: Estimate, values: list[Decimal]) -> bool:
    value, factor = estimate.value, math.exp(estimate.expanded)
    rounded = round_result(value, value - value / factor).value
    return (
        len(numbers) == 3
        and numbers[0] in (rounded, *values)
        and _is_true_end(numbers[1], value / factor, _place(rounded), ROUND_FLOOR)
        and _is_true_end(numbers[2], value * factor, _place(rounded), ROUND_CEILING)
    )


def _is_true_near_zero(
    numbers: list[Decimal], result: Json, estimate: Estimate, values: list[Decimal]
) -> bool:
    rounded, upper = round_result(result["value"], estimate.expanded).value, result["interval"][1]
    return (
        len(numbers) == 3
        and numbers[0] in ((rounded, *values) if result["value"] else (0,))
        and numbers[1] == 0
        and _is_true_end(numbers[2], upper, _place(rounded), ROUND_CEILING)
    )


def _is_true_end(printed: Decimal, end: float, place: int, mode: str) -> bool:
    """It is rounded outwards, or has more digits so as to stay on its side of a limit."""
    exact = shortest(end)
    place = min(place, exact.adjusted() - 1)
    finer = range(place - 1, place - MOST_EXTRA_PLACES, -1)
    return printed == to_place(exact, place, mode) or any(
        printed == to_place(exact, each, ROUND_HALF_UP) for each in finer
    )


def _place(number: Decimal) -> int:
    return int(number.as_tuple().exponent)


def _is_rounding_of(text: str, number: float) -> bool:
    """To the last digit that the text has; a whole number's last zeros may be no digits."""
    (printed,) = numbers_in(text)
    coarsest = _place(printed.normalize()) if printed and _place(printed) >= 0 else _place(printed)
    places = range(_place(printed), coarsest + 1)
    return float(printed) == number or any(
        printed == to_place(shortest(number), place) for place in places
    )


def _of_coverage(row: Row, estimate: Estimate) -> Iterator[str]:
    factor, dof = estimate.coverage_factor, estimate.dof
    if numbers_in(row.coverage_factor) != [significant(shortest(factor), COVERAGE_FACTOR_DIGITS)]:
        yield f"k is printed as {row.coverage_factor}, but is {factor}"
    if not estimate.expanded:
        # A relative uncertainty vanishes at zero, and its degrees of freedom with it.
        return
    # That which was asked for, or with few degrees of freedom that which k really gives.
    covered = [1 - 2 * Shape(each).cdf(-factor) for each in (dof, dof and truncated_dof(dof))]
    nominal = estimate.figures["coverage_probability"]
    (printed,) = numbers_in(row.coverage_probability)
    if not any(
        printed == to_place(shortest(100 * each), min(0, _place(printed)))
        for each in (nominal, *covered)
    ):
        yield f"the coverage probability is printed as {row.coverage_probability}, but is {nominal}"


def _of_decision(printed: str | None, outcome: Json | None) -> Iterator[str]:
    decided = outcome["decision"] if outcome else None
    if printed != decided:
        yield f"the decision is printed as {printed or 'none'}, but is {decided or 'none'}"


def _of_statement(statement: Statement, outcome: Json) -> Iterator[str]:
    texts = {
        "the limit": (statement.limits, outcome["limits_text"]),
        "the acceptance limit": (statement.acceptance, outcome["acceptance_text"]),
        "the rejection limit": (statement.rejection, outcome["rejection_text"]),
    }
    for name, (printed, given) in texts.items():
        if not says_the_same(printed, given):
            yield f"{name} is printed as {printed or 'none'}, but is {given or 'none'}"
    compared, chance = outcome["compared_value"], outcome["probability_of_conformity"]
    shown = [float(each) for each in numbers_in(statement.compared_as)]
    if statement.compared_as and shown != [compared]:
        yield f"the value compared is printed as {statement.compared_as}, but is {compared}"
    if not _is_true_chance(statement.probability, chance):
        yield f"the probability is printed as {statement.probability}, but is {chance}"


def _is_true_chance(text: str, chance: float | None) -> bool:
    numbers = numbers_in(text)
    if chance is None or len(numbers) != 1:
        return chance is None and not numbers
    if text.startswith(("<", ">")):
        bound = float(numbers[0].scaleb(-2))
        if text.startswith("<"):
            return chance <= bound <= NEARLY_NONE
        return chance >= bound >= 1 - NEARLY_NONE
    return numbers[0] == to_place(shortest(chance).scaleb(2), _place(numbers[0]))


def _of_point(point: Point, estimate: Estimate) -> Iterator[str]:
    for name, figure in (("reference value", point.reference), ("indication", point.indication)):
        value = estimate.input_value(figure.symbol)
        if not _is_rounding_of(figure.text, value):
            yield f"the {name} is printed as {figure.text}, but is {value}"
