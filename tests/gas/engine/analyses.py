"""Small documents to test the gas engines with."""

from copy import deepcopy

import pytest

from guardband import DocumentError, evaluate
from tests import reference


def case(name, **changes):
    return reference.document(f"gas/{name}") | changes


def standard(fraction, response, u=None):
    return {
        "mole_fraction": fraction,
        "standard_uncertainty": fraction / 500 if u is None else u,
        "responses": [0.999 * response, 1.001 * response],
    }


def analysis(**changes):
    """Methane, ethane and nitrogen at 90, 5 and 4 mol %, and propane at 1 against ethane."""
    components = [
        {
            "name": "methane",
            "responses": [8990, 9010, 9000],
            "working_standard": standard(0.9, 9e3),
        },
        {"name": "ethane", "responses": [1002, 999, 999], "working_standard": standard(0.05, 1e3)},
        {"name": "nitrogen", "responses": [400, 401, 399], "working_standard": standard(0.05, 500)},
        {
            "name": "propane",
            "responses": [251, 250, 249],
            "reference": "ethane",
            "response_factor": 0.8,
            "response_factor_relative_uncertainty": 0.01,
        },
    ]
    return {"kind": "gas_composition", "components": components} | changes


def points(values, responses, u_value=1e-4, u_response=1.0):
    return [
        {
            "value": x,
            "standard_uncertainty": u_value,
            "response": y,
            "response_uncertainty": u_response,
        }
        for x, y in zip(values, responses, strict=True)
    ]


def edited(document, changes):
    """`changes` maps paths to their new values, and to None to remove a key."""
    for path, value in changes.items():
        parent, _, key = path.rpartition(".")
        node = reference.at(document, parent) if parent else document
        if value is None:
            del node[key]
        else:
            node[int(key) if isinstance(node, list) else key] = deepcopy(value)
    return document


def column(result, key, of="components"):
    return [each[key] for each in result[of]]


def refusal(document):
    """The first problem's path and message."""
    with pytest.raises(DocumentError) as raised:
        evaluate(document)
    first = raised.value.problems[0]
    assert "_" not in first.message
    return first.path, first.message
