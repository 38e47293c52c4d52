"""Rounding for reports (ILAC-P14, 5.3; JCGM 100, 7.2.6), in decimal arithmetic."""

import re
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, ROUND_UP, Context, Decimal
from typing import Annotated, Literal

from pydantic import BeforeValidator

from guardband.documents import Part

# Wide enough to write the largest float to the last place of the smallest.
EXACT = Context(prec=700)
GUARD_PLACES = 6
MOST_LOST = Decimal("0.05")
EXACT_VALUE_DIGITS = 12
PLAIN_RANGE = (Decimal("1e-6"), Decimal("1e9"))


def _one_or_two(digits: object) -> object:
    """A strict `Literal` takes `true` for 1, and has no plain message for a huge number."""
    return digits if digits in (1, 2) and digits is not True else None


Digits = Annotated[Literal[1, 2], BeforeValidator(_one_or_two)]


class Rounding(Part):
    digits: Digits = 2
    mode: Literal["nearest", "up"] = "nearest"


@dataclass(frozen=True)
class Rounded:
    """A value and its uncertainty, to the same decimal place."""

    value: Decimal
    uncertainty: Decimal

    def text(self, unit: str | None = None) -> str:
        """Like `(1002.7 ± 1.7) mg/L`, with a power of ten taken out of extreme numbers."""
        larger = max(self.value.copy_abs(), self.uncertainty)
        power = 0 if not larger or PLAIN_RANGE[0] <= larger < PLAIN_RANGE[1] else larger.adjusted()
        value = plain(self.value.scaleb(-power, EXACT))
        uncertainty = plain(self.uncertainty.scaleb(-power, EXACT)) if self.uncertainty else "0"
        words = [f"({value} ± {uncertainty})", f"× 10^{power}" if power else "", unit_label(unit)]
        return " ".join(filter(None, words))


def unit_label(unit: str | None) -> str:
    """The unit as typed, but with °C and °F for their ASCII spellings."""
    return re.sub(r"\b(?:delta_)?deg([CF])\b", r"°\1", unit or "")


def plain(number: Decimal) -> str:
    """The digits with no exponent, and never -0."""
    return f"{number if number else number.copy_abs():f}"


def shortest(number: float) -> Decimal:
    return Decimal(repr(float(number)))


def to_place(number: Decimal, place: int, mode: str = ROUND_HALF_UP) -> Decimal:
    """Rounds to a multiple of 10^place, after shedding binary noise far below that place."""
    cleaned = number.quantize(Decimal(1).scaleb(place - GUARD_PLACES), ROUND_HALF_UP, EXACT)
    return cleaned.quantize(Decimal(1).scaleb(place), mode, EXACT)


def significant(number: Decimal, digits: int, mode: str = ROUND_HALF_UP) -> Decimal:
    """Rounds to `digits` significant digits, also after a carry: 0.0996 gives 0.10."""
    if not number:
        return Decimal(0)
    rounded = to_place(number, number.adjusted() - digits + 1, mode)
    return to_place(rounded, rounded.adjusted() - digits + 1)


def round_result(
    value: float, uncertainty: float, rounding: Rounding | None = None, floor: float = 0.0
) -> Rounded:
    """Rounds an uncertainty, never to below `floor`, and the value to the same place."""
    rounding = rounding or Rounding()
    exact = shortest(max(uncertainty, floor))
    if not exact:
        return Rounded(
            significant(shortest(value), EXACT_VALUE_DIGITS).normalize(EXACT), Decimal(0)
        )
    kept = significant(exact, rounding.digits)
    if rounding.mode == "up" or exact - kept > MOST_LOST * exact or kept < shortest(floor):
        kept = significant(exact, rounding.digits, ROUND_UP)
    return Rounded(to_place(shortest(value), kept.adjusted() - rounding.digits + 1), kept)


def statement(symbol: str, rounded: Rounded, unit: str | None, coverage_factor: float) -> str:
    return f"{symbol} = {rounded.text(unit)}, k = {plain(to_place(shortest(coverage_factor), -2))}"
