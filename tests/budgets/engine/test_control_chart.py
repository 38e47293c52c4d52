import random

import pytest

from guardband import evaluate
from tests.budgets.engine.builders import refusal, warnings


def chart(readings=(), **keys):
    return {"kind": "control_chart", "readings": list(readings), **keys}


def broken(document):
    return [(each["index"], each["code"]) for each in evaluate(document)["violations"]]


def by_the_table(values):
    """The rules for a centre of 0 and a standard deviation of 1, point by point."""
    for i, x in enumerate(values):
        side = 1 if x > 0 else -1
        if abs(x) > 3:
            yield i, "action"
        if abs(x) > 2 and any(side * y > 2 for y in values[max(0, i - 2) : i]):
            yield i, "two_of_three"
        if i >= 8 and all(side * y > 0 for y in values[i - 8 : i + 1]):
            yield i, "shift"
        last = values[max(0, i - 5) : i + 1]
        if len(set(last)) == 6 and sorted(last) in (last, last[::-1]):
            yield i, "trend"


def test_rules_agree_with_a_point_by_point_reading():
    draw = random.Random(1)
    values = [round(draw.gauss(0.6 * (-1) ** (i // 500), 1.3), 1) for i in range(4000)]
    expected = list(by_the_table(values))
    assert len({code for _, code in expected}) == 4
    assert broken(chart(values, centre=0, standard_deviation=1)) == expected


def test_point_on_a_limit_on_paper_is_not_beyond_it():
    assert 0.7 + 3 * 0.3 < 1.6
    assert broken(chart([0.7, 1.6], centre=0.7, standard_deviation=0.3)) == []
    assert broken(chart(pairs=[[1, 1], [100, 103.686]], standard_deviation=1)) == []


def test_range_chart_has_no_run_rules():
    document = chart(pairs=[[5, 5 + i / 100] for i in range(12)], standard_deviation=1)
    assert evaluate(document)["values"] == pytest.approx([i / 100 for i in range(12)])
    assert warnings(document) == []


def test_limits_come_from_the_baseline_and_the_check_from_everything():
    result = evaluate(chart([1, 2, 3, 10], baseline=3, stated_uncertainty=1))
    assert (result["action_limits"], result["baseline"]) == ([-1, 5], 3)
    assert result["uncertainty_check"]["observed_sd"] == pytest.approx((50 / 3) ** 0.5)


def test_estimated_centre_alone_is_a_short_baseline():
    assert warnings(chart([1, 2], standard_deviation=1)) == ["short_baseline"]


@pytest.mark.parametrize(
    ("document", "path"),
    [
        (chart([1]), "readings"),
        (chart(pairs=[[1, 2]]), "pairs"),
        (chart([1, 2], pairs=[[1, 2]] * 2), "pairs"),
        (chart(pairs=[[1, 2], [1, 2, 3]]), "pairs.1"),
        (chart(pairs=[[1, 1]] * 2), "pairs"),
        (chart(pairs=[[1, 2]] * 2, centre=1), "centre"),
        (chart([0.1, 0.1, 0.1, 5], baseline=3), "readings"),
        (chart([1, 2], baseline=1), "baseline"),
        (chart([1, 2], baseline=3), "baseline"),
        (chart([1, 2], standard_deviation=0), "standard_deviation"),
        (chart([1, 2], stated_uncertainty=0), "stated_uncertainty"),
    ],
)
def test_unusable_chart_is_refused_at_its_fault(document, path):
    assert refusal(document).path == path
