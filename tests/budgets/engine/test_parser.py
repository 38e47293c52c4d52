import contextlib

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from budgets.engine.budget.expressions import Name, Negation, Number, Power, Product, Sum, names_in
from budgets.engine.budget.parser import parse_equation
from guardband import DocumentError
from tests.budgets.engine import builders


def tree(text):
    return parse_equation(f"y = {text}").expression


def test_power_binds_tighter_than_a_sign_and_groups_from_the_right():
    assert tree("-x^2") == Negation(Power(Name("x"), Number("2")))
    assert tree("2^3**-1") == Power(Number("2"), Power(Number("3"), Negation(Number("1"))))


def test_brackets_stay_visible_as_nesting():
    inner = Product(Name("b"), (("*", Name("c")),))
    assert tree("a / (b * c) - 1.50E+3") == Sum(
        Product(Name("a"), (("/", inner),)), (("-", Number("1.50E+3")),)
    )


def test_names_are_listed_once_in_order_without_functions():
    assert names_in(tree("sin(b) * a + b^sin + µ + μ + x₁")) == ["b", "a", "sin", "μ", "x1"]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("y = 2x", ["character 6", "write 2*x"]),
        ("y = log(x)", ["character 5", "write ln or log10"]),
        ("y = x²", ["character 6", "x^2"]),
        ("y = a × b", ["Write *"]),
        ("y = 0,5", ["decimals with a point"]),
        ("y = (a + b", ["character 5", "never closed"]),
        ("y = a)", ["no opening"]),
        ("y = a +", ["missing at the end"]),
        ("y = a = b", ["second equals"]),
        ("y = f(x)", ["no function named f"]),
        ("y = min(x)", ["two or more"]),
        ("y = 1e999", ["too large"]),
        ("y = 1e-999", ["too small"]),
        ("y = a\u200bb", ["invisible"]),
        ("a + b", ["equals sign"]),
        ("", ["equals sign"]),
        ("y = " + "(" * 51 + "x" + ")" * 51, ["limit of 50"]),
        ("y = x" + "^x" * 990, ["limit of 50"]),
        ("y = x" + "+x" * 1000, ["2,000 characters"]),
    ],
    ids=lambda value: str(value)[:20],
)
def test_refusal_gives_the_cause_and_a_hint(text, words):
    with pytest.raises(DocumentError) as refusal:
        parse_equation(text)
    (problem,) = refusal.value.problems
    assert problem.path == ""
    assert all(word in problem.message for word in words), problem.message


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("-" * 1995 + "x", -1),
        ("x" + "-x" * 997, -996),
        ("x" + "/x" * 997, 1),
        ("0+1*-abs(" * 50 + "x" + ")^1" * 50, -1),
        ("0+1*-x^-abs(" * 50 + "x" + ")" * 50, -1),
    ],
    ids=["signs", "sum", "product", "brackets", "brackets and powers"],
)
def test_longest_and_deepest_equations_are_evaluated(text, value):
    assert (
        builders.measurand(builders.budget(f"y={text}", builders.given("x", 1)))["value"] == value
    )


PIECES = [*"+-*/^(),=. x_é²", "**", "1", "2.5", "1e", "min", "sqrt", "log"]


@settings(derandomize=True, max_examples=300, deadline=None)
@given(st.lists(st.sampled_from(PIECES), max_size=12).map("".join) | st.text(max_size=12))
def test_any_text_is_parsed_or_refused(text):
    with contextlib.suppress(DocumentError):
        names_in(tree(text))


@settings(derandomize=True, max_examples=100, deadline=None)
@given(st.lists(st.tuples(st.sampled_from("+-*/"), st.integers(-9, 9).filter(bool)), max_size=8))
def test_precedence_agrees_with_a_running_total(steps):
    total, term = 0.0, 1.0
    for operator, number in steps:
        if operator in "+-":
            total, term = total + term, number if operator == "+" else -number
        else:
            term = term * number if operator == "*" else term / number
    text = "y = 1" + "".join(f" {operator} {number}" for operator, number in steps)
    assert builders.measurand(builders.budget(text))["value"] == pytest.approx(total + term)
