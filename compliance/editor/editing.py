"""The report editor's buttons, and what follows from each choice in it."""

from collections.abc import Callable

from django.utils.translation import gettext as _

from compliance.editor import point_batch
from compliance.editor.batch import add_batch
from compliance.editor.catalogue import Catalogue, only_choice
from compliance.editor.sheet import (
    NEW_CLIENT,
    OUTSIDE,
    ItemSheet,
    MeasurementSheet,
    OutsideSheet,
    ReportSheet,
    RowSheet,
    StandardSheet,
)
from compliance.editor.traceability import MOST_STANDARDS
from compliance.results import points
from compliance.results.gas import editing as gas
from guardband import limits
from guardband.documents import Json
from guardband.errors import DocumentError
from guardband.numbers import number_text
from lab.sheets import Action

# What stays the same from one sample to the next.
OF_THE_TEST = {
    "uses_client_data",
    "method",
    "limit",
    "rule",
    "state",
    "point",
    "resolutions",
    "suggested_for",
}
OF_THE_METHOD = {"limit", "rule", "point", "suggested_for"}
OF_THE_PROVIDER = {"provider", "measurand", "method", "unit", "uncertainty_in"}


def too_many_rows() -> str:
    return _("A report has a limit of %s results. Split it.") % f"{limits.REPORT_ROWS:,}"


class ReportEditor:
    def __init__(self, catalogue: Catalogue) -> None:
        self.catalogue = catalogue

    def act(self, sheet: Json, action: Action) -> Json:
        report = ReportSheet.model_validate(sheet)
        if not (perform := self._buttons(report, action.target).get(action.name)):
            raise DocumentError.at(message=_("That is no longer on the report."))
        perform()
        self._follow_gases(report)
        if report.size > limits.REPORT_ROWS:
            raise DocumentError.at(message=too_many_rows())
        return report.model_dump()

    def _buttons(self, report: ReportSheet, target: str) -> dict[str, Callable[[], None]]:
        buttons: dict[str, Callable[[], None]] = {
            "add_item": lambda: report.items.append(ItemSheet()),
            "add_batch": lambda: add_batch(report),
            "add_standard": lambda: _add_standard(report),
            "remove_picture": lambda: setattr(report, "sampling_picture", ""),
        }
        if report.is_calibration:
            buttons["add_batch"] = lambda: point_batch.add_points(report, self.catalogue)
        if item := next((it for it in report.items if f"items.{it.key}" == target), None):
            buttons |= {
                "add_row": lambda: item.rows.append(self._next_row(report, item)),
                "repeat_item": lambda: report.items.append(self.like(item)),
                "add_points": lambda: self._add_points(item),
                "add_as_left": lambda: self._add_as_left(item),
                "add_gas": lambda: gas.add_analysis(item),
                "remove_gas": lambda: gas.remove_analysis(item),
                "list_gas": lambda: gas.list_all(item),
            }
        if row := dict(report.placed_rows()).get(target):
            buttons["add_second"] = lambda: _add_second(row)
        if measurement := dict(report.placed_measurements()).get(target):
            buttons["update_method"] = lambda: self._update(measurement)
        return buttons

    def settle(self, sheet: Json) -> Json:
        report = ReportSheet.model_validate(sheet)
        self._follow_gases(report)
        for _place, row in report.placed_rows():
            if row.method == OUTSIDE:
                row.outside = row.outside or OutsideSheet()
            if _has_new_method(row):
                self._change_method(row)
            for second in filter(_has_new_method, row.second):
                second.take(self.catalogue.pin_of(second.method))
            points.fit_step(row, self.catalogue)
            if report.client not in ("", NEW_CLIENT):
                self._suggest(report.client, row)
        return report.model_dump()

    def _follow_gases(self, report: ReportSheet) -> None:
        for item in report.items:
            gas.follow(report, item, self.catalogue)

    def _next_row(self, report: ReportSheet, item: ItemSheet) -> RowSheet:
        """A calibration's next point is like its last, but for what goes with the point itself."""
        if not (report.is_calibration and item.rows):
            return RowSheet()
        last = item.rows[-1]
        row = self._repeat(last, keeps_reference=False)
        row.point, row.limit = "", self.catalogue.limit_for_point(last.limit, "", last.point)
        return row

    def like(self, item: ItemSheet) -> ItemSheet:
        """Another item with the same tests."""
        analysis, rows = gas.like(item)
        rows += [self._repeat(each) for each in item.rows if not each.quantity]
        return ItemSheet(gas=analysis, rows=rows)

    def _repeat(self, row: RowSheet, *, keeps_reference: bool = True) -> RowSheet:
        """The same test again, with nothing typed but a calibration's reference value."""
        copy = RowSheet(**row.model_dump(include=OF_THE_TEST))
        copy.take(self.catalogue.pin_of(row.method))
        if row.outside:
            copy.outside = OutsideSheet(**row.outside.model_dump(include=OF_THE_PROVIDER))
        if keeps_reference and (key := _reference_key(copy)):
            copy.entries[key] = row.entries.get(key, "")
        return copy

    def _add_points(self, item: ItemSheet) -> None:
        """A row for each point of the study. A row with nothing typed yet makes way for them."""
        last = item.rows[-1] if item.rows else RowSheet()
        pin = self.catalogue.pin_of(last.method)
        if not (pin and (named := self.catalogue.points(pin.revision))):
            raise DocumentError.at(message=_("First choose a method whose study has points."))
        if not any(text.strip() for text in last.entries.values()):
            item.rows.remove(last)
        for name, point in named.items():
            row = self._repeat(last, keeps_reference=False)
            row.point = name
            row.limit = self.catalogue.limit_for_point(last.limit, name, last.point)
            key, value = _reference_key(row), point.value_of(pin.reference_input)
            if key and value is not None:
                row.entries[key] = number_text(value)
            item.rows.append(row)

    def _add_as_left(self, item: ItemSheet) -> None:
        found = [each for each in item.rows if each.state == "as_found"]
        item.rows += [self._repeat(it).model_copy(update={"state": "as_left"}) for it in found]

    def _change_method(self, row: RowSheet) -> None:
        """Coming back to a method brings back the choices that went with it, like its entries."""
        pin, limit = self.catalogue.pin_of(row.method), self.catalogue.limits.get(row.limit)
        if row.pin:
            row.earlier[str(row.pin.method)] = row.model_dump(include=OF_THE_METHOD, by_alias=False)
            if not (pin and limit and limit.is_for(pin.measurand)):
                row.limit = row.suggested_for = ""
        row.point = ""
        for name, text in row.earlier.pop(row.method, {}).items():
            setattr(row, name, text)
        row.take(pin)

    def _update(self, row: MeasurementSheet) -> None:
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
        """A limit that is named for a calibration's point comes before one for its measurand."""
        occasion = suggestion_key(client, row)
        if row.pin and row.suggested_for != occasion:
            lines = self.catalogue.limits.values()
            choices = (
                only_choice(client, [each for each in lines if each.is_for(name)])
                for name in filter(None, (row.point, row.pin.measurand))
            )
            row.limit, row.suggested_for = row.limit or next(filter(None, choices), ""), occasion
        if row.limit and not row.rule:
            row.rule = only_choice(client, self.catalogue.rules.values())


def suggestion_key(client: str, row: RowSheet) -> str:
    return "/".join([client, row.method, *filter(None, [row.point])])


def _has_new_method(sheet: MeasurementSheet) -> bool:
    if sheet.pin:
        return sheet.method != str(sheet.pin.method)
    return sheet.method not in ("", OUTSIDE)


def _reference_key(row: RowSheet) -> str:
    symbol = row.pin.reference_input if row.pin else ""
    return next((key for key, each in row.inputs().items() if each.symbol == symbol), "")


def _add_second(row: RowSheet) -> None:
    """By the same method unless another is chosen, such as a confirmatory one."""
    if not row.second:
        row.second = [MeasurementSheet(method="" if row.method == OUTSIDE else row.method)]


def _add_standard(report: ReportSheet) -> None:
    if len(report.standards) >= MOST_STANDARDS:
        raise DocumentError.at(
            message=_("A certificate lists at most %d standards.") % MOST_STANDARDS
        )
    report.standards.append(StandardSheet())
