"""Coverage intervals for a quantity that cannot be negative (QUAM:2012, appendix F).

Here x is the observed value, measured from the natural limit into the possible range.
"""

import math
import sys
from typing import NamedTuple

from scipy import special

from guardband.coverage import NORMAL_DOF, student_factor
from guardband.errors import DocumentError
from guardband.fields import LARGEST


class Interval(NamedTuple):
    low: float
    high: float


def half_width(u: float, probability: float, dof: float) -> float:
    factor = student_factor(probability, dof)
    if not factor:
        raise DocumentError.at("probability", message="This probability is too close to 0.")
    if not factor <= LARGEST:
        raise DocumentError.at("dof", message="These are too few to give an interval. Check them.")
    return factor * u


def classical(x: float, u: float, probability: float, dof: float) -> Interval:
    """F.5: the usual interval, cut off at 0."""
    half = half_width(u, probability, dof)
    return Interval(max(0.0, x - half), max(0.0, x + half))


def bayesian(x: float, u: float, probability: float, dof: float) -> Interval:
    """F.6: the shortest interval of the part of Student's t that lies above 0."""
    possible = _distribution(x / u, dof)
    half = student_factor(probability * possible, dof) * u
    if x > 0 and x >= half:
        return Interval(x - half, x + half)
    return Interval(0.0, max(0.0, x - u * _quantile((1 - probability) * possible, dof)))


def _distribution(t: float, dof: float) -> float:
    return float(special.ndtr(t) if dof >= NORMAL_DOF else special.stdtr(dof, t))


def _quantile(tail: float, dof: float) -> float:
    t = float(special.ndtri(tail) if dof >= NORMAL_DOF else special.stdtrit(dof, tail))
    # Far out in the tail SciPy gives a wrong quantile and no error, so it is checked.
    if tail < sys.float_info.min or not math.isclose(_distribution(t, dof), tail, rel_tol=1e-6):
        raise DocumentError.at(
            "value",
            message="This is so far beyond the limit, for its uncertainty, that no interval can "
            "be worked out. Check the value and the uncertainty.",
        )
    return t
