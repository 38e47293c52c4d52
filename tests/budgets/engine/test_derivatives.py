import math

import numpy as np
import pytest
from hypothesis import given as for_any
from hypothesis import settings
from hypothesis import strategies as st

from tests.budgets.engine.builders import budget, given, measurand, refusal, warnings

# Each keeps its arguments well inside the function's domain, and has its twin in plain Python.
FORMS = {
    "{a} + {b}": lambda a, b: a + b,
    "{a} - {b}": lambda a, b: a - b,
    "-{a} * {b}": lambda a, b: -a * b,
    "{a} / (2 + sin({b}))": lambda a, b: a / (2 + math.sin(b)),
    "(2 + cos({a}))^tanh({b})": lambda a, b: (2 + math.cos(a)) ** math.tanh(b),
    "sqrt(1 + {a}^2) * atan({b})": lambda a, b: math.sqrt(1 + a**2) * math.atan(b),
    "ln(2 + sin({a})) + log10(2 + cos({b}))": lambda a, b: (
        math.log(2 + math.sin(a)) + math.log10(2 + math.cos(b))
    ),
    "asin(sin({a})/2) * acos(cos({b})/2)": lambda a, b: (
        math.asin(math.sin(a) / 2) * math.acos(math.cos(b) / 2)
    ),
    "tan(sin({a})) + exp(cos({b}))": lambda a, b: math.tan(math.sin(a)) + math.exp(math.cos(b)),
    "sinh(sin({a})) * cosh(cos({b}))": lambda a, b: math.sinh(math.sin(a)) * math.cosh(math.cos(b)),
    "atan2({a}, 2 + sin({b}))": lambda a, b: math.atan2(a, 2 + math.sin(b)),
    "abs(sin({a}) - 2) * max(cos({b}), -2)": lambda a, b: (2 - math.sin(a)) * math.cos(b),
}
LEAVES = st.sampled_from([("p", lambda x: x[0]), ("q", lambda x: x[1])])


def joined(form, first, second):
    text = form.format(a=f"({first[0]})", b=f"({second[0]})")
    return text, lambda x: FORMS[form](first[1](x), second[1](x))


MODELS = st.recursive(
    LEAVES,
    lambda inner: st.builds(joined, st.sampled_from(list(FORMS)), inner, inner),
    max_leaves=4,
)


def slopes(function, point, step):
    shifts = step * np.eye(2)
    return np.array([(function(point + h) - function(point - h)) / (2 * step) for h in shifts])


def check_against_finite_differences(model, point):
    text, function = model
    point = np.array(point)
    found = measurand(
        budget(
            f"y = {text}",
            given("p", float(point[0]), 0.5),
            given("q", float(point[1]), 0.2),
            correlations=[{"between": ["p", "q"], "coefficient": 0.3}],
        )
    )
    covariance = np.array([[0.25, 0.03], [0.03, 0.04]])
    gradient = slopes(function, point, 1e-6)
    product = slopes(lambda x: slopes(function, x, 1e-4), point, 1e-4) @ covariance
    second = math.sqrt(gradient @ covariance @ gradient + np.trace(product @ product) / 2)
    assert found["value"] == pytest.approx(function(point), abs=1e-12)
    assert [row["sensitivity"] for row in found["inputs"]] == pytest.approx(gradient, abs=1e-7)
    assert found["second_order"] == pytest.approx(
        {"shift": np.trace(product) / 2, "standard_uncertainty": second}, abs=1e-5
    )


@pytest.mark.parametrize("form", FORMS)
def test_each_function_agrees_with_finite_differences(form):
    model = joined(form, ("p", lambda x: x[0]), ("q", lambda x: x[1]))
    check_against_finite_differences(model, (0.7, -1.2))


@settings(derandomize=True, max_examples=100, deadline=None)
@for_any(MODELS, st.tuples(*[st.integers(-150, 150).map(lambda n: n / 100)] * 2))
def test_nested_models_agree_with_finite_differences(model, point):
    check_against_finite_differences(model, point)


@pytest.mark.parametrize("text", ["sqrt(x)", "abs(x)", "max(x, 0)", "x^0.5", "atan2(x, x)"])
def test_missing_derivative_is_refused_at_the_input(text):
    assert refusal(budget(f"y = {text}", given("x", 0, 1))).path == "inputs.0"


@pytest.mark.parametrize(
    ("text", "slope"), [("x^2", 0), ("x^1", 1), ("x^0", 0), ("max(1, sqrt(x)) + x", 1)]
)
def test_derivative_exists_at_zero(text, slope):
    found = measurand(budget(f"y = {text}", given("x", 0, 1)))
    assert found["inputs"][0]["sensitivity"] == slope
    assert found["second_order"] is not None


def test_exact_input_needs_no_derivative():
    found = measurand(budget("y = x^n", given("x", -3, 0.1), given("n", 2)))
    assert [row["sensitivity"] for row in found["inputs"]] == [-6, None]
    assert found["second_order"]["shift"] == pytest.approx(0.01)


def test_rounding_error_is_not_taken_for_nonlinearity():
    assert warnings(budget("y = (x + 0.1) - x", given("x", 0.7, 0.3))) == ["zero_uncertainty"]


def test_uncertainty_below_the_precision_of_floats_is_flagged():
    assert "beyond_precision" in warnings(budget("y = f", given("f", 4.29e14, 0.01)))


@pytest.mark.parametrize("scale", [1e-200, 1e200])
def test_extreme_magnitudes_neither_vanish_nor_overflow(scale):
    inputs = given("a", 0, 3 * scale, dof=4), given("b", 0, 4 * scale)
    found = measurand(budget("y = a + b", *inputs, monte_carlo={"trials": 10_000}))
    assert found["standard_uncertainty"] / scale == pytest.approx(5)
    assert found["effective_dof"] == pytest.approx(5**4 / (3**4 / 4))
    assert found["monte_carlo"]["standard_uncertainty"] / scale == pytest.approx(34**0.5, rel=0.1)
