import math
import statistics

import pytest
import yaml

from tests.budgets.importing.reading import FILES, Imported, refusal

ROOT_3 = math.sqrt(3)


def project(expr="x", units=None, inputs=None, **more):
    inputs = inputs or [{"name": "x", "mean": 10}]
    function = {"name": "f", "expr": expr, "units": units}
    return yaml.safe_dump(
        [{"mode": "uncertainty", "functions": [function], "inputs": inputs} | more]
    )


def with_source(mean=10, **source):
    return project(inputs=[{"name": "x", "mean": mean, "uncerts": [source]}])


def with_input(result_units=None, **entry):
    return Imported("suncal", project(units=result_units, inputs=[{"name": "x", **entry}]))


def test_a_whole_file():
    found = Imported("suncal", (FILES / "suncal.yaml").read_bytes())
    voltage = math.hypot(0.003 / ROOT_3, 0.0005 / ROOT_3) / 10
    assert (found.value, found.result["unit"]) == (pytest.approx(100), "mW")
    assert found.u == pytest.approx(100 * math.hypot(2 * voltage, 250e-6))
    assert found.document["monte_carlo"] == {"trials": 100_000, "seed": 7}
    assert "“Load risk” (risk) is skipped" in found.document["description"]


@pytest.mark.parametrize(
    ("source", "u"),
    [
        ({"std": "0.2"}, 0.2),
        ({"unc": 0.2}, 0.2),
        ({"unc": 0.2, "k": "2"}, 0.1),
        ({"unc": 0.2, "k": 3, "conf": 0.95}, 0.2 / 1.959964),
        ({"unc": 0.2, "conf": 0.95, "degf": 5}, 0.2 / 1.959964),
        ({"dist": "t", "unc": 0.2, "conf": 0.95, "degf": 5}, 0.2 / 2.570582),
        ({"dist": "t", "std": 0.2, "degf": 5}, 0.2),
        ({"dist": "uniform", "a": 0.3, "unc": 1, "k": 2}, 0.3 / ROOT_3),
        ({"dist": "triangular", "a": 0.3}, 0.3 / math.sqrt(6)),
        ({"dist": "arcsine", "a": 0.3}, 0.3 / math.sqrt(2)),
        ({"dist": "resolution", "a": 0.3}, 0.15 / ROOT_3),
        ({"dist": "curvtrap", "a": "3%", "d": 0.1}, math.sqrt(0.09 / 3 + 0.01 / 9)),
        ({"std": "1%"}, 0.1),
        ({"std": "5ppm"}, 5e-5),
        ({"std": "1e-3"}, 1e-3),
        ({"std": ".01% + .001%range(100)"}, 0.002),
        ({"unc": "2ppmrange(1e3) + 1e+0", "k": 2}, 0.501),
        ({"std": "1%/sqrt(3)"}, 0.1 / ROOT_3),
        ({"dist": "gamma", "alpha": 4, "beta": 10}, 0.2),
        ({"dist": "poisson", "v": 9}, 3),
        ({"dist": "expon", "lambda": 4}, 0.25),
        ({"dist": "laplace", "scale": 2}, 2 * math.sqrt(2)),
        ({"dist": "histogram", "hist": [1, 1], "edges": [-1, 0, 1]}, 1 / ROOT_3),
    ],
)
def test_sources(source, u):
    assert Imported("suncal", with_source(**source)).u == pytest.approx(u)


@pytest.mark.parametrize(
    ("source", "words"),
    [
        ({"dist": "gamma", "alpha": 4, "beta": 10}, "the gamma distribution is not carried over"),
        ({"dist": "t", "std": 1, "degf": 4}, "1.414 times as wide"),
        ({"std": 1, "median": 3}, "shift from zero"),
    ],
)
def test_what_would_be_drawn_otherwise_is_named_and_not_simulated(source, words):
    document = Imported("suncal", with_source(**source)).document
    assert words in document["description"]
    assert "monte_carlo" not in document


def test_a_share_is_of_the_value_whatever_its_sign_or_the_sources_unit():
    source = {"dist": "resolution", "a": "1%", "units": "millivolt"}
    found = with_input(mean=-10, units="volt", uncerts=[source])
    assert found.u == pytest.approx(0.05 / ROOT_3)
    assert found.notes.count("gives another") == 2


@pytest.mark.parametrize(
    ("expr", "value"),
    [
        ("-x^2", -100),
        ("2**-x*2", 2**-9),
        ("log(x) + log(x, 100) + log10(x)", math.log(10) + 1.5),
        ("1/log(x, 100)^2", 4),
        ("e^2 * E * pi", math.exp(3) * math.pi),
        ("root(x - 2, 1 + 2)^2", 4),
        ("sin(rad(x + 20)) + deg(arctan(1))", 45.5),
        ("asinh(x - 9) * coth(x - 9)", math.asinh(1) / math.tanh(1)),
        ("g = x + 1", 11),
    ],
)
def test_formulas(expr, value):
    assert Imported("suncal", project(expr)).value == pytest.approx(value)


def test_functions_use_each_other_and_a_constant_keeps_its_unit():
    functions = [
        {"name": "area", "expr": "side^2", "units": "cm**2"},
        {"name": "side", "expr": "x + [5 mm]", "tolerance": {"low": 1, "high": 2}},
    ]
    inputs = [{"name": "x", "mean": 1.5, "units": "centimeter"}]
    found = Imported("suncal", project(inputs=inputs, functions=functions))
    assert [(it["value"], it["unit"]) for it in found.results] == [
        (pytest.approx(4), "cm^2"),
        (pytest.approx(2), "cm"),
    ]
    assert "the tolerance “1 to 2” is not carried over" in found.notes


@pytest.mark.parametrize(
    ("units", "wanted", "value", "u"),
    [
        ("joule / kelvin / kilogram", "J/(g*K)", 0.002, 0.0001),
        ("mPa s", "pascal * second", 0.002, 0.0001),
        ("degree_Fahrenheit", "degC", -50 / 3, 0.1 * 5 / 9),
        ("1 / delta_degC", "ppm/K", 2e6, 1e5),
        ("yard", "inch", 72, 3.6),
        ("mil", "dimensionless", 2 * math.pi / 32000, 0.1 * math.pi / 32000),
        ("stadia", "km", 0.37, 0.0185),
    ],
)
def test_units_mean_what_pint_takes_them_for(units, wanted, value, u):
    inputs = [{"name": "x", "mean": 2, "units": units, "uncerts": [{"std": 0.1}]}]
    found = Imported("suncal", project("x", wanted, inputs, unitdefs="stadia = 185*meter"))
    assert (found.value, found.u) == (pytest.approx(value), pytest.approx(u))


def test_a_quantity_tag_gives_its_own_unit():
    text = project(inputs=[{"name": "x", "mean": 2, "units": "m", "uncerts": [{"std": "Q"}]}])
    assert Imported("suncal", text.replace("Q", "!quantity '3 millimeter'")).u == pytest.approx(
        0.003
    )


def test_readings_override_the_mean():
    found = with_input(mean=99, typea=[1, 2, 6], numnewmeas=2, typea_uncert=5)
    assert (found.value, found.u) == (3, pytest.approx(math.sqrt(7 / 2)))
    assert with_input(mean=1, typea_uncert=0.5).u == 0.5


def test_groups_that_differ_give_the_scatter_of_their_means():
    found = with_input(typea=[[1, 1.2, math.nan], [5, 5.1, 5.2], [9, 9.2, math.nan]])
    assert (found.u, found.result["effective_dof"]) == (pytest.approx(4 / ROOT_3), pytest.approx(2))
    alike = with_input(typea=[[1, 3], [2, 4]])
    assert alike.u == pytest.approx(statistics.stdev([1, 2, 3, 4]) / 2)


def test_autocorrelation_widens_a_long_series_as_suncal_does():
    series = [round(math.sin(n / 9), 3) for n in range(80)]
    plain = with_input(typea=series, autocorrelate=False)
    assert plain.u == pytest.approx(statistics.stdev(series) / math.sqrt(80))
    # From SUNCAL 1.7.1.
    assert with_input(typea=series).u == pytest.approx(0.26325866)


def test_the_first_of_several_budgets_is_read_and_another_can_be_chosen():
    text = project("x", name="One") + project("2*x", name="Two", mode="wizard")
    assert "choosing it as the sheet: “Two”" in Imported("suncal", text).notes
    assert Imported("suncal", text, sheet="Two").value == 20


def test_an_old_file_is_one_mapping_and_unknown_keys_are_named():
    text = "functions:\n- {name: f, expr: x}\ninputs:\n- {name: x, mean: 1, colour: red}\n"
    assert "x: not known, and not carried over: “colour”" in Imported("suncal", text).notes


THREE = [{"name": it, "mean": 1, "uncerts": [{"std": 1}]} for it in "abc"]
IMPOSSIBLE = [{"var1": a, "var2": b, "cor": "-0.9000"} for a, b in ("ab", "ac", "bc")]
BOMB = "a: &a [x, x, x, x, x, x, x, x]\n" + "".join(
    f"{new}: &{new} [{', '.join([f'*{old}'] * 8)}]\n"
    for old, new in zip("abcdefghij", "bcdefghijk", strict=True)
)


def test_correlations():
    text = project("a + b", inputs=THREE, correlations=IMPOSSIBLE[:1])
    assert Imported("suncal", text).u == pytest.approx(math.sqrt(0.2))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (with_source(dist="uniform"), "Input x: source “Type B”: “a” is missing"),
        (with_source(k=2), "“std” is missing"),
        (with_source(unc=1, conf=95), "must be a fraction"),
        (with_source(std="0,2"), "Write decimals with a point"),
        (with_source(std="9**9**9"), "no real and finite value"),
        (with_source(dist="t", std=1, degf=2), "2 degrees of freedom or fewer"),
        (with_source(dist="cauchy", scale=1), "“cauchy” cannot be carried over"),
        (project("x*f - 1 = 0; f~2"), "must be solved"),
        (project("f*x"), "must be solved"),
        (project("x + z"), "z is neither an input nor a function"),
        (project("x * suncalconst0"), "without its value"),
        (project("__import__('os')"), "The function __import__ cannot be carried over"),
        (project("asinh(" * 40 + "x" + ")" * 40), "longer than the limit"),
        (project("E", inputs=[{"name": "E", "mean": 1}]), "reads this name as a constant"),
        (project(units="dBm"), "no multiple of an SI unit"),
        (project(units="loop", unitdefs="loop = 2*loop"), "defined by itself"),
        (project("a", inputs=THREE, correlations=IMPOSSIBLE), "correlation"),
        ("- mode: risk\n", "no uncertainty budget, only: “risk” (risk)"),
        ("functions: !!python/object/apply:os.getcwd []", "Line 1: The tag !!python"),
        ("functions: &a [*a]", "not complete before it"),
        ("functions: 1\nfunctions: 2", "has “functions” twice"),
        (project(inputs=[{"uncerts": [{"std": 1}] * 2001}]), "more sources of uncertainty"),
        (BOMB, "more values than the limit"),
        ("a: " + "[" * 70 + "]" * 70, "nested deeper than the limit"),
        ("a: " + "[" * 100_000, "Line 1"),
        ("Source,Value\nA,1", "This is not a SUNCAL file"),
    ],
    ids=lambda it: it[:30],
)
def test_refusals(text, words):
    assert words in refusal("suncal", text)
