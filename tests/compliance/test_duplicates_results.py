"""Results of a method whose whole uncertainty comes from a duplicates study."""

import json
import math
from statistics import NormalDist

import pytest
from scipy import stats

import guardband
from compliance.display import notes
from compliance.display.intervals import factor_text, interval_text
from compliance.display.position import position_of
from guardband.errors import DocumentError
from tests.compliance.bench import FOUR_OUTCOMES, SAMPLED_BY_US, text_of
from tests.compliance.sampling import (
    LETTUCE_MEASUREMENT,
    TOPSOIL_MEASUREMENT,
    add,
    codes,
    lettuce,
    line,
    row,
    study,
    topsoil,
    whole,
)


def test_lettuce_has_the_guides_uncertainty_and_is_judged_at_the_limit(bench):
    found = line(bench, row(bench, whole(bench, lettuce()), 3898, 4500))
    assert found.measured.expanded_uncertainty == pytest.approx(637.6238, abs=0.006)
    assert (found.text, found.measured.dof, codes(found)) == ("3900 ± 640", None, [])
    at_limit = 4500 * LETTUCE_MEASUREMENT
    assert found.judged.acceptance_limits.upper == pytest.approx(4500 - 2 * at_limit)
    assert found.judged.probability_of_conformity == pytest.approx(
        NormalDist(3898, at_limit).cdf(4500)
    )
    assert found.judged.decision == "conditional_pass"
    assert "at the limit (736 mg/kg at 4500 mg/kg)" in notes.basis(found)


def test_rule_may_take_the_uncertainty_at_the_result(bench):
    rule = bench.new_rule("At the result", FOUR_OUTCOMES | {"uncertainty_at": "result"})
    found = line(bench, row(bench, whole(bench, lettuce()), 3850, 4500, rule))
    accepted = 4500 / (1 + 2 * LETTUCE_MEASUREMENT)
    assert found.judged.acceptance_limits.upper == pytest.approx(accepted)
    assert found.judged.decision == "pass"
    assert "takes it at the result" in notes.basis(found)


@pytest.mark.parametrize(
    "case",
    [
        "a1_lettuce_student_t",
        "a2_lead_robust_with_bias",
        "a2_lead_uncertainty_factor",
        "a3_iron_relative_range",
        "d_simplified_design",
        "collaborative_trial",
    ],
)
def test_interval_is_the_studys_own_routine_figure(bench, case):
    method = whole(bench, study(case, routine=[{"name": "one", "value": 12.5}]))
    measured = line(bench, row(bench, method, 12.5)).measured
    assert list(measured.interval) == pytest.approx(
        method.revision.result["routine"][0]["interval"]
    )
    assert measured.coverage_factor == method.revision.result["coverage_factor"]


def test_decision_uses_students_t_where_the_study_did(bench):
    method = whole(bench, study("a1_lettuce_student_t"))
    found, result = line(bench, row(bench, method, 3898, 4500)), method.revision.result
    z = (4500 - 3898) / (4500 * result["measurement"]["relative_standard_uncertainty"])
    expected = stats.t.cdf(z, result["effective_dof"])
    assert found.judged.probability_of_conformity == pytest.approx(expected)
    assert notes.coverage_of(found)[1] == "95 %"


def test_snapshot_can_be_recomputed_and_holds_none_of_the_studys_data(bench):
    add(bench, lettuce())
    rows = [row(bench, whole(bench, lettuce()), 20_000, 4500), bench.row()]
    rows.append(row(bench, whole(bench, topsoil(), "Topsoil"), 300, 450))
    submission = bench.submitted(*rows).submission
    for each in submission.content.lines:
        for part in (each.measured.calculation, each.measured.analysis, each.judged.calculation):
            assert not part or guardband.evaluate(part.document) == part.result
    text = json.dumps(submission.snapshot)
    assert not any(data in text for data in ('"targets"', '"samples"', " 5903", " 2901", " 4139"))


def test_factor_gives_an_asymmetric_interval_judged_as_lognormal(bench):
    found = line(bench, row(bench, whole(bench, topsoil()), 300, 450))
    assert found.measured.interval == pytest.approx((114.4736, 786.2071), abs=0.001)
    assert (found.text, found.measured.expanded_uncertainty) == ("300 (110 to 790)", None)
    assert found.judged.acceptance_limits.upper == pytest.approx(450 / 2.620690446)
    expected = NormalDist().cdf(math.log(450 / 300) / TOPSOIL_MEASUREMENT)
    assert found.judged.probability_of_conformity == pytest.approx(expected)
    bar = position_of(found.measured.value, found.interval, found.judged)
    assert (bar.high - bar.value) / (bar.value - bar.low) == pytest.approx(2.62, abs=0.01)


def test_interval_is_rounded_outwards_but_not_across_a_limit():
    assert interval_text(300, 2.62069) == "300 (110 to 790)"
    assert interval_text(300, 2.62069, limits=[112, 790]) == "300 (114 to 786)"
    assert interval_text(300, 90) == "300 (3.3 to 27000)"
    assert [factor_text(it) for it in (2.62069, 1.03412, 12.34)] == ["2.62", "1.034", "12.3"]


def test_certificate_of_a_factor_has_no_plus_or_minus(bench):
    given = row(bench, whole(bench, topsoil()), 300, 450)
    text = text_of(bench.issued(given, **SAMPLED_BY_US).certificate.pdf)
    for words in (
        "300 (110 to 790)",
        "uncertainty factor of 2.62, with k = 2",
        "The interval includes sampling and analysis",
        "lognormal",
        "the items tested and lots sampled",
    ):
        assert words in text
    assert not any(words in text for words in ("±", "as received", "topsoil", "a normal"))


def test_client_sampled_report_is_flagged_and_does_not_contradict_itself(bench, pages):
    report = bench.submitted(row(bench, whole(bench, lettuce()), 3898), sampled_by="client")
    assert codes(report.submission.content.lines[0]) == ["sampled_by_client"]
    page = pages(bench.manager).get(report.get_absolute_url()).text
    assert "The client took the sample" in page
    assert "holds for the lot only if" in page
    assert "the results apply to the sample as received" not in page


def test_values_that_the_study_does_not_support_are_flagged(bench):
    method = whole(bench, lettuce(detection_limit=200))
    flags = [codes(line(bench, row(bench, method, it))) for it in (1400, 1900, 2000, 12_000)]
    near, far = "near_detection_limit", "outside_study_levels"
    assert flags == [[near, far], [near], [], [far]]


@pytest.mark.parametrize("document", [lettuce(), topsoil()], ids=["relative", "factor"])
def test_value_that_cannot_have_a_relative_uncertainty_is_refused(bench, document):
    method = whole(bench, document)
    for value in (0, -5, 1e-300, 1e300):
        with pytest.raises(DocumentError) as refusal:
            bench.draft(row(bench, method, value))
        assert refusal.value.problems[0].path == "items.0.rows.0.inputs.value"


def test_api_gives_the_factor_and_the_interval(bench, api):
    client = api(bench.analyst)
    fields = {
        "name": "Soil",
        "measurand": "Lead",
        "revision": bench.approved_revision(topsoil()).pk,
    }
    method = client.post("/api/v1/methods/", fields, format="json").json()
    assert (method["per_sample_inputs"], method["includes_sampling"]) == (["value"], True)
    given = bench.given({"method": method["id"], "inputs": {"value": 300}})
    report = client.post("/api/v1/reports/", given, format="json").json()
    result = report["items"][0]["rows"][0]["result"]
    assert (result["expanded_uncertainty"], result["sampling"]) == (None, "measured")
    assert result["uncertainty_factor"] == pytest.approx(2.620690446)
    assert result["interval"] == pytest.approx([114.4736497, 786.2071337])
