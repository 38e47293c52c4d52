import json
import re
from decimal import Decimal
from functools import cache

import pytest

from gas.quantities import PROPERTY_LABELS
from guardband import reference_cases
from tests.gas.display.pages import analysis, case, line, markup, number, rows, words

CASES = {
    name.removeprefix("gas/"): found
    for name in reference_cases.names()
    if name.startswith("gas/") and not (found := reference_cases.load(name)).get("refused")
}
EXACT_GAS = [{"name": "methane", "mole_fraction": 1}, {"name": "ethane", "mole_fraction": 0}]
DEGENERATE = {
    "a lone component": analysis(1),
    "the most components": analysis(100),
    "no scatter": analysis(3, scatter=0, uncertainty=0),
    "no uncertainties": {"kind": "gas_properties", "components": EXACT_GAS},
    "nothing burns": {
        "kind": "gas_properties",
        "components": [{"name": "nitrogen", "mole_fraction": 1}],
    },
    "an exact line": line(uncertainty=0, method="straight_line"),
    "a perfect fit": line(),
    "huge responses": line(scale=1e25),
    "tiny responses": line(scale=1e-25),
}
DOCUMENTS = {name: found["document"] for name, found in CASES.items()} | DEGENERATE
# Where a figure of a result stands: its section, its column, and the factor to the unit shown.
PLACES = {
    ("components", "mole_fraction"): ("gas-composition", 0, 100),
    ("components", "expanded_uncertainty"): ("gas-composition", 1, 100),
    ("components", "full_standard_uncertainty"): ("gas-propagations", 0, 100),
    ("components", "iso_standard_uncertainty"): ("gas-propagations", 1, 100),
    ("components", "raw_mole_fraction"): ("gas-routes", 2, 100),
    ("components", "raw_standard_uncertainty"): ("gas-routes", 3, 100),
    ("properties", "value"): ("gas-properties", 0, 1),
    ("properties", "expanded_uncertainty"): ("gas-properties", 1, 1),
    ("properties", "ideal_value"): ("gas-properties", 3, 1),
    ("coefficients", "value"): ("fitted-function", 0, 1),
    ("coefficients", "standard_uncertainty"): ("fitted-function", 1, 1),
    ("samples", "standard_uncertainty"): ("read-samples", 1, 1),
}
LABELS = PROPERTY_LABELS | {"b0": "b₀", "b1": "b₁", "b2": "b₂", "b3": "b₃"}


@cache
def page_of(name):
    return markup(DOCUMENTS[name])


@pytest.mark.parametrize("name", DOCUMENTS)
def test_a_page_leads_with_the_result_and_shows_nothing_internal(name):
    page = page_of(name)
    assert re.match(r'\s*<section class="card[^"]*" id="result">', page)
    assert not re.search(r"<script|<form| style=|\b(nan|inf)\b", page)
    assert not re.search(r"\bNone\b|[a-z]_[a-z]|%\(|%s|too extreme|/m3", words(page))
    ids = re.findall(r' id="([^"]+)"', page)
    assert len(ids) == len(set(ids))


@pytest.mark.parametrize("name", CASES)
def test_the_figures_are_those_of_the_reference_case_to_their_last_place(name):
    table = cache(lambda section: rows(page_of(name), section))
    checked = 0
    for expected in CASES[name]["expect"]:
        group, *steps = expected["path"].split(".")
        if len(steps) != 2 or (group, steps[1]) not in PLACES or not expected["value"]:
            continue
        section, column, factor = PLACES[group, steps[1]]
        shown = number(table(section)[LABELS.get(steps[0], steps[0])][column])
        half_a_unit = float(Decimal(5).scaleb(shown.as_tuple().exponent - 1))
        reach = half_a_unit + factor * expected["tolerance"]
        assert float(shown) == pytest.approx(factor * expected["value"], rel=0, abs=reach), expected
        checked += 1
    assert checked >= 2


@pytest.mark.parametrize(
    ("name", "replaced"),
    [
        ("composition_bridged", ["propane", "FID channel"]),
        ("composition_straight_line", ["methane"]),
        ("composition_type_2_mean_full", ["C6+"]),
        ("calibration_straight_line", ["sample", "mol/mol"]),
    ],
)
def test_names_and_units_stay_text(name, replaced):
    text = json.dumps(case(name))
    for count, old in enumerate(replaced):
        text = text.replace(f'"{old}"', json.dumps(f'<b>"%s%(k)d{count}'))
    page = markup(json.loads(text))
    assert "<b>" not in page
    assert all(f'<b>"%s%(k)d{count}' in words(page) for count in range(len(replaced)))
