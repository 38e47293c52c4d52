from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponse, StreamingHttpResponse
from django.shortcuts import render
from django.utils import timezone

from lab.access import Ability
from lab.models import AuditEntry
from lab.paging import page_of
from lab.trail import checking
from lab.trail.export import lines
from lab.trail.searching import PageFilter
from lab.views.guard import Request, page
from lab.views.records import PAGE_SIZE


@page(Ability.READ)
def index(request: Request) -> HttpResponse:
    return _trail_page(request, PageFilter(request.GET))


@page(Ability.READ)
def export(request: Request) -> Any:
    search = PageFilter(request.GET)
    if not search.is_valid():
        return _trail_page(request, search, 400)
    return csv_response(search.found)


def csv_response(entries: QuerySet[AuditEntry]) -> StreamingHttpResponse:
    disposition = f'attachment; filename="audit-trail-{timezone.localdate()}.csv"'
    return StreamingHttpResponse(
        lines(entries), "text/csv; charset=utf-8", headers={"Content-Disposition": disposition}
    )


def _trail_page(request: Request, search: PageFilter, status: int = 200) -> HttpResponse:
    search.offer_choices()
    is_search = bool(request.GET.get("q", "").strip())
    context = {
        "form": search.form,
        "page": page_of(search.found, PAGE_SIZE, request.GET.get("page"), is_search),
        "head": checking.head(),
    }
    return render(request, "audit/list.html", context, status=status)
