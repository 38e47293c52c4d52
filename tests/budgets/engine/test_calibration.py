import numpy as np
import pytest
from scipy import stats

from guardband import evaluate
from tests.budgets.engine.builders import refusal, warnings

X = [1, 2, 3, 4, 5]
Y = [2.1, 3.9, 6.2, 7.8, 10.1]


def line(xs=X, ys=Y, reading=None, **keys):
    points = [{"x": x, "y": y} for x, y in zip(xs, ys, strict=True)]
    samples = [] if reading is None else [{"name": "s", "readings": [reading]}]
    return {"kind": "calibration", "points": points, "samples": samples, **keys}


def test_weighted_line_and_its_band_agree_with_numpy():
    result = evaluate(line(weighting="1/x"))
    (slope, intercept), cov = np.polyfit(X, Y, 1, w=np.array(X) ** -0.5, cov=True)
    assert result["slope"]["value"] == pytest.approx(slope)
    assert result["intercept"]["standard_uncertainty"] ** 2 == pytest.approx(cov[1, 1])
    assert result["covariance"] == pytest.approx(cov[0, 1])
    leverage = 1 / result["weight_sum"] + (4 - result["mean_x"]) ** 2 / result["sxx"]
    assert result["residual_sd"] ** 2 * leverage == pytest.approx([4, 1] @ cov @ [4, 1])
    assert result["observations"][3]["fitted"] == pytest.approx(intercept + 4 * slope)
    assert result["residuals"][3] == pytest.approx(7.8 - intercept - 4 * slope)


def test_falling_line_gives_the_same_sample_as_its_mirror_image():
    [rising] = evaluate(line(reading=5))["samples"]
    [falling] = evaluate(line(ys=[-y for y in Y], reading=-5))["samples"]
    assert falling["statement"] == rising["statement"]


def test_large_common_level_costs_no_digits():
    result = evaluate(line(xs=[x + 1e9 for x in X]))
    assert result["slope"]["standard_uncertainty"] == pytest.approx(stats.linregress(X, Y).stderr)


def test_equal_replicates_give_no_test_of_fit():
    assert evaluate(line(ys=[[y] * 3 for y in Y], weighting="1/x"))["lack_of_fit"] is None


def test_sample_at_the_top_standard_is_not_extrapolated():
    assert "extrapolation" not in warnings(line(ys=[0.1, 0.2, 0.3, 0.4, 0.5], reading=0.5))


@pytest.mark.parametrize(
    ("document", "codes"),
    [
        (line(), []),
        (line(reading=5), ["low_dof"]),
        (line(reading=1, coverage={"probability": 0.95}), ["extrapolation"]),
        (line(ys=[2, 5, 4, 9, 8]), ["weak_slope"]),
        (line(ys=[0.1, 0.2, 0.3, 0.4, 0.5]), ["no_scatter"]),
        (
            line(samples=[{"name": "s", "readings": [5], "weight": 2}]),
            ["weights_ignored", "low_dof"],
        ),
    ],
)
def test_doubtful_calibration_is_warned_of(document, codes):
    assert warnings(document) == codes


@pytest.mark.parametrize(
    ("document", "path"),
    [
        (line(xs=[2] * 5), "points"),
        (line(ys=[0.1] * 5), "points"),
        (line(xs=[0.1, 0.2, 0.3], ys=[1, 2, 1]), "points"),
        (line(ys=[1, [], 3, 4, 5]), "points.1.y"),
        (line(ys=[1, True, 3, 4, 5]), "points.1.y"),
        (line(weighting="given"), "points.0.weight"),
        (line(xs=[1, 0, 3, 4, 5], weighting="1/x^2"), "points.1.x"),
        (line(reading=-1, weighting="1/x"), "samples.0.readings"),
        (line(samples=[{"name": "s", "readings": []}]), "samples.0.readings"),
        (line(samples=[{"name": "s", "readings": [3]}] * 2), "samples.1.name"),
        (line(coverage={"factor": 1e300}), "coverage.factor"),
    ],
)
def test_unusable_calibration_is_refused_at_its_fault(document, path):
    assert refusal(document).path == path
