import pytest
from django.core.paginator import Paginator

from lab import paging
from lab.models import Client


@pytest.fixture
def rows(db):
    Client.objects.bulk_create(Client(name=f"Works {at * 7 % 30:02d}") for at in range(30))
    return Client.objects.exclude(name="Works 13")


@pytest.mark.parametrize("is_search", [False, True])
def test_pages_are_those_of_djangos_own_paginator(rows, is_search):
    for asked in [None, "x", *map(str, range(1, 10)), "9" * 30]:
        page, plain = paging.page_of(rows, 4, asked, is_search), Paginator(rows, 4).get_page(asked)
        assert (list(page), page.number, page.paginator.count) == (list(plain), plain.number, 29)
    assert not list(paging.page_of(rows.none(), 4, "2", is_search))


def test_a_search_counts_only_some_way_ahead_and_says_so(rows, analyst, pages, monkeypatch):
    monkeypatch.setattr(paging, "COUNTED_AHEAD", 27)
    browser = pages(analyst)
    assert "1 to 25 of more than 27" in browser.get("/clients/?q=works").text
    assert "26 to 30 of 30" in browser.get("/clients/?q=works&page=2").text
    assert "1 to 25 of 30" in browser.get("/clients/").text
