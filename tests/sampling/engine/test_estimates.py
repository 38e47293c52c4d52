import math
from functools import partial

import numpy as np
import pytest
from scipy import stats

from guardband.documents import Run
from guardband.evaluation import prepare
from tests.reference import at, codes
from tests.sampling.engine import naive
from tests.sampling.engine.studies import (
    LETTUCE,
    SINGLE_ANALYSES,
    duplicates,
    mapped,
    ragged,
    simulated,
    study,
    variances,
)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(
    ("method", "by_loops", "most"),
    [
        ("classical", naive.classical, 4),
        ("robust", naive.robust, 4),
        ("range", naive.ranges, 2),
        ("relative_range", partial(naive.ranges, relative=True), 2),
    ],
)
def test_irregular_design_agrees_with_plain_loops(method, by_loops, most, seed):
    rows = ragged(seed, most)
    mean, expected = by_loops(rows)
    estimate = at(study(rows), f"estimates.{method}")
    assert estimate["mean"] == pytest.approx(mean, rel=1e-10)
    assert variances(estimate) == pytest.approx([max(v, 0) for v in expected], rel=1e-7)


def test_log_method_is_anova_of_logarithms():
    rows = ragged(5)
    mean, expected = naive.classical(mapped(math.log, rows))
    estimate = at(study(rows), "estimates.log")
    assert estimate["mean"] == pytest.approx(math.exp(mean))
    assert variances(estimate) == pytest.approx(expected)


def test_large_irregular_study_recovers_the_true_variances():
    counts = [[2, 2], [2, 1], [1, 1], [2]] * 2500
    result = study(simulated(np.random.default_rng(1), counts))
    for method in ("classical", "robust", "range"):
        assert variances(at(result, f"estimates.{method}")) == pytest.approx([1, 4, 9], rel=0.07)


def test_intervals_cover_the_truth_about_as_often_as_they_claim():
    truth = {"analysis": 1, "sampling": 4, "between_target": 9, "measurement": 5, "total": 14}
    random, trials = np.random.default_rng(2), 160
    results = [study(simulated(random, [[2, 2]] * 10), confidence=0.9) for _ in range(trials)]
    for method in ("classical", "robust"):
        for name, variance in truth.items():
            limits = [at(result, f"estimates.{method}.{name}.interval") for result in results]
            covered = sum(low**2 <= variance <= high**2 for low, high in limits)
            assert 0.83 < covered / trials < 0.98, (method, name)


def test_intervals_of_three_samples_analysed_four_times():
    result = study(simulated(np.random.default_rng(3), [[4, 4, 4]] * 9))
    ms_t, ms_s, ms_a = (row["mean_square"] for row in result["anova"].values())
    p = np.array([0.975, 0.025])
    x_t, x_s, x_a = (stats.chi2.ppf(p, dof) / dof for dof in (8, 18, 81))
    terms = [(ms_t / 12, x_t), (ms_s * 2 / 12, x_s), (ms_a * 3 / 4, x_a)]
    width = np.sqrt(sum((term * (1 / x - 1)) ** 2 for term, x in terms))
    expected = {
        "analysis": ms_a / x_a,
        "sampling": (ms_s - ms_a * stats.f.ppf(p, 18, 81)) / (4 * x_s),
        "between_target": (ms_t - ms_s * stats.f.ppf(p, 8, 18)) / (12 * x_t),
        "total": sum(term for term, _ in terms) + [-1, 1] * width,
    }
    assert result["design"] == "balanced"
    for name, limits in expected.items():
        assert at(result, f"estimates.classical.{name}.interval") == pytest.approx(np.sqrt(limits))


@pytest.mark.parametrize(
    ("rows", "methods"),
    [
        (LETTUCE, ["classical", "robust", "range", "relative_range", "log"]),
        (mapped(lambda x: -x), ["classical", "robust", "range", "relative_range"]),
        (mapped(lambda x: x - 4000), ["classical", "robust", "range"]),
        ([[[1, 2, 3], [4]], [[5], [7]]], ["classical", "robust", "log"]),
    ],
)
def test_every_method_that_the_data_allow_is_shown(rows, methods):
    assert [estimate["name"] for estimate in study(rows)["estimates"]] == methods


def test_blanks_and_empty_rows_are_dropped_and_not_counted():
    padded = [[], [[None]], *([[], *([None, *sample] for sample in row)] for row in LETTUCE)]
    result = study(padded)
    assert result["estimates"] == study()["estimates"]
    assert result["design"] == "balanced"
    assert result["counts"] == {"targets": 8, "duplicated_targets": 8, "samples": 16, "results": 32}


def test_simplified_design_has_no_mean_square_for_analysis():
    row = study(SINGLE_ANALYSES)["anova"]["analysis"]
    assert row == {"sum_of_squares": 0, "dof": 0, "mean_square": None}


def test_large_common_level_costs_no_digits():
    for method in ("classical", "robust", "range"):
        shifted = at(study(mapped(lambda x: x + 1e15)), f"estimates.{method}")
        assert variances(shifted) == pytest.approx(
            variances(at(study(), f"estimates.{method}")), rel=1e-9
        )


def test_equal_results_give_exactly_zero_and_a_warning():
    result = study([[[0.1] * 3] * 3] * 8, coverage={"probability": 0.95})
    assert all(variances(estimate) == [0, 0, 0] for estimate in result["estimates"])
    assert result["effective_dof"] is None
    assert result["coverage_factor"] == pytest.approx(1.959964)
    assert result["fitness"]["fit_by_share"] is None
    assert codes(result) == ["no_scatter"]


def test_mean_of_zero_has_no_relative_uncertainty():
    result = study([[[0.1], [0.2]], [[-0.7], [0.4]]], unit="mV")
    assert result["mean"] == 0
    assert result["measurement"]["relative_expanded_uncertainty"] is None
    assert "is 1.10 mV (k = 2.00)" in result["statement"]


def test_outliers_are_placed_as_in_the_document_with_blanks_counted():
    rows = [[[100 + t + s + a for a in (-1, 0, 1)] for s in (-2, 0, 2)] for t in range(8)]
    rows[1] = [[None], rows[1][0], [None, *rows[1][1][:2], 160.0], rows[1][2]]
    rows[3][2] = [x + 40 for x in rows[3][2]]
    rows[5] = mapped(lambda x: x + 90, [rows[5]])[0]
    result = study([[], *rows])
    keys = ("target", "level", "sample", "analysis")
    assert [tuple(value[key] for key in keys) for value in result["outlying_values"]] == [
        ("T2", "result", 2, 3),
        ("T4", "sample", 2, None),
        ("T6", "target", None, None),
    ]
    assert result["outlying_values"][0]["value"] == 160
    assert result["outliers"] == ["T2", "T4", "T6"]


def test_progress_rises_to_one():
    fractions = []
    prepare(duplicates()).result(Run(progress=fractions.append))
    assert fractions == sorted(fractions)
    assert (fractions[0], fractions[-1]) == (0, 1)


def test_only_a_large_study_is_heavy():
    assert not prepare(duplicates()).document.is_heavy()
    assert prepare(duplicates(LETTUCE * 1250)).document.is_heavy()
