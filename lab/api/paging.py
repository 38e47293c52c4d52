"""Paging and searching the API's lists."""

from typing import Any

from rest_framework.filters import SearchFilter
from rest_framework.pagination import PageNumberPagination
from rest_framework.request import Request
from rest_framework.response import Response

from lab import searching
from lab.api import polling
from lab.paging import Pager


class Pages(PageNumberPagination):
    django_paginator_class = Pager
    page_size = 50
    page_size_query_param = "page_size"
    max_page_size = 500
    _changes: polling.Changes | None = None

    def paginate_queryset(self, queryset: Any, request: Request, view: Any = None) -> Any:
        if not polling.is_poll(request):
            return super().paginate_queryset(queryset, request, view)
        size = self.get_page_size(request) or self.max_page_size
        self._changes = polling.changes(queryset, request, view, size)
        return self._changes.rows

    def get_paginated_response(self, data: Any) -> Response:
        if not (found := self._changes):
            return super().get_paginated_response(data)
        links = {"next": found.next, "previous": None, "changed_until": found.until}
        return Response({"count": found.count, **links, "results": data})

    def get_paginated_response_schema(self, schema: dict[str, Any]) -> dict[str, Any]:
        paged = super().get_paginated_response_schema(schema)
        for link in ("next", "previous"):
            paged["properties"][link] = {"type": ["string", "null"], "format": "uri"}
        paged["properties"]["changed_until"] = {
            "type": "string",
            "format": "date-time",
            "description": "With `changed_since` only: what to send as that in the next poll.",
        }
        return paged

    def get_schema_operation_parameters(self, view: Any) -> list[Any]:
        return [*super().get_schema_operation_parameters(view), *polling.PARAMETERS]


class Search(SearchFilter):
    def filter_queryset(self, request: Request, queryset: Any, view: Any) -> Any:
        fields, words = self.get_search_fields(view, request), self.get_search_terms(request)
        return searching.with_words(queryset, fields, words) if fields else queryset
