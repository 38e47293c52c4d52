"""What evaluating an item and evaluating the bias share."""

import math
from dataclasses import dataclass
from typing import NamedTuple, Self, TypeVar

from budgets.engine.scatter import CONFIDENCE, Summary
from budgets.engine.validation.parts import Series
from guardband.coverage import student_factor
from guardband.errors import DocumentError, Step

T = TypeVar("T")


def given(value: T | None) -> T:
    """A key that the document's own checks have already required."""
    assert value is not None
    return value


def divisor(relative: bool, level: float, *path: Step) -> float:
    """What puts a figure at this level on the scale."""
    if not relative:
        return 1.0
    if level <= 0:
        raise DocumentError.at(
            *path,
            message="A relative uncertainty needs a level above 0 here. Check the figures, or "
            "use an absolute uncertainty for results near 0.",
        )
    return level


def summary_of(series: Series) -> Summary:
    if series.readings:
        return Summary.of(series.readings)
    count = given(series.count)
    return Summary(given(series.mean), given(series.standard_deviation) ** 2 * (count - 1), count)


def level_key(series: Series) -> str:
    return "readings" if series.readings else "mean"


def spread_key(series: Series) -> str:
    return "readings" if series.readings else "standard_deviation"


def no_scatter_to_test(*path: Step) -> DocumentError:
    return DocumentError.at(
        *path,
        message="These results show no scatter, so a difference cannot be tested. Enter them "
        "with all their digits.",
    )


class StudentTest(NamedTuple):
    t: float
    t_critical: float
    significant: bool

    @classmethod
    def of(cls, difference: float, uncertainty: float, dof: float) -> Self:
        t, critical = abs(difference) / uncertainty, student_factor(CONFIDENCE, dof)
        return cls(t, critical, t >= critical)


@dataclass(frozen=True)
class Comparison:
    """Two series, with their scatter pooled (QUAM:2012, 7.7.5 and 7.7.11)."""

    first: Summary
    second: Summary

    @property
    def difference(self) -> float:
        return self.first.mean - self.second.mean

    @property
    def dof(self) -> int:
        return self.first.size + self.second.size - 2

    @property
    def pooled_sd(self) -> float:
        return math.sqrt((self.first.sum_of_squares + self.second.sum_of_squares) / self.dof)

    @property
    def uncertainty(self) -> float:
        return self.pooled_sd * math.sqrt(1 / self.first.size + 1 / self.second.size)
