"""The lists of reports, a report's own address, and its PDFs."""

from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from compliance.forms.reports import ReportFilter
from compliance.models import Report
from compliance.services import issuing
from compliance.views.editor import editor_context, flash_refusal
from compliance.views.finding import find_report
from compliance.views.review import review_page
from guardband.errors import DocumentError
from lab.access import Ability
from lab.pdf import pdf_response
from lab.views.guard import Request, page
from lab.views.records import list_page

Status = Report.Status


@page(Ability.SIGN_IN)
def index(request: Request) -> HttpResponse:
    rows = Report.objects.visible_to(request.user)
    if not request.user.can(Ability.READ):
        return _downloads(request, rows)
    form = ReportFilter(request.GET)
    listed = form.narrow(rows).select_related("client").defer("sheet")
    search = ["number", "subject", "client__name"]
    return list_page(request, "reports/list.html", listed, search, form=form)


@page(Ability.SIGN_IN)
def detail(request: Request, pk: int) -> HttpResponse:
    report = find_report(request, pk)
    if not request.user.can(Ability.READ):
        return _downloads(request, Report.objects.visible_to(request.user).filter(pk=pk))
    if report.submission_id:
        return review_page(request, report)
    return render(request, "reports/editor.html", editor_context(request.user, report, {}))


def _downloads(request: Request, rows: QuerySet[Report]) -> HttpResponse:
    listed = rows.defer("sheet").order_by("-decided_at", "-id")
    return list_page(request, "reports/downloads.html", listed, ["number", "subject"])


@page(Ability.SIGN_IN)
def certificate(request: Request, pk: int) -> HttpResponse:
    report = find_report(request, pk, status=Status.ISSUED)
    return certificate_response(report)


def certificate_response(report: Report) -> HttpResponse:
    return pdf_response(
        bytes(report.certificate.pdf), _("report %s") % report.number, download=True
    )


@page(Ability.SIGN_IN)
def preview(request: Request, pk: int) -> HttpResponse:
    report = find_report(request, pk, number=None)
    try:
        return pdf_response(issuing.preview_pdf(request.user, report), _("preview %s") % report)
    except DocumentError as error:
        flash_refusal(request, error, _("There is nothing to preview yet."))
        return redirect(report)
