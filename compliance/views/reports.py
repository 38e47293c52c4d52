"""The lists of reports, a report's own address, and its PDFs."""

import re

from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.utils.http import content_disposition_header
from django.utils.text import slugify
from django.utils.translation import gettext as _

from compliance.content import Approval
from compliance.dcc import dcc_of
from compliance.display.certificate import Layout
from compliance.forms.reports import ReportFilter
from compliance.models import Report
from compliance.models.reports import ReportQuerySet
from compliance.services import issuing
from compliance.views.editor import flash_refusal
from compliance.views.editor_page import editor_context
from compliance.views.finding import find_report
from compliance.views.review import review_page
from guardband.errors import DocumentError
from lab.access import Ability
from lab.pdf import pdf_response
from lab.views.guard import Request, page
from lab.views.records import list_page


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
        return _for_client(request, report)
    if report.submission_id:
        return review_page(request, report)
    return render(request, "reports/editor.html", editor_context(request.user, report, {}))


def _for_client(request: Request, report: Report) -> HttpResponse:
    """Only a current report is shown, so that no replaced or withdrawn figure looks valid."""
    layout = None
    if report.status == Report.Status.ISSUED and report.submission:
        layout = Layout(report.submission.content, Approval.model_validate(report.approval))
    return render(request, "reports/for_client.html", {"report": report, "layout": layout})


def _downloads(request: Request, rows: ReportQuerySet) -> HttpResponse:
    listed = (
        rows.for_lists()
        .select_related("amends")
        .defer("amends__sheet")
        .order_by("-decided_at", "-id")
    )
    return list_page(request, "reports/downloads.html", listed, ["number", "subject"])


@page(Ability.SIGN_IN)
def certificate(request: Request, pk: int) -> HttpResponse:
    return certificate_response(find_report(request, pk))


def certificate_response(report: Report) -> HttpResponse:
    if not report.has_certificate:
        raise Http404("The report is not issued.")
    return pdf_response(bytes(report.certificate.pdf), _file_name(report), download=True)


@page(Ability.SIGN_IN)
def dcc(request: Request, pk: int) -> HttpResponse:
    return dcc_response(find_report(request, pk))


def dcc_response(report: Report) -> HttpResponse:
    if not (report.has_certificate and report.type == Report.Type.CALIBRATION):
        raise Http404("Only an issued calibration certificate has a DCC.")
    name = f"{slugify(_file_name(report), allow_unicode=True)}.xml"
    headers = {"Content-Disposition": str(content_disposition_header(True, name))}
    return HttpResponse(dcc_of(report), content_type="application/xml", headers=headers)


def _file_name(report: Report) -> str:
    """Slashes and points would vanish from the name, and run a number's parts together."""
    kind = _("report %s") if report.type == Report.Type.TEST else _("certificate %s")
    return kind % re.sub("[./]", "-", report.number or "")


@page(Ability.SIGN_IN)
def preview(request: Request, pk: int) -> HttpResponse:
    report = find_report(request, pk, number=None)
    try:
        return pdf_response(issuing.preview_pdf(request.user, report), _("preview %s") % report)
    except DocumentError as error:
        flash_refusal(request, error, _("There is nothing to preview yet."))
        return redirect(report)
