"""The page for a new analysis. It shows what was understood and the result before it stores."""

from collections.abc import Iterator

from django.contrib import messages
from django.http import HttpResponse, QueryDict
from django.shortcuts import get_object_or_404, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django_htmx.http import HttpResponseClientRedirect

from gas.analyses import answers, services, showing
from gas.analyses.calculating import calculate, gas_methods
from gas.analyses.forms import AnalysisForm
from gas.analyses.searching import with_same_responses, with_standard_that_day
from gas.analyses.views.tables import SAMPLE, STANDARD, PostedTable
from gas.models import Analysis
from gas.standards.used import standards_of
from guardband.documents import Json
from guardband.errors import DocumentError
from lab.access import Ability
from lab.models import Method, Revision
from lab.views.guard import Request, page

TEMPLATE = "gas/analyses/_understood.html"


@page(Ability.ENTER, "GET", "POST")
def new(request: Request) -> HttpResponse:
    if request.method != "POST":
        return render(request, "gas/analyses/new.html", _opening(request.GET))
    form = AnalysisForm(request.POST)
    form.is_valid()
    context: Json = {"fields": form, "is_answer": True}
    if not (method := form.cleaned_data.get("method")):
        return render(request, TEMPLATE, context)
    peaks = PostedTable(request, SAMPLE, method, form.cleaned_data.get("sample", ""))
    standard = PostedTable(request, STANDARD, method)
    context |= {"peaks": peaks, "standard": standard}
    if peaks.table and (standard.table or standard.form.is_blank):
        try:
            context |= _previewed(form, method, peaks, standard)
            if request.POST.get("use", "") == context.get("seen"):
                return _stored(request, context["analysis"], peaks, standard)
        except DocumentError as error:
            context |= {"refusals": [problem.message for problem in error.problems], "seen": None}
    context["has_changed"] = "use" in request.POST and context.get("seen")
    return render(request, TEMPLATE, context)


def _opening(asked: QueryDict) -> Json:
    methods = list(gas_methods().values_list("pk", flat=True))
    only = methods[0] if len(methods) == 1 else None
    initial: Json = {
        "method": only or asked.get("method"),
        "analysed_at": timezone.now().replace(second=0),
    }
    context: Json = {"has_methods": bool(methods)}
    if (again := asked.get("again", "")).isdecimal():
        old = get_object_or_404(Analysis, pk=int(again[:30]))
        initial = {"method": old.method_id, "sample": old.sample, "analysed_at": old.analysed_at}
        context |= {
            "again": old,
            "has_other_standard": _materials(old.revision) != _materials(old.method.revision),
            "sample_text": showing.table_text(old.responses),
            "standard_text": showing.table_text(old.standard_responses),
        }
    return context | {"fields": AnalysisForm(initial=initial)}


def _materials(revision: Revision | None) -> set[int]:
    return {each.equipment_id for each in standards_of(revision)} if revision else set()


def _previewed(
    form: AnalysisForm, method: Method, peaks: PostedTable, standard: PostedTable
) -> Json:
    """The result shows as soon as the tables allow. `seen` is there once it can be stored."""
    assert peaks.table
    typed = form.cleaned_data
    if not (sample := typed.get("sample") or peaks.table.sample) and "sample" not in form.errors:
        form.add_error("sample", _("The table names no sample. Type its identifier."))
    analysis, result = calculate(
        method,
        sample or "?",
        typed.get("analysed_at") or timezone.now(),
        peaks.table.responses,
        standard.table.responses if standard.table else None,
    )
    context: Json = {"analysis": analysis, "doubts": list(_doubts(analysis, peaks.table.sample))}
    context |= showing.result_context(analysis, result)
    if form.errors:
        return context
    twin = services.twin_of(analysis)
    if twin and not twin.is_void:
        return context | {"twin": twin, "doubts": []}
    return context | {"seen": analysis.content_hash}


def _doubts(analysis: Analysis, named: str) -> Iterator[str]:
    """Signs that the wrong file was picked, or that one was forgotten."""
    if named and analysis.sample.casefold() != " ".join(named.split()).casefold():
        message = _("The table calls its sample “%(named)s”, and you typed “%(typed)s”.")
        yield message % {"named": named, "typed": analysis.sample}
    if other := with_same_responses(analysis):
        message = _("These very responses are stored already, as %s. Is this the right table?")
        yield message % other
    if not analysis.standard_responses and (other := with_standard_that_day(analysis)):
        message = _("The working standard was rerun that day, for %s. Add its runs here too?")
        yield message % other


def _stored(
    request: Request, analysis: Analysis, peaks: PostedTable, standard: PostedTable
) -> HttpResponse:
    stored = services.store(request.user, analysis, peaks.form.origin, even_if_voided=True)
    for table in (standard, peaks):
        answers.remember(stored.method, table.form.answers)
    messages.success(request, _("The analysis was stored."))
    return HttpResponseClientRedirect(stored.get_absolute_url())
