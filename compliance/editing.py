"""The report editor's buttons, and what follows from each choice in it."""

from django.utils.translation import gettext as _

from compliance.batch import add_batch
from compliance.catalogue import Catalogue, only_choice
from compliance.sheet import ItemSheet, ReportSheet, RowSheet
from guardband import limits
from guardband.documents import Json
from guardband.errors import DocumentError
from lab.sheets import Action


def too_many_rows() -> str:
    return _("A report has a limit of %s results. Split it.") % f"{limits.REPORT_ROWS:,}"


class ReportEditor:
    def __init__(self, catalogue: Catalogue) -> None:
        self.catalogue = catalogue

    def act(self, sheet: Json, action: Action) -> Json:
        report = ReportSheet.model_validate(sheet)
        item = next((it for it in report.items if f"items.{it.key}" == action.target), None)
        row = dict(report.placed_rows()).get(action.target)
        if action.name == "add_item":
            report.items.append(ItemSheet())
        elif action.name == "add_batch":
            add_batch(report)
        elif action.name == "add_row" and item:
            item.rows.append(RowSheet())
        elif action.name == "repeat_item" and item:
            report.items.append(ItemSheet(rows=[self._repeat(each) for each in item.rows]))
        elif action.name == "update_method" and row:
            self._update(row)
        else:
            raise DocumentError.at(message=_("That is no longer on the report."))
        if report.size > limits.REPORT_ROWS:
            raise DocumentError.at(message=too_many_rows())
        return report.model_dump()

    def settle(self, sheet: Json) -> Json:
        report = ReportSheet.model_validate(sheet)
        for _place, row in report.placed_rows():
            if row.method != (str(row.pin.method) if row.pin else ""):
                self._change_method(row)
            if report.client:
                self._suggest(report.client, row)
        return report.model_dump()

    def _repeat(self, row: RowSheet) -> RowSheet:
        """The same test for another item, with nothing typed."""
        copy = RowSheet(
            method=row.method, limit=row.limit, rule=row.rule, suggested_for=row.suggested_for
        )
        copy.take(self.catalogue.pin_of(row.method))
        return copy

    def _change_method(self, row: RowSheet) -> None:
        pin, limit = self.catalogue.pin_of(row.method), self.catalogue.limits.get(row.limit)
        if row.pin and not (pin and limit and limit.is_for(pin.measurand)):
            row.limit = row.suggested_for = ""
        row.take(pin)

    def _update(self, row: RowSheet) -> None:
        pin, before = self.catalogue.pin_of(row.method), row.inputs()
        if not pin:
            raise DocumentError.at(message=_("This method now has no approved study."))
        row.take(pin)
        row.displaced = "; ".join(
            f"{each.symbol} = {', '.join(row.entries[key].splitlines())} {each.unit}".strip()
            for key, each in before.items()
            if key not in row.inputs() and row.entries[key].strip()
        )

    def _suggest(self, client: str, row: RowSheet) -> None:
        occasion = suggestion_key(client, row.method)
        if row.pin and row.suggested_for != occasion:
            lines = self.catalogue.limits.values()
            named = [each for each in lines if each.is_for(row.pin.measurand)]
            row.limit, row.suggested_for = row.limit or only_choice(client, named), occasion
        if row.limit and not row.rule:
            row.rule = only_choice(client, self.catalogue.rules.values())


def suggestion_key(client: str, method: str) -> str:
    return f"{client}/{method}"
