"""Random draws of one component (JCGM 101, 6.4), made in place."""

import math
from collections.abc import Callable

import numpy as np
from numpy.random import Generator

from budgets.engine.components import Effect
from budgets.engine.derivatives import Array
from budgets.engine.document import Distribution


def draw(effect: Effect, value: float, random: Generator, out: Array) -> None:
    """Fills `out` with deviations from the input's `value`, in the input's unit."""
    if effect.is_bounded:
        UNIT_SHAPES[effect.distribution](random, out, effect.shape)
        out *= effect.half_width
    elif effect.distribution == "lognormal":
        _lognormal(random, out, effect.standard_uncertainty / value)
        out *= value
    elif math.isinf(effect.dof):
        random.standard_normal(out=out)
        out *= effect.standard_uncertainty
    else:
        np.multiply(random.standard_t(effect.dof, len(out)), effect.standard_uncertainty, out=out)


def _lognormal(random: Generator, out: Array, relative: float) -> None:
    variance = math.log1p(relative * relative)
    random.standard_normal(out=out)
    out *= math.sqrt(variance)
    out -= variance / 2
    np.expm1(out, out=out)


def _rectangular(random: Generator, out: Array, shape: float = 0.0) -> None:
    random.random(out=out)
    out *= 2
    out -= 1


def _trapezoidal(random: Generator, out: Array, beta: float) -> None:
    random.random(out=out)
    out *= 1 + beta
    out += random.uniform(-1, -beta, len(out))


def _u_shaped(random: Generator, out: Array, shape: float) -> None:
    # Half a turn gives the same distribution as a whole one, and its sine is quicker to take.
    _rectangular(random, out)
    out *= math.pi / 2
    np.sin(out, out=out)


def _curvilinear(random: Generator, out: Array, inexactness: float) -> None:
    _rectangular(random, out)
    out *= random.uniform(1 - inexactness, 1 + inexactness, len(out))


# Each has a half-width of 1. A triangle is the trapezoid whose `shape` is 0.
UNIT_SHAPES: dict[Distribution, Callable[[Generator, Array, float], None]] = {
    "rectangular": _rectangular,
    "triangular": _trapezoidal,
    "trapezoidal": _trapezoidal,
    "u_shaped": _u_shaped,
    "curvilinear_trapezoid": _curvilinear,
}
