"""Which of a specification's limits is for which quantity, and how its unit converts."""

import re
from collections.abc import Iterable

from django.utils.translation import gettext as _

from compliance.engine.from_budget import converts_safely
from compliance.models import Limit
from gas.quantities import MOLE_PERCENT, GasQuantity
from gas.tables.fractions import from_mole_fraction, to_mole_fraction, unit_of
from gas.tables.names import same_component
from guardband.errors import DocumentError
from guardband.units import convert, phrase

# These do not say what they are a fraction of.
BARE_FRACTIONS = {"%": MOLE_PERCENT, "ppm": "ppm", "ppb": "ppb"}

# A Wobbe index is the gross one unless it says otherwise. A calorific value must say which.
SYNONYMS = {
    r"\b(superior|higher|upper)\b": "gross",
    r"\b(inferior|lower|nett)\b": "net",
    r"\bheating value\b": "calorific value",
    r"^(gcv|hhv)\b": "gross calorific value",
    r"^(ncv|lhv)\b": "net calorific value",
    r"\bwobbe number\b": "wobbe index",
    r"^wobbe index$": "gross wobbe index",
    r"^specific gravity$": "relative density",
    r"\bcompressibility\b": "compression",
}
BASIS = {"molar", "mass", "volume", "basis"}


def is_for(limit: Limit, quantity: GasQuantity) -> bool:
    """A calorific value's basis is told by the limit's unit."""
    if quantity.kind == "component":
        return limit.is_for(quantity.name) or same_component(limit.measurand, quantity.name)
    if _words(limit.measurand) != _words(quantity.label):
        return False
    return "calorific" not in quantity.name or _converts(limit, quantity)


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
    if converts_safely(unit, quantity.unit):
        return convert(number, unit, quantity.unit)
    message = _("This is %(source)s and the result is %(target)s. Choose one in the result's unit.")
    raise DocumentError.at(
        message=message % {"source": phrase(unit), "target": phrase(quantity.unit)}
    )


def is_bare_fraction(limit: Limit, quantity: GasQuantity) -> bool:
    return quantity.unit == MOLE_PERCENT and limit.unit.strip() in BARE_FRACTIONS


def _converts(limit: Limit, quantity: GasQuantity) -> bool:
    try:
        converted(quantity, 1.0, limit.unit)
    except DocumentError:
        return False
    return True


def _words(name: str) -> set[str]:
    text = " ".join(re.findall(r"\w+", name.casefold()))
    for pattern, replacement in SYNONYMS.items():
        text = re.sub(pattern, replacement, text)
    return set(text.split()) - BASIS
