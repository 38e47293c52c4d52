"""Numbers as they are written in statements."""

from collections.abc import Callable
from decimal import ROUND_HALF_UP, ROUND_UP, Decimal

from guardband.rounding import EXACT, PLAIN_RANGE, plain, shortest, significant, unit_label

SMALLEST_RISK = 1e-6
LARGEST_RISK = 0.99


def written(number: Decimal) -> str:
    """Every digit, with a power of ten taken out of an extreme number."""
    if not number or PLAIN_RANGE[0] <= number.copy_abs() < PLAIN_RANGE[1]:
        return plain(number)
    return f"{plain(number.scaleb(-number.adjusted(), EXACT))} × 10^{number.adjusted()}"


def typed(number: float) -> str:
    """A number that someone entered, in full."""
    return written(shortest(number).normalize(EXACT))


def about(number: float, digits: int = 5) -> str:
    return written(significant(shortest(number), digits).normalize(EXACT))


def percent(fraction: float, digits: int = 17) -> str:
    return f"{written(significant(shortest(fraction).scaleb(2, EXACT), digits).normalize(EXACT))} %"


def at_most(risk: float) -> str:
    """Rounded upwards, so that the words stay true."""
    if risk < SMALLEST_RISK:
        return "less than one in a million"
    if risk > LARGEST_RISK:
        return f"over {percent(LARGEST_RISK)}"
    figure = significant(shortest(risk).scaleb(2, EXACT), 2, ROUND_UP)
    return f"at most {plain(figure.normalize(EXACT))} %"


def with_unit(text: str, unit: str | None) -> str:
    return f"{text} {unit_label(unit)}".rstrip()


def with_enough_digits(
    number: float, rounded: Decimal, is_faithful: Callable[[float], bool]
) -> Decimal:
    """Adds digits of `number` to `rounded` until it no longer misleads, or all are there."""
    exact, place = shortest(number), int(rounded.as_tuple().exponent)
    while rounded != exact and not is_faithful(float(rounded)):
        place -= 1
        rounded = exact.quantize(Decimal(1).scaleb(place), ROUND_HALF_UP, EXACT)
    return rounded
