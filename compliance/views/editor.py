"""The self-saving page on which a report is written."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _

from compliance.batch import columns_of
from compliance.catalogue import Catalogue, open_to
from compliance.content import Line
from compliance.models import Report
from compliance.reading import Reading, read
from compliance.services import reports
from compliance.sheet import ItemSheet, RowSheet
from compliance.views.finding import find_report
from guardband.documents import Json
from guardband.errors import DocumentError
from lab import sheets
from lab.access import Ability
from lab.forms.studies import SubmitForm
from lab.models import Person
from lab.services import audit
from lab.study_kinds import Quantity
from lab.views.drafts import editor_reply, takes_change
from lab.views.guard import Request, page
from lab.views.records import flash_errors

Options = list[tuple[str, str]]
MOST_TO_DOS = 12


@dataclass
class Choices:
    """What the editor's lists offer for one client."""

    catalogue: Catalogue
    client: str

    @cached_property
    def clients(self) -> Options:
        return _listed(_("Choose…"), self.catalogue.clients)

    @cached_property
    def methods(self) -> Options:
        usable = {key: it for key, it in self.catalogue.methods.items() if it.revision_id}
        return _listed(_("Choose…"), usable)

    @cached_property
    def limits(self) -> Options:
        allowed = open_to(self.client, self.catalogue.limits.values())
        return _listed(_("No limit"), {str(it.pk): f"{it} · {it.specification}" for it in allowed})

    @cached_property
    def rules(self) -> Options:
        allowed = open_to(self.client, self.catalogue.rules.values())
        return _listed(_("Choose…"), {str(it.pk): it for it in allowed})


@dataclass(frozen=True)
class RowView:
    place: str
    inputs: list[Json]
    displaced: str
    has_limit: bool
    is_behind: bool
    revision_name: str
    problem: str
    line: Line | None
    methods: Options
    limits: Options
    rules: Options


def editor_context(person: Person, report: Report, view: Mapping[str, str]) -> Json:
    reading = read(report.sheet)
    sheet, findings = reading.sheet, reading.findings
    choices = Choices(reading.catalogue, sheet.client)
    shown = sheets.page_of(sheet.items, view, "items")
    items = [
        (number, f"items.{item.key}", _row_views(reading, choices, item))
        for number, item in enumerate(shown, shown.start_index())
    ]
    to_do = [*findings.errors.items(), *findings.missing.items()]
    return {
        "report": report,
        "sheet": report.sheet,
        "removed": sheet.removed,
        "findings": findings,
        "editable": report.is_editable and person.can(Ability.ENTER),
        "is_author": reports.is_author(person, report),
        "choices": choices,
        "samplers": [("client", _("The client")), ("laboratory", _("The laboratory"))],
        "items": items,
        "batch_columns": columns_of(sheet, reading.catalogue),
        "item_page": shown,
        "page_of_new_item": len(sheet.items) // sheets.ROWS_A_PAGE + 1,
        "to_do": to_do[:MOST_TO_DOS],
        "more_to_do": len(to_do[MOST_TO_DOS:]),
        "warned": [
            place
            for place, row in sheet.placed_rows()
            if (line := reading.lines.get(row.key)) and line.warnings
        ],
        "history": audit.history(report),
    }


def _row_views(reading: Reading, choices: Choices, item: ItemSheet) -> list[RowView]:
    return [_row_view(reading, choices, f"items.{item.key}.rows.{it.key}", it) for it in item.rows]


def _row_view(reading: Reading, choices: Choices, place: str, row: RowSheet) -> RowView:
    catalogue = reading.catalogue
    return RowView(
        place=place,
        inputs=[
            {"name": f"entries.{key}", "label": str(Quantity(**dict(each))), **dict(each)}
            for key, each in row.inputs().items()
        ],
        displaced=row.displaced,
        has_limit=bool(row.limit),
        is_behind=row.pin is not None and row.pin != catalogue.pin_of(row.method),
        revision_name=row.pin.revision_names if row.pin else "",
        problem=reading.findings.errors.get(place, ""),
        line=reading.lines.get(row.key),
        methods=_keeping(choices.methods, row.method, catalogue.methods.get(row.method)),
        limits=_keeping(choices.limits, row.limit, catalogue.limits.get(row.limit)),
        rules=_keeping(choices.rules, row.rule, catalogue.rules.get(row.rule)),
    )


def _listed(blank: str, records: Json) -> Options:
    return [("", blank), *((key, str(record)) for key, record in records.items())]


def _keeping(options: Options, chosen: str, record: object) -> Options:
    """A choice that is no longer offered stays in view, by its name."""
    if any(key == chosen for key, _words in options):
        return options
    return [*options, (chosen, str(record or _("Removed")))]


@page(Ability.ENTER, "POST")
def new(request: Request) -> HttpResponse:
    return redirect(reports.create(request.user, {}))


@page(Ability.READ, "POST")
@takes_change
def sync(request: Request, pk: int, change: sheets.Change) -> HttpResponse:
    """Saves what was typed, if anything, and draws the editor again."""
    report, outcome = find_report(request, pk), sheets.Outcome({}, [])
    if change.edits or change.action:
        report, outcome = reports.edit(request.user, report, change)
    if report.submission_id:
        message = _("This report has been submitted. Load the page again to see it.")
        raise DocumentError.at(message=message)
    context, template = editor_context(request.user, report, change.view), "reports/_editor.html"
    return editor_reply(request, report, template, context, outcome.conflicts, outcome.refusal)


@page(Ability.ENTER, "POST")
def submit(request: Request, pk: int) -> HttpResponse:
    report, form = find_report(request, pk), SubmitForm(request.POST)
    if not form.is_valid():
        flash_errors(request, form)
        return redirect(report)
    done = _("Submitted. A QA manager will find it in their inbox.")
    return step(request, report, lambda who, it: reports.submit(who, it, **form.cleaned_data), done)


@page(Ability.ENTER, "POST")
def take_back(request: Request, pk: int) -> HttpResponse:
    return step(request, find_report(request, pk), reports.take_back, _("It is a draft again."))


@page(Ability.ENTER, "POST")
def discard(request: Request, pk: int) -> HttpResponse:
    return step(request, find_report(request, pk), reports.discard, _("Discarded."))


def step(
    request: Request, report: Report, service: Callable[[Person, Report], Report], done: str
) -> HttpResponse:
    """Takes a step in the report's life, and says on its page how that went."""
    try:
        service(request.user, report)
    except DocumentError as error:
        flash_refusal(request, error, _("Not done."))
    else:
        messages.success(request, done)
    return redirect(report)


def flash_refusal(request: Request, error: DocumentError, lead: str) -> None:
    """The first problem only: the editor lists them all."""
    messages.error(request, f"{lead} {error.problems[0].message}")
