import math

import pytest
from scipy import stats

from guardband import evaluate
from tests.budgets.engine.builders import refusal, warnings


def near(value, u=1, **keys):
    return {"kind": "near_zero", "value": value, "standard_uncertainty": u, **keys}


@pytest.mark.parametrize("value", [-30, -3, 0, 1, 1.7, 6])
def test_bayesian_interval_holds_its_probability(value):
    low, high = evaluate(near(value, method="bayesian"))["interval"]
    cut = stats.truncnorm(-value, math.inf, loc=value)
    assert cut.cdf(high) - cut.cdf(low) == pytest.approx(0.95)


def test_lower_limit_other_than_zero_shifts_the_interval():
    result = evaluate(near(4.5, lower_limit=5))
    assert [result["value"], *result["interval"]] == pytest.approx([5, 5, 4.5 + 1.959964])


def test_purity_above_its_limit_is_moved_to_it():
    document = near(100.1, 0.2, upper_limit=100, unit="%")
    assert evaluate(document)["reported"] == "100.00 % (99.70 to 100.00 %)"
    assert warnings(document) == ["outside_range"]


def test_statement_rounds_the_interval_outwards():
    assert evaluate(near(2.4, 4, unit="mg/L"))["statement"] == (
        "The result is 2.4 mg/L, with a standard uncertainty of 4.0 mg/L. "
        "The 95\u00a0% confidence interval is 0.0 to 10.3 mg/L."
    )


def test_interval_wholly_beyond_the_limit_is_not_stated_as_exact():
    assert "wholly beyond" in evaluate(near(-3))["statement"]


def test_only_a_value_under_the_reporting_limit_is_less_than():
    under = evaluate(near(9.9, reporting_limit=10, unit="mg/L"))
    assert (under["statement"], under["value"]) == ("The result is < 10 mg/L.", 9.9)
    assert not evaluate(near(10, reporting_limit=10))["less_than"]


@pytest.mark.parametrize(
    ("document", "path"),
    [
        (near(1, probability=1), "probability"),
        (near(1, probability=1e-20), "probability"),
        (near(1, lower_limit=0, upper_limit=1), "upper_limit"),
        (near(1, dof=1e-5), "dof"),
        (near(-50, method="bayesian"), "value"),
    ],
)
def test_unusable_value_is_refused_at_its_fault(document, path):
    assert refusal(document).path == path
