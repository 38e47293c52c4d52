import pytest

from guardband import evaluate
from tests.gas.engine.analyses import analysis, case, column, edited, points, refusal, standard
from tests.reference import at, codes

pytestmark = pytest.mark.filterwarnings("error")

CURVE = {"points": points((0.02, 0.04, 0.06), (200, 400, 600))}
HELIUM = {"name": "helium", "mole_fraction": 0.001, "standard_uncertainty": 0.0001}
BY_DIFFERENCE = {
    "normalisation": "by_difference",
    "components.0": {"name": "methane", "balance": True},
}


def every_component(key, value):
    return {f"components.{row}.{key}": value for row in range(4)}


def shares(component):
    return {each["name"]: each["variance_share"] for each in component["contributions"]}


def test_result_says_what_it_is():
    result = evaluate(analysis())
    assert column(result, "mole_fraction") == pytest.approx([0.9, 0.05, 0.04, 0.01])
    assert (result["propagation"], result["normalisation"]) == ("full", "mean")
    assert result["coverage_probability"] == pytest.approx(0.9545, abs=1e-6)
    assert result["statement"].startswith("The main component is methane, at (90.000 ± 0.0")
    assert result["properties"] is result["reference_conditions"] is None
    assert result["warnings"] == []


def test_contributions_by_hand():
    document = edited(analysis(), BY_DIFFERENCE)
    document["components"][2]["nonlinearity"] = {"mean_correction": 0, "correction_spread": 1e-4}
    # Nitrogen: 0.04 × 0.2 % from the certificate, 0.04 × 0.1 % from the standard's runs, and
    # s = 1 in 400 over 3 runs.
    variances = {
        "repeatability": 1e-8 / 3,
        "working_standard_certificates": 0.64e-8,
        "working_standard_runs": 0.16e-8,
        "calibration_curves": 0,
        "nonlinearity": 1e-8,
        "response_factors": 0,
        "other_components": 0,
    }
    total = sum(variances.values())
    nitrogen = at(evaluate(document), "components.nitrogen")
    assert nitrogen["standard_uncertainty"] ** 2 == pytest.approx(total, rel=1e-12, abs=0)
    assert shares(nitrogen) == pytest.approx({key: v / total for key, v in variances.items()})


@pytest.mark.parametrize("propagation", ["full", "iso_6974"])
@pytest.mark.parametrize(
    ("source", "removal"),
    [
        ("response_factors", {"components.3.response_factor_relative_uncertainty": 0}),
        ("other_components", {"other_components.0.standard_uncertainty": 0}),
    ],
)
def test_removing_a_source_removes_its_share(propagation, source, removal):
    document = analysis(propagation=propagation, other_components=[dict(HELIUM)])
    before = evaluate(document)["components"]
    after = column(evaluate(edited(document, removal)), "standard_uncertainty")
    left = [each["standard_uncertainty"] * (1 - shares(each)[source]) ** 0.5 for each in before]
    assert after == pytest.approx(left, rel=1e-9)


def test_each_property_has_both_propagations():
    full, iso = (
        evaluate(case("composition_type_2_mean_full", propagation=name))
        for name in ("full", "iso_6974")
    )
    for key, chosen in {"full_standard_uncertainty": full, "iso_standard_uncertainty": iso}.items():
        wanted = column(chosen, "standard_uncertainty", of="properties")
        assert column(full, key, of="properties") == column(iso, key, of="properties") == wanted
    assert full["statement"].endswith("at 15 °C and metering at 15 °C and 101.325 kPa.")


@pytest.mark.parametrize(
    "route",
    [
        {"components.2.nonlinearity": {"mean_correction": 0.001, "correction_spread": 0.001}},
        {"components.2.calibration": {"points": points((0.03, 0.05, 0.07), (200, 400, 600))}},
        every_component("response_standard_deviation", 1),
    ],
)
def test_undetected_component_is_exactly_zero(route):
    result = evaluate(edited(analysis(), route | {"components.2.responses": [0, 0, 0]}))
    nitrogen = at(result, "components.nitrogen")
    assert nitrogen["statement"] == "nitrogen: not detected"
    assert nitrogen["mole_fraction"] == nitrogen["standard_uncertainty"] == 0
    assert (nitrogen["iso_standard_uncertainty"], nitrogen["contributions"]) == (0, [])
    assert result["correlation"][2] == [0, 0, 1, 0]
    assert codes(result) == ["raw_total", "not_detected"]


def test_lone_component_is_the_whole_gas():
    document = analysis(propagation="iso_6974")
    del document["components"][1:]
    [methane] = evaluate(document)["components"]
    assert methane["statement"] == "methane = (100 ± 0) mol %, k = 2.00"


def test_identical_runs_add_no_scatter_and_are_warned_of():
    document = analysis()
    for each in document["components"]:
        each["responses"] = [each["responses"][0] + 0.1] * 3
    result = evaluate(document)
    assert [shares(each)["repeatability"] for each in result["components"]] == [0] * 4
    assert codes(result) == ["no_scatter"]


@pytest.mark.parametrize("size", [1e-25, 1e25])
def test_unit_of_the_peak_areas_changes_nothing(size):
    document = analysis()
    standards = [each["working_standard"] for each in document["components"][:3]]
    for part in (*document["components"], *standards):
        part["responses"] = [y * size for y in part["responses"]]
    for key in ("mole_fraction", "full_standard_uncertainty", "iso_standard_uncertainty"):
        assert column(evaluate(document), key) == pytest.approx(column(evaluate(analysis()), key))


@pytest.mark.parametrize(
    ("changes", "code", "words"),
    [
        ({"components.0.responses": [8700, 8700, 8700]}, "raw_total", "97.000 mol %"),
        ({"components.3.responses": [250, 0, 250]}, "missing_peak", "propane"),
        ({"components.2.working_standard": standard(0.1, 1e3)}, "far_from_standard", "nitrogen"),
        (
            {
                "components.2.calibration": CURVE,
                "components.2.working_standard": standard(0.1, 1e3),
            },
            "extrapolation",
            "nitrogen: The response of the working standard",
        ),
        (
            {"components.2.calibration": {"points": points((0.05, 0.06, 0.07), (500, 600, 700))}},
            "extrapolation",
            "nitrogen: The response of the sample",
        ),
        (
            {"components.2.calibration": {"points": points((0.02, 0.04, 0.06), (200, 410, 600))}},
            "poor_fit",
            "nitrogen: ",
        ),
    ],
)
def test_warnings(changes, code, words):
    [warning] = evaluate(edited(analysis(), changes))["warnings"]
    assert warning["code"] == code
    assert words in warning["message"]


@pytest.mark.parametrize(("runs", "wanted"), [(2, ["few_runs"]), (20, []), (21, ["many_runs"])])
def test_number_of_runs_is_warned_of(runs, wanted):
    document = analysis()
    for each in document["components"]:
        each["responses"] = (each["responses"] * 7)[:runs]
    assert codes(evaluate(document)) == wanted


def test_other_components_count_towards_the_raw_total():
    document = analysis(other_components=[HELIUM | {"mole_fraction": 0.03}])
    assert codes(evaluate(document)) == ["raw_total"]


@pytest.mark.parametrize(
    ("changes", "path", "words"),
    [
        ({"components.0.responses": [1, 2]}, "components.0.responses", "the others have 3"),
        ({"components.2.responses": [1, -1, 1]}, "components.2.responses.1", "at least 0"),
        ({"components.2.responses": [1, 1e-300, 1]}, "components.2.responses.1", "close to 0"),
        ({"components.2.responses": [1] * 101}, "components.2.responses", "limit of 100 runs"),
        ({"components.2.responses": None}, "components.2.responses", "Give the peak area"),
        ({"components.1.responses": [1, 0, 1]}, "components.1.responses.1", "run 2"),
        ({"components": analysis()["components"][:1] * 101}, "components", "limit of 100"),
        ({"components": []}, "components", "at least 1"),
        ({"components.2.name": "methane"}, "components.2.name", "twice"),
        ({"other_components": [HELIUM | {"name": "ethane"}]}, "other_components.0.name", "twice"),
        ({"other_components": [HELIUM | {"mole_fraction": 1}]}, "other_components", "100.00 mol %"),
        (
            {"components.0.response_standard_deviation": 5},
            "components.1.response_standard_deviation",
            "ethane too",
        ),
        (
            {"components.0.working_standard.mole_fraction": 90},
            "components.0.working_standard.mole_fraction",
            "100 mol %",
        ),
        (
            {"components.0.working_standard.responses": [0, 0]},
            "components.0.working_standard.responses",
            "no peak",
        ),
        ({"components.0.working_standard": None}, "components.0.working_standard", "Say how"),
        ({"components.0.reference": "ethane"}, "components.0.reference", "of its own"),
        ({"components.3.reference": "ethene"}, "components.3.reference", "not among"),
        ({"components.3.response_factor": None}, "components.3.response_factor", "Give the"),
        ({"components.3.bridge": "FID"}, "components.3.bridge", "no bridge named FID"),
        (
            {"components.3.nonlinearity": {"mean_correction": 0}},
            "components.3.nonlinearity",
            "only with a working standard",
        ),
        (
            {"components.2.nonlinearity": {"mean_correction": -0.05}},
            "components.2.responses",
            "−1.00 mol %",
        ),
        (
            {"components.2.calibration": {"points": points((0, 0.1, 0.2), (600, 700, 800))}},
            "components.2.working_standard.responses",
            "0 or less",
        ),
        (
            {"components.2.calibration": {"points": points((0, 0.1, 0.2), (6, 6, 6))}},
            "components.2.calibration.points",
            "different responses",
        ),
        (
            {"components.2.calibration": {"points": points((2, 4, 6), (200, 400, 600))}},
            "components.2.calibration.points.0.value",
            "100 mol %",
        ),
        ({"components.0": BY_DIFFERENCE["components.0"]}, "components.0.balance", "by difference"),
        (BY_DIFFERENCE | {"components.1.balance": True}, "components.1.responses", "not measured"),
        (
            BY_DIFFERENCE | {"components.3.reference": "methane"},
            "components.3.reference",
            "its own",
        ),
        (
            BY_DIFFERENCE | {"components.2": {"name": "nitrogen", "balance": True}},
            "components.2.balance",
            "Only one",
        ),
        (BY_DIFFERENCE | {"components.2.responses": [1e4] * 3}, "components.0.balance", "below 0"),
        ({"components.3.name": "C3", "properties": {}}, "components.3.substance", "C3 is not in"),
        ({"components.3.substance": "propene"}, "components.3.substance", "propene is not in"),
        ({"components.0.substance": "n-decane", "properties": {}}, "components", "above 0.9"),
        ({"properties": {"pressure": 1.01325}}, "properties.pressure", "kPa"),
    ],
)
def test_refusals(changes, path, words):
    found, message = refusal(edited(analysis(), changes))
    assert found == path
    assert words in message


@pytest.mark.parametrize(
    ("responses", "words"), [([0, 0, 0], "No component"), ([9e3, 0, 9e3], "in run 2")]
)
def test_empty_run_is_refused(responses, words):
    document = edited(analysis(), {"components.0.responses": responses})
    del document["components"][1:]
    assert words in refusal(document)[1]


@pytest.mark.parametrize(
    ("changes", "path"),
    [
        ({"bridges.0.responses": [1, 1]}, "bridges.0.responses"),
        ({"bridges.0.responses.3": 0}, "bridges.0.responses.3"),
        ({"bridges.0.component": "isobutane"}, "bridges.0.component"),
        ({"bridges.0.component": "argon"}, "bridges.0.component"),
        ({"bridges.0.name": "propane"}, "bridges.0.name"),
        ({"bridges.0.working_standard_responses": None}, "bridges.0.working_standard_responses"),
        ({"bridges.0.working_standard_responses.1": 0}, "bridges.0.working_standard_responses.1"),
        (
            {"components.isobutane.working_standard.responses": [1, 2]},
            "components.5.working_standard.responses",
        ),
        (
            {"components.propane.working_standard": None, "components.propane.calibration": CURVE},
            "components.4.working_standard",
        ),
    ],
)
def test_broken_bridge_is_refused_at_its_key(changes, path):
    assert refusal(edited(case("composition_bridged"), changes))[0] == path
