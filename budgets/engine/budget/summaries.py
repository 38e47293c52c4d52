"""What is said of a measurand's draws (JCGM 101, 7.6 and 7.7). None of it copies them all."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal

import numpy as np

from budgets.engine.budget.correlation import as_correlation
from budgets.engine.budget.derivatives import Array
from budgets.engine.budget.result import Histogram, Interval
from guardband import rounding

CHUNK = 2**16
BINS = 60
# The histogram shows at least the central 95 %, and this share of that width on each side.
HISTOGRAM_TAIL = 0.025
HISTOGRAM_MARGIN = 0.35


@dataclass(frozen=True)
class Moments:
    mean: float
    standard_deviation: float


def moments_of(draws: Array) -> Moments:
    """In two passes, scaled by the range so that no square overflows or vanishes."""
    first, spread = float(draws[0]), float(draws.max() - draws.min())
    if not spread:
        return Moments(first, 0.0)
    total = sum(float(part.sum()) for part in _scaled(draws, first, spread))
    mean = first + spread * (total / len(draws))
    squares = sum(float(np.square(part, out=part).sum()) for part in _scaled(draws, mean, spread))
    return Moments(mean, spread * math.sqrt(squares / (len(draws) - 1)))


def correlation_of(draws: Array, moments: Sequence[Moments]) -> Array:
    """Between the rows, whose columns must still be whole trials."""
    if len(draws) == 1:
        return np.ones((1, 1))
    means = np.array([[each.mean] for each in moments])
    deviations = np.array([[each.standard_deviation or math.inf] for each in moments])
    products = np.zeros((len(draws), len(draws)))
    for chunk in _chunks(draws):
        scores = (chunk - means) / deviations
        products += scores @ scores.T
    return as_correlation(products / (draws.shape[1] - 1))


class Tails:
    """Draws with both ends in order, which is all that intervals need. Reorders them in place."""

    def __init__(self, draws: Array, probability: float) -> None:
        self.draws = draws
        self.covered = math.floor(probability * len(draws) + 0.5)
        self.outside = len(draws) - self.covered
        if 2 * self.outside >= len(draws):
            draws.sort()
            return
        draws.partition(self.outside)
        draws[: self.outside].sort()
        draws[self.outside :].partition(self.covered - self.outside)
        draws[self.covered :].sort()

    @property
    def symmetric_interval(self) -> Interval:
        return self._interval(math.ceil(self.outside / 2) - 1)

    @property
    def shortest_interval(self) -> Interval:
        return self._interval(
            int(np.argmin(self.draws[self.covered :] - self.draws[: self.outside]))
        )

    def _interval(self, start: int) -> Interval:
        return float(self.draws[start]), float(self.draws[start + self.covered])

    def histogram(self) -> Histogram | None:
        low, high = self._shown_range()
        width = (high - low) / BINS
        if not 0 < width < math.inf or math.isinf(1 / width):
            return None
        counts = np.zeros(BINS + 1)
        for places in _scaled(self._between(low, high), low, width):
            counts += np.bincount(places.astype(np.intp), minlength=BINS + 1)
        # A draw at `high` itself belongs to the last bin.
        counts[-2] += counts[-1]
        densities = counts[:-1] / len(self.draws) / width
        return Histogram(low=low, high=high, densities=densities.tolist())

    def _between(self, low: float, high: float) -> Array:
        """The draws from `low` to `high`, each of which must lie in its own ordered end."""
        start = np.searchsorted(self.draws[: self.outside], low)
        stop = self.covered + np.searchsorted(self.draws[self.covered :], high, "right")
        return self.draws[start:stop]

    def _shown_range(self) -> Interval:
        """From quantiles, since the extremes of a heavy tail would squeeze all into one bin."""
        least, most = float(self.draws[0]), float(self.draws[-1])
        cut = min(self.outside // 2, int(HISTOGRAM_TAIL * len(self.draws)))
        low, high = float(self.draws[cut]), float(self.draws[-1 - cut])
        if low == high:
            return least, most
        margin = HISTOGRAM_MARGIN * (high - low)
        shortest = self.shortest_interval
        low, high = min(low - margin, shortest[0]), max(high + margin, shortest[1])
        return max(low, least), min(high, most)


def numerical_tolerance(uncertainty: float, digits: int) -> float:
    """Half a unit of the last of `digits` significant digits (7.9.2)."""
    if not uncertainty:
        return 0.0
    kept = rounding.significant(rounding.shortest(uncertainty), digits)
    return float(Decimal(5).scaleb(kept.adjusted() - digits))


def gap_between(value: float, expanded: float, interval: tuple[float, float]) -> float:
    """How far y - U and y + U are, at most, from the ends of a simulated interval (8.2)."""
    low, high = interval
    return max(abs(value - expanded - low), abs(value + expanded - high))


def _chunks(draws: Array) -> Iterator[Array]:
    return (draws[..., start : start + CHUNK] for start in range(0, draws.shape[-1], CHUNK))


def _scaled(draws: Array, origin: float, unit: float) -> Iterator[Array]:
    """(draws − origin)/unit in chunks, each over the last, since fresh memory is slow to touch."""
    scratch = np.empty(min(CHUNK, len(draws)))
    for chunk in _chunks(draws):
        part = np.subtract(chunk, origin, out=scratch[: len(chunk)])
        part /= unit
        yield part
