import math
import re
from html.parser import HTMLParser

import pytest
from django.template import Context, Template
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from budgets.templatetags.budget_display import equation, share_bar, symbol

AS_READ = {
    "fraction": ("(", ")"),
    "above": ("(", ")"),
    "rule": ("/", ""),
    "below": ("(", ")"),
    "brackets": ("(", ")"),
    "root": ("sqrt(", ")"),
    "absolute": ("abs(", ")"),
    "sup": ("**(", ")"),
}
VALUES = {"a": 1.3, "b": 0.7, "c": 2.1, "sqrt": math.sqrt, "sin": math.sin, "max": max}


class Reader(HTMLParser):
    """Reads typeset mathematics as a person would, into Python's notation."""

    def __init__(self, page):
        super().__init__()
        self.text, self.closers = "", []
        self.feed(page)

    def handle_starttag(self, tag, attrs):
        opener, closer = AS_READ.get(dict(attrs).get("class", tag), ("", ""))
        self.text += opener
        self.closers.append(closer)

    def handle_endtag(self, tag):
        self.text += self.closers.pop()

    def handle_data(self, data):
        self.text += data.translate(str.maketrans("−·×", "-**", " \u00a0"))


def read(text):
    return Reader(equation(f"y = {text}")).text.removeprefix("y=")


def combined(parts):
    forms = ["({}) + ({})", "({}) - ({})", "({}) * ({})", "({}) / ({})", "({}) ** ({})"]
    forms += ["{} * {}", "{} / {}", "{} - {}", "-({})", "-{}", "sqrt({})", "abs({})", "sin({})"]
    return st.builds(str.format, st.sampled_from([*forms, "max({}, {})"]), parts, parts)


EXPRESSIONS = st.recursive(
    st.sampled_from(["a", "b", "c", "2.0", "1e-1", "2.5e1"]), combined, max_leaves=12
)


@settings(max_examples=500)
@given(EXPRESSIONS)
def test_typesetting_keeps_the_meaning_of_brackets(text):
    try:
        expected = eval(text, dict(VALUES))
    except (ArithmeticError, ValueError, TypeError):
        assume(False)
    assume(isinstance(expected, float) and 1e-6 < abs(expected) < 1e6)
    assert eval(read(text), dict(VALUES)) == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize(
    ("typed", "shown"),
    [
        ("((a)) + (b * c)", "a+b*c"),
        ("a - (b - c)", "a-(b-c)"),
        ("a * -b", "a*(-b)"),
        ("(-a)^2", "(-a)**(2)"),
        ("(a^b)^c", "(a**(b))**(c)"),
        ("a^(1/(b*c))", "a**(1/(b*c))"),
        ("a^(b/c*a)", "a**((b/c)*a)"),
    ],
)
def test_only_the_brackets_that_are_needed_are_set(typed, shown):
    assert read(typed) == shown


def test_a_fraction_needs_no_brackets_but_its_power_does():
    assert not re.search(r">[^<]*\(|brackets", equation("y = (a + b) / (a - b)"))
    assert "brackets" in equation("y = (a / b)^2")


def test_the_plain_text_is_the_accessible_name():
    assert 'aria-label="c = m * P / V"' in equation("c = m * P / V")


def test_text_that_is_no_equation_comes_back_escaped():
    page = Template("{% load budget_display %}{{ text|equation }} {{ text|symbol }}")
    assert page.render(Context({"text": "<b>"})) == "&lt;b&gt; <var>&lt;b&gt;</var>"


@pytest.mark.parametrize(
    ("name", "inner"),
    [
        ("c_Cd", "c<sub>Cd</sub>"),
        ("rho", "ρ"),
        ("Delta_t", "Δt"),
        ("delta_m_D", "δm<sub>D</sub>"),
        ("V_T_1", "V<sub>T,1</sub>"),
        ("Alpha", "Alpha"),
        ("x_", "x_"),
    ],
)
def test_a_name_is_set_with_greek_letters_and_subscripts(name, inner):
    assert symbol(name) == f"<var>{inner}</var>"


def test_a_share_bar_copes_with_correlation_and_with_no_share():
    assert 'width="80.0"' in share_bar(2.5)
    assert "250.0" in share_bar(2.5)
    assert "<svg" not in share_bar(-0.4)
    assert "−40.0" in share_bar(-0.4, "soft")
    assert "—" in share_bar(None)
