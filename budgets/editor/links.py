"""Inputs and sources that come from equipment or from another study."""

from collections.abc import Iterator, Sequence

from django.utils.translation import gettext as _

from budgets.editor import fitting
from budgets.editor.components import row_of
from budgets.editor.sheet import VALUE, BudgetSheet, ComponentRow, InputRow
from budgets.engine.budget.document import Component
from guardband.documents import parse
from guardband.errors import DocumentError
from guardband.numbers import number_text
from lab.offers import Offer, Taken

# Whatever else is changed in a linked row, it no longer holds its source's figure.
FREE = {"key", "link", "name", "description", "overlaps"}


def take(sheet: BudgetSheet, target: str, offer: Offer) -> None:
    """`target` is an input's row, or its symbol. An earlier state of the source is replaced."""
    steps = target.split(".")
    owner = next((it for it in sheet.inputs if it.key in steps or it.symbol == target), None)
    if owner is None:
        raise DocumentError.at("symbol", message=_("The budget has no such input."))
    giver = value_giver(owner)
    if offer.value is not None and giver and giver.source != offer.source:
        message = _("%(symbol)s already takes its value from %(label)s. Remove that first.")
        raise DocumentError.at(message=message % {"symbol": owner.symbol, "label": giver.label})
    unit = fitting.unit_for(sheet, owner, offer)
    row = _row_for(unit, offer).model_copy(update={"link": offer})
    kept = [each for each in owner.components if not each.is_blank]
    sources = [each.link and each.link.source for each in kept]
    if offer.source in sources:
        at = sources.index(offer.source)
        kept[at] = row.model_copy(update={"overlaps": kept[at].overlaps})
    else:
        kept.append(row)
    owner.components = kept
    if (value := fitting.value_in(unit, offer)) is not None:
        owner.given_as, owner.value, owner.unit = VALUE, number_text(value), unit


def value_giver(row: InputRow) -> Offer | None:
    offers = (component.link for component in row.components)
    return next((offer for offer in offers if offer and offer.value is not None), None)


def drop_broken(sheet: BudgetSheet) -> None:
    for owner, row in _rows(sheet):
        if row.link and not _holds(owner, row, row.link):
            row.link = None


def taken(sheet: BudgetSheet) -> list[Taken]:
    return [Taken(symbol=owner.symbol, offer=row.link) for owner, row in _rows(sheet) if row.link]


def reattach(sheet: BudgetSheet, links: Sequence[Taken]) -> None:
    for each in links:
        for owner, row in _rows(sheet):
            if owner.symbol == each.symbol and not row.link and _holds(owner, row, each.offer):
                row.link = each.offer
                break


def _rows(sheet: BudgetSheet) -> Iterator[tuple[InputRow, ComponentRow]]:
    return ((owner, row) for owner in sheet.inputs for row in owner.components)


def _row_for(unit: str, offer: Offer) -> ComponentRow:
    return row_of(parse(Component, fitting.component_in(unit, offer)))


def _holds(owner: InputRow, row: ComponentRow, offer: Offer) -> bool:
    if row.model_dump(exclude=FREE) != _row_for(owner.unit, offer).model_dump(exclude=FREE):
        return False
    if (value := fitting.value_in(owner.unit, offer)) is None:
        return offer.value is None
    return (owner.given_as, owner.value) == (VALUE, number_text(value))
