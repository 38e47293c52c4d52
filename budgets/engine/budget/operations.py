"""The operators and functions of a model, each with its first and second derivatives.

Derivatives take the operands and then the result, as NumPy scalars. Where one does not exist it
comes out as NaN or infinite. A slope of `None` means that the operand has no effect at all.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

Scalar = np.float64 | float
Slopes = tuple[Scalar | None, ...]
# (i, j, the second derivative by operands i and j), for i <= j.
Curvatures = tuple[tuple[int, int, Scalar], ...]

LN_10 = np.log(10.0)
OVERFLOW = "a number becomes too large"


@dataclass(frozen=True)
class Operation:
    name: str
    apply: Callable[..., Any]
    slopes: Callable[..., Slopes]
    curvatures: Callable[..., Curvatures] = lambda *values: ()
    failure: str = OVERFLOW


def _function(
    name: str,
    apply: Callable[..., Any],
    first: Callable[[np.float64, np.float64], Scalar],
    second: Callable[[np.float64, np.float64], Scalar],
    failure: str = OVERFLOW,
) -> Operation:
    return Operation(
        name, apply, lambda x, y: (first(x, y),), lambda x, y: ((0, 0, second(x, y)),), failure
    )


def _power_slopes(a: np.float64, b: np.float64, y: np.float64) -> Slopes:
    by_base = b * a ** (b - 1) if b else 0.0
    by_exponent = 0.0 if a == 0 and b > 0 else y * np.log(a)
    return by_base, by_exponent


def _power_curvatures(a: np.float64, b: np.float64, y: np.float64) -> Curvatures:
    by_base = 0.0 if b in (0, 1) else b * (b - 1) * a ** (b - 2)
    if a == 0 and b > 1:
        return ((0, 0, by_base),)
    log = np.log(a)
    return (0, 0, by_base), (0, 1, a ** (b - 1) * (1 + b * log)), (1, 1, y * log**2)


def _atan2_slopes(a: np.float64, b: np.float64, y: np.float64) -> Slopes:
    radius = np.hypot(a, b)
    return b / radius / radius, -a / radius / radius


def _atan2_curvatures(a: np.float64, b: np.float64, y: np.float64) -> Curvatures:
    radius = np.hypot(a, b)
    p, q = a / radius / radius, b / radius / radius
    return (0, 0, -2 * p * q), (0, 1, p * p - q * q), (1, 1, 2 * p * q)


def _chosen_slopes(a: np.float64, b: np.float64, y: np.float64) -> Slopes:
    if a == b:
        return np.nan, np.nan
    return (1.0, None) if y == a else (None, 1.0)


def _asin_slope(x: np.float64) -> Scalar:
    return np.float64(1 / np.sqrt((1 - x) * (1 + x)))


_LOGARITHM = "it takes the logarithm of zero or of a negative number"
_ARC = "it takes asin or acos of a number outside -1 to 1"

_ALL = [
    Operation("+", np.add, lambda a, b, y: (1.0, 1.0)),
    Operation("-", np.subtract, lambda a, b, y: (1.0, -1.0)),
    Operation("negate", np.negative, lambda x, y: (-1.0,)),
    Operation("*", np.multiply, lambda a, b, y: (b, a), lambda a, b, y: ((0, 1, 1.0),)),
    Operation(
        "/",
        np.divide,
        lambda a, b, y: (1 / b, -y / b),
        lambda a, b, y: ((0, 1, -1 / b / b), (1, 1, 2 * y / b / b)),
        "it divides by zero, or by a number too close to zero",
    ),
    Operation(
        "^",
        np.power,
        _power_slopes,
        _power_curvatures,
        "a power is too large, divides by zero or is the root of a negative number",
    ),
    Operation("atan2", np.arctan2, _atan2_slopes, _atan2_curvatures),
    Operation("min", np.minimum, _chosen_slopes),
    Operation("max", np.maximum, _chosen_slopes),
    Operation("abs", np.abs, lambda x, y: (x / y,)),
    _function(
        "sqrt",
        np.sqrt,
        lambda x, y: 0.5 / y,
        lambda x, y: -0.25 / y / x,
        "it takes the square root of a negative number",
    ),
    _function("exp", np.exp, lambda x, y: y, lambda x, y: y),
    _function("ln", np.log, lambda x, y: 1 / x, lambda x, y: -1 / x / x, _LOGARITHM),
    _function(
        "log10", np.log10, lambda x, y: 1 / x / LN_10, lambda x, y: -1 / x / x / LN_10, _LOGARITHM
    ),
    _function("sin", np.sin, lambda x, y: np.cos(x), lambda x, y: -y),
    _function("cos", np.cos, lambda x, y: -np.sin(x), lambda x, y: -y),
    _function("tan", np.tan, lambda x, y: 1 + y * y, lambda x, y: 2 * y * (1 + y * y)),
    _function(
        "asin", np.arcsin, lambda x, y: _asin_slope(x), lambda x, y: x * _asin_slope(x) ** 3, _ARC
    ),
    _function(
        "acos", np.arccos, lambda x, y: -_asin_slope(x), lambda x, y: -x * _asin_slope(x) ** 3, _ARC
    ),
    _function(
        "atan", np.arctan, lambda x, y: 1 / (1 + x * x), lambda x, y: -2 * x / (1 + x * x) ** 2
    ),
    _function("sinh", np.sinh, lambda x, y: np.cosh(x), lambda x, y: y),
    _function("cosh", np.cosh, lambda x, y: np.sinh(x), lambda x, y: y),
    _function(
        "tanh", np.tanh, lambda x, y: np.cosh(x) ** -2, lambda x, y: -2 * y * np.cosh(x) ** -2
    ),
]
OPERATIONS = {operation.name: operation for operation in _ALL}
