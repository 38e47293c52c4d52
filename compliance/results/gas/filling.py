"""An item's gas analysis as the API gives it, written into the item's sheet."""

from django.utils.translation import gettext as _

from compliance.editor.catalogue import Catalogue
from compliance.editor.sheet import GasSheet, ItemSheet, RowSheet
from compliance.results.gas.editing import CHOICES, follow_rows, source_of
from guardband.errors import DocumentError, within


def fill_gas(item: ItemSheet, given: dict[str, str], catalogue: Catalogue) -> None:
    """Rows that name quantities stay just as given. With none, every quantity gets a row."""
    offered: list[str] = []
    if given:
        item.gas = gas = GasSheet.model_validate(given)
        with within("gas"):
            _check_ids(gas, catalogue)
        source = source_of(gas, catalogue)
        offered = list(source.quantities) if source else []
        if source and not any(row.quantity for row in item.rows):
            follow_rows(item, source, catalogue)
        gas.offered, gas.followed = offered, gas.model_dump(include=set(CHOICES))
    for index, row in enumerate(item.rows):
        if row.quantity:
            with within("rows", index, "quantity"):
                _check_row(row, item.rows[:index], offered, is_chosen=bool(given.get("analysis")))
            if not item.gas:
                message = _("A quantity needs the item's `gas` analysis.")
                raise DocumentError.at("gas", message=message)
            row.rule = row.rule or item.gas.rule


def _check_ids(gas: GasSheet, catalogue: Catalogue) -> None:
    found = {
        "analysis": catalogue.analysis(gas.analysis),
        "specification": catalogue.specifications.get(gas.specification),
        "rule": catalogue.rules.get(gas.rule),
    }
    for name, record in found.items():
        if getattr(gas, name) and not record:
            raise DocumentError.at(name, message=_("There is none with this id."))


def _check_row(row: RowSheet, earlier: list[RowSheet], offered: list[str], is_chosen: bool) -> None:
    if row.method:
        raise DocumentError.at(message=_("Give a method or this, and not both."))
    if is_chosen and row.quantity not in offered:
        raise DocumentError.at(message=_("This must be one of: %s.") % ", ".join(offered))
    if any(each.quantity == row.quantity for each in earlier):
        raise DocumentError.at(message=_("An earlier row has this quantity."))
