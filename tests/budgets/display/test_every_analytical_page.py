import re

import pytest

from budgets.kinds import KINDS
from guardband import reference_cases
from tests.budgets.display.reading import case, markup, text

CASES = {
    name: found["document"]
    for name in reference_cases.names()
    if name.startswith("analytical/")
    and "expect" in (found := reference_cases.load(name))
    and found["document"]["kind"] != "budget"
}
NOTHING = {"name": "A", "method": "stated", "standard_uncertainty": 0}
DEGENERATE = {
    "perfect line": {"kind": "calibration", "points": [{"x": x, "y": -2 * x} for x in (1, 2, 3)]},
    "only constant": {"kind": "level_dependence", "constant": 1, "proportional": 0},
    "only proportional": {"kind": "level_dependence", "constant": 0, "proportional": 0.1},
    "no scatter": {"kind": "validation", "scale": "absolute", "precision": [NOTHING]},
    "under the limit": case("f5_positive_observation", reporting_limit=10),
}
DOCUMENTS = CASES | DEGENERATE


@pytest.mark.parametrize("name", DOCUMENTS)
def test_a_page_leads_with_the_result_and_shows_nothing_internal(name):
    page = markup(DOCUMENTS[name])
    assert re.match(r'\s*<section class="card[^"]*" id="result">', page)
    assert not re.search(r"<script|<form| style=|\b(nan|inf)\b", page)
    assert not re.search(r"\bNone\b|[a-z]_[a-z]|%\(|%%|too extreme", text(DOCUMENTS[name]))


def test_every_example_is_a_case_of_its_kind():
    for kind in KINDS:
        assert {CASES[example.name]["kind"] for example in kind.examples} == {kind.name}


@pytest.mark.parametrize(
    ("name", "rows", "unit"),
    [
        ("a5_calibration", "samples", "x_unit"),
        ("validation_anova", "precision", "unit"),
        ("e5_fibre_linear", "results", "unit"),
    ],
)
def test_names_and_units_stay_text(name, rows, unit):
    document = case(name, **{unit: "<b>%d"})
    document[rows][0]["name"] = "<b>%s"
    assert "<b>" not in markup(document)
    assert "<b>%s" in text(document)
