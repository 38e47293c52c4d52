"""Numbers as they stand in sentences and tables."""

from collections.abc import Callable
from decimal import ROUND_DOWN, ROUND_UP

from django.utils.translation import gettext as _

from guardband import figures, numbers
from guardband.rounding import shortest, significant, to_place, unit_label
from lab.templatetags.display import NOTHING

DIGITS, MOST_DIGITS = 3, 8
NOISE = 1e-12
SMALLEST_P, CRITICAL_P = 0.001, 0.05


def figure(number: float | None, digits: int = DIGITS) -> str:
    return NOTHING if number is None else figures.figure(number, digits)


def with_unit(text: str, unit: str | None) -> str:
    return f"{text}\u00a0{unit_label(unit)}" if unit else text


def amount(number: float, unit: str | None, digits: int = DIGITS) -> str:
    return with_unit(figure(number, digits), unit)


def relative(fraction: float | None, digits: int = DIGITS) -> str:
    """A percentage to significant digits, so that a small one is never shown as 0.0 %."""
    return NOTHING if fraction is None else amount(fraction * 100, "%", digits)


def as_typed(number: float) -> str:
    return numbers.number_text(number).replace("-", "−")


def short(number: float) -> str:
    """A count, a cost or a ratio: three digits, without zeros after the decimal point."""
    exact = shortest(number)
    if abs(exact) >= 10**DIGITS:
        return figure(number)
    return figures.written(significant(exact, DIGITS).normalize())


def factor(coverage_factor: float) -> str:
    return figures.written(to_place(shortest(coverage_factor), -2).normalize())


def span(low: str, high: str) -> str:
    return _("%(low)s to %(high)s") % {"low": low, "high": high}


def heading(title: str, unit: str | None) -> str:
    return f"{title}, {unit_label(unit)}" if unit else title


def digits_apart(number: float, limit: float, write: Callable[[float, int], str]) -> int:
    """Enough digits to show on which side of its limit a number is, short of rounding error."""
    enough = range(DIGITS, MOST_DIGITS + 1)
    return next((n for n in enough if write(number, n) != write(limit, n)), DIGITS)


def bound(number: float, *, up: bool) -> str:
    """Rounded to the safe side, for “at least” or “at most”."""
    rounded = significant(shortest(number), DIGITS, ROUND_UP if up else ROUND_DOWN)
    return figures.written(rounded.normalize())


def beside(number: float, uncertainty: float) -> str:
    """To its uncertainty's last place, unless that is only the rounding error of a perfect fit."""
    is_noise = uncertainty < abs(number) * NOISE
    return figures.figure_beside(number, 0.0 if is_noise else uncertainty)


def p_value(p: float) -> str:
    if p < SMALLEST_P:
        return f"p\u00a0<\u00a0{SMALLEST_P}"
    return f"p\u00a0=\u00a0{bound(p, up=False) if p < CRITICAL_P else short(p)}"
