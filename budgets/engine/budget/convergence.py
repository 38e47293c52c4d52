"""When an adaptive Monte Carlo run may stop (after JCGM 101, 7.9.4)."""

import math
from collections.abc import Sequence

import numpy as np

from budgets.engine.budget.derivatives import Array
from budgets.engine.budget.summaries import Tails, moments_of, numerical_tolerance

SMALLEST_BATCH = 10_000
FEWEST_BATCHES = 10
# Validating a first-order result asks for a fifth of the tolerance (8.2).
STOPPING_MARGIN = 5


def batch_size(probability: float) -> int:
    return max(SMALLEST_BATCH, math.ceil(round(100 / (1 - probability), 3)))


class Batches:
    """One measurand's mean, standard deviation and interval ends, batch by batch."""

    def __init__(self, probability: float, digits: int, heavy_tails: bool, noise: float) -> None:
        self.probability = probability
        self.digits = digits
        self.heavy_tails = heavy_tails
        self.noise = noise
        self.rows: list[tuple[float, float, float, float]] = []

    def add(self, draws: Array) -> None:
        moments = moments_of(draws)
        low, high = Tails(draws.copy(), self.probability).symmetric_interval
        self.rows.append((moments.mean, moments.standard_deviation, low, high))

    def is_within(self, tolerance: float) -> bool:
        if len(self.rows) < FEWEST_BATCHES:
            return False
        watched = np.array(self.rows).T[2 if self.heavy_tails else 0 :]
        errors = [2 * moments_of(row).standard_deviation / math.sqrt(len(row)) for row in watched]
        return all(error <= max(tolerance, self.noise) for error in errors)

    @property
    def may_stop(self) -> bool:
        if len(self.rows) < FEWEST_BATCHES or not math.isfinite(spread := self._spread()):
            return False
        return self.is_within(numerical_tolerance(spread, self.digits) / STOPPING_MARGIN)

    def _spread(self) -> float:
        """The standard uncertainty of all trials so far, or what stands in for it."""
        means, deviations, lows, highs = np.array(self.rows).T
        if self.heavy_tails:
            return float((highs - lows).mean()) / 4
        return math.hypot(
            _root_mean_square(deviations.tolist()), moments_of(means).standard_deviation
        )


def _root_mean_square(numbers: Sequence[float]) -> float:
    return math.hypot(*numbers) / math.sqrt(len(numbers))
