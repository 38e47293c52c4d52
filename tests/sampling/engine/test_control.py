import pytest

from guardband import evaluate
from tests.reference import codes


def chart(*values, key="standard_uncertainty", u=1):
    pairs = [{"name": f"P{index}", "values": pair} for index, pair in enumerate(values)]
    parts = {"sampling": {key: u}, "analysis": {key: 0}}
    return evaluate({"kind": "sampling_control", "pairs": pairs, **parts})


def test_no_pairs_gives_only_the_limits():
    result = chart()
    assert (result["warning_limit"], result["action_limit"]) == (2.83, 3.69)
    assert (result["status"], result["observed_standard_uncertainty"]) == (None, None)


@pytest.mark.parametrize(
    ("value", "status"),
    [(102.83, "in_control"), (102.8301, "warning"), (103.69, "warning"), (103.6901, "action")],
)
def test_pair_on_a_limit_is_not_above_it(value, status):
    assert chart([100, value])["status"] == status


def test_rounding_does_not_push_a_pair_over_a_limit():
    assert 20.03 - 17.2 > 2.83
    assert chart([17.2, 20.03])["status"] == "in_control"


def test_pair_over_the_action_limit_gives_only_that_warning():
    result = chart([1, 9], [1, 2])
    assert codes(result) == ["action_limit_exceeded"]
    assert result["statement"].startswith("Sampling is out of control, with 1 of 2 pairs")


def test_negative_pair_has_a_positive_relative_difference():
    result = chart([-9, -11], key="relative_standard_uncertainty", u=0.1)
    assert result["pairs"][0]["difference"] == pytest.approx(0.2)
