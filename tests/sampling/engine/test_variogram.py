from fractions import Fraction

import numpy as np
import pytest

from guardband import evaluate, limits
from sampling.engine.variogram.lags import squared_differences
from tests.reference import codes


def variogram(values, **keys):
    return evaluate({"kind": "variogram", "values": values, **keys})


@pytest.mark.parametrize(("count", "level"), [(4, 10), (5, -10), (29, 1e12), (43, 10)])
def test_agrees_with_exact_arithmetic(count, level):
    random = np.random.default_rng(count)
    values, masses = random.normal(level, 1, count).tolist(), random.uniform(1, 3, count).tolist()
    exact = [(Fraction(a), Fraction(m)) for a, m in zip(values, masses, strict=True)]
    total = sum(m for _, m in exact)
    mean = sum(a * m for a, m in exact) / total
    h = [(a / mean - 1) * m * count / total for a, m in exact]
    expected = [
        float(sum((h[i + j] - h[i]) ** 2 for i in range(count - j)) / (2 * (count - j)))
        for j in range(1, count // 2 + 1)
    ]
    result = variogram(values, masses=masses)
    assert [lag["variance"] for lag in result["lags"]] == pytest.approx(expected, rel=1e-12, abs=0)
    assert ("few_points" in codes(result)) is (count < 30)


def test_longest_series_keeps_the_digits_of_its_smallest_variances():
    count = limits.TABLE_ROWS
    noise = np.random.default_rng(1).normal(0, 1e-10, count)
    series = np.resize([0.49951, -0.49951], count) + noise
    sums = squared_differences(series)
    for lag in (1, 2, 4, 777, 5000, count // 2):
        direct = np.sum((series[lag:] - series[:-lag]) ** 2)
        assert sums[lag - 1] == pytest.approx(direct, rel=1e-12, abs=0)


def test_series_that_repeats_has_exactly_no_variance_at_its_period():
    lags = variogram([1.1, 2.7, 0.3] * 20)["lags"]
    assert [lag["lag"] for lag in lags if lag["variance"] == 0] == list(range(3, 31, 3))


def test_constant_series_has_no_variance():
    result = variogram([0.1] * 7, masses=[1.1, 2, 3, 4, 5, 6, 7])
    assert result["relative_standard_deviation"] == 0
    assert all(lag["variance"] == 0 for lag in result["lags"])
