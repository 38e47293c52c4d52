from django.db.models import Q
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render

from lab import method_sampling
from lab.access import Ability
from lab.forms.methods import MethodForm
from lab.models import Method, Revision, Study
from lab.services import audit
from lab.study_kinds import KINDS, SamplingKind, SeveralResultsKind
from lab.views.guard import Request, page
from lab.views.records import form_page, list_page


@page(Ability.READ)
def index(request: Request) -> HttpResponse:
    """With `sampling_revision`, it lists the methods that this sampling could be added to."""
    rows = Method.objects.select_related(*Method.SOURCES)
    rows = rows.defer(*(f"{name}__result" for name in Method.SOURCES))
    search, asked = (
        ["name", "code", "measurand", "matrix"],
        request.GET.get("sampling_revision", ""),
    )
    if not (asked.isdecimal() and len(asked) < 19 and request.user.can(Ability.ENTER)):
        return list_page(request, "methods/list.html", rows, search)
    added = get_object_or_404(Revision, pk=asked)
    analytical = [
        name
        for name, kind in KINDS.items()
        if not isinstance(kind, SamplingKind | SeveralResultsKind)
    ]
    rows = rows.filter(revision__study__kind__in=analytical, already_includes_sampling=False)
    return list_page(request, "methods/add_sampling.html", rows, search, added=added)


@page(Ability.READ)
def detail(request: Request, pk: int) -> HttpResponse:
    method = get_object_or_404(Method, pk=pk)
    sources = [revision.study_id for revision in method.sources]
    studies = Study.objects.filter(Q(method=method) | Q(pk__in=sources))
    context = {
        "method": method,
        "effect": _effect(method),
        "studies": studies.prefetch_related("revisions"),
        "history": audit.history(method),
    }
    return render(request, "methods/detail.html", context)


def _effect(method: Method) -> str:
    """What the method's study of sampling, if it has one, gives its reports."""
    source = method.sampling_revision or method.revision
    if not (source and (study := method_sampling.figures_of(source))):
        return ""
    if method.sampling_revision:
        return method_sampling.part_in_words(study)
    return method_sampling.whole_in_words(study)


@page(Ability.ENTER, "GET", "POST")
def edit(request: Request, pk: int | None = None) -> HttpResponse:
    method = Method() if pk is None else get_object_or_404(Method, pk=pk)
    return form_page(request, MethodForm, method, "methods/form.html")


@page(Ability.ENTER)
def inputs(request: Request) -> HttpResponse:
    """The part of the form that depends on the chosen study."""
    form = MethodForm(initial={name: request.GET.get(name) for name in Method.SOURCES})
    return render(request, "methods/_inputs.html", {"form": form})
