import json

import pytest

import guardband
from tests import reference


def agrees(found, wanted, tolerance):
    if isinstance(wanted, list):
        return all(agrees(*pair, tolerance) for pair in zip(found, wanted, strict=True))
    if type(wanted) in (int, float):
        return type(found) in (int, float) and abs(found - wanted) <= tolerance
    return type(found) is type(wanted) and found == wanted


@pytest.mark.parametrize("name", reference.names(refused=False))
def test_case_gives_the_expected_result(name):
    case = reference.load(name)
    result = json.loads(json.dumps(guardband.evaluate(case["document"]), allow_nan=False))
    for expected in case["expect"]:
        found = reference.at(result, expected["path"])
        if "value" in expected:
            assert agrees(found, expected["value"], expected.get("tolerance", 0)), (expected, found)
            continue
        items = [item["code"] if isinstance(item, dict) else item for item in found]
        if "includes" in expected:
            assert expected["includes"] in items
        else:
            assert expected["excludes"] not in items


@pytest.mark.parametrize("name", reference.names(refused=True))
def test_case_is_refused_at_a_named_place(name):
    with pytest.raises(guardband.DocumentError) as refusal:
        guardband.evaluate(reference.document(name))
    assert all(error["path"] and error["message"] for error in refusal.value.errors)
