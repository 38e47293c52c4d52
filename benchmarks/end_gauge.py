"""The end gauge of JCGM 100, H.1, as nine independent inputs of infinite dof."""

from typing import Any, NamedTuple

PROBABILITY = 0.95
EQUATION = "l = l_s + d_0 + d_1 + d_2 - l_s * (d_alpha * (theta_0 + cycle) + alpha_s * d_theta)"


class Input(NamedTuple):
    """`size` is the standard uncertainty of a normal distribution, and the half-width of others."""

    symbol: str
    value: float
    unit: str
    distribution: str
    size: float


INPUTS = [
    Input("l_s", 50_000_623.0, "nm", "normal", 25.0),
    Input("d_0", 215.0, "nm", "normal", 5.8),
    Input("d_1", 0.0, "nm", "normal", 3.9),
    Input("d_2", 0.0, "nm", "normal", 6.7),
    Input("theta_0", -0.1, "K", "normal", 0.2),
    Input("alpha_s", 11.5e-6, "1/K", "rectangular", 2e-6),
    Input("d_alpha", 0.0, "1/K", "rectangular", 1e-6),
    Input("d_theta", 0.0, "K", "rectangular", 0.05),
    Input("cycle", 0.0, "K", "u_shaped", 0.5),
]


def length(x: dict[str, Any]) -> Any:
    """`EQUATION`, for libraries that take arithmetic on their own numbers and no text."""
    expansion = x["d_alpha"] * (x["theta_0"] + x["cycle"]) + x["alpha_s"] * x["d_theta"]
    return x["l_s"] + x["d_0"] + x["d_1"] + x["d_2"] - x["l_s"] * expansion


def document(**more: object) -> dict[str, Any]:
    return {
        "kind": "budget",
        "title": "End gauge",
        "model": [EQUATION],
        "measurands": [{"symbol": "l", "unit": "nm"}],
        "inputs": [_entry(each) for each in INPUTS],
        "coverage": {"probability": PROBABILITY},
        **more,
    }


def at_points(count: int) -> dict[str, Any]:
    rows = [{"name": str(at), "inputs": [{"symbol": "d_0", "value": at}]} for at in range(count)]
    return document(points=rows)


def _entry(each: Input) -> dict[str, Any]:
    key = "standard_uncertainty" if each.distribution == "normal" else "half_width"
    component = {"name": "stated", "distribution": each.distribution, key: each.size}
    return {
        "symbol": each.symbol,
        "value": each.value,
        "unit": each.unit,
        "components": [component],
    }
