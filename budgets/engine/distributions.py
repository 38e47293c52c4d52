"""Random draws of one component (JCGM 101, 6.4), made in place.

Normal, Student's t and U-shaped draws are exact transformations of whole arrays, which run faster
than NumPy's samplers do, taking one number at a time. Sines and cosines come from the tangent of
the half angle, since NumPy has vector code for that, and one tangent gives both.
"""

import math
from collections.abc import Callable

import numpy as np
from numpy.random import Generator

from budgets.engine.components import Effect
from budgets.engine.derivatives import Array
from budgets.engine.document import Distribution


def draw(effect: Effect, value: float, scale: float, random: Generator, out: Array) -> None:
    """Fills `out` with deviations from the input's `value`, in the input's unit times `scale`."""
    if effect.is_bounded:
        BOUNDED[effect.distribution](random, out, effect.shape)
        out *= 2 * effect.half_width * scale
    elif effect.distribution == "lognormal":
        _lognormal(random, out, effect.standard_uncertainty / value)
        out *= value * scale
    elif math.isinf(effect.dof):
        normal(random, out, effect.standard_uncertainty * scale)
    else:
        _student(random, out, effect.dof)
        out *= effect.standard_uncertainty * scale


def normal(random: Generator, out: Array, deviation: float = 1.0) -> None:
    """Box and Muller's method: both coordinates of a point whose r²/2 is exponential."""
    pairs = len(out) // 2
    if len(out) % 2:
        out[-1] = deviation * random.standard_normal()
    x, y = out[:pairs], out[pairs : 2 * pairs]
    radius = random.standard_exponential(pairs)
    np.sqrt(radius, out=radius)
    radius *= math.sqrt(2) * deviation
    _half_angle_tangents(random, y, 2 * math.pi)
    # With t that tangent, 1 + cos = 2/(1 + t²) and sin = t (1 + cos).
    np.square(y, out=x)
    x += 1
    np.divide(2, x, out=x)
    x *= radius
    y *= x
    x -= radius


def _student(random: Generator, out: Array, dof: float) -> None:
    """One coordinate of a bivariate t, whose radius exceeds r with chance (1 + r²/ν)^(-ν/2).

    The other coordinate is not independent of it, and so is not used.
    """
    radius = random.standard_exponential(len(out))
    radius *= 2 / dof
    np.expm1(radius, out=radius)
    np.sqrt(radius, out=radius)
    _u_shaped(random, out)
    out *= radius
    out *= 2 * math.sqrt(dof)


def _lognormal(random: Generator, out: Array, relative: float) -> None:
    variance = math.log1p(relative * relative)
    normal(random, out, math.sqrt(variance))
    out -= variance / 2
    np.expm1(out, out=out)


def _half_angle_tangents(random: Generator, out: Array, arc: float) -> None:
    """For angles spread evenly over an arc about 0."""
    _rectangular(random, out)
    out *= arc / 2
    np.tan(out, out=out)


def _rectangular(random: Generator, out: Array, shape: float = 0.0) -> None:
    random.random(out=out)
    out -= 0.5


def _trapezoidal(random: Generator, out: Array, beta: float) -> None:
    random.random(out=out)
    out *= (1 + beta) / 2
    out += random.uniform(-0.5, -beta / 2, len(out))


def _u_shaped(random: Generator, out: Array, shape: float = 0.0) -> None:
    """Half the sine, t/(1 + t²), over half a turn, which gives the same as a whole one."""
    _half_angle_tangents(random, out, math.pi)
    divisor = np.square(out)
    divisor += 1
    out /= divisor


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
