"""Budgets for what the reference cases leave out, and changes to make in a workbook."""

from budgets.engine.budget.operations import OPERATIONS
from tests import making, reference


def given(symbol, value, uncertainty=0.01, **more):
    component = {"name": "u", "standard_uncertainty": uncertainty, **more.pop("also", {})}
    return {"symbol": symbol, "value": value, "components": [component], **more}


def budget(model, inputs, **more):
    measurands = [{"symbol": it.partition(" =")[0]} for it in model if it.startswith("y")]
    return {"kind": "budget", "model": model, "measurands": measurands, "inputs": inputs, **more}


def one_input(*components, **more):
    named = [{"name": f"c{at}", **it} for at, it in enumerate(components)]
    inputs = [{"symbol": "a", "value": -7.0, "unit": "g", "components": named}]
    measurands = [{"symbol": "y", "unit": "mg"}]
    return budget(["y = a"], inputs, measurands=measurands, coverage={"probability": 0.95}, **more)


def overlapping(*sizes):
    """Each names the next, and the last the first."""
    return one_input(
        *(
            {"standard_uncertainty": size, "dof": 2 + at, "overlaps": f"c{(at + 1) % len(sizes)}"}
            for at, size in enumerate(sizes)
        )
    )


ABC = [given("a", 0.3), given("b", 0.7), given("c", 1.9)]
OF_TWO = ("atan2", "min", "max")
FUNCTIONS = [name for name in OPERATIONS if name[0].isalpha() and name not in (*OF_TWO, "negate")]
EXPRESSIONS = [
    *(f"{name}(a * b)" for name in FUNCTIONS),
    *(f"{name}(a, -c)" for name in OF_TWO),
    *("-a^2", "(-a)^2", "-2^2 * a", "c^b^a", "(c^b)^a", "c^-a", "c**-a^2", "2^-a * b", "a * -b"),
    *("a - (b - c)", "a - -b", "a / (b * c)", "a / b * c", "-(a + b)", "a / (b / c)", "pi * a"),
    *("min(c, a, b)", "max(a, b, c)", "abs(a - c)", "1e-3 * a + 2.5E+3", "a^0 + b^1 + (-c)^3"),
]
ODD = {
    "every operation": budget([f"y{at} = {it}" for at, it in enumerate(EXPRESSIONS)], ABC),
    "equations out of order": budget(["y = p * q", "q = p + c", "p = a / b", "z = 1 / a"], ABC),
    "pi as an input": budget(["y = pi * a"], [given("pi", 3.0), ABC[0]]),
    "names of cells": budget(["y = A1 * R1C1"], [given("A1", 2.0), given("R1C1", 3.0)]),
    "zero to the zero": budget(
        ["y = a * z^0 + z^1 + z^2 + atan2(z, z)"], [ABC[0], {"symbol": "z", "value": 0}]
    ),
    "a root that is passed over": budget(["y = max(a, sqrt(z)) + z"], [ABC[0], given("z", 0.0)]),
    "an input that is passed over": budget(["y = c + sqrt(min(a, 0))"], ABC),
    "no inputs": budget(["y = 2 * pi"], []),
    "deep brackets": budget(["y = " + "sin(" * 49 + "a" + ")" * 49], ABC[:1]),
    "huge": budget(["y = a + b"], [given("a", 1e200, 1e198), given("b", 1e200, 3e198)]),
    "tiny": budget(["y = a + b"], [given("a", 1e-200, 1e-202), given("b", 1e-200, 3e-202)]),
    "fractional degrees": one_input(
        {"expanded_uncertainty": 0.2, "coverage_probability": 0.95, "reliability": 0.3},
        {"expanded_uncertainty": 0.2, "coverage_probability": 0.99, "dof": 4},
        {"relative_expanded_uncertainty": 0.01, "coverage_probability": 0.9},
    ),
    "very many degrees": one_input(
        {"standard_uncertainty": 1}, {"standard_uncertainty": 1e-4, "dof": 3}
    ),
    "shapes in other units": one_input(
        {"resolution": 40, "unit": "mg", "distribution": "triangular"},
        {"half_width": 30, "unit": "mg", "distribution": "trapezoidal", "beta": 0.4},
        {"hysteresis": 90, "unit": "mg", "distribution": "curvilinear_trapezoid"}
        | {"limit_half_width": 20},
        {"specification": {"reading_percent": 0.1, "digits": 2, "resolution": 5}, "unit": "mg"},
        {"specification": {"full_scale_percent": 0.1, "full_scale": 20}, "coverage_factor": 2},
    ),
    "a ring of equals": overlapping(0.1, 0.1, 0.1),
    "a ring with a tie": overlapping(0.2, 0.1, 0.2),
    "a pair that overlaps": overlapping(0.1, 0.2),
    "a correlated group with few degrees": budget(
        ["y = a * b + c", "y2 = b + c"],
        [given("a", 0.3, also={"dof": 3}), given("b", 0.7, also={"dof": 9}), ABC[2]],
        correlations=[{"between": ["b", "a"], "coefficient": -0.6}],
        coverage={"probability": 0.99},
    ),
    "paired readings with other sources": budget(
        ["y = a / b"],
        [
            given("a", None, 0.05, readings=[1.0, 1.2, 1.1, 1.4]),
            given("b", None, 0.02, readings=[2.0, 2.3, 2.3, 2.4]),
        ],
        correlations=[{"between": ["b", "a"], "from_readings": True}],
        coverage={"probability": 0.95},
    ),
    "fahrenheit to celsius": budget(
        ["y = t + d", "y2 = t - s"],
        [given("t", 70.0, unit="degF"), given("s", 20.0, unit="degC"), given("d", 0.5, unit="K")],
        measurands=[{"symbol": "y", "unit": "degC"}, {"symbol": "y2", "unit": "degF"}],
    ),
    "points with awkward names": budget(
        ["y = a * b"],
        ABC[:2],
        points=[
            {"name": name, "inputs": [{"symbol": "a", "value": at + 1.0}]}
            for at, name in enumerate(["Summary", "=1+1", "it's [1]/2", "Derivatives", '"&<'])
        ],
    ),
}

# A budget, a cell of its workbook, a new number, and where the document holds that number.
CHANGES = {
    "a value": (
        reference.document(making.CADMIUM),
        ("Budget", "m", "B", 250.0),
        "inputs.m.value",
    ),
    "a value under every operation": (
        ODD["every operation"],
        ("Budget", "a", "B", 0.9),
        "inputs.a.value",
    ),
    "an uncertainty": (
        ODD["fahrenheit to celsius"],
        ("Budget", "t: u", "B", 0.4),
        "inputs.t.components.u.standard_uncertainty",
    ),
    "a value under a relative source": (
        ODD["fractional degrees"],
        ("Budget", "a", "B", 55.0),
        "inputs.a.value",
    ),
    "a value under a specification": (
        ODD["shapes in other units"],
        ("Budget", "a", "B", 300.0),
        "inputs.a.value",
    ),
    "degrees of freedom": (
        ODD["fractional degrees"],
        ("Budget", "a: c1", "G", 2),
        "inputs.a.components.c1.dof",
    ),
    "which source overlaps the other": (
        ODD["a pair that overlaps"],
        ("Budget", "a: c0", "B", 0.5),
        "inputs.a.components.c0.standard_uncertainty",
    ),
    "a paired reading": (
        ODD["paired readings with other sources"],
        ("Readings", 2, "A", 0.7),
        "inputs.a.readings.1",
    ),
    "the probability": (
        ODD["paired readings with other sources"],
        ("Budget", "Coverage probability", "B", 0.99),
        "coverage.probability",
    ),
    "one point": (
        ODD["points with awkward names"],
        ("it s 1 2", "a", "B", 8.0),
        "points.2.inputs.a.value",
    ),
}
