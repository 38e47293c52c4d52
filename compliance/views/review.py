"""A frozen report's page, and the QA manager's decision on it."""

from collections.abc import Sequence
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from compliance import concerns
from compliance.content import Approval
from compliance.display.certificate import Layout
from compliance.display.gathered_warnings import gather
from compliance.forms.approval import AmendForm, ApproveReportForm, WithdrawForm, keys_of
from compliance.models import Report, Submission
from compliance.review import changed_since, voided_since
from compliance.services import after_issue, issuing, reports
from compliance.views.editor import step
from compliance.views.finding import find_report
from guardband.documents import Json
from lab.access import Ability
from lab.forms.approval import ReturnForm
from lab.models import Laboratory, Person
from lab.refusals import StaleError
from lab.services import approval, audit
from lab.typefaces import unprintable
from lab.views.guard import Request, page
from lab.views.records import attempt, flash_errors

Status = Report.Status
OPEN = (*after_issue.UNDER_WAY, Status.APPROVED)


def review_page(request: Request, report: Report, **posted: forms.Form) -> HttpResponse:
    submission = report.submission
    assert submission
    content, person = submission.content, request.user
    approved = Approval.model_validate(report.approval) if report.approval else None
    warnings = concerns.of_report(report)
    lacks_authority = bool(content.opinion) and not person.gives_opinions
    shown = {"content_hash": submission.content_hash, "seen_warnings": keys_of(warnings)}
    context = {
        "concerns": warnings,
        "report": report,
        "submission": submission,
        "layout": Layout(content, approved),
        **_to_check(report, submission),
        **_after_issue(person, report),
        "is_author": reports.is_author(person, report),
        "may_approve": not lacks_authority
        and approval.may_approve(person, report.contributors.all()),
        "approve_form": ApproveReportForm(initial=shown),
        "return_form": ReturnForm(),
        "lacks_authority": lacks_authority,
        "history": audit.history(report),
        **posted,
    }
    return render(request, "reports/review.html", context, status=400 if posted else 200)


def _to_check(report: Report, submission: Submission) -> Json:
    content, is_waiting = submission.content, report.status == Status.SUBMITTED
    found = {
        "warned": gather(content.lines),
        "warned_gases": [it.gas for it in content.items if it.gas and it.gas.warnings],
        "voided": voided_since(submission),
        "changed": changed_since(content) if is_waiting else [],
        "local_address": _address_if_local() if is_waiting else "",
        "unprintable": unprintable(str(submission.snapshot)) if is_waiting else [],
    }
    own = (submission.note, content.omissions, content.opinion)
    return found | {"has_notes": any((*found.values(), *own))}


def _after_issue(person: Person, report: Report) -> Json:
    job, amendment = issuing.last_job(report), report.amendments.filter(status__in=OPEN).first()
    is_stuck = report.status == Status.APPROVED and issuing.has_failed(report)
    is_replaceable = report.has_certificate and not (amendment or report.replacement)
    return {
        "job": job,
        "amendment": amendment,
        "may_amend": person.can(Ability.ENTER) and is_replaceable,
        "may_withdraw": person.can(Ability.APPROVE)
        and (is_stuck or report.status == Status.ISSUED),
        "amend_form": AmendForm(auto_id="amend_%s"),
        "withdraw_form": WithdrawForm(auto_id="withdraw_%s"),
    }


def _address_if_local() -> str:
    """Where the QR code will point, if a client could not reach that."""
    laboratory = Laboratory.get()
    return laboratory.link("") if laboratory.links_to_itself else ""


@page(Ability.APPROVE, "POST")
def approve(request: Request, pk: int) -> HttpResponse:
    report = find_report(request, pk)

    def sign(typed: dict[str, Any]) -> Report:
        signature = approval.sign(request, request.user, typed["password"], typed["content_hash"])
        seen = typed["seen_warnings"].split()
        try:
            return issuing.approve(signature, report, seen, typed["reason"])
        except StaleError:
            # The page that comes back shows them, and says that there are new ones.
            posted["seen_warnings"] = keys_of(concerns.of_report(report))
            raise

    posted = request.POST.copy()
    form = ApproveReportForm(posted)
    if approved := attempt(form, sign):
        messages.success(request, _("Approved as number %s.") % approved.number)
        return redirect(report)
    report = find_report(request, pk)
    if report.submission and report.submission.content_hash != form.data.get("content_hash"):
        # A fresh page, so that the form is for the document that stands beside it.
        flash_errors(request, form)
        return redirect(report)
    return _refused(request, report, approve_form=form)


@page(Ability.APPROVE, "POST")
def send_back(request: Request, pk: int) -> HttpResponse:
    report, form = find_report(request, pk), ReturnForm(request.POST)
    if not attempt(form, lambda typed: issuing.send_back(request.user, report, **typed)):
        return _refused(request, find_report(request, pk), return_form=form)
    messages.success(request, _("Returned, with your comment."))
    return redirect("home")


@page(Ability.APPROVE, "POST")
def retry(request: Request, pk: int) -> HttpResponse:
    return step(request, find_report(request, pk), issuing.retry, _("Trying again."))


@page(Ability.ENTER, "POST")
def amend(request: Request, pk: int) -> HttpResponse:
    report, form = find_report(request, pk), AmendForm(request.POST, auto_id="amend_%s")
    if draft := attempt(form, lambda typed: after_issue.amend(request.user, report, **typed)):
        messages.success(request, _("Correct this copy, then submit it for approval."))
        return redirect(draft)
    return _refused(request, report, (Status.ISSUED, Status.WITHDRAWN), amend_form=form)


@page(Ability.APPROVE, "POST")
def withdraw(request: Request, pk: int) -> HttpResponse:
    report, form = find_report(request, pk), WithdrawForm(request.POST, auto_id="withdraw_%s")

    def sign(typed: dict[str, Any]) -> Report:
        signature = approval.sign(request, request.user, typed["password"], "")
        return after_issue.withdraw(signature, report, typed["reason"])

    if attempt(form, sign):
        messages.success(request, _("Withdrawn."))
        return redirect(report)
    shown_in = (Status.ISSUED, Status.APPROVED)
    return _refused(request, find_report(request, pk), shown_in, withdraw_form=form)


def _refused(
    request: Request,
    report: Report,
    shown_in: Sequence[Report.Status] = (Status.SUBMITTED,),
    **form: forms.Form,
) -> HttpResponse:
    """The form comes back with its errors, if the report's page still has it."""
    if report.status in shown_in:
        return review_page(request, report, **form)
    flash_errors(request, *form.values())
    return redirect(report)
