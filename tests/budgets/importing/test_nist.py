import math
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from guardband.errors import DocumentError
from tests.budgets.importing.reading import FILES, Imported, refusal


def config(*variables, expression="x", more=""):
    lines = [f"variable{at}={it}" for at, it in enumerate(variables or ["x;7;3;0.1"])]
    head = f"version=1.5\r\nseed=5\r\nnbVar={len(lines)}\r\nnbReal=100000\r\n"
    return head + "\r\n".join([*lines, f"expression={expression}", "outputFile=none", more])


def test_a_whole_file():
    found = Imported("nist", (FILES / "nist.um").read_bytes())
    mass, volume, purity = 0.002, 0.06 / math.sqrt(6) / 50, 0.001 / math.sqrt(3) / 0.999
    relative = math.sqrt(mass**2 + volume**2 + purity**2 - 2 * 0.2 * mass * volume)
    assert (found.value, found.u) == (pytest.approx(499.5), pytest.approx(499.5 * relative))
    assert found.document["monte_carlo"] == {"trials": 200_000, "seed": 5}


HALF_NORMAL = math.sqrt(2 / math.pi), math.sqrt(1 - 2 / math.pi)


@pytest.mark.parametrize(
    ("line", "mean", "u", "is_drawn_alike"),
    [
        ("0;0.2", 0.2, 0.4, False),
        ("1;0.3;0.1", 0.3, 0.1, False),
        ("2;2;3", 0.4, 0.2, False),
        ("3;8", 8, 4, False),
        ("4;3", 3, 3, False),
        ("5;3;0.5", 3, 0.5, False),
        ("6;4;3", 12, 6, False),
        ("7;3;0.5", 3, 0.5, True),
        ("8;0;1;0;Inf", *HALF_NORMAL, False),
        ("9;3;0.5", 3, 0.5, True),
        ("10;1;4", 2.5, 3 / math.sqrt(12), True),
        ("11;3;0.5;4", 3, 0.5, False),
        ("12;3;0.5;4", 3, 0.5, True),
        ("13;3;0.5", 3, 0.5, True),
        ("14;1;4", 2.5, 1.5 / math.sqrt(6), True),
        ("15;0;0;3", 1, math.sqrt(0.5), False),
        ("15;0.1;0.2;0.3", 0.2, 0.1 / math.sqrt(6), True),
        ("16;3;0.5", 3, 0.5, True),
        ("17;1;4", 2.5, 3 / math.sqrt(12), True),
        ("18;3;0.5", 3, 0.5, False),
        ("19;2;2", math.sqrt(math.pi), math.sqrt(4 - math.pi), False),
        ("20;3", 3, 0, True),
        ("21;3;0.5;1;6", 3, 0.5, False),
        ("22;2;3;1;6", 3, 1, False),
        ("23;3;0.5", 3, 0.5, True),
        ("24;1;2;6", 3, math.sqrt(7), False),
        ("27;100;0.2", 20, 4, False),
        ("28;4;2", 4, math.sqrt(12), False),
        ("29;9", 9, 3, False),
    ],
)
def test_distributions(line, mean, u, is_drawn_alike):
    found = Imported("nist", config(f"x;{line}"))
    assert (found.value, found.u) == (pytest.approx(mean), pytest.approx(u))
    assert ("monte_carlo" in found.document) == is_drawn_alike
    assert is_drawn_alike or "x: the " in found.notes


def test_the_scale_of_t_is_kept_and_the_other_reading_is_named():
    assert "standard deviation, 0.707107" in Imported("nist", config("x;12;3;0.5;4")).notes


@pytest.mark.parametrize(
    ("expression", "value"),
    [
        ("-x^2", -9),
        ("2^-x**2*4", 2**-7),
        ("log(x) + log(9, x) + log(x, base = 9) + log2(8)", math.log(3) + 5.5),
        ("a &lt;- x + 1; a = a * a; x <- a - x; x / 2L;", 6.5),
        ("x + 1 -> .b.c; .b.c * pi", 4 * math.pi),
        ("a = pi; pi = x; a * pi", 3 * math.pi),
        ("y = x; y + 1", 4),
        ("pmax(x, 1, 5) - expm1(x - 3) / cospi(x)", 5),
    ],
)
def test_expressions(expression, value):
    assert Imported("nist", config(expression=expression)).value == pytest.approx(value)


def test_names_that_would_clash_stay_apart():
    text = config("a.b;20;1", "a_b;20;10", "pi;20;100", "e;20;1000", expression="a.b+a_b+pi+e")
    assert Imported("nist", text).value == 1111


def test_each_output_starts_from_the_inputs():
    text = config(expression="x = 2*x; t = x + 1; t\r\nexpression=t = x + 1; t")
    assert [it["value"] for it in Imported("nist", text).results] == [7, 4]


def test_coefficients_are_the_upper_triangle_by_rows_and_a_t_copula_is_named():
    more = "correlation=true\ncopula=1\ncopulaValue=5\ncorrelationValue;0;0;0.3;0.4;0;0"
    found = Imported("nist", config(*(f"{it};7;1;1" for it in "abcd"), expression="a", more=more))
    assert [it["between"] for it in found.document["correlations"]] == [["a", "d"], ["b", "c"]]
    assert "t copula is not carried over" in found.notes


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (config(expression="x %% 2"), "Line 6: The remainder of a division (%%)"),
        (config(expression="x * (x &gt; 1)"), "A comparison (>)"),
        (config(expression="f = function(a) a; f(x)"), "A function of your own"),
        (config(expression="Re(complex(real=x))"), "The function Re"),
        (config(expression="m = matrix(x, 1); m"), "The function matrix"),
        (config(expression="max(x, 1)"), "The function max"),
        (config(expression="log(base = 2, x)"), "base is not a variable"),
        (config(expression="x\n + 1"), "Line 7 (“+ 1”) is not known"),
        (config(expression="(" * 60 + "x" + ")" * 60), "nested deeper"),
        (config("x;26;3;2;5;0.95"), "asymmetric distribution of x"),
        (config("x;25;3"), "No distribution has the code 25"),
        (config("x;7;3"), "takes: mean, standard deviation"),
        (config("x;7;3;0,1"), "Write decimals with a point"),
        (config("x;7;3;-1"), "x, source “u(x)”"),
        (config("x;2;-1;1"), "No beta distribution"),
        (config("x;11;3;1;2"), "only above 2 degrees"),
        (config().replace("nbVar=1", "nbVar=2"), "announces 2 variables, and has 1"),
        (config(more="correlation=true\ncorrelationValue;0.5"), "need 0 correlation coefficients"),
        ("Source,Value\nA,1", "This is not a configuration file"),
    ],
    ids=lambda it: it[-30:],
)
def test_refusals(text, words):
    assert words in refusal("nist", text)


SIGNS = st.sampled_from(["", "", "-", "+"])
OPERANDS = st.tuples(SIGNS, st.sampled_from(["x", "2", "0.5"]))


def by_r(operands, operators):
    """R's rules: ^ groups from the right and takes a sign after it, but not one before it."""
    values, signs = (
        [3.0 if it == "x" else float(it) for _, it in operands],
        [s for s, _ in operands],
    )
    for at in reversed(range(len(operators))):
        if operators[at] in ("^", "**"):
            exponent = values.pop(at + 1) * (-1 if signs.pop(at + 1) == "-" else 1)
            values[at] **= exponent
    terms = []
    for operator, sign, value in zip(
        ["+", *(it for it in operators if it not in ("^", "**"))], signs, values, strict=True
    ):
        number = -value if (sign == "-") != (operator == "-") else value
        if operator in "+-":
            terms.append(number)
        else:
            terms[-1] = terms[-1] * number if operator == "*" else terms[-1] / number
    return sum(terms)


@settings(max_examples=60, derandomize=True, deadline=None)
@given(
    st.lists(OPERANDS, min_size=4, max_size=4),
    st.lists(st.sampled_from(["+", "-", "*", "/", "^", "**"]), min_size=3, max_size=3),
)
def test_precedence_is_that_of_r(operands, operators):
    text = " ".join(
        f"{sign}{it} {after}" for (sign, it), after in zip(operands, [*operators, ""], strict=True)
    )
    with suppress(OverflowError):
        expected = by_r(operands, operators)
        assert Imported("nist", config("x;20;3", expression=text)).value == pytest.approx(expected)


SCRAPS = st.sampled_from(
    ["", "0", "-1", "1e308", "1e-320", "Inf", "x", ";", "(", "\n", "[", ": ", "%"]
)


@settings(max_examples=150, derandomize=True, deadline=None)
@given(
    st.sampled_from(
        [
            ("nist", "nist.um"),
            ("suncal", "suncal.yaml"),
            ("budget", "ukas.csv"),
            ("budget", "ea.csv"),
        ]
    ),
    st.integers(0, 700),
    st.integers(0, 5),
    SCRAPS,
)
def test_a_damaged_file_of_any_program_is_read_or_refused(sample, place, length, scrap):
    text = (FILES / sample[1]).read_text()
    place %= len(text)
    with suppress(DocumentError):
        assert math.isfinite(Imported(sample[0], text[:place] + scrap + text[place + length :]).u)
