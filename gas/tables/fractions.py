"""Units of mole fraction. Conversions are decimal, so 1.1 mol % is exactly the float 0.011."""

import re
import unicodedata
from decimal import Decimal

from guardband.errors import DocumentError

# Each unit, and the power of ten that makes it mol/mol.
UNITS = {
    "mol %": -2,
    "cmol/mol": -2,
    "mol/mol": 0,
    "mmol/mol": -3,
    "µmol/mol": -6,
    "ppm": -6,
    "nmol/mol": -9,
    "ppb": -9,
}
# In place of an uncertainty's unit: it is a percentage of the fraction.
RELATIVE = "% relative"

_MOLAR = r"(?:mol(?:e|ar)?(?:/mol)?|n/n)"
_SPELLINGS = {
    "mol %": rf"{_MOLAR}(?:%|percent|pct)|(?:%|percent){_MOLAR}",
    "cmol/mol": r"(?:cmol|10-2mol)/mol",
    "mol/mol": r"mole?/mole?",
    "mmol/mol": r"(?:mmol|10-3mol)/mol",
    "µmol/mol": r"(?:umol|micromol|10-6mol)/mol",
    "ppm": rf"{_MOLAR}?ppm{_MOLAR}?",
    "nmol/mol": r"(?:nmol|10-9mol)/mol",
    "ppb": rf"{_MOLAR}?ppb{_MOLAR}?",
}
_OTHER_BASES = {
    "volume": r"\bvol(?:ume\w*)?\b|\bv ?/ ?v\b|\b(?:pp[mb] ?v|vp[mb])\b|% ?v\b"
    r"|\b(?:[mucn]?l|[cd]?m3) ?/ ?(?:l|m3)\b",
    "mass": r"\b(?:mass(?:e\w*)?|wt|weight|gew)\b|\b[wm] ?/ ?[wm]\b|\bpp[mb] ?w(?:t)?\b|% ?w\b"
    r"|\b[mukn]?g ?/ ?(?:k?g|n?m3|l)\b",
}


def unit_of(text: str) -> str | None:
    """The one of `UNITS` that the text spells. A bare % is none, since it names no basis."""
    plain = re.sub(r"mole?[ ·.*]*mole?\^?-1", "mol/mol", _plain(text))
    plain = re.sub(r"[\s()\[\].^_×*·]|-(?!\d)", "", plain)
    return next((unit for unit, form in _SPELLINGS.items() if re.fullmatch(form, plain)), None)


def other_basis(text: str) -> str | None:
    """`volume` or `mass`, if the text speaks of fractions by one of those."""
    plain = _plain(text).replace("_", " ")
    return next((basis for basis, form in _OTHER_BASES.items() if re.search(form, plain)), None)


def to_mole_fraction(value: float | Decimal, unit: str) -> float:
    return float(_decimal(value).scaleb(_power(unit)))


def from_mole_fraction(fraction: float, unit: str) -> float:
    return float(_decimal(fraction).scaleb(-_power(unit)))


def standard_uncertainty(
    uncertainty: float | Decimal, unit: str, coverage_factor: float, mole_fraction: float
) -> float:
    """In mol/mol, from one stated in a unit or as `RELATIVE` to the mole fraction."""
    if not coverage_factor > 0:
        raise DocumentError.at(message="A coverage factor must be above 0.")
    stated = _decimal(uncertainty) / _decimal(coverage_factor)
    if unit == RELATIVE:
        return float(stated * _decimal(mole_fraction) / 100)
    return to_mole_fraction(stated, unit)


def why_not(text: str) -> str:
    """The sentence that refuses a text as the unit of a mole fraction."""
    if basis := other_basis(text):
        return (
            f"“{text[:60]}” is by {basis}. A {basis} fraction is not a mole fraction, and is not "
            "converted here. Give mole fractions."
        )
    return f"“{text[:60]}” is not a unit of mole fraction. Use one of: {', '.join(UNITS)}."


def _power(text: str) -> int:
    if not (unit := unit_of(text)):
        raise DocumentError.at(message=why_not(text))
    return UNITS[unit]


def _decimal(number: float | Decimal) -> Decimal:
    return Decimal(str(number))


def _plain(text: str) -> str:
    plain = unicodedata.normalize("NFKC", text[:300]).casefold()
    return plain.replace("μ", "u").replace("−", "-").replace("–", "-")
