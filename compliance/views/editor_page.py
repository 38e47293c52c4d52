"""What the report editor's templates are given."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

from django.utils.translation import gettext as _

from compliance.content import Line
from compliance.display import notes
from compliance.display.gathered_warnings import gather
from compliance.editor import point_batch
from compliance.editor.batch import columns_of
from compliance.editor.catalogue import Catalogue, open_to
from compliance.editor.options import Options, keeping, listed
from compliance.editor.reading import Reading, read
from compliance.editor.sheet import (
    NEW_CLIENT,
    OUTSIDE,
    ItemSheet,
    MeasurementSheet,
    ReportSheet,
    RowSheet,
)
from compliance.editor.traceability import linked_equipment
from compliance.engine.figures import typed
from compliance.models import Report
from compliance.results import points
from compliance.results.gas.page import GasChoices, GasView, gas_view
from compliance.services import reports
from guardband.documents import Json
from lab import sheets
from lab.access import Ability
from lab.models import Person
from lab.services import audit
from lab.study_kinds import Quantity

MOST_TO_DOS = 12

# The measurand and message of each warning that is shown once for all its results.
Said = set[tuple[str, str]]


@dataclass
class Choices:
    """What the editor's lists offer for one report."""

    catalogue: Catalogue
    sheet: ReportSheet

    @cached_property
    def clients(self) -> Options:
        blank, *known = listed(_("Choose…"), self.catalogue.clients)
        return [blank, (NEW_CLIENT, _("A new client…")), *known]

    @cached_property
    def own_methods(self) -> Options:
        return listed(_("Choose…"), self.catalogue.methods_for(self.sheet))

    @cached_property
    def methods(self) -> Options:
        return [*self.own_methods, (OUTSIDE, _("An outside provider's result"))]

    @cached_property
    def limits(self) -> Options:
        allowed = open_to(self.sheet.client, self.catalogue.limits.values())
        return listed(_("No limit"), {str(it.pk): f"{it} · {it.specification}" for it in allowed})

    @cached_property
    def rules(self) -> Options:
        allowed = open_to(self.sheet.client, self.catalogue.rules.values())
        return listed(_("Choose…"), {str(it.pk): it for it in allowed})

    @cached_property
    def equipment(self) -> Options:
        return listed(_("Choose…"), self.catalogue.equipment)

    @cached_property
    def gas(self) -> GasChoices:
        return GasChoices(self.catalogue, self.sheet.client)

    @property
    def samplers(self) -> Options:
        return [("client", _("The client")), ("laboratory", _("The laboratory"))]

    @property
    def states(self) -> Options:
        return [(key, str(words)) for key, words in notes.STATES.items()]

    @property
    def uncertainty_in(self) -> Options:
        return [("unit", _("in the result's unit")), ("percent", _("in % of the result"))]


@dataclass(frozen=True)
class MeasurementView:
    place: str
    inputs: list[Json]
    displaced: str
    is_behind: bool
    revision_name: str
    problem: str
    methods: Options


@dataclass(frozen=True)
class Step:
    """The field for an item's own resolution, and the study's."""

    name: str
    usual: str
    unit: str


@dataclass(frozen=True)
class RowView:
    own: MeasurementView
    second: list[MeasurementView]
    wants_second: bool
    is_outside: bool
    has_limit: bool
    line: Line | None
    warnings: list[str]
    limits: Options
    rules: Options
    points: Options
    step: Step | None


@dataclass(frozen=True)
class ItemView:
    number: int
    place: str
    rows: list[RowView]
    is_adjusted: bool
    gas: GasView | None

    @property
    def offers_points(self) -> bool:
        return bool(self.rows and self.rows[-1].points)


def editor_context(person: Person, report: Report, view: Mapping[str, str]) -> Json:
    reading = read(report.sheet)
    sheet, findings = reading.sheet, reading.findings
    choices = Choices(reading.catalogue, sheet)
    shown = sheets.page_of(sheet.items, view, "items")
    general = [group for group in gather(reading.lines.values()) if group.is_general]
    said = {(group.measurand, message) for group in general for message in group.messages}
    to_do = [*findings.errors.items(), *findings.missing.items()]
    return {
        "report": report,
        "sheet": sheet.model_dump(),
        "typed": sheet,
        "removed": sheet.removed,
        "findings": findings,
        "editable": report.is_editable and person.can(Ability.ENTER),
        "is_author": reports.is_author(person, report),
        "choices": choices,
        "items": [
            _item_view(reading, choices, said, number, item)
            for number, item in enumerate(shown, shown.start_index())
        ],
        "batch_columns": columns_of(sheet, reading.catalogue),
        "takes_pasted_points": bool(point_batch.pattern_of(sheet)),
        "item_page": shown,
        "page_of_new_item": len(sheet.items) // sheets.ROWS_A_PAGE + 1,
        "linked": linked_equipment(sheet, reading.catalogue) if sheet.is_calibration else [],
        "has_omissions": bool(reading.omissions),
        "amendment": reading.fields.get("amendment"),
        "to_do": to_do[:MOST_TO_DOS],
        "more_to_do": len(to_do[MOST_TO_DOS:]),
        "general_warnings": general,
        "warned": list(_warned(reading)),
        "history": audit.history(report),
    }


def _warned(reading: Reading) -> Iterator[str]:
    for key, gas in reading.gases.items():
        if gas.warnings:
            yield f"items.{key}.gas"
    for place, row in reading.sheet.placed_rows():
        if (line := reading.lines.get(row.key)) and line.warnings:
            yield place


def _item_view(
    reading: Reading, choices: Choices, said: Said, number: int, item: ItemSheet
) -> ItemView:
    place = f"items.{item.key}"
    own = (row for row in item.rows if not row.quantity)
    rows = [_row_view(reading, choices, said, f"{place}.rows.{it.key}", it) for it in own]
    is_adjusted = bool(item.adjustment) or any(it.state == "as_left" for it in item.rows)
    gas = gas_view(reading, choices.gas, choices.rules, place, item)
    return ItemView(number, place, rows, is_adjusted, gas)


def _row_view(reading: Reading, choices: Choices, said: Said, place: str, row: RowSheet) -> RowView:
    catalogue, pin, line = reading.catalogue, row.pin, reading.lines.get(row.key)
    names = list(catalogue.points(pin.revision)) if pin and pin.is_for_calibration else []
    step = points.step_of(row, catalogue)
    return RowView(
        own=_measurement_view(reading, choices.methods, place, row),
        second=[
            _measurement_view(reading, choices.own_methods, f"{place}.second.{it.key}", it)
            for it in row.second
        ],
        wants_second=f"{place}.second" in reading.findings.missing,
        is_outside=row.method == OUTSIDE,
        has_limit=bool(row.limit),
        line=line,
        warnings=_own_warnings(line, said) if line else [],
        limits=keeping(choices.limits, row.limit, catalogue.limits.get(row.limit)),
        rules=keeping(choices.rules, row.rule, catalogue.rules.get(row.rule)),
        points=listed(_("Which point of the study?"), dict(zip(names, names, strict=True)))
        * bool(names or row.point),
        step=Step(f"resolutions.{row.step}", typed(step[0]), step[1])
        if step and row.step
        else None,
    )


def _own_warnings(line: Line, said: Said) -> list[str]:
    """A changed method has a notice of its own, with a button."""
    messages = (it.message for it in line.warnings if it.code != "method_changed")
    return [message for message in messages if (line.measurand, message) not in said]


def _measurement_view(
    reading: Reading, methods: Options, place: str, sheet: MeasurementSheet
) -> MeasurementView:
    catalogue, pin = reading.catalogue, sheet.pin
    return MeasurementView(
        place=place,
        inputs=[
            {"name": f"entries.{key}", "label": str(Quantity(**dict(each))), **dict(each)}
            for key, each in sheet.inputs().items()
        ],
        displaced=sheet.displaced,
        is_behind=pin is not None and pin != catalogue.pin_of(sheet.method),
        revision_name=pin.revision_names if pin else "",
        problem=reading.findings.errors.get(place, ""),
        methods=keeping(methods, sheet.method, catalogue.methods.get(sheet.method)),
    )
