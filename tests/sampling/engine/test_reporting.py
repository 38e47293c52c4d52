import math

import pytest

from tests.reference import at, codes
from tests.sampling.engine import naive
from tests.sampling.engine.studies import LETTUCE, SINGLE_ANALYSES, mapped, study

# The lettuce data's mean and mean squares, from example A1 of the Eurachem sampling guide.
MEAN, MS_T, MS_S, MS_A = 4345.5625, 12577112.88 / 7, 4471511 / 8, 351320 / 16
VT, VS, VA = (MS_T - MS_S) / 4, (MS_S - MS_A) / 2, MS_A
SINGLE_MEAN = 4350.125
SINGLE_VARIANCE = sum((a - b) ** 2 for (a,), (b,) in SINGLE_ANALYSES) / 16
BIAS = {"relative": -0.03, "relative_standard_uncertainty": 0.04}


def variance(result, name):
    return result[name]["standard_uncertainty"] ** 2


def laboratory(relative):
    return {"relative_standard_uncertainty": relative}


def test_robust_statement_gives_size_factor_method_and_biases():
    assert study(method="robust", unit="mg/kg")["statement"] == (
        "The expanded uncertainty of measurement, from sampling and analysis, is 16.4 % of the "
        "result (k = 2.00), which gives (4410 ± 720) mg/kg at the study's mean. It was estimated "
        "by robust ANOVA from duplicate samples of 8 targets. Analytical bias is not included. "
        "Sampling bias is not included."
    )


def test_log_statement_gives_the_factor():
    _, (va, vs, _) = naive.classical(mapped(math.log))
    factor = math.exp(2 * math.sqrt(va + vs))
    assert f"divided by {factor:.3f} " in study(method="log")["statement"]


def test_statement_says_which_biases_are_covered():
    result = study(bias=BIAS, groups="samplers")
    assert "Analytical bias is included. Sampling bias is included" in result["statement"]
    assert result["includes_analytical_bias"]
    assert result["includes_sampling_bias"]


def test_larger_laboratory_figure_replaces_analysis():
    result = study(laboratory=laboratory(0.1))
    assert variance(result, "analysis") == pytest.approx((0.1 * MEAN) ** 2)
    assert variance(result, "measurement") == pytest.approx(VS + (0.1 * MEAN) ** 2)


def test_bias_goes_to_measurement_in_a_simplified_design():
    result = study(SINGLE_ANALYSES, bias=BIAS)
    assert (result["sampling"], result["analysis"]) == (None, None)
    assert variance(result, "measurement") == pytest.approx(
        SINGLE_VARIANCE + (0.05 * SINGLE_MEAN) ** 2
    )


def test_bias_is_added_in_ln_units_to_the_log_method():
    added = variance(study(method="log", bias=BIAS), "analysis")
    assert added == pytest.approx(naive.classical(mapped(math.log))[1][0] + 0.05**2)


def test_laboratory_figure_over_the_whole_scatter_leaves_no_sampling():
    result = study(SINGLE_ANALYSES, laboratory=laboratory(0.15))
    assert variance(result, "sampling") == 0
    assert variance(result, "measurement") == pytest.approx((0.15 * SINGLE_MEAN) ** 2)
    assert "negative_variance" in codes(result)


def test_simplified_trial_of_samplers_reports_the_total():
    result = study(SINGLE_ANALYSES, groups="samplers")
    assert variance(result, "measurement") == pytest.approx(603.8005672**2 + SINGLE_VARIANCE)


@pytest.mark.parametrize(
    ("keys", "rows", "dof"),
    [
        ({}, LETTUCE, VS**2 / ((MS_S / 2) ** 2 / 8 + (MS_A / 2) ** 2 / 16)),
        (
            {"groups": "samplers"},
            LETTUCE,
            (VT + VS) ** 2 / ((MS_T / 4) ** 2 / 7 + (MS_S / 4) ** 2 / 8 + (MS_A / 2) ** 2 / 16),
        ),
        (
            {"method": "robust"},
            LETTUCE,
            0.72
            * 319.04834**4
            / ((319.04834**2 + 167.94308**2 / 2) ** 2 / 8 + (167.94308**2 / 2) ** 2 / 16),
        ),
        (
            {"laboratory": laboratory(0.04)},
            SINGLE_ANALYSES,
            8 * (1 - (0.04 * SINGLE_MEAN) ** 2 / SINGLE_VARIANCE) ** 2,
        ),
    ],
)
def test_sampling_has_its_own_degrees_of_freedom(keys, rows, dof):
    assert study(rows, **keys)["sampling"]["effective_dof"] == pytest.approx(dof)


def test_averaging_samples_does_not_reduce_the_laboratorys_excess():
    routine = [{"name": "R", "value": -500, "samples": 4}]
    result = study(laboratory=laboratory(0.1), routine=routine)
    expanded = 500 * 2 * math.sqrt(VS + (0.1 * MEAN) ** 2 - 0.75 * (VS + VA)) / MEAN
    assert at(result, "routine.R.interval") == pytest.approx([-500 - expanded, -500 + expanded])


def test_negative_mean_has_a_positive_relative_uncertainty():
    relative = at(study(mapped(lambda x: -x)), "measurement.relative_standard_uncertainty")
    assert relative == pytest.approx(math.sqrt(VS + VA) / MEAN)


def test_equal_to_the_limit_is_fit():
    # The mean is 10 and the measurement's standard deviation 1.
    rows = [[[x - 1], [x], [x + 1]] for x in (8, 10, 12)]
    limits = {"max_relative_expanded_uncertainty": 0.2, "max_variance_share": 3 / 14}
    fitness = study(rows, fitness=limits)["fitness"]
    assert (fitness["fit_by_limit"], fitness["fit_by_share"]) == (True, True)


@pytest.mark.parametrize(("limit", "fit"), [(0.24, False), (0.27, True)])
def test_log_method_is_judged_by_its_factor_less_one(limit, fit):
    _, (va, vs, _) = naive.classical(mapped(math.log))
    assert 2 * math.sqrt(va + vs) < 0.24 < math.expm1(2 * math.sqrt(va + vs)) < 0.27
    result = study(method="log", fitness={"max_relative_expanded_uncertainty": limit})
    assert result["fitness"]["fit_by_limit"] is fit


@pytest.mark.parametrize(("value", "warned"), [(99, True), (100, False)])
def test_routine_value_near_the_detection_limit_is_warned_of(value, warned):
    result = study(detection_limit=10, routine=[{"name": "R", "value": value}])
    assert ("near_detection_limit" in codes(result)) is warned


def test_targets_with_one_sample_do_not_count_towards_eight():
    assert "few_targets" in codes(study([*LETTUCE[:7], LETTUCE[7][:1]]))


def test_collapse_is_warned_of_only_when_robust_is_reported():
    rows = [[[x, x], [x + 1, x + 1]] for x in range(10, 17)] + [[[12, 13], [14, 14]]]
    assert "robust_collapse" in codes(study(rows, method="robust"))
    assert "robust_collapse" not in codes(study(rows))


def test_robust_scale_that_is_still_falling_is_warned_of():
    # With 28 of 81 pairs unequal, a round multiplies the variance by 28/81 × 2.25/0.7785 = 0.9991.
    samples = [[x, x + (x < 28)] for x in range(81)]
    rows = [samples[index : index + 3] for index in range(0, 81, 3)]
    assert "robust_unsettled" in codes(study(rows, method="robust"))
