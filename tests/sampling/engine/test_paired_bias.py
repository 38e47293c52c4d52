import numpy as np
import pytest
from scipy import stats

from guardband import evaluate
from tests.reference import codes

KEYS = ("reference", "value", "reference_standard_uncertainty", "standard_uncertainty")


def compared(*columns):
    rows = np.column_stack(columns).astype(float).tolist()
    pairs = [{"name": "P", **dict(zip(KEYS, row, strict=False))} for row in rows]
    return evaluate({"kind": "paired_bias", "pairs": pairs})


@pytest.mark.parametrize("slope", [-3, 0.001, 1.1, 500])
def test_without_uncertainties_the_line_is_the_major_axis(slope):
    random = np.random.default_rng(1)
    x = random.uniform(0, 100, 20)
    y = slope * (x + random.normal(0, 5, 20))
    result = compared(x, y)
    across, up = np.linalg.eigh(np.cov(x, y)).eigenvectors[:, 1]
    assert result["line"]["slope"] == pytest.approx(up / across, rel=1e-9)
    assert result["p_value"] == pytest.approx(stats.ttest_rel(y, x).pvalue)
    assert "few_pairs" in codes(result)


def test_exact_references_give_weighted_least_squares():
    x, y, uy = [1, 5, 9, 20], [1.2, 4.7, 9.9, 21], np.array([0.1, 0.3, 0.5, 1])
    (slope, intercept), covariance = np.polyfit(x, y, 1, w=1 / uy, cov="unscaled")
    line = compared(x, y, [0] * 4, uy)["line"]
    assert (line["slope"], line["intercept"]) == pytest.approx((slope, intercept))
    found = line["slope_standard_uncertainty"], line["intercept_standard_uncertainty"]
    assert found == pytest.approx(np.sqrt(np.diag(covariance)))


@pytest.mark.parametrize("seed", range(12))
def test_lowest_of_several_minima_is_found(seed):
    random = np.random.default_rng(seed)
    x, y = random.normal(size=(2, 6))
    ux, uy = 10 ** random.uniform(-2, 1, (2, 6))

    def misfit(slopes):
        weights = 1 / (uy**2 + slopes[:, None] ** 2 * ux**2)
        rests = y - slopes[:, None] * x
        rests -= np.average(rests, axis=1, weights=weights, keepdims=True)
        return np.sum(weights * rests**2, axis=1)

    found = misfit(np.array([compared(x, y, ux, uy)["line"]["slope"]]))
    assert found <= misfit(np.tan(np.linspace(-1.57, 1.57, 10_001))).min() * (1 + 1e-12)


@pytest.mark.parametrize(("offset", "significant"), [(0, False), (0.1, True)])
def test_constant_difference_has_no_t_and_no_proportional_bias(offset, significant):
    x = np.array([1, 2.3, 7, 19.9])
    result = compared(x, x + offset)
    assert (result["t"], result["p_value"], result["significant"]) == (None, None, significant)
    assert "proportional_bias" not in codes(result)


@pytest.mark.parametrize(
    ("x", "y"), [([1, 2, 3], [0, 9, 0]), ([0, 1, 0, 1], [0, 0, 1, 1])], ids=["vertical", "square"]
)
def test_unrelated_results_have_no_line(x, y):
    result = compared(x, y)
    assert result["line"] is None
    assert "no_line" in codes(result)


def test_equal_results_lie_on_a_level_line():
    line = compared([1, 2, 3], [5, 5, 5])["line"]
    assert (line["slope"], line["intercept"]) == (0, 5)


def test_points_exactly_on_a_line_show_no_binary_noise():
    result = compared([1, 2, 3], [1.1, 2.2, 3.3])
    assert "a slope of 1.1 and an intercept of 0." in result["statement"]
    assert result["line"]["slope_standard_uncertainty"] == 0
