from django.db.models import Q
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render

from lab.access import Ability
from lab.forms.methods import MethodForm
from lab.models import Method, Study
from lab.services import audit
from lab.views.guard import Request, page
from lab.views.records import form_page, list_page


@page(Ability.READ)
def index(request: Request) -> HttpResponse:
    rows = Method.objects.select_related("revision").defer("revision__result")
    return list_page(request, "methods/list.html", rows, ["name", "code", "measurand", "matrix"])


@page(Ability.READ)
def detail(request: Request, pk: int) -> HttpResponse:
    method = get_object_or_404(Method, pk=pk)
    source = method.revision.study_id if method.revision else None
    studies = Study.objects.filter(Q(method=method) | Q(pk=source)).prefetch_related("revisions")
    context = {"method": method, "studies": studies, "history": audit.history(method)}
    return render(request, "methods/detail.html", context)


@page(Ability.ENTER, "GET", "POST")
def edit(request: Request, pk: int | None = None) -> HttpResponse:
    method = Method() if pk is None else get_object_or_404(Method, pk=pk)
    return form_page(request, MethodForm, method, "methods/form.html")


@page(Ability.ENTER)
def inputs(request: Request) -> HttpResponse:
    """The part of the form that depends on the chosen study."""
    form = MethodForm(initial={"revision": request.GET.get("revision")})
    return render(request, "methods/_inputs.html", {"form": form})
