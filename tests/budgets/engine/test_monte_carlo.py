import math
import threading
import tracemalloc

import numpy as np
import pytest

import guardband
from budgets.engine.budget import BudgetDocument, evaluate_with_draws
from guardband.documents import Run, parse
from guardband.evaluation import prepare
from tests import reference
from tests.budgets.engine.builders import budget, given, measurand, refusal, warnings

TRIALS = {"trials": 100_000}


def draws_of(document):
    result, draws = evaluate_with_draws(parse(BudgetDocument, document), Run())
    return result.measurands[0].monte_carlo, draws["y"]


@pytest.mark.parametrize("name", ["gum_h1_end_gauge", "correlation_dof"])
@pytest.mark.parametrize("adaptive", [False, True])
def test_result_is_identical_for_any_number_of_threads(name, adaptive):
    options = {"trials": 150_000, "adaptive": adaptive, "digits": 1}
    calculation = prepare(reference.document(f"budgets/{name}") | {"monte_carlo": options})
    assert calculation.result(Run(threads=1)) == calculation.result(Run(threads=3))


def test_another_seed_gives_other_draws():
    documents = [
        budget("y = x", given("x", 0, 1), monte_carlo=TRIALS | {"seed": s}) for s in (1, 2)
    ]
    assert len({measurand(document)["monte_carlo"]["mean"] for document in documents}) == 2


@pytest.mark.parametrize("probability", [0.3, 0.5, 0.6827, 0.95, 0.999])
def test_summary_is_that_of_the_fully_sorted_draws(probability):
    coverage = {"probability": probability}
    found, draws = draws_of(
        budget("y = sqrt(x)", given("x", 2, 1), coverage=coverage, monte_carlo=TRIALS)
    )
    y, count = np.sort(draws), len(draws)
    q = math.floor(probability * count + 0.5)
    r, narrowest = math.ceil((count - q) / 2), np.argmin(y[q:] - y[:-q])
    assert found.symmetric_interval == (y[r - 1], y[r + q - 1])
    assert found.shortest_interval == (y[narrowest], y[narrowest + q])
    assert (found.mean, found.standard_uncertainty) == pytest.approx((y.mean(), y.std(ddof=1)))
    assert found.invalid_fraction == pytest.approx(1 - count / 100_000)
    assert found.invalid_fraction == pytest.approx(0.02275, abs=0.002)  # Phi(-2)


def test_draws_are_in_the_unit_of_the_measurand():
    _, draws = draws_of(budget("y = t", given("t", 100, 1, "°C"), unit="°F", monte_carlo=TRIALS))
    assert (draws.mean(), draws.std()) == pytest.approx((212, 1.8), abs=0.03)


def test_histogram_shows_the_shape_of_a_cauchy_distribution():
    found, _ = draws_of(budget("y = x", given("x", 0, 1, dof=1), monte_carlo=TRIALS))
    edges = np.linspace(found.histogram.low, found.histogram.high, 61)
    exact = np.diff(np.arctan(edges)) / np.pi / np.diff(edges)
    assert found.histogram.densities == pytest.approx(exact, abs=0.006)
    assert max(found.histogram.densities) > 0.25


def test_equal_draws_have_no_histogram():
    found, _ = draws_of(
        budget("y = x / 3", given("x", 0.7, unit="mg"), unit="g", monte_carlo=TRIALS)
    )
    assert (found.histogram, found.standard_uncertainty) == (None, 0)
    assert found.validates_first_order


def test_fully_correlated_inputs_cancel_in_every_trial():
    correlations = [{"between": ["a", "b", "c"], "coefficient": 1}]
    inputs = [given(symbol, 1, 0.1) for symbol in "abc"]
    found, _ = draws_of(
        budget("y = a + b - 2*c", *inputs, correlations=correlations, monte_carlo=TRIALS)
    )
    assert found.standard_uncertainty < 1e-14


def test_paired_readings_give_the_interval_of_their_differences():
    a, b = [10.0, 10.6, 9.7, 10.3, 10.1], [4.1, 4.5, 3.9, 4.1, 4.3]
    document = budget(
        "y = a - b",
        {"symbol": "a", "readings": a},
        {"symbol": "b", "readings": b},
        correlations=[{"between": ["a", "b"], "from_readings": True}],
        coverage={"probability": 0.95},
        monte_carlo=TRIALS,
    )
    gaps = np.subtract(a, b)
    half = 2.776445 * gaps.std(ddof=1) / math.sqrt(5)
    found = measurand(document)
    assert found["expanded_uncertainty"] == pytest.approx(half)
    assert found["monte_carlo"]["symmetric_interval"] == pytest.approx(
        [gaps.mean() - half, gaps.mean() + half], abs=0.03 * half
    )


def test_heavy_tails_of_an_unused_input_do_not_count():
    document = budget("y = x", given("x", 0, 1), given("z", 0, 1, dof=1), monte_carlo=TRIALS)
    assert "heavy_tails" not in warnings(document)


def test_skipped_run_still_allows_a_missing_derivative():
    document = budget("y = abs(x)", given("x", 0, 1), monte_carlo={})
    result = prepare(document).result(Run(simulate=False))
    assert result["measurands"][0]["monte_carlo"] is None
    assert "not_differentiable" in reference.codes(result)


def test_progress_rises_to_one_over_points():
    seen = []
    points = [{"name": "first"}, {"name": "second"}]
    prepare(budget("y = x", given("x", 0, 1), points=points, monte_carlo=TRIALS)).result(
        Run(progress=seen.append)
    )
    assert seen == sorted(seen)
    assert 0 < seen[0] < 0.5
    assert seen[-1] == 1


def test_cancelling_leaves_no_thread_running():
    def cancel(fraction):
        raise InterruptedError

    with pytest.raises(InterruptedError):
        prepare(budget("y = x", given("x", 0, 1), monte_carlo={})).result(Run(cancel, threads=2))
    assert not any(thread.name.startswith("monte-carlo") for thread in threading.enumerate())


@pytest.mark.parametrize(("trials", "probability"), [(1e4, 0.999), (1e5, 0.9999)])
def test_ten_trials_outside_the_interval_are_just_enough(trials, probability):
    document = budget("y = x", given("x", 0, 1), monte_carlo={"trials": trials})
    guardband.evaluate(document | {"coverage": {"probability": probability}})
    assert refusal(document | {"coverage": {"factor": 4}}).path == "monte_carlo.trials"


@pytest.mark.parametrize("probability", [0.3, 0.95])
@pytest.mark.parametrize("equation", ["y = x", "y = max(x, 0)", "y = min(max(x, -1), 1)"])
def test_histogram_counts_every_draw_in_its_range(equation, probability):
    coverage = {"probability": probability}
    found, draws = draws_of(
        budget(equation, given("x", 0.1, 1), coverage=coverage, monte_carlo=TRIALS)
    )
    counts, edges = np.histogram(draws, 60, (found.histogram.low, found.histogram.high))
    assert found.histogram.densities == pytest.approx(counts / len(draws) / np.diff(edges))


def test_input_has_one_draw_wherever_it_is_used():
    document = budget("y = a - x - z", given("x", 1, 1), given("z", 2, 1), monte_carlo=TRIALS)
    document["model"].append("a = z + x")
    document["measurands"].append({"symbol": "a"})
    y, a = guardband.evaluate(document)["measurands"]
    assert y["monte_carlo"]["standard_uncertainty"] < 1e-14
    assert a["monte_carlo"]["standard_uncertainty"] == pytest.approx(math.sqrt(2), rel=0.01)


def test_model_that_holds_many_arrays_takes_little_memory():
    symbols = [f"x{index}" for index in range(150)]
    equation = f"y = ({' + '.join(symbols)}) / ({' * '.join(symbols)})"
    inputs = [given(symbol, 1, 0.001) for symbol in symbols]
    calculation = prepare(budget(equation, *inputs, monte_carlo={"trials": 70_000}))
    tracemalloc.start()
    try:
        calculation.result(Run(threads=1))
        assert tracemalloc.get_traced_memory()[1] < 25e6
    finally:
        tracemalloc.stop()


def test_adaptive_run_takes_whole_batches_of_the_trials_of_a_fixed_one():
    options = {"trials": 200_000, "digits": 1}
    document = budget("y = sqrt(x)", given("x", 2, 1), monte_carlo=options)
    _, fixed = draws_of(document)
    found, draws = draws_of(document | {"monte_carlo": options | {"adaptive": True}})
    assert found.trials in range(100_000, 200_000, 10_000)
    assert found.invalid_fraction == pytest.approx(0.02275, abs=0.002)  # Phi(-2)
    assert len(np.intersect1d(draws, fixed)) == len(draws)
