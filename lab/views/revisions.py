from typing import Any

from django import forms
from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from lab.access import Ability
from lab.forms.approval import ApproveRevisionForm, ReturnForm
from lab.forms.studies import SubmitForm
from lab.models import Revision, Study
from lab.pdf import pdf_response
from lab.services import approval, comparing, printing, revisions, studies
from lab.services.comparing import DRAFT
from lab.views import downloads
from lab.views.guard import Request, page
from lab.views.records import attempt, flash_errors


@page(Ability.READ)
def detail(request: Request, pk: int) -> HttpResponse:
    return _revision_page(request, get_object_or_404(Revision, pk=pk))


@page(Ability.APPROVE, "POST")
def approve(request: Request, pk: int) -> HttpResponse:
    revision = get_object_or_404(Revision, pk=pk)

    def sign(typed: dict[str, Any]) -> Revision:
        signature = approval.sign(request, request.user, typed["password"], typed["content_hash"])
        return revisions.approve(signature, revision, adopt=typed["adopt"])

    form = ApproveRevisionForm(request.POST)
    if not attempt(form, sign):
        return _refused(request, revision, approve_form=form)
    messages.success(request, _("Approved."))
    return redirect(revision)


@page(Ability.APPROVE, "POST")
def send_back(request: Request, pk: int) -> HttpResponse:
    revision = get_object_or_404(Revision, pk=pk)
    form = ReturnForm(request.POST)
    if not attempt(form, lambda typed: revisions.send_back(request.user, revision, **typed)):
        return _refused(request, revision, return_form=form)
    messages.success(request, _("Returned to %s.") % revision.author)
    return redirect(revision)


@page(Ability.ENTER, "POST")
def restore(request: Request, pk: int) -> HttpResponse:
    revision = get_object_or_404(Revision, pk=pk)
    form = SubmitForm(request.POST)
    if attempt(form, lambda typed: studies.restore(request.user, revision, typed["version"])):
        messages.success(request, _("The draft is now a copy of revision %d.") % revision.number)
    flash_errors(request, form)
    return redirect(revision.study)


@page(Ability.READ)
def pdf(request: Request, pk: int) -> HttpResponse:
    revision = get_object_or_404(Revision, pk=pk)
    return pdf_response(printing.revision_pdf(revision), str(revision))


@page(Ability.READ)
def compare(request: Request, pk: int) -> HttpResponse:
    """`old` and `new` are revision numbers or `draft`; by default, the latest two that differ."""
    study = get_object_or_404(Study, pk=pk)
    states = [(DRAFT, _("The draft"))]
    states += [(str(it.number), _("Revision %d") % it.number) for it in study.revisions.all()]
    names = dict(states)
    is_unchanged = len(names) > 2 and studies.is_as_frozen(study, study.latest)
    latest = [*list(names)[1 if is_unchanged else 0 :], DRAFT]
    new, old = request.GET.get("new", latest[0]), request.GET.get("old", latest[1])
    if old not in names or new not in names:
        raise Http404
    context = {
        "study": study,
        "states": states,
        "old": old,
        "new": new,
        "old_name": names[old],
        "new_name": names[new],
        "differences": comparing.between(study, old, new),
    }
    return render(request, "studies/compare.html", context)


def _refused(request: Request, revision: Revision, **form: forms.Form) -> HttpResponse:
    revision.refresh_from_db()
    if revision.status != Revision.Status.SUBMITTED:
        flash_errors(request, *form.values())
    response = _revision_page(request, revision, **form)
    response.status_code = 400
    return response


def _revision_page(request: Request, revision: Revision, **posted: forms.Form) -> HttpResponse:
    study = revision.study
    earlier = study.revisions.filter(number__lt=revision.number)
    previous = earlier.filter(status=Revision.Status.APPROVED).first() or earlier.first()
    context = {
        "revision": revision,
        "study": study,
        "previous": previous,
        "is_draft_too": studies.is_as_frozen(study, revision),
        "differences": previous
        and comparing.between(study, str(previous.number), str(revision.number)),
        "may_approve": approval.may_approve(request.user, revision.contributors.all()),
        "approve_form": ApproveRevisionForm(initial={"content_hash": revision.content_hash}),
        "return_form": ReturnForm(),
        "methods_behind": revisions.methods_behind(revision),
        **posted,
        **downloads.offered(revision, request.GET.dict()),
        **study.handler.result_context(revision.document, revision.result, request.GET.dict()),
    }
    return render(request, "studies/revision.html", context)
