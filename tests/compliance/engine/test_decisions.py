import math
from statistics import NormalDist

import pytest

from guardband.evaluation import prepare
from tests.compliance.engine.judging import SIMPLE, document, judge, relative, rule
from tests.reference import codes

PHI = NormalDist().cdf
BOTH = {"lower": 8, "upper": 10}


def tail(z):
    return math.erfc(z / math.sqrt(2)) / 2


@pytest.mark.parametrize(
    ("rule_type", "outcomes"),
    [
        ("guarded_acceptance", ["pass", "fail", "fail", "fail"]),
        ("guarded_rejection", ["pass", "pass", "pass", "fail"]),
        ("conditional", ["pass", "conditional_pass", "conditional_fail", "fail"]),
        ("inconclusive", ["pass", "inconclusive", "inconclusive", "fail"]),
    ],
)
def test_each_zone_has_its_outcome_and_ties_follow_the_limit(rule_type, outcomes):
    def decisions(values, **specification):
        keys = {"rule": rule(rule_type), "specification": {"upper": 10, **specification}}
        return [judge(value=value, **keys)["decision"] for value in values]

    assert decisions([9.7, 9.9, 10.1, 10.3]) == outcomes
    assert decisions([9.8, 10, 10.2]) == outcomes[:3]
    assert decisions([9.8, 10, 10.2], upper_inclusive=False) == outcomes[1:]


def test_tiny_probability_keeps_its_digits_below_a_lower_limit():
    result = judge(value=7, specification=BOTH)
    assert result["specific_risk"] == pytest.approx(tail(10), rel=1e-9, abs=0)


def test_width_is_not_scaled_by_a_lognormal_uncertainty():
    result = judge(**relative(0.3, distribution="lognormal"), rule=rule(band={"width": 0.5}))
    assert result["acceptance_limits"]["upper"] == 9.5
    assert result["guard_factor"] is result["expanded_uncertainty"] is None


def test_rejection_limit_out_of_reach_does_not_matter_when_it_is_not_needed():
    result = judge(**relative(0.5), rule=rule(uncertainty_at="result"))
    assert result["acceptance_limits"]["upper"] == 5


@pytest.mark.parametrize("band", [{"method": "rss"}, {"total_probability": 0.95}])
def test_two_sided_method_without_a_solution_passes_nothing(band):
    result = judge(standard_uncertainty=0.6, specification=BOTH, rule=rule(band=band))
    assert result["decision"] == "fail"
    assert result["acceptance_limits"] is result["rejection_limits"] is None
    assert codes(result) == ["empty_acceptance_zone"]


def test_dobbert_guard_band_at_a_ratio_of_two():
    result = judge(
        standard_uncertainty=0.25, specification=BOTH, rule=rule(band={"method": "dobbert"})
    )
    expected = 0.5 * (1.04 - math.exp(0.38 * math.log(2) - 0.54))
    assert result["guard_bands"]["upper"] == pytest.approx(expected)


def test_total_probability_of_distant_limits_is_the_one_sided_band():
    band = rule(band={"total_probability": 0.95})
    result = judge(specification={"lower": -1e30, "upper": 10}, rule=band)
    assert result["guard_bands"]["upper"] == pytest.approx(0.16448536)


def test_limits_that_meet_leave_nothing_if_one_is_exclusive():
    specification = {**BOTH, "lower_inclusive": False}
    result = judge(standard_uncertainty=0.5, specification=specification, rule=rule())
    assert (result["decision"], result["acceptance_limits"]) == ("fail", None)


@pytest.mark.parametrize(
    ("value", "rounding", "compared"),
    [
        (2.675, {"decimals": 2}, 2.68),
        (25, {"decimals": -1}, 20),
        (-25, {"decimals": -1, "mode": "half_up"}, -30),
        (0.1 + 0.7, {"decimals": 1, "mode": "truncate"}, 0.8),
        (1e100, {"decimals": 100}, 1e100),
    ],
)
def test_value_is_rounded_in_decimal(value, rounding, compared):
    assert judge(value=value, rule={**SIMPLE, "rounding": rounding})["compared_value"] == compared


def test_mean_that_is_a_tie_on_paper_is_rounded_as_one():
    rounded = {**SIMPLE, "rounding": {"decimals": 1}}
    assert judge(value=None, readings=[-10.0, 10.3], rule=rounded)["compared_value"] == 0.2


def test_rounded_acceptance_limit_stops_at_the_specification():
    rounded = rule(band={"width": 0.01}, rounding={"decimals": 0, "limits": True})
    result = judge(value=10, specification={"upper": 9.6}, rule=rounded)
    assert (result["decision"], result["acceptance_limits"]["upper"]) == ("fail", 9.6)


def test_zone_that_holds_no_rounded_value_is_warned_of():
    rounded = rule(rounding={"decimals": 0})
    result = judge(value=9.5, specification={"lower": 9, "upper": 10}, rule=rounded)
    assert "empty_acceptance_zone" in codes(result)


@pytest.mark.parametrize(
    ("readings", "reported"), [([9, 8.3, 9.6], 8.3), ([9, 20, 30, 7], 30), ([9.01, 9.02], 9.02)]
)
def test_worst_reading_is_the_least_likely_to_conform(readings, reported):
    each = rule(replicates="each")
    assert judge(value=None, readings=readings, specification=BOTH, rule=each)["value"] == reported


def test_many_readings_are_averaged_in_a_job():
    many = document(value=None, readings=[9.0, 9.5] * 100_000)
    calculation = prepare(many)
    assert calculation.document.is_heavy()
    assert calculation.result()["value"] == 9.25


@pytest.mark.parametrize(
    ("bound", "specification", "rounding", "decision"),
    [
        (10, {"upper": 10, "upper_inclusive": False}, None, "pass"),
        (9, BOTH, None, "no_decision"),
        (11, BOTH, None, "no_decision"),
        (8, {"lower": 8}, {"decimals": 0}, "no_decision"),
        (10.5, {"upper": 10}, {"decimals": 0, "mode": "half_up"}, "pass"),
    ],
)
def test_less_than_is_decided_only_when_certain(bound, specification, rounding, decision):
    keys = {"specification": specification, "rule": {**SIMPLE, "rounding": rounding}}
    assert judge(value=None, less_than=bound, **keys)["decision"] == decision


def test_possible_range_changes_only_the_probability():
    result = judge(value=9.9, possible_range={"lower": 9.8, "upper": 10.1})
    assert result["specific_risk"] == pytest.approx((PHI(2) - PHI(1)) / (PHI(2) - PHI(-1)))
    assert result["acceptance_limits"]["upper"] == 10


def test_possible_range_holds_where_its_area_underflows():
    # Far out, the normal tail falls as exp(-z²/2)/z.
    result = judge(value=-5, specification={"upper": 0.002}, possible_range={"lower": 0})
    expected = math.exp((50**2 - 50.02**2) / 2) * 50 / 50.02
    assert result["specific_risk"] == pytest.approx(expected, rel=1e-5)


def test_uncertainty_cap_allows_equality_and_gives_no_decision_without_a_value():
    assert judge(rule={**SIMPLE, "maximum_standard_uncertainty": 0.1})["decision"] == "pass"
    result = judge(value=None, rule={**SIMPLE, "maximum_standard_uncertainty": 0.09})
    assert (result["decision"], codes(result)) == (None, ["uncertainty_too_large"])


def test_limit_exactly_one_expanded_uncertainty_away_is_not_within_it():
    assert codes(judge(value=9.8)) == []


def test_second_stage_inherits_the_rule_and_keeps_only_its_own_warnings():
    second = {"value": 9.9, "standard_uncertainty": 0.01}
    result = judge(value=10, dof=3, unit="g", rule=rule("inconclusive"), second_stage=second)
    assert (result["decision"], result["stage"], result["unit"]) == ("pass", 2, "g")
    assert result["specific_risk"] == pytest.approx(tail(10), rel=1e-9, abs=0)
    assert (codes(result), codes(result["first_stage"])) == ([], ["on_limit"])
