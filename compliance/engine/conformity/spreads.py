"""How the true value may lie about a result (Eurachem/CITAC compliance guide, Annex A)."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar, NamedTuple

import numpy as np
from numpy.typing import NDArray

from compliance.engine.conformity.specification import Interval, Side, Specification
from compliance.engine.shape import Shape
from guardband.errors import DocumentError

# Numbers closer than this share of their scale differ only by binary noise.
TIE = 1e-9
# Below this, differences between logarithms of areas have fewer than eight good digits.
LEAST_LOG_AREA = -1e7
NARROWEST_RANGE = 1e-6
FEWEST_TAIL_DRAWS = 10
LARGEST_EXPONENT = 700


class Chances(NamedTuple):
    """Two probabilities that add up to 1, worked out apart so that the smaller keeps its digits."""

    conforming: float
    nonconforming: float


@dataclass(frozen=True)
class Spread(ABC):
    """`size` is the standard uncertainty on the spread's own scale: u, r or s."""

    size: float
    coverage_factor: float
    shape: Shape

    needs_positive_value: ClassVar[bool] = False

    @abstractmethod
    def at(self, level: float) -> float:
        """The standard uncertainty at a level, in the unit of the result."""

    @abstractmethod
    def z(self, limit: float, value: float) -> float:
        """How many standard uncertainties a limit lies above the value."""

    @abstractmethod
    def shift(self, limit: float, multiple: float) -> float:
        """The value that lies `multiple` standard uncertainties above a limit."""

    def reported(self, value: float | None) -> float | None:
        """The standard uncertainty to print beside a value, if there is one."""
        return None if value is None else self.at(value)

    def chances(self, specification: Specification, value: float) -> Chances:
        low, high = self._scores(specification, value)
        outside = self.shape.cdf(low) + self.shape.cdf(-high)
        if low > 0:
            low, high = -high, -low
        return Chances(max(0.0, self.shape.cdf(high) - self.shape.cdf(low)), min(1.0, outside))

    def _scores(self, interval: Interval, value: float) -> tuple[float, float]:
        return (
            -math.inf if interval.lower is None else self.z(interval.lower, value),
            math.inf if interval.upper is None else self.z(interval.upper, value),
        )


@dataclass(frozen=True)
class Absolute(Spread):
    def at(self, level: float) -> float:
        return self.size

    def z(self, limit: float, value: float) -> float:
        return (limit - value) / self.size

    def shift(self, limit: float, multiple: float) -> float:
        return limit + multiple * self.size

    def reported(self, value: float | None) -> float:
        return self.size


@dataclass(frozen=True)
class Truncated(Absolute):
    """An absolute uncertainty, given that the true value lies in a physically possible range."""

    possible: Interval

    def chances(self, specification: Specification, value: float) -> Chances:
        low, high = self._scores(specification, value)
        first, last = self._scores(self.possible, value)
        whole = self.shape.log_between(first, last)
        if whole < LEAST_LOG_AREA or last - first < NARROWEST_RANGE:
            raise DocumentError.at(
                "possible_range",
                message="This range is too narrow, or too far from the result or the limits, to "
                "give a probability. Check the numbers and their unit.",
            )

        def share(start: float, end: float) -> float:
            part = self.shape.log_between(max(start, first), min(end, last))
            return math.exp(min(0.0, part - whole))

        return Chances(share(low, high), min(1.0, share(first, low) + share(high, last)))


@dataclass(frozen=True, eq=False)
class Simulated(Absolute):
    """A budget's Monte Carlo draws, which lie about its value, `centre`."""

    draws: NDArray[np.float64]
    centre: float

    def chances(self, specification: Specification, value: float) -> Chances:
        inside = np.ones(self.draws.size, dtype=bool)
        for limit in specification.limits:
            draws, bound = limit.side * self.draws, limit.value - (value - self.centre)
            inside &= (np.less_equal if limit.inclusive else np.less)(draws, limit.side * bound)
        count, total = int(np.count_nonzero(inside)), self.draws.size
        return Chances(count / total, (total - count) / total)

    def reach(self, side: Side, probability: float) -> float:
        """From the centre to the point that the draws exceed, on one side, with 1 - p."""
        if self.draws.size * (1 - probability) < FEWEST_TAIL_DRAWS * (1 - TIE):
            raise DocumentError.at(
                "budget.monte_carlo.trials",
                message="These trials are too few for the probability that the rule asks for. "
                f"Raise them until at least {FEWEST_TAIL_DRAWS} fall beyond it.",
            )
        level = probability if side is Side.UPPER else 1 - probability
        return float(np.quantile(self.draws, level, method="inverted_cdf")) - self.centre


@dataclass(frozen=True)
class Proportional(Spread, ABC):
    def at(self, level: float) -> float:
        return self.size * abs(level)


@dataclass(frozen=True)
class RelativeAtLimit(Proportional):
    """Compliance guide, section 7."""

    def z(self, limit: float, value: float) -> float:
        return (limit - value) / self.at(limit)

    def shift(self, limit: float, multiple: float) -> float:
        return limit * (1 + multiple * self.size)


@dataclass(frozen=True)
class RelativeAtResult(Proportional):
    """JCGM 106, 8.3.3."""

    needs_positive_value = True

    def z(self, limit: float, value: float) -> float:
        return (limit - value) / value / self.size if value > 0 else math.inf

    def shift(self, limit: float, multiple: float) -> float:
        if multiple * self.size >= 1 - TIE:
            raise DocumentError.at(
                "rule.uncertainty_at",
                message="Taken at the result, this guard band is as large as the result itself, so "
                "no result could clear it. Take the uncertainty at the limit, or use a lognormal "
                "distribution.",
            )
        return limit / (1 - multiple * self.size)


@dataclass(frozen=True)
class Lognormal(Proportional):
    """The value is the median, and `size` the standard deviation of the logarithm."""

    needs_positive_value = True

    def z(self, limit: float, value: float) -> float:
        return (math.log(limit) - math.log(value)) / self.size if value > 0 else math.inf

    def shift(self, limit: float, multiple: float) -> float:
        return limit * self.factor(multiple)

    def reported(self, value: float | None) -> None:
        return None

    def factor(self, multiple: float) -> float:
        exponent = multiple * self.size
        return math.exp(exponent) if exponent < LARGEST_EXPONENT else math.inf
