import re
from functools import cache

import pytest

from guardband import reference_cases
from tests.gas.display.pages import markup, words

CASES = {
    name.removeprefix("gas/"): found
    for name in reference_cases.names()
    if name.startswith("gas/") and not (found := reference_cases.load(name)).get("refused")
}


@cache
def page_of(name):
    return markup(CASES[name]["document"])


@pytest.mark.parametrize("name", CASES)
def test_a_page_leads_with_the_result_and_shows_nothing_internal(name):
    page = page_of(name)
    assert re.match(r'\s*<section class="card[^"]*" id="result">', page)
    assert not re.search(r"<script|<form| style=|\b(nan|inf)\b", page)
    assert not re.search(r"\bNone\b|[a-z]_[a-z]|%\(|%s|too extreme|/m3", words(page))
