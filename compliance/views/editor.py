"""The self-saving page on which a report is written."""

from collections.abc import Callable

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils import timezone
from django.utils.translation import gettext as _

from compliance.editor import starting
from compliance.editor.catalogue import Catalogue
from compliance.editor.sheet import ReportSheet
from compliance.forms.reports import NewReportForm, SamplingPictureForm
from compliance.models import Report
from compliance.services import reports
from compliance.views.editor_page import editor_context
from compliance.views.finding import find_report
from gas.models import Analysis
from guardband.errors import DocumentError
from lab import sheets
from lab.access import Ability
from lab.forms.studies import SubmitForm
from lab.models import Person
from lab.views.drafts import editor_reply, takes_change
from lab.views.guard import Request, page
from lab.views.pictures import picture_response
from lab.views.records import flash_errors


@page(Ability.ENTER, "POST")
def new(request: Request) -> HttpResponse:
    form = NewReportForm(request.POST)
    asked = form.cleaned_data if form.is_valid() else {}
    if earlier := asked.get("like"):
        sheet = starting.following(Catalogue(), ReportSheet.model_validate(earlier.sheet))
    else:
        report_type = asked.get("type") or Report.Type.TEST.value
        sheet = starting.fresh(Catalogue(), report_type, asked.get("method"))
    return redirect(reports.start(request.user, sheet))


@page(Ability.ENTER, "POST")
def new_of_analysis(request: Request, pk: int) -> HttpResponse:
    analysis = get_object_or_404(Analysis, pk=pk)
    item = {"description": analysis.method.matrix, "identifier": analysis.sample, "rows": []}
    given = {
        "tested_from": timezone.localdate(analysis.analysed_at),
        "items": [item | {"gas": {"analysis": pk}}],
    }
    try:
        return redirect(reports.create(request.user, given))
    except DocumentError as error:
        flash_refusal(request, error, _("No report was made."))
        return redirect(analysis)


@page(Ability.READ)
def show_picture(request: Request, pk: int) -> HttpResponse:
    return picture_response(reports.picture_of(find_report(request, pk)))


@page(Ability.ENTER, "POST")
def add_picture(request: Request, pk: int) -> HttpResponse:
    report, form = find_report(request, pk), SamplingPictureForm(request.POST, request.FILES)
    if not form.is_valid():
        flash_errors(request, form)
        return redirect(report)
    picture = form.cleaned_data["picture"]
    return step(
        request, report, lambda who, it: reports.show_sampling(who, it, picture), _("Added.")
    )


@page(Ability.READ, "POST")
@takes_change
def sync(request: Request, pk: int, change: sheets.Change) -> HttpResponse:
    """Saves what was typed, if anything, and draws the editor again."""
    report, outcome = find_report(request, pk), sheets.Outcome({}, [])
    if change.action and change.action.name == "add_client":
        report, outcome = _add_client(request.user, report, change)
    elif change.edits or change.action:
        report, outcome = reports.edit(request.user, report, change)
    if report.submission_id:
        message = _("This report has been submitted. Load the page again to see it.")
        raise DocumentError.at(message=message)
    context, template = editor_context(request.user, report, change.view), "reports/_editor.html"
    return editor_reply(request, report, template, context, outcome.conflicts, outcome.refusal)


def _add_client(
    person: Person, report: Report, change: sheets.Change
) -> tuple[Report, sheets.Outcome]:
    """Unlike the editor's other buttons, this one changes more than the sheet."""
    report, outcome = reports.edit(person, report, change.model_copy(update={"action": None}))
    try:
        return report if outcome.conflicts else reports.add_client(person, report), outcome
    except DocumentError as error:
        outcome.refusal = error.problems[0].message
        return report, outcome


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
