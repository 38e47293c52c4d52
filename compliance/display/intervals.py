"""A result with an uncertainty factor, written as its value and an asymmetric interval."""

from collections.abc import Sequence
from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal

from django.utils.translation import gettext as _

from compliance.engine.figures import with_enough_digits
from guardband.rounding import EXACT, plain, round_result, shortest, significant, to_place


def interval_text(
    value: float, factor: float, digits: str = "", limits: Sequence[float] = ()
) -> str:
    """Like `300 (110 to 790)`. `digits` is the value as a decision needs it printed.

    The ends are rounded outwards, but never on to or across one of the `limits`.
    """
    rounded = round_result(value, value - value / factor).value
    place = int(rounded.as_tuple().exponent)
    ends = {
        "lower": end_text(value / factor, place, ROUND_FLOOR, limits),
        "upper": end_text(value * factor, place, ROUND_CEILING, limits),
    }
    return _("%(value)s (%(lower)s to %(upper)s)") % {"value": digits or plain(rounded), **ends}


def end_text(end: float, place: int, mode: str, limits: Sequence[float]) -> str:
    def is_faithful(shown: float) -> bool:
        return all((shown < at, shown > at) == (end < at, end > at) for at in limits)

    exact = shortest(end)
    rounded = to_place(exact, min(place, exact.adjusted() - 1), mode)
    return plain(with_enough_digits(end, rounded, is_faithful))


def factor_text(factor: float) -> str:
    """Three digits, and at least two of the part above 1."""
    exact = shortest(factor)
    above_one = significant(EXACT.subtract(exact, Decimal(1)), 2)
    return plain(to_place(exact, min(exact.adjusted() - 2, int(above_one.as_tuple().exponent))))
