"""One measurement on a report, from what was typed for it to a result that can be judged."""

from dataclasses import dataclass, field, replace

from django.utils.translation import gettext as _

from compliance.content import Entry, GasResult, Outside, Pin, Point, SampleInput
from compliance.editor.catalogue import Catalogue
from compliance.editor.noting import Part
from compliance.editor.sheet import MeasurementSheet
from compliance.results import censoring, low_results
from compliance.results.measurement import Measurement
from compliance.results.measuring import measure
from guardband.documents import Caution
from guardband.errors import DocumentError
from guardband.numbers import read_number, read_numbers

MOST_READINGS = 1_000


@dataclass(frozen=True)
class Observation:
    """With `is_bound_only`, no value was observed: `measurement` is that of `less_than` itself."""

    measurement: Measurement
    method_name: str
    method_code: str = ""
    pin: Pin | None = None
    entries: list[Entry] = field(default_factory=list)
    less_than: float | None = None
    is_bound_only: bool = False
    outside: Outside | None = None
    point: Point | None = None
    gas: GasResult | None = None
    warnings: list[Caution] = field(default_factory=list)


def read_entry(sample_input: SampleInput, text: str) -> Entry:
    bound = censoring.bound_in(text)
    value: float | list[float]
    if sample_input.takes_readings:
        value = read_numbers(text)
        if not 0 < len(value) <= MOST_READINGS:
            raise DocumentError.at(message=_("Give from 1 to %d readings.") % MOST_READINGS)
    else:
        value = read_number(text) if bound is None else bound
    return Entry(input=sample_input, text=text, value=value, is_bound=bound is not None)


def read_entries(sheet: MeasurementSheet, part: Part) -> list[Entry] | None:
    """None until the method is chosen and all its inputs are typed."""
    if not sheet.method:
        part.need("method", _("method"))
    elif not sheet.pin:
        part.refuse("method", _("Choose a method that has an approved study."))
    entries = []
    for key, each in sheet.inputs().items():
        text, name = sheet.entries[key], f"entries.{key}"
        if not text.strip():
            what = _("measured value") if each.is_result else each.description or each.symbol
            part.need(name, what)
            continue
        with part.noting_refusals({"": name}):
            entries.append(read_entry(each, text))
    return entries if sheet.pin and len(entries) == len(sheet.pin.inputs) else None


def fields_of(sheet: MeasurementSheet) -> dict[str, str]:
    """The field of each symbol, for placing a refusal."""
    return {each.symbol: f"entries.{key}" for key, each in sheet.inputs().items()}


def observe(sheet: MeasurementSheet, part: Part, catalogue: Catalogue) -> Observation | None:
    if sheet.pin and sheet.pin.is_for_calibration:
        part.refuse("method", _("This method is for calibration certificates."))
        return None
    entries = read_entries(sheet, part)
    if entries is None or not sheet.pin:
        return None
    with part.noting_refusals(fields_of(sheet)):
        return _observation(sheet.pin, entries, catalogue)
    return None


def _observation(pin: Pin, entries: list[Entry], catalogue: Catalogue) -> Observation:
    method, is_bound = catalogue.methods[str(pin.method)], any(it.is_bound for it in entries)
    less_than: float | None
    if is_bound:
        less_than, measurement = censoring.at_typed_bound(catalogue, pin, entries)
    else:
        measurement = measure(catalogue, pin, {it.input.symbol: it.value for it in entries})
        if less_than := low_results.limit_above(pin, measurement.measured):
            stage = measurement.stage | {"quantification_limit": less_than}
            measurement = replace(measurement, stage=stage)
    return Observation(measurement, method.name, method.code, pin, entries, less_than, is_bound)
