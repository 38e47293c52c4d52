import math

import pytest

from tests.budgets.engine.builders import budget, given, measurand, refusal, warnings


def row(entry, **keys):
    return measurand(budget("y = x", entry, unit=entry.get("unit"), **keys))["inputs"][0]


@pytest.mark.parametrize(
    ("component", "size", "divisor"),
    [
        ({"standard_uncertainty": 0.3}, 0.3, 1),
        ({"expanded_uncertainty": 0.3, "coverage_factor": 2}, 0.3, 2),
        ({"expanded_uncertainty": 0.3, "coverage_probability": 0.95, "dof": 5}, 0.3, 2.570582),
        ({"relative_half_width": 0.01, "distribution": "triangular"}, 0.5, math.sqrt(6)),
        ({"resolution": 0.1}, 0.1, math.sqrt(12)),
        ({"hysteresis": 0.1, "distribution": "u_shaped"}, 0.1, math.sqrt(8)),
        ({"standard_deviation": 0.6, "count": 9}, 0.6, 3),
        ({"half_width": 1, "distribution": "trapezoidal", "beta": 1}, 1, math.sqrt(3)),
        ({"specification": {"reading_percent": 1, "constant": 100}, "unit": "mg"}, 0.6, 3**0.5),
    ],
)
def test_size_over_divisor_is_the_standard_uncertainty(component, size, divisor):
    entry = {"symbol": "x", "value": -50, "unit": "g", "components": [{"name": "a", **component}]}
    (found,) = row(entry)["components"]
    assert (found["size"], found["divisor"]) == pytest.approx((size, divisor))
    assert found["standard_uncertainty"] == pytest.approx(size / divisor)
    assert found["variance_share"] == pytest.approx(1)


@pytest.mark.parametrize(
    ("component", "key"),
    [
        ({"half_width": -1}, "half_width"),
        ({"half_width": True}, "half_width"),
        ({"half_width": 10**400}, "half_width"),
        ({"half_width": 1, "resolution": 1}, "resolution"),
        ({"half_width": 1, "coverage_factor": 2}, "coverage_factor"),
        ({"half_width": 1, "beta": 0.5}, "beta"),
        ({"half_width": 1, "distribution": "trapezoidal"}, "beta"),
        ({"half_width": 1, "distribution": "normal"}, "distribution"),
        ({"half_width": 1, "overlaps": "effect"}, "overlaps"),
        ({"half_width": 1, "reliability": 25}, "reliability"),
        ({"half_width": 1, "reliability": 0.1, "dof": 3}, "reliability"),
        ({"expanded_uncertainty": 1}, "coverage_factor"),
        ({"standard_deviation": 1}, "count"),
        ({"standard_deviation": 1, "count": 1}, "dof"),
        ({"standard_uncertainty": 1, "distribution": "student_t"}, "dof"),
        ({"specification": {"digits": 2}}, "specification.resolution"),
    ],
)
def test_faulty_component_is_refused_at_its_key(component, key):
    problem = refusal(budget("y = x", given("x", 1, **component)))
    assert problem.path == f"inputs.0.components.0.{key}"


def test_relative_size_in_percent_is_not_taken_for_a_fraction():
    component = {"name": "a", "relative_standard_uncertainty": 5, "unit": "%"}
    entry = {"symbol": "x", "value": 3, "unit": "mg/kg", "components": [component]}
    assert "0.05 for 5 %" in refusal(budget("y = x", entry)).message


def test_components_that_overlap_each_other_keep_one():
    components = [
        {"name": "a", "standard_uncertainty": 2, "overlaps": "b"},
        {"name": "b", "standard_uncertainty": 2, "overlaps": "a"},
    ]
    assert row({"symbol": "x", "value": 1, "components": components})["standard_uncertainty"] == 2


def test_readings_far_from_zero_keep_their_scatter():
    found = row({"symbol": "x", "readings": [1e9 + 4, 1e9 + 7, 1e9 + 13, 1e9 + 16], "mean_of": 1})
    assert found["standard_uncertainty"] == pytest.approx(math.sqrt(30))
    assert (found["readings"]["median"], found["readings"]["range"]) == (1e9 + 10, 12)


def test_equal_readings_have_no_scatter_at_all():
    assert "identical_readings" in warnings(budget("y = x", {"symbol": "x", "readings": [0.1] * 3}))


def test_one_reading_is_enough_with_a_pooled_deviation():
    found = row({"symbol": "x", "readings": [5], "pooled": [{"standard_deviation": 0.2}]})
    assert (found["standard_uncertainty"], found["dof"]) == (0.2, None)


@pytest.mark.parametrize(
    ("formula", "mass"),
    [
        ("H₂O", 2 * 1.008 + 15.999),
        ("K4[Fe(CN)6]·3H2O", 4 * 39.0983 + 55.845 + 6 * (12.011 + 14.007) + 3 * 18.015),
        ("CaSO4·0.5H2O", 40.078 + 32.06 + 4 * 15.999 + 18.015 / 2),
        ("3CdSO4.8H2O", 3 * (112.414 + 32.06 + 4 * 15.999) + 8 * 18.015),
    ],
)
def test_formula_gives_the_molar_mass(formula, mass):
    found = measurand(budget("y = M", {"symbol": "M", "formula": formula}, unit="g/mol"))
    assert found["value"] == pytest.approx(mass, abs=1e-9)


def test_atoms_of_one_element_are_fully_correlated():
    found = row({"symbol": "x", "formula": "CH3CH2CH3", "unit": "g/mol"})
    sizes = {component["name"]: component["size"] for component in found["components"]}
    assert sizes == {"C": 0.006, "H": 0.0016}


@pytest.mark.parametrize(
    "formula",
    ["C02", "h2o", "Ca(OH", "Ca(OH]2", "H2O)", "()", "13CH4", "CaSO4.0.5H2O", "Tc", "Fe³"],
)
def test_doubtful_formula_is_refused(formula):
    document = budget("y = M", {"symbol": "M", "formula": formula}, unit="g/mol")
    assert refusal(document).path == "inputs.0.formula"
