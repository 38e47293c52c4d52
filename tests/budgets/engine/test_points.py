import pytest

import guardband
from tests.budgets.engine.builders import budget, given, refusal


def with_points(*entries, base=None):
    points = [{"name": f"P{at}", "inputs": [entry]} for at, entry in enumerate(entries)]
    inputs = given("a", 1, 0.01), base or given("x", None, relative_standard_uncertainty=0.01)
    return budget("y = a / x", *inputs, points=points)


def test_point_equals_the_same_budget_on_its_own():
    options = {"monte_carlo": {"trials": 10_000}}
    table = with_points({"symbol": "x", "value": 5}, {"symbol": "x", "value": 2}) | options
    alone = budget("y = a / x", table["inputs"][0], table["inputs"][1] | {"value": 2}, **options)
    found, wanted = guardband.evaluate(table)["points"][1], guardband.evaluate(alone)
    assert found["measurands"] == wanted["measurands"]
    assert found.keys() == wanted.keys() | {"name"}


def test_point_does_not_inherit_from_the_one_before():
    first = {"symbol": "x", "value": 5, "components": [{"name": "extra", "half_width": 1}]}
    document = with_points(first, {"symbol": "a"}, base=given("x", 2, 0.1))
    x = guardband.evaluate(document)["points"][1]["measurands"][0]["inputs"][1]
    assert (x["value"], x["standard_uncertainty"]) == (2, 0.1)


def test_warning_names_its_point():
    document = with_points({"symbol": "x", "value": 5}, given("x", 1, 0.5))
    messages = [warning["message"] for warning in guardband.evaluate(document)["warnings"]]
    assert messages
    assert all("P1" in message for message in messages)


def test_value_displaces_readings_and_what_overlaps_them():
    component = {"name": "display", "resolution": 0.12**0.5, "overlaps": "readings"}
    base = {"symbol": "x", "readings": [1, 3], "mean_of": 1, "components": [component]}
    result = guardband.evaluate(with_points({"symbol": "x", "value": 5}, base=base))
    x = result["points"][0]["measurands"][0]["inputs"][1]
    assert x["standard_uncertainty"] == pytest.approx(0.1)


def test_value_does_not_silently_drop_a_pooled_deviation():
    base = {"symbol": "x", "pooled": [{"standard_deviation": 1}]}
    assert refusal(with_points({"symbol": "x", "value": 5}, base=base)).path == "inputs.1.pooled"


@pytest.mark.parametrize(
    ("entry", "path"),
    [
        ({"symbol": "x"}, "points.1.inputs.0.value"),
        ({"symbol": "a"}, "points.1.inputs"),
        ({"symbol": "z", "value": 1}, "points.1.inputs.0.symbol"),
        ({"symbol": "x", "value": 0}, "points.1"),
        ({"symbol": "x", "readings": [1]}, "points.1.inputs.0.readings"),
        ({"symbol": "x", "value": 1, "unit": "blorp"}, "points.1.inputs.0.unit"),
        (
            {"symbol": "x", "value": 1, "components": [{"name": "U", "expanded_uncertainty": 1}]},
            "points.1.inputs.0.components.0.coverage_factor",
        ),
    ],
)
def test_refusal_points_to_where_it_was_typed(entry, path):
    assert refusal(with_points({"symbol": "x", "value": 5}, entry)).path == path


def test_fault_in_the_document_stays_at_the_document():
    document = with_points({"symbol": "x", "value": 5}, base=given("x", 1, expanded_uncertainty=1))
    assert refusal(document).path == "inputs.1.components.0.coverage_factor"
