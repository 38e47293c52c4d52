import json

import pytest

from gas.engine.composition.routine import channels, for_sample, with_curves
from guardband import DocumentError, evaluate
from guardband.evaluation import prepare
from tests.gas.engine.analyses import case, edited, points, refusal
from tests.reference import at, codes
from tests.sampling.engine.test_properties import places

WITH_POINTS = ["type_1_mean_full", "type_1_rescaled", "type_1_run_by_run_iso", "straight_line"]
CURVE = "components.0.calibration.curve"


def figures(result):
    """All but what only the reference gases can give."""
    for component in result["components"]:
        for key in ("points", "candidates", "residual_sum", "slope", "slope_uncertainty"):
            (component["calibration"] or {}).pop(key, None)
    return result


@pytest.mark.parametrize("name", WITH_POINTS)
def test_stored_curves_give_the_same_result(name):
    document = case(f"composition_{name}")
    stored = json.loads(json.dumps(with_curves(document)))
    assert document == case(f"composition_{name}")
    assert "points" not in {key for _, key in places(stored)}
    assert with_curves(stored) == stored
    assert figures(evaluate(stored)) == figures(evaluate(document))


def test_stored_curve_warns_as_its_fit_did():
    gases = points((0.01, 0.02, 0.05, 0.06), (5e4, 1e5, 1.1e5, 1.2e5))
    changes = {"components.0.calibration": {"points": gases, "order": 2}}
    document = edited(case("composition_straight_line"), changes)
    result = evaluate(with_curves(document))
    assert {"poor_fit", "few_points", "extrapolation"} <= set(codes(result))
    assert result["warnings"] == evaluate(document)["warnings"]


def test_curve_of_a_calibration_study_can_be_pasted_in():
    document = case("composition_type_1_rescaled")
    study = evaluate({"kind": "gas_calibration"} | at(document, "components.0.calibration"))
    assert at(with_curves(document), CURVE) == study["curve"]


def test_calibration_that_cannot_be_fitted_is_refused_at_its_place():
    changes = {"components.1.calibration.points": points((0.1, 0.2, 0.3), (5, 5, 5))}
    with pytest.raises(DocumentError, match=r"^components\.1\.calibration\.points: "):
        with_curves(edited(case("composition_type_1_rescaled"), changes))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("key", "value", "path"),
    [
        ("curve.covariance", [[1, 0]], f"{CURVE}.covariance"),
        ("curve.covariance", [[1, 2], [2, 1]], f"{CURVE}.covariance"),
        ("curve.covariance", [[1, 0.5], [0, 1]], f"{CURVE}.covariance"),
        ("curve.covariance", [[-1, 0], [0, 1]], f"{CURVE}.covariance"),
        ("curve.highest_response", 0, f"{CURVE}.highest_response"),
        ("curve.point_count", 2, f"{CURVE}.point_count"),
        ("curve.scale", 1e-300, "components"),
        ("points", points((0.1, 0.2, 0.3), (1, 2, 3)), CURVE),
        ("order", 2, "components.0.calibration.order"),
        ("method", "generalised_least_squares", "components.0.calibration.method"),
    ],
)
def test_impossible_curve_is_refused(key, value, path):
    document = with_curves(case("composition_straight_line"))
    assert refusal(edited(document, {f"components.0.calibration.{key}": value}))[0] == path


def test_channels_are_the_measured_components_and_then_the_bridges():
    sample, standard = channels(case("composition_bridged"))
    assert sample[-3:] == ("n-pentane", "C6+", "FID channel")
    assert standard == tuple(name for name in sample if name not in ("neopentane", "C6+"))
    assert "methane" not in channels(case("composition_by_difference_full")).sample


def areas(document):
    keys = ("responses", "working_standard_responses")
    return [node[key] for node, key in places(document) if key in keys]


def test_no_run_of_the_method_survives():
    method = case("composition_bridged")
    sample, standard = channels(method)
    document = for_sample(method, dict.fromkeys(sample, (1, 2)), dict.fromkeys(standard, (3, 4, 5)))
    assert sorted(areas(document)) == [[1, 2]] * 12 + [[3, 4, 5]] * 10
    assert method == case("composition_bridged")


def test_each_table_goes_to_its_own_place():
    method = case("composition_bridged")
    parts = [*method["components"], *method["bridges"]]
    runs = {each["name"]: each["responses"] for each in reversed(parts)}
    standard = {"FID channel": method["bridges"][0]["working_standard_responses"]}
    standard |= {
        e["name"]: e["working_standard"]["responses"] for e in parts if "working_standard" in e
    }
    blank = for_sample(method, dict.fromkeys(runs, ()), dict.fromkeys(standard, ()))
    assert for_sample(blank, runs, standard) == method
    assert for_sample(for_sample(method, dict.fromkeys(runs, ())), runs) == method


def test_bridge_that_serves_no_standard_loses_its_old_runs():
    method = case("composition_bridged")
    method["components"] = [
        each
        for each in method["components"]
        if not ("bridge" in each and "working_standard" in each)
    ]
    sample, standard = channels(method)
    assert "FID channel" not in standard
    document = for_sample(method, dict.fromkeys(sample, (1, 2)), dict.fromkeys(standard, (3, 4)))
    assert "working_standard_responses" not in document["bridges"][0]


def test_missing_and_surplus_names_are_refused_together():
    runs = {"methane": [1, 2], "ethane": [1, 2], "argon": [1, 2]}
    with pytest.raises(DocumentError) as raised:
        for_sample(case("composition_by_hand"), runs, {})
    missing, surplus, standard = raised.value.problems
    assert (missing.path, surplus.path) == ("responses", "responses")
    assert "lack nitrogen" in missing.message
    assert "does not measure argon" in surplus.message
    assert standard.path == "standard_responses"
    assert "methane, ethane and nitrogen" in standard.message


def test_many_fits_are_a_job_and_their_curves_are_not():
    fitted = case("composition_straight_line")
    for document, heavy in ((fitted, True), (with_curves(fitted), False)):
        copies = [document["components"][0] | {"name": f"peak {n}"} for n in range(41)]
        assert prepare(document | {"components": copies}).document.is_heavy() is heavy
