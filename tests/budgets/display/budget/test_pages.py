import re

import pytest
from django.template.loader import render_to_string

from budgets.display.budget.combination import independent_terms
from budgets.display.budget.printing import pdf_context
from guardband.coverage import effective_dof
from tests import reference
from tests.budgets.display.budget.showing import (
    CADMIUM,
    CASES,
    budget,
    normal,
    printed,
    result_of,
    shown,
    view_of,
)

VOLTMETER = "budgets/points_voltmeter"


@pytest.mark.parametrize("name", CASES)
def test_every_reference_budget_renders(name):
    document = reference.document(name)
    document["monte_carlo"] = {"trials": 10_000}
    result = result_of(document, simulate=True)
    context = pdf_context(document, result)
    for template in ("result", "pdf", "_advice", "_histogram"):
        page = render_to_string(f"budgets/{template}.html", context)
        assert " style=" not in page
        assert not re.search(r"\b(None|nan)\b|[ MLVH-]inf\b", page)
    for each in context["budget"].views:
        if each.result.effective_dof:
            written_out = effective_dof(independent_terms(each.evaluated))
            assert written_out == pytest.approx(each.result.effective_dof)


def test_the_result_leads_with_the_sentence_to_report():
    text = shown("_result", view_of(CADMIUM))
    assert "cCd = (1002.7 ± 1.7) mg/L Expanded uncertainty, k = 2.00, about 95 % coverage" in text
    assert "1001.03 to 1004.37" in text
    assert "cCd = 1002.70 mg/L, standard uncertainty 0.84 mg/L" in text


def test_a_fixed_factor_with_few_degrees_does_not_claim_95_percent():
    # Student's t with 2 degrees holds 2/√6 = 81.6 % within ±2.
    view = view_of(budget("y = a", [normal("a", 0, 1, dof=2)]))
    assert "only about 82 % coverage" in shown("_result", view)


def test_a_negative_extreme_result_keeps_its_sign_and_power():
    view = view_of(budget("y = a", [normal("a", -5.6704e-8, 6e-12)]))
    assert "y = (−5.6704 ± 0.0012) × 10⁻⁸" in shown("_result", view)


@pytest.mark.parametrize("rubbish", ["", "-1", "4", "x", "1.5", "²", "9" * 5000])
def test_a_choice_that_does_not_exist_gives_the_first(rubbish):
    view = view_of(VOLTMETER, point=rubbish, measurand=rubbish)
    assert (view.point_index, view.point.name, view.measurand.symbol) == (0, "1 V", "E")


def test_a_point_shows_its_own_components():
    assert "expanded uncertainty 0.0003 V, k = 2" in shown("result", view_of(VOLTMETER, point="1"))
    assert "0.001 % of the value, k = 2, normal; that is 0.0001000 V" in shown(
        "result", view_of(VOLTMETER, point="2")
    )


def test_a_measurand_can_be_chosen():
    assert "Budget of X" in shown("result", view_of("budgets/gum_h2_impedance", measurand="X"))


def test_the_printed_budget_can_be_redone_by_hand():
    text = printed(reference.document(CADMIUM))
    assert "±0.084 mL, rectangular limits (Type B) √3 0.04850" in text
    assert "−10.03mg/L per mL" in text
    assert "√(0.5000² + 0.05790² + 0.6665²) = 0.8352 mg/L" in text
    assert "Cancels: Same balance, narrow range" in text


def test_the_covariance_term_is_written_out():
    correlations = [{"between": ["a", "b"], "coefficient": 0.5}]
    document = budget(
        "y = a - b", [normal("a", 0, 3), normal("b", 0, 2)], correlations=correlations
    )
    assert "√(3.000² + 2.000² − 6.000) = 2.646" in printed(document)


def test_atomic_weights_are_printed_with_their_origin():
    text = printed(budget("y = M", [{"symbol": "M", "formula": "H2O"}], check_units=False))
    assert "2 × atomic weight (1.008 ± 0.0002), IUPAC 2021" in text


def test_a_skipped_monte_carlo_is_said_to_be_so():
    assert "has not been run" in printed(reference.document(CADMIUM) | {"monte_carlo": {}})


def test_long_lists_are_cut_at_a_stated_number():
    points = [{"name": f"P{n}", "inputs": [{"symbol": "a", "value": n}]} for n in range(101)]
    document = budget("y = a", [normal("a", 0, 1)], points=points)
    assert "first 20 of the 101 points" in printed(document)
    assert "Points 101 to 101 of 101" in shown("result", view_of(document, point="100"))
    readings = budget("y = a", [{"symbol": "a", "readings": list(range(301))}])
    assert "301 readings, of which the first 300" in printed(readings)


def test_user_text_stays_text():
    markup = '"><b>x'
    entry = normal("a", 1, 0.1, name=markup, description=markup) | {"description": markup}
    entry["sources"] = [{"name": markup, "reason": markup}]
    entry["unit"] = markup
    document = budget("y = a", [entry], points=[{"name": markup}], check_units=False)
    document["measurands"][0] |= {"unit": markup, "description": markup, "cmc": {"constant": 0.15}}
    document["monte_carlo"] = {"trials": 10_000}
    context = pdf_context(document, result_of(document, simulate=True))
    for template in ("result", "pdf", "_advice"):
        assert "<b>" not in render_to_string(f"budgets/{template}.html", context)
