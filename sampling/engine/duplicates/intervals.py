"""Confidence limits of the standard uncertainties, for designs with equal counts throughout."""

import math
from typing import NamedTuple

from scipy import special

from sampling.engine.duplicates.split import ANALYSIS, BETWEEN_TARGET, SAMPLING, Split

Interval = tuple[float, float]


class Intervals(NamedTuple):
    analysis: Interval | None = None
    sampling: Interval | None = None
    between_target: Interval | None = None
    measurement: Interval | None = None
    total: Interval | None = None


class Side(NamedTuple):
    """One end of an interval. Quantiles come from the tail, as 1 - tail may round to 1."""

    tail: float
    is_low: bool

    def chi_squared(self, dof: float) -> float:
        """The quantile over its dof. A low limit divides by the upper quantile."""
        inverse = special.gammainccinv if self.is_low else special.gammaincinv
        return 2 * float(inverse(dof / 2, self.tail)) / dof

    def f(self, numerator_dof: float, denominator_dof: float) -> float:
        if self.is_low:
            return 1 / float(special.fdtri(denominator_dof, numerator_dof, self.tail))
        return float(special.fdtri(numerator_dof, denominator_dof, self.tail))


def intervals_of(split: Split, confidence: float) -> Intervals:
    tail = (1 - confidence) / 2
    lows, highs = (_limits(split, Side(tail, is_low)) for is_low in (True, False))
    return Intervals(*zip(lows, highs, strict=True))


def _limits(split: Split, side: Side) -> list[float]:
    variances = [
        *(_williams(split, component, side) for component in (ANALYSIS, SAMPLING, BETWEEN_TARGET)),
        _graybill_wang(split, [ANALYSIS, SAMPLING], side),
        _graybill_wang(split, [ANALYSIS, SAMPLING, BETWEEN_TARGET], side),
    ]
    return [math.sqrt(max(variance, 0.0)) for variance in variances]


def _williams(split: Split, component: int, side: Side) -> float:
    """For a level's variance less a multiple of the next one in. Exact if there is none."""
    terms, dof = split.terms[component].tolist(), split.dofs[component]
    variance: float = terms[component]
    if component != ANALYSIS and terms[component - 1]:
        variance += terms[component - 1] * side.f(dof, split.dofs[component - 1])
    return variance / side.chi_squared(dof) if variance else 0.0


def _graybill_wang(split: Split, components: list[int], side: Side) -> float:
    """For a sum of mean squares with positive weights."""
    terms: list[float] = split.terms[components].sum(axis=0).tolist()
    pairs = zip(terms, split.dofs, strict=True)
    width = math.hypot(*(term * (1 / side.chi_squared(dof) - 1) for term, dof in pairs if term))
    return sum(terms) - width if side.is_low else sum(terms) + width
