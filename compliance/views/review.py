"""A frozen report's page, and the QA manager's decision on it."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from compliance import concerns
from compliance.certificate import Layout
from compliance.content import Approval
from compliance.forms.approval import ApproveReportForm, keys_of
from compliance.models import Report
from compliance.review import changed_since
from compliance.services import issuing, reports
from compliance.views.editor import step
from compliance.views.finding import find_report
from lab.access import Ability
from lab.forms.approval import ReturnForm
from lab.refusals import StaleError
from lab.services import approval, audit
from lab.views.guard import Request, page
from lab.views.records import attempt, flash_errors

Status = Report.Status


def review_page(request: Request, report: Report, **posted: forms.Form) -> HttpResponse:
    submission = report.submission
    assert submission
    content, person = submission.content, request.user
    approved = Approval.model_validate(report.approval) if report.approval else None
    warnings = concerns.of_report(report)
    shown = {"content_hash": submission.content_hash, "seen_warnings": keys_of(warnings)}
    context = {
        "concerns": warnings,
        "report": report,
        "submission": submission,
        "layout": Layout(content, approved),
        "warned": [(n, line) for n, line in enumerate(content.lines, 1) if line.warnings],
        "changed": changed_since(content) if report.status == Status.SUBMITTED else [],
        "job": issuing.last_job(report),
        "is_author": reports.is_author(person, report),
        "may_approve": approval.may_approve(person, report.contributors.all()),
        "approve_form": ApproveReportForm(initial=shown),
        "return_form": ReturnForm(),
        "history": audit.history(report),
        **posted,
    }
    return render(request, "reports/review.html", context, status=400 if posted else 200)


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


def _refused(request: Request, report: Report, **form: forms.Form) -> HttpResponse:
    if report.status == Status.SUBMITTED:
        return review_page(request, report, **form)
    flash_errors(request, *form.values())
    return redirect(report)
