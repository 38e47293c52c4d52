"""The list of analyses, and one analysis's page."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _

from gas.analyses import services, showing
from gas.analyses.calculating import gas_methods
from gas.analyses.forms import VoidingForm
from gas.analyses.searching import AnalysisFilter
from gas.models import Analysis
from guardband import __version__
from guardband.documents import Json
from lab.access import Ability
from lab.models import Laboratory
from lab.pdf import pdf_response, render_pdf
from lab.services import audit
from lab.views.downloads import page_or_chart
from lab.views.guard import Request, page
from lab.views.records import attempt, list_page


@page(Ability.READ)
def index(request: Request) -> HttpResponse:
    search = AnalysisFilter(request.GET, Analysis.objects.defer("responses", "standard_responses"))
    # Leaving out a filter that is not understood would find too much.
    rows = search.qs if search.is_valid() else Analysis.objects.none()
    return list_page(
        request,
        "gas/analyses/list.html",
        rows.prefetch_related("method", "revision"),
        ["sample"],
        filters=search.form,
        has_methods=gas_methods().exists(),
    )


@page(Ability.READ)
def detail(request: Request, pk: int) -> HttpResponse:
    analysis = _found(pk)
    context = _context(analysis, VoidingForm())
    return page_or_chart(request, "gas/analyses/detail.html", context, str(analysis))


@page(Ability.ENTER, "GET", "POST")
def void(request: Request, pk: int) -> HttpResponse:
    analysis = _found(pk)
    if request.method != "POST":
        return redirect(analysis)
    form = VoidingForm(request.POST)
    if not attempt(form, lambda typed: services.void(request.user, analysis, typed["reason"])):
        return render(request, "gas/analyses/detail.html", _context(analysis, form), status=400)
    messages.success(request, _("The analysis was voided."))
    return redirect(analysis)


@page(Ability.READ)
def pdf(request: Request, pk: int) -> HttpResponse:
    return analysis_pdf(_found(pk))


def analysis_pdf(analysis: Analysis) -> HttpResponse:
    context = showing.stored_context(analysis) | {
        "laboratory": Laboratory.get(),
        "printed_at": timezone.now(),
        "software_version": __version__,
    }
    return pdf_response(render_pdf("gas/analyses/pdf.html", context), str(analysis))


def _found(pk: int) -> Analysis:
    rows = Analysis.objects.select_related("method", "revision__study", "entered_by", "voided_by")
    return get_object_or_404(rows.defer("revision__result"), pk=pk)


def _context(analysis: Analysis, form: VoidingForm) -> Json:
    return showing.stored_context(analysis) | {"form": form, "history": audit.history(analysis)}
