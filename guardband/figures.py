"""Working figures for tables and charts. What is reported is rounded in `rounding`."""

from decimal import Decimal

from guardband.rounding import EXACT, plain, shortest, significant, to_place

SUPERSCRIPT = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
PLAIN_POWERS = range(-6, 9)
FLOAT_DIGITS = 17
SMALLEST_SHARE = 0.0005


def figure(number: float, digits: int = 3) -> str:
    """`digits` significant digits, but every digit in front of the decimal point."""
    exact = shortest(number)
    if exact.adjusted() in PLAIN_POWERS:
        digits = max(digits, exact.adjusted() + 1)
    return written(significant(exact, digits))


def figure_beside(number: float, uncertainty: float, digits: int = 3) -> str:
    """The number, to the last place of its uncertainty's `digits` significant digits."""
    exact = shortest(number)
    if not uncertainty:
        return written(significant(exact, 12).normalize())
    place = shortest(uncertainty).adjusted() - digits + 1
    if number:
        place = max(place, exact.adjusted() - FLOAT_DIGITS + 1)
    rounded = to_place(exact, place)
    return written(rounded) if rounded or place in PLAIN_POWERS else "0"


def percent(fraction: float, decimals: int = 1) -> str:
    return f"{written(to_place(shortest(fraction).scaleb(2), -decimals))}\u00a0%"


def exact_percent(fraction: float) -> str:
    """With every digit that was given: 0.9545 is 95.45 %."""
    return f"{written(shortest(fraction).scaleb(2).normalize())}\u00a0%"


def share(fraction: float) -> str:
    """A percentage that does not pass a small part off as none."""
    return "<\u00a00.1\u00a0%" if 0 < fraction < SMALLEST_SHARE else percent(fraction)


def probability(fraction: float, decimals: int = 2) -> str:
    """A percentage with no trailing zeros, and more decimals where it would read as certainty."""
    exact = shortest(fraction).scaleb(2)
    while exact < 100 <= to_place(exact, -decimals):
        decimals += 1
    return f"{written(to_place(exact, -decimals).normalize())}\u00a0%"


def power_of_ten(power: int) -> str:
    return f"10{str(power).translate(SUPERSCRIPT)}"


def written(number: Decimal) -> str:
    """Every digit of the number, with a true minus sign and a power of ten if it is extreme."""
    power = number.adjusted()
    text = plain(number)
    if number and power not in PLAIN_POWERS:
        text = f"{plain(number.scaleb(-power, EXACT))}\u00a0×\u00a0{power_of_ten(power)}"
    return text.replace("-", "−")
