"""Results of a budget with a duplicates study's sampling added.

For a reading of 10 µg/L, the bench's budget alone gives u = 0.5.
"""

import math

import pytest
from scipy import stats

from guardband.errors import DocumentError
from tests.compliance.bench import budget
from tests.compliance.sampling import (
    LETTUCE_SAMPLING,
    TOPSOIL_SAMPLING,
    add,
    codes,
    lettuce,
    line,
    pairs,
    study,
    topsoil,
)


def measured_by(bench, document, sampling, reading=10):
    method = add(bench, sampling, bench.new_method("Other", document))
    limit = bench.new_limit("Far off", upper=500, unit="µg/L")
    return line(bench, bench.row(reading, method=method.pk, limit=limit.pk))


def two_targets(gap):
    """Analyses differ by 2, so MSa = 2 with 4 dof; MSs = gap² with 2 dof; the mean is 20."""
    low, high = 20 - gap / 2, 20 + gap / 2
    samples = [[low - 1, low + 1], [high - 1, high + 1]]
    return pairs(samples, samples)


def test_only_the_sampling_part_is_added(bench):
    add(bench, lettuce())
    found = line(bench, bench.row(10))
    expanded = 2 * math.hypot(0.5, 10 * LETTUCE_SAMPLING)
    assert found.measured.expanded_uncertainty == pytest.approx(expanded)
    assert found.judged.acceptance_limits.upper == pytest.approx(10 - expanded)
    assert (found.text, found.pin.sampling) == ("10.0 ± 1.8", "added")
    assert "study_levels_unchecked" in codes(found)


def test_vitamin_a_combines_to_the_guides_74_percent(bench):
    document = budget()
    document["inputs"][0]["components"] = []
    document["inputs"][1]["components"][0]["standard_uncertainty"] = 0.3668
    found = measured_by(bench, document, study("a4_vitamin_a_40g"), 100)
    assert found.measured.expanded_uncertainty == pytest.approx(74.025, abs=0.005)


@pytest.mark.parametrize("gap", [4, 1.6], ids=["well known", "under one degree of freedom"])
def test_coverage_probability_uses_welch_satterthwaite(bench, gap):
    document = budget() | {"coverage": {"probability": 0.95}}
    document["inputs"][0]["components"][0]["dof"] = 5
    measured = measured_by(bench, document, two_targets(gap)).measured
    # vs = MSs/2 - MSa/2, and a result of half the mean has a quarter of that variance.
    between, within = gap**2 / 2 / 4, 1 / 4
    variance = 0.25 + between - within
    dof = variance**2 / (0.3**4 / 5 + between**2 / 2 + within**2 / 4)
    assert measured.dof == pytest.approx(dof)
    expected = stats.t.ppf(0.975, math.floor(dof)) * math.sqrt(variance)
    assert measured.expanded_uncertainty == pytest.approx(expected)


def test_fixed_factor_with_few_degrees_of_freedom_states_its_true_coverage(bench):
    found = measured_by(bench, budget(), two_targets(4))
    assert codes(found) == ["low_dof"]
    assert found.measured.coverage_probability == pytest.approx(
        1 - 2 * stats.t.sf(2, found.measured.dof)
    )


def test_sampling_is_added_on_top_of_the_capability_and_rounded_as_the_budget_says(bench):
    document = budget() | {"rounding": {"digits": 1, "mode": "up"}}
    document["measurands"][0]["cmc"] = {"constant": 3}
    found = measured_by(bench, document, lettuce())
    expected = 2 * math.hypot(1.5, 10 * LETTUCE_SAMPLING)
    assert found.measured.expanded_uncertainty == pytest.approx(expected)
    assert found.text == found.measured.text == "10 ± 4"
    assert codes(found).count("below_cmc") == 1


def test_logarithmic_study_is_combined_on_its_own_scale(bench):
    add(bench, topsoil())
    found, size = line(bench, bench.row(5)), math.hypot(TOPSOIL_SAMPLING, math.hypot(0.3, 0.2) / 5)
    assert found.measured.uncertainty_factor == pytest.approx(math.exp(2 * size))
    assert found.text == "5.0 (1.9 to 13.2)"
    expected = stats.t.cdf(math.log(10 / 5) / size, found.measured.dof)
    assert found.judged.probability_of_conformity == pytest.approx(expected)


def test_factor_is_flagged_and_then_refused_towards_zero(bench):
    add(bench, topsoil())
    assert "lognormal_approximation" in codes(line(bench, bench.row(1)))
    for reading, words in ((0.5, "too close to zero"), (-1, "above zero")):
        with pytest.raises(DocumentError, match=words):
            bench.draft(bench.row(reading))


def test_result_at_or_below_zero_keeps_the_budgets_absolute_uncertainty(bench):
    add(bench, two_targets(4))
    found = line(bench, bench.row(0))
    assert found.measured.expanded_uncertainty == pytest.approx(0.6)
    assert codes(found) == ["outside_study_levels"]


def test_study_that_found_no_sampling_adds_nothing_and_says_so(bench):
    found = measured_by(bench, budget(), two_targets(1))
    assert (found.text, codes(found)) == ("10.0 ± 1.0", ["no_sampling_found"])
