"""Paging and searching the API's lists."""

from typing import Any

from rest_framework.filters import SearchFilter
from rest_framework.pagination import PageNumberPagination
from rest_framework.request import Request

from lab import searching
from lab.paging import Pager


class Pages(PageNumberPagination):
    django_paginator_class = Pager
    page_size = 50
    page_size_query_param = "page_size"
    max_page_size = 500


class Search(SearchFilter):
    def filter_queryset(self, request: Request, queryset: Any, view: Any) -> Any:
        fields, words = self.get_search_fields(view, request), self.get_search_terms(request)
        return searching.with_words(queryset, fields, words) if fields else queryset
