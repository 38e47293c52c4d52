"""Full propagation against the scatter of a whole analysis, repeated 20,000 times.

A standard deviation is then known to 0.5 %, and a correlation to 0.007.
"""

import numpy as np
import pytest

from guardband import evaluate
from tests import reference
from tests.gas.engine import laboratory
from tests.gas.engine.analyses import column

REPEATS = 20_000


@pytest.fixture(scope="module")
def raw():
    return laboratory.repeat(REPEATS, np.random.default_rng(6974))


@pytest.mark.parametrize("normalisation", ["mean", "run_by_run", "by_difference"])
def test_full_covariance_is_that_of_repeated_analyses(raw, normalisation):
    rng = np.random.default_rng(6976)
    result = evaluate(laboratory.document(normalisation, rng))
    x = laboratory.compositions(raw, normalisation, rng)
    u = x.std(axis=0, ddof=1)

    assert (abs(column(result, "mole_fraction") - x.mean(axis=0)) < 0.05 * u).all()
    assert column(result, "standard_uncertainty") == pytest.approx(u, rel=0.02)
    assert np.array(result["correlation"]) == pytest.approx(np.corrcoef(x.T), abs=0.035)
    assert column(result, "raw_standard_uncertainty")[1:8] == pytest.approx(
        raw[:, -1, 1:].std(axis=0, ddof=1), rel=0.02
    )
    for name, values in laboratory.properties(x, rng).items():
        found = reference.at(result, f"properties.{name}")
        assert found["value"] == pytest.approx(values.mean(), abs=0.05 * values.std())
        assert found["standard_uncertainty"] == pytest.approx(values.std(ddof=1), rel=0.02)


def test_equations_of_the_standard_miss_that_scatter(raw):
    rng = np.random.default_rng(6976)
    result = evaluate(laboratory.document("mean", rng))
    u = laboratory.compositions(raw, "mean", rng).std(axis=0, ddof=1)
    assert (u / column(result, "iso_standard_uncertainty")).max() > 1.4
