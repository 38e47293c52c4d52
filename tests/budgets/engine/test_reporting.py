import pytest

import guardband
from budgets.engine.budget import RESULT
from tests import reference
from tests.budgets.engine.builders import budget, given, measurand, refusal, warnings


def test_kragten_table_has_the_shifted_values():
    table = measurand(budget("y = a / b", given("a", 6, 0.2), given("b", 2, 0.5)))["kragten"]
    assert [row["shifted_value"] for row in table["inputs"]] == pytest.approx([6.2 / 2, 6 / 2.5])
    assert [row["difference"] for row in table["inputs"]] == pytest.approx([0.1, -0.6])


def test_kragten_table_is_null_when_a_shift_leaves_the_domain():
    document = budget("y = asin(x)", given("x", 0.95, 0.1))
    assert measurand(document)["kragten"] is None
    assert "kragten_differs" in warnings(document)


def test_diagram_has_only_the_inputs_behind_the_measurand():
    inputs = given("a", 1, 1), given("spare", 1, 9), given("b", 1, 0.33)
    diagram = measurand(budget(["y = a + w", "w = b"], *inputs))["diagram"]
    assert [(branch["symbol"], branch["minor"]) for branch in diagram] == [
        ("a", False),
        ("b", True),
    ]


def test_capability_must_refer_to_a_like_quantity():
    document = budget("y = x * k", given("x", 1, 0.1, "V"), given("k", 2))
    document["measurands"] = [{"symbol": "y", "unit": "V", "cmc": {"relative": 0.1, "of": "k"}}]
    assert refusal(document).path == "measurands.0.cmc.of"


@pytest.mark.parametrize("name", ["points_voltmeter", "jcgm101_sum_normal"])
def test_stored_result_can_be_read_back(name):
    result = guardband.evaluate(reference.document(f"budgets/{name}"))
    assert RESULT.model_validate(result).model_dump(mode="json") == result
