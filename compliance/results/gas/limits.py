"""Which of a specification's limits is for which quantity, and how its unit converts."""

import re
from collections.abc import Iterable

from django.utils.translation import gettext as _

from compliance.engine.conformity.from_budget import converts_safely
from compliance.models import Limit
from gas.quantities import MOLE_PERCENT, GasQuantity
from gas.tables.fractions import from_mole_fraction, to_mole_fraction, unit_of
from gas.tables.names import same_component
from guardband.errors import DocumentError
from guardband.units import convert, phrase

# These do not say what they are a fraction of.
BARE_FRACTIONS = {"%": MOLE_PERCENT, "ppm": "ppm", "ppb": "ppb"}

# A Wobbe index is the gross one unless it says otherwise. A calorific value must say which.
# Anywhere but before “calorific value”, lower and upper may name the limit's end instead.
SYNONYMS = {
    r"\bheating value\b": "calorific value",
    r"\b(superior|(higher|upper)(?= calorific))\b": "gross",
    r"\b(inferior|nett|lower(?= calorific))\b": "net",
    r"\b(gcv|hhv)\b": "gross calorific value",
    r"\b(ncv|lhv)\b": "net calorific value",
    r"\bwobbe number\b": "wobbe index",
    r"^wobbe index( wi)?$": "gross wobbe index",
    r"^specific gravity$": "relative density",
    r"^(molar mass|molecular weight)$": "molar_mass",
    r"\bcompressibility\b": "compression",
}
BASIS = {"molar", "mass", "volume", "basis"}

# Normal and standard cubic metres. A unit library takes nm3 for a cubic nanometre.
QUALIFIED_VOLUME = re.compile(r"\b[ns](m\^?[3³]|cm\b)|m[3³]\s*\([ns]\)", re.IGNORECASE)
# J/m3 against MJ/m3 is the widest gap in use. A wider one is a slip, as in mJ for MJ.
WIDEST_GAP = 2e6


def is_for(limit: Limit, quantity: GasQuantity) -> bool:
    if quantity.kind == "component":
        return limit.is_for(quantity.name) or same_component(limit.measurand, quantity.name)
    if _words(limit.measurand) != _words(quantity.label):
        return False
    return "calorific" not in quantity.name or _fits_basis(limit, quantity)


def only_limit_for(quantity: GasQuantity, limits: Iterable[Limit]) -> Limit | None:
    fitting = [each for each in limits if is_for(each, quantity)]
    return fitting[0] if len(fitting) == 1 else None


def converted(quantity: GasQuantity, number: float, unit: str) -> float:
    """A fraction by mass or by volume is a pure number too, so no unit library can tell."""
    if quantity.kind == "component":
        if known := BARE_FRACTIONS.get(unit.strip()) or unit_of(unit):
            return from_mole_fraction(to_mole_fraction(number, known), MOLE_PERCENT)
        message = _("This is %s. A component needs a limit in mol %%, mol/mol or µmol/mol.")
        raise DocumentError.at(message=message % phrase(unit))
    if QUALIFIED_VOLUME.search(unit):
        message = _(
            "This is %s. Write m³ for a normal or standard cubic metre, and give the "
            "specification the reference conditions that it stands for."
        )
        raise DocumentError.at(message=message % phrase(unit))
    if converts_safely(unit, quantity.unit) and _is_of_like_size(unit, quantity.unit):
        return convert(number, unit, quantity.unit)
    message = _("This is %(source)s and the result is %(target)s. Choose one in the result's unit.")
    raise DocumentError.at(
        message=message % {"source": phrase(unit), "target": phrase(quantity.unit)}
    )


def is_bare_fraction(limit: Limit, quantity: GasQuantity) -> bool:
    return quantity.unit == MOLE_PERCENT and limit.unit.strip() in BARE_FRACTIONS


def _is_of_like_size(unit: str, other: str) -> bool:
    return 1 / WIDEST_GAP < convert(1.0, unit, other) < WIDEST_GAP


def _fits_basis(limit: Limit, quantity: GasQuantity) -> bool:
    """By its unit, and by its name too where that gives a basis."""
    named = set(re.findall(r"\w+", limit.measurand.casefold())) & BASIS - {"basis"}
    if not all(map(quantity.name.endswith, named)):
        return False
    try:
        converted(quantity, 1.0, QUALIFIED_VOLUME.sub("m3", limit.unit))
    except DocumentError:
        return False
    return True


def _words(name: str) -> set[str]:
    text = " ".join(re.findall(r"\w+", name.casefold()))
    for pattern, replacement in SYNONYMS.items():
        text = re.sub(pattern, replacement, text)
    return set(text.split()) - (BASIS if "calorific" in text else set())
