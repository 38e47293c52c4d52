"""A report given as plain values, as the API takes it, written into its sheet."""

from collections.abc import Mapping
from typing import Any

from django.db.models import Model
from django.utils.translation import gettext as _

from compliance.content import Pin, SampleInput
from compliance.editor.catalogue import Catalogue
from compliance.editor.editing import suggestion_key, too_many_rows
from compliance.editor.sheet import (
    OUTSIDE,
    ItemSheet,
    MeasurementSheet,
    OutsideSheet,
    ReportSheet,
    RowSheet,
    StandardSheet,
)
from compliance.results import points
from compliance.results.gas.filling import fill_gas
from guardband import limits
from guardband.errors import DocumentError, within
from guardband.numbers import number_text

Given = Mapping[str, Any]
TICKED = "on"
SAMPLING = ("sampled_on", "sampling_place", "sampling_plan", "sampling_conditions")
FOR_TESTS = ("sampled_by", *SAMPLING)
FOR_CALIBRATIONS = ("standards", "traceability", "recalibrate_by", "recalibration_agreed")

Pins = dict[tuple[int, int], dict[int | None, Pin]]


def fill(sheet: ReportSheet, changes: Given, catalogue: Catalogue) -> ReportSheet:
    """`items` and `standards`, if given, replace them all. Nothing is preselected."""
    lists = ("items", "standards")
    heading = {name: _text(value) for name, value in changes.items() if name not in lists}
    filled = sheet.model_copy(update=heading, deep=True)
    if "standards" in changes:
        if not {_text(it) for it in changes["standards"]} <= catalogue.equipment.keys():
            raise DocumentError.at("standards", message=_("There is no equipment with this id."))
        filled.standards = [StandardSheet(equipment=_text(it)) for it in changes["standards"]]
    if "items" in changes:
        if sum(len(item["rows"]) or 1 for item in changes["items"]) > limits.REPORT_ROWS:
            raise DocumentError.at("items", message=too_many_rows())
        held = _held(sheet)
        filled.items, filled.removed, filled.batch = [], None, ""
        for index, item in enumerate(changes["items"]):
            with within("items", index):
                filled.items.append(_item(item, held, catalogue))
        if filled.size > limits.REPORT_ROWS:
            raise DocumentError.at("items", message=too_many_rows())
    for _place, row in filled.placed_rows():
        row.suggested_for = suggestion_key(filled.client, row)
    _check_type(filled, changes)
    return filled


def _check_type(sheet: ReportSheet, changes: Given) -> None:
    """What only the other type of report prints would be dropped in silence."""
    names = FOR_TESTS if sheet.is_calibration else FOR_CALIBRATIONS
    given = [name for name in names if changes.get(name) not in (None, "", False, [], "client")]
    for at, item in enumerate([] if sheet.is_calibration else sheet.items):
        given += [f"items.{at}.adjustment"] * bool(item.adjustment)
        given += [
            f"items.{at}.rows.{index}"
            for index, row in enumerate(item.rows)
            if row.point or row.state != "as_found"
        ]
    if given:
        raise DocumentError.at(given[0], message=_("This is not for a report of this type."))
    if sheet.sampled_by != "laboratory" and (given := [it for it in SAMPLING if changes.get(it)]):
        raise DocumentError.at(given[0], message=_("This is for sampling by the laboratory."))


def _held(sheet: ReportSheet) -> Pins:
    """By method and revision, and then by sampling revision."""
    held: Pins = {}
    for _place, row in sheet.placed_measurements():
        if pin := row.pin:
            held.setdefault((pin.method, pin.revision), {})[pin.sampling_revision] = pin
    return held


def _item(given: Given, held: Pins, catalogue: Catalogue) -> ItemSheet:
    item = ItemSheet(**{**given, "rows": [], "gas": None})
    for index, row in enumerate(given["rows"]):
        with within("rows", index):
            item.rows.append(_row(row, held, catalogue))
    fill_gas(item, {name: _text(it) for name, it in (given.get("gas") or {}).items()}, catalogue)
    return item


def _row(given: Given, held: Pins, catalogue: Catalogue) -> RowSheet:
    plain = ("limit", "rule", "uses_client_data", "state", "point", "quantity")
    row = RowSheet.model_validate({name: _text(given[name]) for name in plain if name in given})
    for name, known in (("limit", catalogue.limits), ("rule", catalogue.rules)):
        if getattr(row, name) not in ("", *known):
            raise DocumentError.at(name, message=_("There is none with this id."))
    if row.rule and not row.limit:
        raise DocumentError.at("limit", message=_("A decision rule needs a limit to judge by."))
    _measure(row, given, held, catalogue)
    points.fit_step(row, catalogue)
    if resolution := given.get("resolution"):
        if not row.step:
            message = _("The method's study gives the indication no single resolution to replace.")
            raise DocumentError.at("resolution", message=message)
        row.resolutions[row.step] = resolution
    if outside := given.get("outside"):
        if row.method:
            raise DocumentError.at("outside", message=_("Give a method or this, and not both."))
        row.method, row.outside = OUTSIDE, OutsideSheet(**outside)
    if second := given.get("second"):
        row.second = [MeasurementSheet()]
        with within("second"):
            _measure(row.second[0], second, held, catalogue)
    return row


def _measure(row: MeasurementSheet, given: Given, held: Pins, catalogue: Catalogue) -> None:
    row.method = _text(given.get("method"))
    row.take(_pin(given, held, catalogue) if row.method else None)
    keys = {each.symbol: (key, each) for key, each in row.inputs().items()}
    for symbol, value in given.get("inputs", {}).items():
        with within("inputs", symbol[:60]):
            if symbol not in keys:
                message = _("This is not typed for each sample. The method takes: %s.")
                raise DocumentError.at(message=message % (", ".join(keys) or _("nothing")))
            key, sample_input = keys[symbol]
            row.entries[key] = _entry_text(sample_input, value)


def _pin(given: Given, held: Pins, catalogue: Catalogue) -> Pin:
    """A row that names the `revision` that its inputs are meant for never gets another."""
    current, revision = catalogue.pin_of(str(given["method"])), given.get("revision")
    kept = held.get((given["method"], revision or 0), {})
    added = given.get("sampling_revision", next(iter(kept), None))
    if added in kept:
        return kept[added]
    if not current:
        message = _("There is no method with this id that has an approved study.")
        raise DocumentError.at("method", message=message)
    if revision not in (None, current.revision):
        message = _("The method now uses %s. Check its inputs and their units.")
        raise DocumentError.at("revision", message=message % current.revision_name)
    if added not in (None, current.sampling_revision):
        message = _("The method does not add sampling from this revision.")
        raise DocumentError.at("sampling_revision", message=message)
    return current


def _entry_text(sample_input: SampleInput, value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, dict) and list(value) == ["less_than"] and value["less_than"] is not None:
        return f"<{_numbers_text(sample_input, value['less_than'])}"
    return _numbers_text(sample_input, value)


def _numbers_text(sample_input: SampleInput, value: Any) -> str:
    is_series = sample_input.takes_readings and isinstance(value, list)
    numbers = value if is_series else [value]
    if any(type(number) not in (int, float) or not abs(number) < 1e308 for number in numbers):
        if sample_input.takes_readings:
            raise DocumentError.at(message=_("This must be a list of numbers."))
        raise DocumentError.at(message=_("This must be a number."))
    return "\n".join(map(number_text, numbers))


def _text(value: object) -> str:
    if isinstance(value, bool):
        return TICKED * value
    return "" if value is None else str(value.pk if isinstance(value, Model) else value)
