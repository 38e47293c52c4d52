"""One point of a calibration: a reference value, an indication, and the error with its U."""

import math
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import cast, get_args

from django.utils.translation import gettext as _

from budgets.classic.table import table_in
from budgets.engine.budget.result import InputResult, MeasurandResult
from budgets.studies.study_points import display_step, with_display_step
from compliance.content import Entry, Figure, Measured, Pin, Point, State
from compliance.editor.catalogue import Catalogue
from compliance.editor.noting import Part
from compliance.editor.sheet import RowSheet
from compliance.engine.figures import typed, with_unit
from compliance.results.measurement import measurand_of
from compliance.results.measuring import budget_alone
from compliance.results.observing import Observation, fields_of, read_entries
from guardband.documents import Caution, Json
from guardband.errors import DocumentError
from guardband.numbers import read_digits, read_number
from guardband.rounding import plain, shortest, to_place
from guardband.units import convert

# A typed reference value further than this share from the study's is taken for another point's.
NEAR_THE_POINT = 0.1
# The share of U by which the error may differ from indication less reference, unremarked.
UNREMARKED = 0.005
ABOUT_95 = (0.945, 0.96)


def state_of(row: RowSheet, part: Part) -> State:
    if row.state not in get_args(State):
        part.need("state", _("as found, or as left"))
        return "as_found"
    return cast(State, row.state)


def budget_of(row: RowSheet, pin: Pin, catalogue: Catalogue) -> Json:
    """That of the chosen point of the method's study, or else the study's own."""
    point = catalogue.points(pin.revision).get(row.point)
    document: Json = point.document if point else catalogue.revision(pin.revision).document
    return document


def step_of(row: RowSheet, catalogue: Catalogue) -> tuple[float, str] | None:
    """The study's resolution at this point, with its unit, if a certificate can give another."""
    if not (row.pin and row.pin.is_for_calibration):
        return None
    return display_step(budget_of(row, row.pin, catalogue), row.pin.indication_input)


def fit_step(row: RowSheet, catalogue: Catalogue) -> None:
    step = step_of(row, catalogue)
    row.take_step(step[1] if step else None)


def observe(row: RowSheet, part: Part, catalogue: Catalogue) -> Observation | None:
    pin, state = row.pin, state_of(row, part)
    if pin and not pin.is_for_calibration:
        part.refuse("method", _("This method names no reference value and indication. Edit it."))
        return None
    before, entries = part.findings.count, read_entries(row, part)
    if not pin:
        return None
    _check_point(row, pin, part, catalogue)
    document, resolution = _with_resolution(row, pin, part, budget_of(row, pin, catalogue))
    if entries is None or part.findings.count > before:
        return None
    with part.noting_refusals(fields_of(row)):
        values = {each.input.symbol: _value(each, document) for each in entries}
        measurement = budget_alone(catalogue.revision(pin.revision), document, pin.symbol, values)
        result = measurand_of(measurement.measured.calculation, pin.symbol)
        reference, indication = (_input(result, it) for it in _roles(pin))
        point = Point(
            state=state,
            name=row.point,
            reference=_figure(reference, entries, result),
            indication=_figure(indication, entries, result),
            is_plain_difference=_is_plain_difference(result, reference, indication),
            is_raised_to_cmc=result.reported_uncertainty > result.expanded_uncertainty,
            resolution=resolution,
        )
        method = catalogue.methods[row.method]
        warnings = [
            *_budget_cautions(measurement.measured, result, indication),
            *_point_cautions(point, pin, catalogue),
        ]
        return Observation(
            measurement, method.name, method.code, pin, entries, point=point, warnings=warnings
        )
    return None


def _roles(pin: Pin) -> tuple[str, str]:
    return pin.reference_input, pin.indication_input


def _check_point(row: RowSheet, pin: Pin, part: Part, catalogue: Catalogue) -> None:
    """Left out, a point's own components or capability would be missing from U."""
    points = catalogue.points(pin.revision)
    if row.point and row.point not in points:
        part.refuse("point", _("The method's study no longer has this point."))
    elif not row.point and any(each.is_special for each in points.values()):
        part.need("point", _("which point of the study it is"))


def _with_resolution(
    row: RowSheet, pin: Pin, part: Part, document: Json
) -> tuple[Json, Figure | None]:
    step = display_step(document, pin.indication_input)
    field = f"resolutions.{row.step}"
    size = part.read(field, row.resolution, read_number) if step else None
    if step and row.displaced_resolution:
        what = _("the resolution again, since its unit has changed; it was %s")
        part.need(field, what % row.displaced_resolution.strip()[:30])
    if step is None or size is None:
        return document, None
    if size <= 0:
        part.refuse(field, _("This must be above zero."))
    figure = Figure(value=size, unit=step[1], text=typed(size))
    return with_display_step(document, pin.indication_input, size), figure


def _value(entry: Entry, document: Json) -> float | list[float]:
    """One reading will do at a point where the study itself has a single value."""
    if entry.is_bound:
        message = _("A calibration needs the value itself, and not a bound.")
        raise DocumentError.at(entry.input.symbol, message=message)
    own = next(each for each in document["inputs"] if each["symbol"] == entry.input.symbol)
    if isinstance(entry.value, list) and len(entry.value) == 1 and own.get("value") is not None:
        return entry.value[0]
    return entry.value


def _input(result: MeasurandResult, symbol: str) -> InputResult:
    return next(each for each in result.inputs if each.symbol == symbol)


def _figure(source: InputResult, entries: Sequence[Entry], result: MeasurandResult) -> Figure:
    """A typed number keeps its digits. A mean or a study's has as many as the error needs."""
    digits, place = shortest(source.value).normalize(), _place_of_error(source, result)
    if source.readings and source.readings.count > 1:
        digits = to_place(digits, place)
    elif entry := next((it for it in entries if it.input.symbol == source.symbol), None):
        digits = read_digits(entry.text.strip(" \t\r\n;,"))
    else:
        digits = to_place(digits, min(place, int(digits.as_tuple().exponent)))
    return Figure(value=source.value, unit=source.unit or "", text=plain(digits))


def _place_of_error(source: InputResult, result: MeasurandResult) -> int:
    """The decimal place in the input that moves the error's last digit."""
    place = int(Decimal(result.rounded.uncertainty).as_tuple().exponent)
    slope = abs(source.sensitivity or 1.0)
    return place - math.ceil(round(math.log10(slope), 6))


def _is_plain_difference(
    result: MeasurandResult, reference: InputResult, indication: InputResult
) -> bool:
    try:
        difference = indication.value - convert(reference.value, reference.unit, indication.unit)
    except DocumentError:
        return False
    scale = 1.0 if indication.unit == result.unit else _scale(indication.unit, result.unit)
    return abs(difference * scale - result.value) <= UNREMARKED * result.reported_uncertainty


def _scale(source: str | None, target: str | None) -> float:
    """For a difference, so that an offset between two scales drops out."""
    try:
        return convert(1.0, source, target) - convert(0.0, source, target)
    except DocumentError:
        return math.nan


def _budget_cautions(
    measured: Measured, result: MeasurandResult, indication: InputResult
) -> Iterator[Caution]:
    table = table_in(measured.calculation.document)
    if not indication.standard_uncertainty and not (table and table.covers_the_item):
        message = _(
            "The indication has no uncertainty. Unless another input covers them, U lacks the "
            "item's own resolution and repeatability, which ILAC-P14 asks for."
        )
        yield Caution(code="device_not_included", message=message)
    if not ABOUT_95[0] <= measured.coverage_probability <= ABOUT_95[1]:
        message = _("ILAC-P14 asks for about 95 % coverage. Give the budget that probability.")
        yield Caution(code="unusual_coverage", message=message)
    if result.cmc is None:
        message = _(
            "The method's budget states no accredited capability (CMC), so U was not checked "
            "against one."
        )
        yield Caution(code="no_cmc", message=message)


def _point_cautions(point: Point, pin: Pin, catalogue: Catalogue) -> Iterator[Caution]:
    chosen = catalogue.points(pin.revision).get(point.name)
    expected = chosen.value_of(pin.reference_input) if chosen else None
    if expected is not None and abs(point.reference.value - expected) > NEAR_THE_POINT * abs(
        expected
    ):
        message = _(
            "At its point “%(name)s” the study has a reference value of %(value)s. Check that "
            "its uncertainty holds here."
        )
        names = {"name": point.name, "value": with_unit(typed(expected), point.reference.unit)}
        yield Caution(code="other_point", message=message % names)
