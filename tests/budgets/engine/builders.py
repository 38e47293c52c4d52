"""Short ways to write budgets in tests."""

import pytest

import guardband


def given(symbol, value, u=None, unit=None, **component):
    """An input with one component: a standard uncertainty `u`, or the keys in `component`."""
    if u is not None:
        component["standard_uncertainty"] = u
    components = [{"name": "effect", **component}] if component else []
    return {"symbol": symbol, "value": value, "unit": unit, "components": components}


def budget(model, *inputs, unit=None, **keys):
    """A budget whose measurand is y."""
    return {
        "kind": "budget",
        "model": [model] if isinstance(model, str) else model,
        "measurands": [{"symbol": "y", "unit": unit}],
        "inputs": list(inputs),
        **keys,
    }


def measurand(document):
    return guardband.evaluate(document)["measurands"][0]


def warnings(document):
    return [warning["code"] for warning in guardband.evaluate(document)["warnings"]]


def refusal(document):
    """The first problem of a document that must be refused."""
    with pytest.raises(guardband.DocumentError) as caught:
        guardband.evaluate(document)
    return caught.value.problems[0]
