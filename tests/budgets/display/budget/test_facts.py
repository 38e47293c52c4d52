import copy

import pytest

from budgets.display.budget.facts import facts, summary
from lab.comparison import differences
from tests import reference
from tests.budgets.display.budget.showing import CADMIUM, CASES, result_of

OTHER_CHOICE = {"distribution": "u_shaped", "status": "open", "mode": "up"}


def leaves(node):
    for key, child in node.items() if isinstance(node, dict) else enumerate(node):
        if isinstance(child, dict | list):
            yield from leaves(child)
        elif key not in ("kind", "format"):
            yield node, key


def changed(key, leaf):
    if isinstance(leaf, bool):
        return not leaf
    if isinstance(leaf, str):
        return OTHER_CHOICE[key] if OTHER_CHOICE.get(key, leaf) != leaf else f"{leaf}x"
    return leaf * (1 + 1e-14) or 1e-30


@pytest.mark.parametrize("name", CASES)
def test_changing_any_one_leaf_changes_the_facts(name):
    document = reference.document(name)
    before = facts(document, None)
    for node, key in leaves(document):
        original, node[key] = node[key], changed(key, node[key])
        assert facts(document, None) != before, (key, original)
        node[key] = original


@pytest.mark.parametrize("name", CASES)
def test_a_draft_may_lack_any_key(name):
    document = reference.document(name)
    for node, key in list(leaves(document)):
        if isinstance(node, dict):
            del node[key]
            assert all(isinstance(text, str) for text in facts(document, None).values())


def test_a_change_reads_in_the_users_words():
    before = reference.document(CADMIUM)
    before["inputs"][2]["description"] = "Flask volume"
    after = copy.deepcopy(before)
    after["inputs"][2]["components"][2]["half_width"] = 0.2
    result, row = differences(*(facts(each, result_of(each)) for each in (before, after)))
    assert (result.section, result.before) == ("Result", "c_Cd = (1002.7 ± 1.7) mg/L, k = 2.00")
    assert (row.section, row.label) == ("Input V", "temperature")
    assert row.before == "±0.084 mL, rectangular limits"


def test_blank_and_repeated_names_hide_nothing():
    components = [
        {"name": name, "half_width": n} for n, name in enumerate(["", "", "a", "a (2)", "a"])
    ]
    texts = list(facts({"inputs": [{"components": components}] * 2}, None).values())
    assert all(texts.count(f"±{n}, rectangular limits") == 2 for n in range(5))


def test_an_empty_draft_has_facts():
    assert facts({}, None)
    assert facts({"model": None, "inputs": [{}], "points": [{"inputs": [{}]}]}, None)


def test_a_point_that_removes_the_capability_shows_it():
    before = reference.document("budgets/points_voltmeter")
    after = copy.deepcopy(before)
    after["points"][0]["measurands"] = [{"symbol": "E", "cmc": None}]
    assert differences(facts(before, None), facts(after, None))


def test_the_summary_is_the_statement_or_the_number_of_points():
    assert summary(result_of(reference.document(CADMIUM))).startswith("c_Cd = (1002.7 ± 1.7)")
    assert summary(result_of(reference.document("budgets/points_voltmeter"))) == "4 points"
