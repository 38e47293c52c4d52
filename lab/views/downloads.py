"""Studies, revisions and charts as files."""

from collections.abc import Callable, Mapping
from urllib.parse import urlencode

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from guardband.documents import Json
from guardband.errors import DocumentError
from lab.access import Ability
from lab.charts.downloads import Charts
from lab.exports.files import File
from lab.exports.layouts import layout_of
from lab.models import Revision, Study
from lab.services import exporting
from lab.views.guard import Request, page

# What a page shows of a budget, and so which of its charts.
CHOICES = ("point", "measurand")


@page(Ability.READ)
def draft(request: Request, pk: int, what: str) -> HttpResponse:
    return _answer(request, get_object_or_404(Study, pk=pk), what, exporting.draft_file)


@page(Ability.READ)
def revision(request: Request, pk: int, what: str) -> HttpResponse:
    return _answer(request, get_object_or_404(Revision, pk=pk), what, exporting.revision_file)


def _answer(
    request: Request, record: Study | Revision, what: str, make: Callable[..., File]
) -> HttpResponse:
    if what not in exporting.FORMATS:
        raise Http404
    try:
        return make(request.user, record, what, request.GET.dict()).response()
    except DocumentError as error:
        messages.error(request, _("Nothing was downloaded. %s") % error.problems[0].message)
        return redirect(record)


def offered(record: Study | Revision, view: Mapping[str, str]) -> Json:
    """The context of the Download menu, and of the links under the charts."""
    name = "study" if isinstance(record, Study) else "revision"
    addresses = {it: reverse(f"{name}-download", args=[record.pk, it]) for it in exporting.FORMATS}
    charts = Charts(addresses["svg"], {key: view[key] for key in CHOICES if view.get(key)})
    if charts.query:
        addresses["svg"] += f"?{urlencode(charts.query)}"
    addresses["pdf"] = reverse(f"{name}-pdf", args=[record.pk])
    if not layout_of(record.document["kind"]).kragten:
        del addresses["kragten"]
    return {"downloads": addresses, "charts": charts}


def page_or_chart(request: Request, template: str, context: Json, subtitle: str) -> HttpResponse:
    """A page whose charts have links. Asked for one by `name`, it answers with that file."""
    charts = Charts(request.path, request.GET.dict())
    response = render(request, template, context | {"charts": charts})
    if "name" not in request.GET:
        return response
    for file in charts.files(subtitle):
        if file.name == f"{request.GET['name']}.svg":
            return file.response()
    raise Http404
