"""Covariance matrices, and the scatter of repeated runs."""

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from guardband.errors import DocumentError, Step

Floats = NDArray[np.float64]


class Estimate(NamedTuple):
    value: float
    standard_uncertainty: float


def mean_of(runs: Sequence[float]) -> Estimate:
    """With s/sqrt(count). Equal runs give exactly their value, and no scatter."""
    count, first = len(runs), runs[0]
    mean = first + math.fsum(run - first for run in runs) / count
    return Estimate(
        mean, math.hypot(*(run - mean for run in runs)) / math.sqrt(count * (count - 1))
    )


def scatter_of(runs: Floats) -> Floats:
    """L, with a row for each run, for which L^T L is the sample covariance matrix over n."""
    count = len(runs)
    shifted = runs - runs[0]
    deviations: Floats = shifted - shifted.mean(axis=0)
    return deviations / math.sqrt(count * (count - 1))


def uncertainties_of(covariance: Floats) -> Floats:
    """A variance that rounding has left below 0 counts as 0."""
    return np.sqrt(np.maximum(covariance.diagonal(), 0))


def correlation_of(covariance: Floats) -> Floats:
    """What has no variance is correlated with nothing else."""
    spread = uncertainties_of(covariance)
    products = np.outer(spread, spread)
    correlation = np.divide(covariance, products, out=np.zeros_like(products), where=products > 0)
    np.fill_diagonal(correlation, 1)
    clipped: Floats = correlation.clip(-1, 1)
    return clipped


@contextmanager
def in_range_of_floats(*steps: Step) -> Iterator[None]:
    """Refuses, at `steps`, figures that are each allowed but that overflow together."""
    try:
        with np.errstate(all="raise", under="ignore"):
            yield
    except (ArithmeticError, np.linalg.LinAlgError):
        message = "These numbers differ too much in size to calculate with. Check their units."
        raise DocumentError.at(*steps, message=message) from None
