import copy
import json
import random
import re

import pytest
from hypothesis import given as for_any
from hypothesis import settings
from hypothesis import strategies as st

import guardband
from guardband.evaluation import prepare
from tests import reference
from tests.budgets.engine.builders import budget, given, refusal, warnings

X, Z = given("x", 1, 0.1), given("z", 2, 0.1)


@pytest.mark.parametrize(
    ("document", "path"),
    [
        (budget(["y = x", "w = q"], X), "model.1"),
        (budget(["y = x", "x = 2"], X), "model.1"),
        (budget("y = y + x", X), "model.0"),
        (budget("y = atan(1 / (x - 1))", X), "model.0"),
        (budget("w = x", X), "measurands.0.symbol"),
        (budget("y = µ", given("µ", 1), given("μ", 2)), "inputs.1.symbol"),
        (budget("y = x", X, given("2 z", 1)), "inputs.1.symbol"),
        (budget("y = x", given("x", 1e308, 1e308)), "measurands.0"),
        (budget("y = x", {"symbol": "x", "readings": [1e308, -1e308]}), "inputs.0"),
        (budget("y = x", X, coverage={}), "coverage"),
        (budget("y = x", X, rounding={"digits": True}), "rounding.digits"),
        (
            budget("y = x + z", X, Z, correlations=[{"between": ["x", "x"], "coefficient": 1}]),
            "correlations.0.between",
        ),
        (
            budget("y = x + z", X, Z, correlations=[{"between": ["x", "z"]}]),
            "correlations.0.coefficient",
        ),
    ],
)
def test_refusal_has_the_exact_path(document, path):
    assert refusal(document).path == path


def test_all_faulty_inputs_are_reported_together():
    with pytest.raises(guardband.DocumentError) as caught:
        guardband.evaluate(budget("y = x + z", {"symbol": "x"}, {"symbol": "z"}))
    assert [error["path"] for error in caught.value.errors] == ["inputs.0.value", "inputs.1.value"]


def test_equation_that_leads_nowhere_is_flagged():
    assert warnings(budget(["y = x", "w = z"], X, Z)) == ["unused_equation"]


def points(count):
    return [{"name": str(at)} for at in range(count)]


MANY_MEASURANDS = {"measurands": [{"symbol": f"y{at}"} for at in range(6)]}


@pytest.mark.parametrize(
    ("keys", "limit"),
    [
        ({"points": points(10_001)}, "10,000"),
        ({"inputs": [X] * 501}, "500"),
        ({"model": ["y = x" + "+x" * 900] * 30}, "20,000"),
        ({"points": points(1000), "inputs": [X] * 300}, "500,000"),
        ({"points": points(1000), "monte_carlo": {"trials": 10**7}}, "5,000,000,000"),
        (MANY_MEASURANDS | {"monte_carlo": {"trials": 10**7}}, "50,000,000"),
    ],
)
def test_limit_is_named_before_any_work(keys, limit):
    with pytest.raises(guardband.DocumentError, match=f"limit of {limit}"):
        prepare(budget("y = x", X) | keys)


@pytest.mark.parametrize(
    ("keys", "heavy"),
    [
        ({}, False),
        ({"monte_carlo": {}}, False),
        ({"monte_carlo": {"trials": 10**7}}, True),
        ({"points": points(5000)}, True),
    ],
)
def test_long_work_is_heavy(keys, heavy):
    document = reference.document("budgets/gum_h1_end_gauge") | keys
    assert prepare(document).document.is_heavy() is heavy


NUMBERS = [0, -1, 1, 2, 0.5, 1 - 1e-16, 1e-15, 1e308, -1e308, 1e155, 1e-170, 1e-320, 10**400]
OTHERS = [None, True, "", "x", "°C", "%", "qm", "lognormal", "readings", [], {}, [[]], float("nan")]
DOCUMENTS = [reference.document(name) for name in reference.names("budget", refused=False)]
KEY_NAME = re.compile(r"_(?:uncertainty|factor|probability|width|deviation|carlo|units|percent)\b")


def places(node):
    for key, child in node.items() if isinstance(node, dict) else enumerate(node):
        yield node, key
        if isinstance(child, dict | list):
            yield from places(child)


def mutated(seed):
    choose = random.Random(seed)
    document = copy.deepcopy(choose.choice(DOCUMENTS))
    if "monte_carlo" in document or choose.random() < 0.2:
        document["monte_carlo"] = {"trials": 10_000, "adaptive": choose.random() < 0.3}
    every = [(node, key) for node, key in places(document) if key not in ("monte_carlo", "trials")]
    numbers = [(node, key) for node, key in every if type(node[key]) in (int, float)]
    for _ in range(choose.randint(1, 3)):
        if choose.random() < 0.75:
            node, key = choose.choice(numbers)
            node[key] = choose.choice(NUMBERS)
        else:
            node, key = choose.choice(every)
            node[key] = choose.choice(OTHERS)
    return document


def check_result_or_refusal(document):
    try:
        result = guardband.evaluate(document)
        json.dumps(result, allow_nan=False)
        notes = result["warnings"]
    except guardband.DocumentError as error:
        notes = error.errors
        assert all(note["path"] for note in notes)
    for note in notes:
        assert note["message"].endswith(".")
        assert not KEY_NAME.search(note["message"]), note


@pytest.mark.filterwarnings("error")
@settings(derandomize=True, max_examples=600, deadline=None)
@for_any(st.integers(0, 2**32))
def test_mutated_document_gives_a_result_or_a_refusal(seed):
    check_result_or_refusal(mutated(seed))
