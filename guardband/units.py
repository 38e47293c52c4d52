"""Units: a text is resolved once, and the arithmetic is done on plain numbers.

Values are converted in decimal, from the digits that were typed, so that 0.005 mg/L is exactly
5 µg/L and a result that sits on a limit stays on it.
"""

import math
import threading
from dataclasses import dataclass
from decimal import Context, Decimal
from fractions import Fraction
from functools import cache, cached_property, lru_cache
from typing import Any

from guardband.errors import DocumentError
from guardband.unit_grammar import Factor, factors_of
from guardband.unit_names import HOMONYMS, atom_of

# The powers of the base units, in the order of `BASES`.
Dimension = tuple[float, ...]

BASES = {
    "[mass]": "kg",
    "[length]": "m",
    "[time]": "s",
    "[current]": "A",
    "[temperature]": "K",
    "[substance]": "mol",
    "[luminosity]": "cd",
}
DIMENSIONLESS: Dimension = (0.0,) * len(BASES)
ZEROS_IN_KELVIN = {"degC": Fraction("273.15"), "degF": Fraction("459.67") * 5 / 9}
SCALE_RANGE = (1e-100, 1e100)
PRECISE = Context(prec=50, traps=[])

_pint_lock = threading.Lock()


@dataclass(frozen=True)
class ResolvedUnit:
    """A value x in this unit is `x * scale + offset` in coherent SI."""

    dimension: Dimension = DIMENSIONLESS
    exact_scale: Fraction = Fraction(1)
    exact_offset: Fraction = Fraction(0)

    @cached_property
    def scale(self) -> float:
        return float(self.exact_scale)

    @cached_property
    def offset(self) -> float:
        return float(self.exact_offset)

    @property
    def is_scale_point(self) -> bool:
        """Whether this is °C or °F alone."""
        return bool(self.offset)

    @cached_property
    def difference(self) -> "ResolvedUnit":
        """The unit of a difference between two values: the same, without the offset."""
        return ResolvedUnit(self.dimension, self.exact_scale)

    @cached_property
    def _decimals(self) -> tuple[Decimal, Decimal]:
        scale, offset = self.exact_scale, self.exact_offset
        return PRECISE.divide(*scale.as_integer_ratio()), PRECISE.divide(*offset.as_integer_ratio())

    def to_si(self, value: float) -> float:
        scale, offset = self._decimals
        return float(PRECISE.fma(Decimal(repr(float(value))), scale, offset))

    def from_si(self, value: float) -> float:
        scale, offset = self._decimals
        return float(PRECISE.divide(PRECISE.subtract(Decimal(repr(float(value))), offset), scale))


PURE_NUMBER = ResolvedUnit()


@lru_cache(maxsize=2048)
def resolve(text: str | None) -> ResolvedUnit:
    """The meaning of a unit's text; none is a pure number. A refusal has no path."""
    factors = factors_of(text or "")
    scale = math.prod(map(_scale_of, factors), start=Fraction(1))
    if not SCALE_RANGE[0] < scale < SCALE_RANGE[1]:
        raise DocumentError.at(message=f"The unit “{text}” is too large or too small to use.")
    alone = len(factors) == 1 and factors[0].exponent == 1
    offset = ZEROS_IN_KELVIN.get(atom_of(factors[0].spelling).name) if alone else None
    return ResolvedUnit(_dimension_of(factors), scale, offset or Fraction(0))


def convert(value: float, source: str | None, target: str | None) -> float:
    """A value in another unit, with temperatures as points on their scales.

    Identical texts need not be known units. A refusal has no path.
    """
    if (source or "").strip() == (target or "").strip():
        return value
    old, new = resolve(source), resolve(target)
    if not alike(old.dimension, new.dimension) or _differ_in_kind(source, target):
        raise DocumentError.at(
            message=f"A value {phrase(source)} cannot be converted to one {phrase(target)}: "
            f"they are different kinds of quantity.{homonym_hint(source, target)}"
        )
    try:
        in_si = Fraction(repr(float(value))) * old.exact_scale + old.exact_offset
        converted = (in_si - new.exact_offset) / new.exact_scale
        if float(converted) or not converted:
            return float(converted)
    except (OverflowError, ValueError):
        pass
    raise DocumentError.at(message=f"This is too large or too small to write {phrase(target)}.")


def of_difference(text: str | None) -> str | None:
    """The unit in which the gap between two values in this one cannot be taken for a point."""
    try:
        is_point = resolve(text).is_scale_point
    except DocumentError:
        return text
    if not is_point:
        return text
    return "K" if resolve(text).exact_scale == 1 else "delta_degF"


def alike(first: Dimension, second: Dimension) -> bool:
    """Equal but for rounding, which a power such as 1/3 leaves."""
    return first == second or all(abs(a - b) < 1e-9 for a, b in zip(first, second, strict=True))


def describe(dimension: Dimension) -> str:
    """Like `in kg·m^-3`, or `without a unit`."""
    powers = zip(BASES.values(), dimension, strict=True)
    parts = [base if n == 1 else f"{base}^{n:g}" for base, n in powers if abs(n) >= 1e-9]
    return phrase("·".join(parts))


def phrase(text: str | None) -> str:
    return f"in {text}" if text else "without a unit"


def homonym_hint(*texts: str | None) -> str:
    """For the end of a message: what C, F or N were taken for, if they are among the units."""
    return "".join(f" {hint}" for symbol, hint in HOMONYMS.items() if symbol in texts)


def pint_name(spelling: str) -> str:
    """What Pint takes one word for, in the file of a program that uses Pint."""
    with _pint_lock:
        try:
            return str(_registry().get_name(spelling))
        except (AttributeError, TypeError):
            raise DocumentError.at(message=f"The unit {spelling} is not known.") from None


def pint_unit(name: str) -> ResolvedUnit:
    """The meaning of one of Pint's names. A scale with an offset or a logarithm is refused."""
    try:
        with _pint_lock:
            zero = _registry().Quantity(Fraction(0), name).to_base_units()
        is_plain = not zero.magnitude and set(zero.dimensionality) <= set(BASES)
    except (AttributeError, TypeError, ValueError):
        is_plain = False
    if not is_plain:
        raise DocumentError.at(message=f"The unit {name} is no multiple of an SI unit.")
    scale, dimension = _definition(name)
    return ResolvedUnit(tuple(map(float, dimension)), scale)


def _differ_in_kind(source: str | None, target: str | None) -> bool:
    """Finds units of one dimension that are still not interchangeable."""
    old, new = factors_of(source or ""), factors_of(target or "")
    spellings = [{factor.spelling for factor in factors} for factors in (old, new)]
    if ("dB" in spellings[0]) != ("dB" in spellings[1]):
        return True
    if resolve(source).is_scale_point or resolve(target).is_scale_point:
        return any(atom_of(name).name.startswith("delta_") for name in set.union(*spellings))
    if resolve(source).dimension != DIMENSIONLESS:
        return False
    # A mass fraction is not a volume fraction, though % and ppm may be either.
    tops = {_dimension_of([f for f in factors if f.exponent > 0]) for factors in (old, new)}
    return len(tops - {DIMENSIONLESS}) > 1


def _scale_of(factor: Factor) -> Fraction:
    atom = atom_of(factor.spelling)
    scale = _definition(atom.name)[0] * Fraction(10) ** atom.power_of_ten * factor.multiple
    if factor.exponent.denominator == 1:
        return scale**factor.exponent.numerator
    ratios = (PRECISE.divide(*number.as_integer_ratio()) for number in (scale, factor.exponent))
    return Fraction(PRECISE.power(*ratios))


def _dimension_of(factors: list[Factor]) -> Dimension:
    powers = [(_definition(atom_of(f.spelling).name)[1], f.exponent) for f in factors]
    return tuple(
        float(sum(exponent * dimension[base] for dimension, exponent in powers))
        for base in range(len(BASES))
    )


@cache
def _definition(name: str) -> tuple[Fraction, tuple[Fraction, ...]]:
    """The size in coherent SI, and the dimension, of one of Pint's units."""
    with _pint_lock:
        one = _registry().Quantity(
            Fraction(1), f"delta_{name}" if name in ZEROS_IN_KELVIN else name
        )
        dimension = tuple(Fraction(one.dimensionality.get(base, 0)) for base in BASES)
        return Fraction(one.to_base_units().magnitude), dimension


@cache
def _registry() -> Any:
    # Pint takes over half a second to load, which a document without units need not pay.
    import pint

    return pint.UnitRegistry(non_int_type=Fraction)
