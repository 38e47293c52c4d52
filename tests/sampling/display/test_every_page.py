import re

import pytest

from guardband import reference_cases
from sampling.kinds import KINDS
from tests.sampling.display.pages import case, control, duplicates, markup, paired, text

NAMES = {kind.name for kind in KINDS}
CASES = {
    name: found["document"]
    for name in reference_cases.names()
    if name.startswith("sampling/")
    and "expect" in (found := reference_cases.load(name))
    and found["document"]["kind"] in NAMES
}
SAME = [[5, 5], [5, 5]]
WHOLE_LOT = {"name": "All", "lot_mass": 5, "sample_mass": 5, "particle_size": 1}
DEGENERATE = {
    "equal": duplicates(SAME, SAME),
    "equal, log": duplicates(SAME, SAME, method="log", routine=[{"name": "R", "value": 5}]),
    "zeros": duplicates([[0, 0], [0, 0]], [[0, 0], [0, 0]], method="robust"),
    "zero mean": duplicates([[1, 2], [3, 5]], [[-1, -2], [-3, -5]]),
    "negative": duplicates([[-1, -2], [-3, -5]], [[-11, -12], [-13, -15]]),
    "empty target": duplicates([], [[None], [1, 2], [3]], [[4, 6], [5, 9]]),
    "extreme": duplicates([[1e-30, 1e30], [1, 2]], [[1e30, 1e30], [1e-30, 3]]),
    "wide": duplicates(*([[t + s + a for a in range(9)] for s in range(7)] for t in range(3))),
    "simplified trial": case("d_simplified_with_laboratory", groups="samplers"),
    "no pairs": control(),
    "equal pair": control([3, 3]),
    "perfect agreement": paired((1, 1), (2, 2), (3, 3)),
    "constant offset": paired((1, 2), (2, 3), (3, 4)),
    "exact proportion": paired((1, 1.1), (2, 2.2), (3, 3.3)),
    "unrelated": paired((1, 0), (2, 50), (3, 0)),
    "flat series": {"kind": "variogram", "values": [2, 2, 2, 2]},
    "whole lot": {
        "kind": "sampling_theory",
        "stages": [
            WHOLE_LOT | {"sampling_constant": 1, "target_relative_standard_uncertainty": 0.01}
        ],
    },
    "nothing to change": {"kind": "sampling_cost", "sampling": {"standard_uncertainty": 1}},
    "far goal": case("e_butter_sample_mass", target_uncertainty=1e-30),
}
DOCUMENTS = CASES | DEGENERATE


@pytest.mark.parametrize("name", DOCUMENTS)
def test_a_page_leads_with_the_result_and_shows_nothing_internal(name):
    page = markup(DOCUMENTS[name])
    assert re.match(r'\s*<section class="card[^"]*" id="result">', page)
    assert not re.search(r"<script|<form| style=|\b(nan|inf)\b", page)
    assert not re.search(r"\bNone\b|[a-z]_[a-z]|%\(|too extreme", text(DOCUMENTS[name]))


def test_every_example_is_a_case_of_its_kind():
    for kind in KINDS:
        assert {CASES[example.name]["kind"] for example in kind.examples} == {kind.name}


@pytest.mark.parametrize(
    ("name", "rows"),
    [
        ("a1_lettuce_robust", "targets"),
        ("control_split_samples", "pairs"),
        ("a5_enzyme_in_feed", "stages"),
    ],
)
def test_names_and_units_stay_text(name, rows):
    document = case(name)
    document[rows][0]["name"] = "<b>%s"
    if "unit" in document:
        document["unit"] = "<b>%d"
    assert "<b>" not in markup(document)
    assert "<b>%s" in text(document)
