from itertools import islice

from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import Max, Min, Q
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _

from budgets.qc import drawing, health, services, validating
from budgets.qc.charting import chart_of
from budgets.qc.entries import Batch, Entry
from budgets.qc.forms import ControlForm, EntryForm, ValidationForm
from budgets.qc.models import Control
from guardband.documents import Json
from lab.access import Ability
from lab.models import Method
from lab.searching import MOST_WORDS
from lab.services import audit
from lab.views.downloads import page_or_chart
from lab.views.guard import Request, page
from lab.views.records import PAGE_SIZE, attempt, form_page, list_page

VIOLATIONS_SHOWN = 10


@page(Ability.READ)
def index(request: Request) -> HttpResponse:
    rows = Control.objects.select_related("standing", "method").order_by("-in_use", "name", "id")
    rows = rows.prefetch_related(*(f"method__{name}__study" for name in Method.SOURCES))
    search = ["name", "method__name", "method__code"]
    return list_page(request, "qc/list.html", rows, search, has_methods=Method.objects.exists())


@page(Ability.ENTER, "GET", "POST")
def edit(request: Request, pk: int | None = None) -> HttpResponse:
    control = Control(is_duplicates="duplicates" in request.GET) if pk is None else _found(pk)
    return form_page(request, ControlForm, control, "qc/form.html", services.save_control)


@page(Ability.READ)
def detail(request: Request, pk: int) -> HttpResponse:
    control = _found(pk)
    form = EntryForm(control, initial={"date": timezone.localdate()})
    context = _context(request, control) | {"form": form}
    return page_or_chart(request, "qc/detail.html", context, str(control))


@page(Ability.ENTER, "GET", "POST")
def add(request: Request, pk: int) -> HttpResponse:
    control = _found(pk)
    if request.method != "POST":
        return redirect(control)
    form = EntryForm(control, request.POST)
    plans = attempt(
        form,
        lambda typed: services.add_rows(request.user, [Batch(control, [Entry(**typed)])], "typed"),
    )
    if not plans:
        context = _context(request, control) | {"form": form}
        return render(request, "qc/detail.html", context, status=400)
    if plans[0].new:
        messages.success(request, _("The result was added."))
    else:
        known = _(
            "Nothing was added: this result is stored already. If it is a further replicate, give "
            "it a replicate number."
        )
        messages.warning(request, known)
    return redirect(control)


@page(Ability.ENTER, "GET", "POST")
def validate(request: Request, pk: int) -> HttpResponse:
    control = _found(pk)
    if request.method != "POST":
        span = control.rows.filter(is_excluded=False).aggregate(first=Min("date"), last=Max("date"))
        form = ValidationForm(control, initial=span)
        return render(request, "qc/validation.html", {"control": control, "form": form})
    form = ValidationForm(control, request.POST)
    if study := attempt(form, lambda it: validating.take_into(request.user, control, **it)):
        messages.success(request, _("The results of “%s” were copied into this study.") % control)
        return redirect(study)
    return render(request, "qc/validation.html", {"control": control, "form": form}, status=400)


def _found(pk: int) -> Control:
    return get_object_or_404(Control.objects.select_related("standing", "method"), pk=pk)


def _context(request: Request, control: Control) -> Json:
    chart = chart_of(control)
    violations = drawing.violations(chart)
    query = request.GET.get("q", "").strip()
    rows = control.rows.select_related("entered_by").reverse()
    for word in query.split()[:MOST_WORDS]:
        rows = rows.filter(Q(run__icontains=word) | Q(date__startswith=word))
    shown = Paginator(rows, PAGE_SIZE).get_page(request.GET.get("page"))
    return {
        "control": control,
        "health": health.of_control(control),
        "chart": chart,
        "plot": drawing.plot_of(control, chart),
        "violations": list(islice(violations.values(), VIOLATIONS_SHOWN)),
        "violation_count": len(violations),
        "query": query,
        "page": shown,
        "rows": [(row, violations.get(row.pk)) for row in shown],
        "history": audit.history(control),
    }
