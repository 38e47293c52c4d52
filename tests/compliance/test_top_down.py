import json
import math

import pytest
from django.urls import reverse

import guardband
from compliance.display import notes
from guardband.errors import DocumentError
from lab.method_levels import standard_uncertainty_at
from lab.models import Method
from lab.services import records, revisions, studies
from tests import making
from tests.compliance import sampling
from tests.compliance.bench import budget
from tests.compliance.sampling import codes
from tests.compliance.top_down import LEVELS, case, line, method_from, row, stated

# Results on a reference material of 10 µg/L: a bias of 0.5, with u = 0.4/√16 = 0.1.
HIGH = {
    "method": "reference",
    "mean": 10.5,
    "standard_deviation": 0.4,
    "count": 16,
    "reference_value": 10,
}


@pytest.mark.parametrize(
    "document",
    [
        case("a4_validation"),
        case("validation_nordtest_ammonium"),
        case("validation_uncorrected_bias", coverage={"probability": 0.99}),
        stated(0.3, "absolute", bias=HIGH | {"treatment": "correct"}),
        case("e5_fibre_linear"),
        case("e5_fibre_quadrature", coverage={"factor": 3}),
    ],
)
def test_row_agrees_with_the_studys_own_result(bench, document):
    method = method_from(bench, document | {"results": [{"name": "sample", "value": 7.3}]})
    own, measured = method.revision.result["results"][0], line(bench, method, 7.3).measured
    assert measured.value == pytest.approx(own["value"], rel=1e-12)
    assert measured.expanded_uncertainty == pytest.approx(own["expanded_uncertainty"], rel=1e-12)
    assert guardband.evaluate(measured.calculation.document) == measured.calculation.result


def test_corrected_result_is_reported_and_the_typed_one_kept(bench):
    # QUAM A4: a recovery of 90 %, and a relative standard uncertainty of 0.34.
    found = line(bench, method_from(bench, case("a4_validation")), 1)
    assert found.text == "1.11 ± 0.75"
    assert found.entries[0].value == 1
    assert "corrected for the method's bias of −10 %" in notes.bias(found)
    assert "0.53" not in json.dumps(found.measured.calculation.document)


def test_decision_is_made_on_the_corrected_result(bench):
    method = method_from(bench, stated(0.1, "absolute", bias=HIGH | {"treatment": "correct"}))
    found = line(bench, method, 10.1, judged=True)
    assert (found.text, found.judged.decision) == ("9.60 ± 0.28", "pass")


def test_reported_bias_is_stated_and_the_result_left_alone(bench):
    method = method_from(bench, stated(0.3, "absolute", bias=HIGH | {"treatment": "report"}))
    found = line(bench, method, 8)
    assert found.text == "8.00 ± 0.63"
    assert "bias of +0.5 µg/L, with a standard uncertainty of 0.1 µg/L" in notes.bias(found)
    assert codes(found) == ["bias_not_allowed_for"]


@pytest.mark.parametrize(
    ("scale", "words"),
    [
        # u(R) = 0.8 √((0.1/8)² + (0.1/10)²), and u(b) = √(0.1² + 0.1²).
        ("relative", "bias of −20 %, with a standard uncertainty of 1.28 %"),
        ("absolute", "bias of −2 µg/L, with a standard uncertainty of 0.141 µg/L"),
    ],
)
def test_reported_bias_and_its_uncertainty_are_on_one_basis(bench, scale, words):
    low = HIGH | {"mean": 8, "reference_uncertainty": 0.1, "treatment": "report"}
    assert words in notes.bias(line(bench, method_from(bench, stated(0.02, scale, bias=low)), 8))


@pytest.mark.parametrize(
    ("coverage", "dof", "probability"),
    [
        ({"factor": 3}, 25.8, "99.4 %"),
        ({"factor": 3}, None, "99.7 %"),
        ({"factor": 2}, 12, "95 %"),
        ({"factor": 2}, 3, "86 %"),
        ({"probability": 0.95}, 2.9, "95 %"),
    ],
)
def test_a_study_has_one_coverage_probability_near_zero_too(bench, coverage, dof, probability):
    study = stated(0.3, "absolute", dof, coverage=coverage)
    method = method_from(bench, study, cannot_be_negative=True)
    assert notes.coverage_of(line(bench, method, 5))[1] == probability
    for value in (0.1, -0.1):
        assert notes.near_zero(line(bench, method, value)).endswith(f"about {probability}.")


def test_relative_uncertainty_is_taken_at_the_limit(bench):
    found = line(bench, method_from(bench, stated(0.05)), 9.05, judged=True)
    assert found.judged.acceptance_limits.upper == pytest.approx(9)
    assert found.judged.decision == "conditional_pass"
    assert notes.bias(found) == "Bias in analysis is not covered."


def test_few_degrees_of_freedom_print_the_true_coverage(bench):
    found = line(bench, method_from(bench, stated(0.05, dof=3)), 5)
    assert found.measured.coverage_probability == pytest.approx(0.861, abs=5e-4)
    assert codes(found) == ["low_dof"]


@pytest.mark.parametrize("value", [5, 0])
def test_added_sampling_keeps_a_relative_uncertainty_relative(bench, value):
    method = method_from(bench, stated(0.05), quantification_limit=1)
    found = line(bench, sampling.add(bench, sampling.lettuce(), method), value, judged=True)
    relative = 2 * math.hypot(0.05, sampling.LETTUCE_SAMPLING)
    assert found.measured.expanded_uncertainty == pytest.approx(value * relative, rel=1e-4)
    assert found.judged.acceptance_limits.upper == pytest.approx(10 * (1 - relative), rel=1e-4)


def test_logarithmic_sampling_is_added_to_the_corrected_result(bench):
    method = method_from(bench, stated(0.3, "absolute", bias=HIGH | {"treatment": "correct"}))
    measured = line(bench, sampling.add(bench, sampling.topsoil(), method), 8.5).measured
    spread = math.hypot(math.hypot(0.3, 0.1) / 8, sampling.TOPSOIL_SAMPLING)
    assert (measured.value, measured.is_corrected) == (8, True)
    assert measured.uncertainty_factor == pytest.approx(math.exp(2 * spread))


def test_value_outside_the_studys_levels_is_flagged(bench):
    method = method_from(bench, case("e5_fibre_linear"))
    flags = [line(bench, method, value).is_outside_range for value in (2.2, 2.3, 12.1, 12.2)]
    assert flags == [True, False, False, True]


def test_zero_is_refused_where_the_uncertainty_would_vanish(bench):
    with pytest.raises(DocumentError) as refusal:
        bench.draft(row(bench, method_from(bench, stated(0.05)), 0))
    assert refusal.value.problems[0].path == "items.0.rows.0.inputs.value"


@pytest.mark.parametrize("document", [stated(0.05, unit="pH"), stated(0.05, dof=0.5)])
def test_study_that_cannot_give_a_result_is_refused_by_the_method(bench, document):
    with pytest.raises(DocumentError) as refusal:
        method_from(bench, document)
    assert refusal.value.problems[0].path == "revision"


def test_uncertainty_at_a_level_converts_units_and_leaves_out_sampling(bench):
    method = sampling.add(bench, sampling.lettuce(), method_from(bench, LEVELS))
    assert standard_uncertainty_at(method, 10, "µg/L") == pytest.approx(0.5)
    assert standard_uncertainty_at(method, 0.01, "mg/L") == pytest.approx(0.0005)
    assert standard_uncertainty_at(method, 10, "mg/kg") is None
    assert standard_uncertainty_at(method, 10, "") is None
    assert standard_uncertainty_at(Method(), 10, "µg/L") is None


def test_method_form_takes_a_validation_and_says_what_it_gives(bench, pages):
    revision = bench.approved_revision(case("validation_nordtest_ammonium"))
    form = {"name": "Ammonium", "measurand": "Ammonium", "revision": revision.pk}
    page = pages(bench.analyst).post(reverse("method-new"), form, follow=True).text
    assert "expanded uncertainty of 6.4\u00a0% of the value" in page
    assert Method.objects.get(name="Ammonium").per_sample_inputs == ["value"]


def test_method_page_sets_its_estimates_against_the_target(bench, pages):
    method = method_from(bench, stated(0.04), target_uncertainty=9, target_is_percent=True)
    study = studies.create(bench.analyst, budget(value=10))
    records.save(bench.analyst, study, {"method": method})
    making.approved(bench.manager, revisions.submit(bench.analyst, study, None))
    page = " ".join(pages(bench.analyst).get(method.get_absolute_url()).text.split())
    bottom_up, top_down = page.split(">bottom-up<")[1].split(">top-down<")
    assert ">1.00<" in bottom_up
    assert "Over 0.900" in bottom_up
    assert ">0.800<" in top_down
    assert "Within 0.900" in top_down
