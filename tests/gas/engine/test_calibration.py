import numpy as np
import pytest
from scipy.optimize import least_squares

from guardband import evaluate
from tests.gas.engine.analyses import case, column, edited, points, refusal
from tests.reference import codes

pytestmark = pytest.mark.filterwarnings("error")


def calibration(values=(1, 2, 3, 4, 5), responses=(100, 201, 299, 400, 500), **changes):
    gases = points(values, responses, u_value=0.01)
    return {"kind": "gas_calibration", "points": gases} | changes


def samples(*responses, u=0):
    return [{"name": f"at {y}", "response": y, "response_uncertainty": u} for y in responses]


def solved_for_everything(x, ux, y, uy, order):
    """The values at y with their covariance, and S, by SciPy over coefficients and responses."""
    t, ut = (y - y.mean()) / y.std(), uy / y.std()

    def deviations(unknowns):
        b, shifts = np.split(unknowns, [order + 1])
        return np.append((np.polyval(b * ux[0], t + shifts * ut) - x) / ux, shifts)

    start = np.append(np.polyfit(t, x / ux[0], order), np.zeros(len(x)))
    found = least_squares(deviations, start, jac="cs", ftol=1e-15, xtol=1e-15, gtol=1e-15)
    basis = np.vander(t, order + 1) * ux[0]
    root = basis @ np.linalg.pinv(found.jac)[: order + 1]
    return basis @ found.x[: order + 1], root @ root.T, 2 * found.cost


@pytest.mark.parametrize("order", [1, 2, 3])
@pytest.mark.parametrize(
    ("low", "high", "sign"),
    [(0.1, 1, 1), (1e6, 2e7, 1), (1e3, 1e4, -1), (0.99e7, 1e7, 1)],
    ids=["small", "large", "falling", "narrow"],
)
def test_fit_agrees_with_a_general_solver(order, low, high, sign):
    rng = np.random.default_rng(order)
    along = np.linspace(0, 1, 8)
    ux, uy = rng.uniform(1e-3, 5e-3, 8), (high - low) * rng.uniform(1e-3, 5e-3, 8)
    x = rng.normal(2 + sign * (along + 0.03 * along**3), ux)
    y = rng.normal(low + (high - low) * along, uy)
    document = calibration(x.tolist(), y.tolist(), order=order, samples=samples(*y.tolist()))
    for point, u_value, u_response in zip(document["points"], ux, uy, strict=True):
        point |= {"standard_uncertainty": u_value, "response_uncertainty": u_response}

    result = evaluate(document)

    values, covariance, residual_sum = solved_for_everything(x, ux, y, uy, order)
    assert column(result, "value", of="samples") == pytest.approx(values, abs=1e-8)
    assert column(result, "fitted_value", of="points") == pytest.approx(values, abs=1e-8)
    assert np.array(result["sample_covariance"]) == pytest.approx(covariance, abs=1e-11)
    assert result["residual_sum"] == pytest.approx(residual_sum, rel=1e-9)


@pytest.mark.parametrize("size", [1e-25, 1e25])
@pytest.mark.parametrize("method", ["generalised_least_squares", "straight_line"])
def test_unit_of_the_response_changes_nothing(method, size):
    document = calibration(method=method, samples=samples(250, u=2))
    [before] = evaluate(document)["samples"]
    for entry in (*document["points"], *document["samples"]):
        entry["response"] *= size
        entry["response_uncertainty"] *= size
    [after] = evaluate(document)["samples"]
    for key in ("value", "standard_uncertainty"):
        assert after[key] == pytest.approx(before[key], rel=1e-10)


def test_nearly_exact_blank_forces_the_line_through_the_origin():
    document = calibration((0, 1, 2, 3), (0, 100, 200, 300), order=1, samples=samples(0, 100))
    document["points"][0] |= {"standard_uncertainty": 1e-14, "response_uncertainty": 1e-14}
    # Through the origin, u(b1)² = 1/sum(y²/u²), and here u² = 0.01² + (1/100)².
    wanted = [1e-14, 100 * np.sqrt(2e-4 / 140_000)]
    found = column(evaluate(document), "standard_uncertainty", of="samples")
    assert found == pytest.approx(wanted, rel=1e-3, abs=0)


def test_straight_line_gives_its_residuals():
    # y = 101 + 100 (x - 1), with the middle response 2 above it and the others 1 below.
    result = evaluate(calibration((1, 2, 3), (100, 203, 300), method="straight_line"))
    assert column(result, "residual", of="points") == pytest.approx([-0.01, 0.02, -0.01])
    weighted = column(result, "weighted_residual", of="points")
    assert weighted == pytest.approx(np.array([-1, 2, -1]) / np.sqrt(2))
    assert result["statement"] == "An unweighted straight line through 3 reference gases."


def test_exact_straight_line_has_no_uncertainty_and_no_weighted_residuals():
    gases = points((1, 2, 3), (8, 16, 24), u_value=0, u_response=0)
    result = evaluate(calibration(points=gases, method="straight_line", samples=samples(12)))
    assert result["samples"][0]["statement"] == "at 12 = (1.5 ± 0), k = 2.00"
    assert column(result, "weighted_residual", of="points") == [None] * 3


def test_automatic_order_skips_what_the_responses_cannot_fix():
    result = evaluate(calibration((1, 1, 1, 2, 2), (100, 100, 100, 200, 200)))
    assert column(result, "order", of="candidates") == [1]


def test_without_an_acceptable_order_the_best_is_taken():
    result = evaluate(calibration(responses=(100, 190, 310, 380, 430)))
    fits = column(result, "goodness_of_fit", of="candidates")
    assert min(fits) == result["goodness_of_fit"] > 2
    assert (result["order"], result["acceptable"]) == (2, False)
    assert "not acceptable" in result["statement"]


@pytest.mark.parametrize(
    ("document", "wanted"),
    [
        (calibration(samples=samples(100, 500)), []),
        (calibration(samples=samples(99)), ["extrapolation"]),
        (calibration(order=3), ["few_points"]),
        (calibration((0, 3, 4, 3, 0), order=2), ["not_monotonic"]),
        # x = t³ - 3t rises at both ends, and falls between them.
        (calibration((-18, -2, 2, 0, -2, 2, 18), range(0, 7000, 1000), order=3), ["not_monotonic"]),
    ],
)
def test_warnings(document, wanted):
    assert codes(evaluate(document)) == wanted


def test_probability_is_that_of_the_normal_distribution():
    result = evaluate(case("calibration_iso6143_example_1", coverage={"probability": 0.95}))
    assert result["coverage_factor"] == pytest.approx(1.959964)
    assert result["coverage_probability"] == 0.95


RUNS_ONLY = {"points.1.response": None, "points.1.response_uncertainty": None}


@pytest.mark.parametrize(
    ("changes", "path", "words"),
    [
        ({"order": True}, "order", "must be"),
        ({"order": 2, "method": "straight_line"}, "order", "always a straight line"),
        ({"points": points((1, 2), (1, 2))}, "points", "At least 3"),
        ({"points": points((1, 1, 1), (1, 2, 3))}, "points", "same content"),
        ({"points": points((1, 2, 3), (5, 5, 5))}, "points", "2 different responses"),
        ({"points": points(range(101), range(101))}, "points", "limit of 100"),
        (
            {"points": points((0.1, 0.2, 0.3), (7, 9, 7)), "method": "straight_line"},
            "points",
            "no slope",
        ),
        (
            {"points": points((1, 1, 2, 2), (100, 100 + 1e-7, 200, 200)), "order": 2},
            "points",
            "do not fix a curve",
        ),
        ({"points.1.standard_uncertainty": 0}, "points.1.standard_uncertainty", "above 0"),
        ({"points.1.response_uncertainty": None}, "points.1.response_uncertainty", "needs its"),
        ({"points.1.responses": [200, 202]}, "points.1.response", "not both"),
        (RUNS_ONLY | {"points.1.responses": [0.1] * 3}, "points.1.responses", "all equal"),
        (RUNS_ONLY | {"points.1.responses": [200]}, "points.1.responses", "at least 2"),
        ({"points.1.response": 1e300}, "points.1.response", "too large"),
        ({"points.0.name": "A", "points.2.name": "A"}, "points.2.name", "twice"),
        ({"samples": samples(1, 1)}, "samples.1.name", "twice"),
        ({"samples": samples(*range(501))}, "samples", "limit of 500"),
    ],
)
def test_refusals(changes, path, words):
    found, message = refusal(edited(calibration(), changes))
    assert found == path
    assert words in message
