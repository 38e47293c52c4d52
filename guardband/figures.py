"""Working figures for tables and charts. What is reported is rounded in `rounding`."""

from decimal import Decimal

from guardband.rounding import EXACT, plain, shortest, significant, to_place

SUPERSCRIPT = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
PLAIN_POWERS = range(-6, 9)


def figure(number: float, digits: int = 3) -> str:
    """`digits` significant digits, but every digit in front of the decimal point."""
    exact = shortest(number)
    if exact.adjusted() in PLAIN_POWERS:
        digits = max(digits, exact.adjusted() + 1)
    return _written(significant(exact, digits))


def figure_beside(number: float, uncertainty: float, digits: int = 3) -> str:
    """The number, to the last place of its uncertainty's `digits` significant digits."""
    if not uncertainty:
        return _written(significant(shortest(number), 12).normalize())
    return _written(to_place(shortest(number), shortest(uncertainty).adjusted() - digits + 1))


def percent(fraction: float, decimals: int = 1) -> str:
    return f"{_written(to_place(shortest(fraction).scaleb(2), -decimals))}\u00a0%"


def _written(number: Decimal) -> str:
    power = number.adjusted()
    text = plain(number)
    if number and power not in PLAIN_POWERS:
        mantissa = plain(number.scaleb(-power, EXACT))
        text = f"{mantissa}\u00a0×\u00a010{str(power).translate(SUPERSCRIPT)}"
    return text.replace("-", "−")
