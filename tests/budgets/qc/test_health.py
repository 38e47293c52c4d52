import pytest

from budgets.qc import health, services
from lab import inbox
from lab.services import records, revisions, studies
from tests.budgets.qc import making
from tests.budgets.qc.making import STEADY
from tests.making import approved


def codes(method):
    return [concern.code for concern in health.concerns(method)]


@pytest.fixture
def state(analyst, qa_manager, method):
    """Gives the method this relative standard uncertainty, from a study in mg/L."""

    def validated(fraction):
        item = {"name": "Precision", "method": "stated", "standard_uncertainty": fraction}
        document = {"kind": "validation", "title": "V", "scale": "relative", "unit": "mg/L"}
        study = studies.create(analyst, document | {"precision": [item]})
        revision = approved(qa_manager, revisions.submit(analyst, study, None))
        return records.save(analyst, method, {"revision": revision})

    return validated


def test_a_violation_counts_until_three_sound_results_follow_it(analyst, method):
    control = making.control(analyst, method, [*STEADY, 210.0])
    (concern,) = health.concerns(method)
    assert "“NH4-N 200” is out of control: a result beyond an action limit" in concern.message
    making.add(analyst, control, [199.0, 201.0])
    assert codes(method) == ["qc_out_of_control"]
    making.add(analyst, control, [199.0])
    assert codes(method) == []


def test_excluding_the_row_or_retiring_the_control_ends_the_concern(analyst, method):
    control = making.control(analyst, method, [*STEADY, 210.0])
    services.set_excluded(analyst, control.rows.last(), True, "Wrong vial")
    assert codes(method) == []
    services.set_excluded(analyst, control.rows.last(), False, "It was the right vial")
    assert codes(method) == ["qc_out_of_control"]
    services.save_control(analyst, control, {"in_use": False})
    assert codes(method) == []


def test_recent_scatter_is_set_against_the_uncertainty_now_stated(analyst, method, state):
    # With 19 degrees of freedom the critical ratio is 1.26, so u must reach 1.622 / 1.26 = 1.288.
    control = making.control(analyst, method, STEADY)
    assert codes(state(0.0065)) == []
    (concern,) = health.concerns(state(0.0064))
    assert "1.62 µg/L, but the standard uncertainty is 1.28 µg/L" in concern.message
    services.save_control(analyst, control, {"reference_value": 205.0})
    assert codes(state(0.01)) == ["qc_uncertainty_not_supported"]


def test_duplicates_are_judged_by_the_controls_own_uncertainties(analyst, method):
    # u = 5 %, so the action limit is 18.45 % of a pair's mean.
    figures = {"sampling_uncertainty": 3, "analysis_uncertainty": 4, "in_per_cent": True}
    pairs = [(98.0, 102.0)] * 9 + [(91.0, 109.0)]
    control = making.control(analyst, method, pairs, is_duplicates=True, **figures)
    assert codes(method) == []
    making.add(analyst, control, [(90.0, 110.0)])
    assert codes(method) == ["qc_out_of_control"]
    making.add(analyst, control, [(92.0, 108.0)] * 5)
    assert codes(method) == ["qc_uncertainty_not_supported"]


def test_a_control_without_scatter_says_that_it_checks_nothing(analyst, method):
    making.control(analyst, method, [200.0] * 20 + [900.0])
    assert codes(method) == ["qc_not_charted"]


def test_the_inbox_names_the_method_without_reading_any_row(
    analyst, qa_manager, method, django_assert_max_num_queries
):
    making.control(analyst, method, [*STEADY, 210.0])
    with django_assert_max_num_queries(30) as asked:
        (section,) = inbox.sections_for(qa_manager)
    assert [entry.title for entry in section.entries] == ["Ammonium by FIA: NH4-N 200"]
    assert not any("controlrow" in query["sql"] for query in asked)


@pytest.mark.parametrize(
    ("scale", "treatment", "reference", "is_supported", "observed", "stated"),
    [
        # The rows are 8000 ± 200 µg/L, and the study in mg/L found 8 for 10.
        ("relative", "correct", 10_000, True, "250", "300"),
        ("relative", "correct", None, True, "256", "300"),
        ("relative", "correct", 10_600, False, "650", "318"),
        ("absolute", "correct", 10_000, True, "200", "300"),
        ("absolute", "report", 8_000, True, "200", "300"),
    ],
)
def test_rows_are_corrected_for_bias_as_a_report_corrects_them(
    analyst, qa_manager, method, scale, treatment, reference, is_supported, observed, stated
):
    # Precision and bias combine to 3 %, or to 0.3 mg/L.
    precision, spread = (0.018, 0.768) if scale == "relative" else (0.18, 0.96)
    bias = {"method": "reference", "mean": 8, "standard_deviation": spread, "count": 16}
    document = {
        "kind": "validation",
        "title": "V",
        "scale": scale,
        "unit": "mg/L",
        "precision": [{"name": "Precision", "method": "stated", "standard_uncertainty": precision}],
        "bias": bias | {"reference_value": 10, "treatment": treatment},
    }
    submitted = revisions.submit(analyst, studies.create(analyst, document), None)
    method = records.save(analyst, method, {"revision": approved(qa_manager, submitted)})
    control = making.control(analyst, method, [7800.0, 8200.0] * 10, reference_value=reference)
    found = health.of_control(control)
    assert found.state == ("In control" if is_supported else "Uncertainty not supported")
    words = found.support or found.concerns[0].message
    assert f" {observed} µg/L" in words
    assert f"uncertainty is {stated} µg/L" in words
    assert ("corrected for the method's bias" in words) == (treatment == "correct")
