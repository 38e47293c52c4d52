"""A source's unit beside the result's: when it is a share of the reading, and when it converts."""

import re
from fractions import Fraction

from guardband import units
from guardband.errors import DocumentError
from guardband.numbers import number_text
from guardband.rounding import shortest

# The units of a source that is a share of the reading, and what each is divided by.
SHARES = {"% of value": "100", "ppm of value": "1e6"}
ONE = Fraction(1)
RATIOS = ("%", "ppm")
# For per cent as a unit like any other, whose sensitivity turns it into the result's.
ABSOLUTE = " abs"
OF_THE_READING = re.compile(
    r"(%|ppm) ?\(?(?:of |v\. ?)?(?:the )?"
    r"(?:value|reading|rdg|rd|indication|result|measured value|mv|mw|rel|relative)\.?\)?",
    re.IGNORECASE,
)


def share_unit(unit: str) -> str:
    """Our spelling of a unit like `% of reading`; empty for any other."""
    found = OF_THE_READING.fullmatch(unit.strip())
    return f"{found[1].lower()} of value" if found else ""


def is_bare_ratio(unit: str, result_unit: str) -> bool:
    """Whether it is % or ppm alone, in a budget that is not itself relative."""
    return unit in RATIOS and result_unit not in RATIOS


def ratio(unit: str, result_unit: str, times: str = "") -> Fraction | None:
    """How many of the result's unit make one `unit` × `times`; None if they are unlike."""
    if not times and (not unit or unit == result_unit):
        return ONE
    try:
        own, other, result = (units.resolve(it) for it in (unit, times, result_unit))
    except DocumentError:
        return None
    dimension = tuple(a + b for a, b in zip(own.dimension, other.dimension, strict=True))
    if not units.alike(dimension, result.dimension):
        return None
    return own.exact_scale * other.exact_scale / result.exact_scale


def scaled(number: float, factor: Fraction) -> float:
    return float(Fraction(shortest(number)) * factor)


def settle(unit: str, result_unit: str, sensitivity: float | None) -> tuple[str, float]:
    """The unit and the sensitivity that count. What could be meant in two ways is refused."""
    if is_bare_ratio(unit, result_unit):
        if sensitivity not in (None, 1, -1):
            raise DocumentError.at(
                "unit",
                message=f"Write “{unit} of value” for a share of the reading, or “{unit}"
                f"{ABSOLUTE}” if the sensitivity is the change in the result for 1 {unit}.",
            )
        unit += " of value"
    if (unit := share_unit(unit) or unit) in SHARES:
        return unit, 1.0 if sensitivity is None else sensitivity
    factor = ratio(unit, result_unit)
    if sensitivity is None:
        if factor is None:
            message = f"This needs a sensitivity: the change in the result for 1 {unit}."
            raise DocumentError.at("sensitivity", message=message)
        return unit, float(factor)
    if abs(sensitivity) == 1 and factor not in (None, 1) and result_unit:
        raise DocumentError.at(
            "sensitivity",
            message=f"1 {unit} is {number_text(float(factor or 0))} {result_unit}. Give that as "
            "the sensitivity, or leave it blank to have it converted.",
        )
    return unit, sensitivity
