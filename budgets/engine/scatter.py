"""Means and standard deviations of results, and the tests that the analytical kinds make."""

import math
import sys
from collections.abc import Sequence
from typing import NamedTuple, Self

from scipy import special

CONFIDENCE = 0.95
# Numbers that are equal on paper can differ by this fraction of their size in binary.
ROUNDING = 8 * sys.float_info.epsilon


class Summary(NamedTuple):
    mean: float
    sum_of_squares: float
    size: int

    @classmethod
    def of(cls, numbers: Sequence[float]) -> Self:
        centre = mean(numbers)
        return cls(centre, math.fsum((number - centre) ** 2 for number in numbers), len(numbers))

    @property
    def sd(self) -> float:
        return math.sqrt(self.sum_of_squares / (self.size - 1))


def mean(numbers: Sequence[float]) -> float:
    """Taken about the first, so that equal numbers give exactly themselves, and no scatter."""
    first = numbers[0]
    return first + math.fsum(number - first for number in numbers) / len(numbers)


def root_mean_square(numbers: Sequence[float]) -> float:
    return math.sqrt(math.fsum(number**2 for number in numbers) / len(numbers))


def duplicate_sd(differences: Sequence[float]) -> float:
    """The standard deviation of one result, from differences within pairs: √(Σd²/2n)."""
    return root_mean_square(differences) / math.sqrt(2)


def critical_sd_ratio(dof: float) -> float:
    """How many times its true value a standard deviation comes out, once in 20, by chance."""
    return math.sqrt(float(special.chdtri(dof, 1 - CONFIDENCE)) / dof)
