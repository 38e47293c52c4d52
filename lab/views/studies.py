from collections import defaultdict
from collections.abc import Mapping
from typing import Any

from django.apps import apps
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.text import Truncator
from django.utils.translation import gettext as _

from guardband.documents import Json
from guardband.errors import DocumentError
from guardband.kinds import ENGINES
from lab import sheets
from lab.access import Ability
from lab.forms.studies import NewStudyForm, StudyMethodForm, SubmitForm
from lab.models import Person, Revision, Study
from lab.pdf import pdf_response
from lab.services import audit, calculations, draft_results, printing, revisions, studies
from lab.study_kinds import KINDS, StudyKind
from lab.views import downloads
from lab.views.drafts import editor_reply, takes_change
from lab.views.guard import Request, page
from lab.views.records import attempt, flash_errors, form_page, list_page


@page(Ability.READ)
def index(request: Request) -> HttpResponse:
    rows = Study.objects.select_related("method").prefetch_related("revisions").defer("sheet")
    return list_page(request, "studies/list.html", rows, ["title", "method__name"])


@page(Ability.ENTER, "GET", "POST")
def new(request: Request) -> HttpResponse:
    form = NewStudyForm(request.POST or None, initial=request.GET.dict())
    if study := attempt(form, lambda typed: _start(request.user, typed)):
        return redirect(study)
    return render(request, "studies/new.html", {"form": form, "kinds_by_field": _kinds_by_field()})


def _kinds_by_field() -> dict[str, list[StudyKind]]:
    """Under the name of the app that has their engine."""
    grouped = defaultdict(list)
    for name, kind in KINDS.items():
        app = apps.get_containing_app_config(ENGINES[name])
        grouped[str(app.verbose_name) if app else _("Other")].append(kind)
    return dict(grouped)


def _start(person: Person, typed: dict[str, Any]) -> Study:
    kind, _slash, name = typed["start"].partition("/")
    document = studies.example_document(kind, name) if name else {"kind": kind}
    return studies.create(person, document, typed["method"])


@page(Ability.READ)
def editor(request: Request, pk: int) -> HttpResponse:
    study = get_object_or_404(Study, pk=pk)
    return render(request, "studies/editor.html", _editor_context(request.user, study, {}))


@page(Ability.READ, "POST")
@takes_change
def sync(request: Request, pk: int, change: sheets.Change) -> HttpResponse:
    """Saves what was typed, if anything, and draws the editor again."""
    study = get_object_or_404(Study, pk=pk)
    outcome = sheets.Outcome({}, [])
    if change.edits or change.action:
        study, outcome = studies.edit(request.user, study, change)
    if change.action and not outcome.conflicts and not outcome.refusal:
        outcome.refusal = _control_job(request.user, study, change.action)
    context = _editor_context(request.user, study, change.view)
    template = "studies/_editor.html"
    return editor_reply(request, study, template, context, outcome.conflicts, outcome.refusal)


def _control_job(person: Person, study: Study, action: sheets.Action) -> str:
    try:
        if action.name == "calculate":
            draft_results.calculate(person, study)
        elif action.name == "cancel_job" and (job := draft_results.last_calculation(study)):
            calculations.cancel(person, job)
    except DocumentError as error:
        return error.problems[0].message
    return ""


def _editor_context(person: Person, study: Study, view: Mapping[str, str]) -> Json:
    sheet, job = studies.sheet_of(study), draft_results.last_calculation(study)
    own = study.handler.editor_context(sheet, view, draft_results.calculated(study, job))
    if own.get("needs_job"):
        job = draft_results.follow(person, study)
    return {
        "study": study,
        "sheet": sheet,
        "editable": person.can(Ability.ENTER),
        "is_submitted": studies.is_as_frozen(study, study.latest),
        "job": job,
        "job_is_current": job and draft_results.is_current(study, job),
        **downloads.offered(study, view),
        **own,
    }


@page(Ability.ENTER, "POST")
def submit(request: Request, pk: int) -> HttpResponse:
    study = get_object_or_404(Study, pk=pk)
    form = SubmitForm(request.POST)
    outcome = attempt(form, lambda typed: revisions.submit(request.user, study, **typed))
    if isinstance(outcome, Revision):
        messages.success(request, _("Submitted. A QA manager will find it in their inbox."))
    elif form.errors and (lacking := _lacking(study)):
        messages.error(request, _("Not submitted. Still needed: %s.") % lacking)
    else:
        flash_errors(request, form)
    return redirect(outcome or study)


def _lacking(study: Study) -> str:
    """In the editor's words, and in one line however much it is. Mistakes come first, though."""
    findings = study.handler.read(studies.sheet_of(study))[1]
    return "" if findings.errors else Truncator("; ".join(findings.missing.values())).chars(300)


@page(Ability.ENTER, "GET", "POST")
def choose_method(request: Request, pk: int) -> HttpResponse:
    study = get_object_or_404(Study, pk=pk)
    return form_page(request, StudyMethodForm, study, "studies/method.html", studies.change)


@page(Ability.READ)
def history(request: Request, pk: int) -> HttpResponse:
    study = get_object_or_404(Study, pk=pk)
    context = {
        "study": study,
        "revisions": study.revisions.select_related("author", "decided_by"),
        "history": audit.history(study),
    }
    return render(request, "studies/history.html", context)


@page(Ability.READ)
def pdf(request: Request, pk: int) -> HttpResponse:
    study = get_object_or_404(Study, pk=pk)
    try:
        return pdf_response(printing.draft_pdf(study), study.title)
    except DocumentError as error:
        messages.error(request, error.problems[0].message)
        return redirect(study)
