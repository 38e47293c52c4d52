"""An offer in the unit of the input that takes it. What would need a guess is refused."""

from fractions import Fraction

from django.utils.translation import gettext as _

from budgets.editor import points
from budgets.editor.sheet import VALUE, BudgetSheet, InputRow
from guardband import units
from guardband.documents import Json
from guardband.errors import DocumentError
from lab.offers import Offer


def unit_for(sheet: BudgetSheet, owner: InputRow, offer: Offer) -> str:
    """The input keeps its unit whenever other figures were typed in it."""
    names = {"symbol": owner.symbol, "label": offer.label}
    own = owner.unit.strip()
    if offer.value is None:
        if _is_proportional(offer.component) and _zero_of(own) != _zero_of(offer.unit):
            message = _(
                "%(label)s is a share of a reading %(unit)s, which is another amount on another "
                "temperature scale. Give %(symbol)s that unit first."
            )
            raise DocumentError.at(message=message % (names | {"unit": units.phrase(offer.unit)}))
        return owner.unit
    _check_value_is_free(sheet, owner, names)
    if own == offer.unit or (not own and _may_take_a_unit(sheet, owner)):
        return offer.unit
    names |= {"unit": units.phrase(offer.unit), "own": units.phrase(own)}
    if not sheet.check_units:
        why = _("With unit checking off they must match.")
    elif value_in(own, offer) is None:
        why = _("They cannot be converted. Check the input's unit.")
    elif _zero_of(own) != _zero_of(offer.unit):
        why = _("A temperature and a difference convert differently. Give the input that unit.")
    else:
        return own
    message = _("%(label)s is a value %(unit)s, but %(symbol)s is a quantity %(own)s.")
    raise DocumentError.at(message=f"{message % names} {why}")


def value_in(unit: str, offer: Offer) -> float | None:
    """None if the offer has no value that can be written in this unit."""
    try:
        return None if offer.value is None else units.convert(offer.value, offer.unit, unit)
    except DocumentError:
        return None


def component_in(unit: str, offer: Offer) -> Json:
    """The size stays as its source gave it, and names its unit if that is not the input's."""
    if offer.value is None or unit == offer.unit or _is_proportional(offer.component):
        return offer.component
    return {"unit": offer.unit or "1"} | offer.component


def _check_value_is_free(sheet: BudgetSheet, owner: InputRow, names: dict[str, str]) -> None:
    typed = owner.given_as != VALUE and (owner.readings + owner.formula).strip()
    if typed or points.gives_value(sheet, owner):
        message = _(
            "%(symbol)s has its own readings, formula or points, and %(label)s is a value that "
            "would take their place. Add an input for it to the equation, or remove them first."
        )
        raise DocumentError.at(message=message % names)


def _may_take_a_unit(sheet: BudgetSheet, owner: InputRow) -> bool:
    """Without unit checking, a value shows that the equation is written for some unit."""
    has_sources = not all(row.is_blank for row in owner.components)
    return not has_sources and bool(sheet.check_units or not owner.value.strip())


def _is_proportional(component: Json) -> bool:
    relative = any(key.startswith("relative_") for key in component)
    return relative or "reading_percent" in component.get("specification", {})


def _zero_of(unit: str) -> Fraction:
    try:
        return units.resolve(unit).exact_offset
    except DocumentError:
        return Fraction(0)
