"""Units as D-SI writes them. One that D-SI has no name for is converted to coherent SI."""

from dataclasses import dataclass
from decimal import Context, Decimal
from fractions import Fraction

from guardband.errors import DocumentError
from guardband.unit_grammar import Factor, factors_of
from guardband.unit_names import HOMONYMS, atom_of
from guardband.units import resolve

# fmt: off
PREFIXES = {
    -24: "yocto", -21: "zepto", -18: "atto", -15: "femto", -12: "pico", -9: "nano", -6: "micro",
    -3: "milli", -2: "centi", -1: "deci", 1: "deca", 2: "hecto", 3: "kilo", 6: "mega", 9: "giga",
    12: "tera", 15: "peta", 18: "exa", 21: "zetta", 24: "yotta",
}
SPELT_ALIKE = (
    "gram", "second", "ampere", "kelvin", "mole", "candela", "radian", "steradian", "hertz",
    "newton", "pascal", "joule", "watt", "coulomb", "volt", "farad", "ohm", "siemens", "weber",
    "tesla", "henry", "lumen", "lux", "becquerel", "gray", "sievert", "katal", "minute", "hour",
    "day", "tonne", "hectare", "degree", "arcminute", "arcsecond",
)
# fmt: on
NAMES = {name: name for name in SPELT_ALIKE} | {
    "meter": "metre",
    "liter": "litre",
    "electron_volt": "electronvolt",
    "degC": "degreecelsius",
    "delta_degC": "kelvin",
}
# In the order of `guardband.units.BASES`.
BASES = ("kilogram", "metre", "second", "ampere", "kelvin", "mole", "candela")
CONVERTED = Context(prec=12)


@dataclass(frozen=True)
class Unit:
    """A value in the laboratory's unit is `value * scale + offset` in this one."""

    text: str
    scale: Fraction = Fraction(1)
    offset: Fraction = Fraction(0)

    def number(self, printed: str, *, is_difference: bool) -> str:
        """Digits stay as printed unless the unit had to change."""
        if self.scale == 1 and not self.offset:
            return f"{Decimal(printed):f}"
        exact = Fraction(Decimal(printed)) * self.scale + (0 if is_difference else self.offset)
        return f"{CONVERTED.divide(*exact.as_integer_ratio()):f}"


def unit_for(text: str, *, is_checked: bool) -> Unit | None:
    """Nothing for a unit that has no known meaning. Unchecked, C may be meant as Celsius."""
    try:
        factors, resolved = factors_of(text), resolve(text)
    except DocumentError:
        return None
    spellings = [factor.spelling for factor in factors]
    if "dB" in spellings:
        return Unit(r"\decibel") if factors == [Factor("dB", Fraction(1))] else None
    if not is_checked and any(spelling in HOMONYMS for spelling in spellings):
        return None
    named = [_named(factor, is_alone=len(factors) == 1) for factor in factors]
    if all(named):
        return Unit("".join(named) or r"\one")
    if any(atom_of(it).name in ("degree", "radian", "arcminute", "arcsecond") for it in spellings):
        # An angle has no dimension, so base units would lose it.
        return None
    powers = zip(BASES, resolved.dimension, strict=True)
    coherent = "".join(f"\\{base}{_power(exponent)}" for base, exponent in powers if exponent)
    if resolved.dimension == resolve("Pa").dimension:
        coherent = r"\pascal"
    return Unit(coherent or r"\one", resolved.exact_scale, resolved.exact_offset)


def _named(factor: Factor, *, is_alone: bool) -> str:
    atom = atom_of(factor.spelling)
    name, prefix = NAMES.get(atom.name), PREFIXES.get(atom.power_of_ten)
    if not name or factor.multiple != 1 or (atom.power_of_ten and not prefix):
        return ""
    if atom.name == "degC" and not (is_alone and factor.exponent == 1):
        name = "kelvin"
    if (prefix, name) == ("kilo", "gram"):
        prefix, name = None, "kilogram"
    return "".join(f"\\{word}" for word in (prefix, name) if word) + _power(float(factor.exponent))


def _power(exponent: float) -> str:
    return "" if exponent == 1 else f"\\tothe{{{exponent:g}}}"
