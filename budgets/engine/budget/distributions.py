"""Random draws of one component (JCGM 101, 6.4), made in place."""

import math
from collections.abc import Callable

import numpy as np
from numpy.random import Generator

from budgets.engine.budget.components import Effect
from budgets.engine.budget.derivatives import Array
from budgets.engine.budget.document import Distribution


def draw(effect: Effect, value: float, scale: float, random: Generator, out: Array) -> None:
    """Fills `out` with deviations from the input's `value`, in the input's unit times `scale`."""
    if effect.is_bounded:
        BOUNDED[effect.distribution](random, out, effect.shape)
        out *= 2 * effect.half_width * scale
    elif effect.distribution == "lognormal":
        _lognormal(random, out, effect.standard_uncertainty / value)
        out *= value * scale
    elif math.isinf(effect.dof):
        random.standard_normal(out=out)
        out *= effect.standard_uncertainty * scale
    else:
        scores = random.standard_t(effect.dof, len(out))
        np.multiply(scores, effect.standard_uncertainty * scale, out=out)


def _lognormal(random: Generator, out: Array, relative: float) -> None:
    variance = math.log1p(relative * relative)
    random.standard_normal(out=out)
    out *= math.sqrt(variance)
    out -= variance / 2
    np.expm1(out, out=out)


def _rectangular(random: Generator, out: Array, shape: float = 0.0) -> None:
    random.random(out=out)
    out -= 0.5


def _trapezoidal(random: Generator, out: Array, beta: float) -> None:
    random.random(out=out)
    out *= (1 + beta) / 2
    out += random.uniform(-0.5, -beta / 2, len(out))


def _u_shaped(random: Generator, out: Array, shape: float = 0.0) -> None:
    """Half the sine over half a turn, which gives the same as a whole one."""
    _rectangular(random, out)
    out *= math.pi
    np.sin(out, out=out)
    out *= 0.5


def _curvilinear(random: Generator, out: Array, inexactness: float) -> None:
    _rectangular(random, out)
    out *= random.uniform(1 - inexactness, 1 + inexactness, len(out))


# Each has a whole width of 1. A triangle is the trapezoid whose `shape` is 0.
BOUNDED: dict[Distribution, Callable[[Generator, Array, float], None]] = {
    "rectangular": _rectangular,
    "triangular": _trapezoidal,
    "trapezoidal": _trapezoidal,
    "u_shaped": _u_shaped,
    "curvilinear_trapezoid": _curvilinear,
}
