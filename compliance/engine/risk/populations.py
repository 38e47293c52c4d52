"""The spread of the items' true values: the process density of JCGM 106, 9.5."""

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import special

from compliance.engine.conformity.specification import Specification
from compliance.engine.magnitudes import LARGEST, SMALLEST
from compliance.engine.risk.document import Process
from compliance.engine.risk.quadrature import REACH, STEPS, Array, Places, nodes
from compliance.engine.shape import Shape
from guardband.errors import DocumentError

ROOT_TWO_PI = math.sqrt(2 * math.pi)
# The ratios of mean to standard deviation at which a gamma density keeps its digits.
GAMMA_RATIOS = (1e-6, 1e6)
# Past this many times its scale, an exponential tail is below the smallest float.
EXPONENTIAL_REACH = 800
# Within this share of u, whether an item passes does not depend on its value.
NEGLIGIBLE = 1e-10
STIRLING_FROM = 100
LEAST_EVIDENCE = 1e-250


@dataclass(frozen=True)
class Population(ABC):
    mean: float
    deviation: float

    @abstractmethod
    def density(self, places: Places) -> Array: ...

    @abstractmethod
    def masses(
        self, anchors: Sequence[float], breaks: Sequence[Places], uncertainty: float
    ) -> tuple[Places, Array]:
        """Places, and the share of the items that each stands for."""

    @abstractmethod
    def conforming_given(self, value: float, uncertainty: float, limits: Specification) -> float:
        """The probability that an item conforms, once it has been measured (JCGM 106, 6.2)."""


@dataclass(frozen=True)
class Normal(Population):
    def density(self, places: Places) -> Array:
        return bell(places.above(self.mean) / self.deviation) / self.deviation

    def masses(
        self, anchors: Sequence[float], breaks: Sequence[Places], uncertainty: float
    ) -> tuple[Places, Array]:
        steps = self.deviation * STEPS
        span = Places(self.mean, steps[[0, -1]])
        places, weights = nodes(span, [self.mean, *anchors], [Places(self.mean, steps), *breaks])
        return places, weights * self.density(places)

    def conforming_given(self, value: float, uncertainty: float, limits: Specification) -> float:
        both, shape = math.hypot(self.deviation, uncertainty), Shape()
        of_value, of_mean = (self.deviation / both) ** 2, (uncertainty / both) ** 2
        spread = self.deviation * (uncertainty / both)

        def score(limit: float | None, missing: float) -> float:
            if limit is None:
                return missing
            return (of_value * (limit - value) + of_mean * (limit - self.mean)) / spread

        low, high = score(limits.lower, -math.inf), score(limits.upper, math.inf)
        return math.exp(shape.log_between(low, high))


@dataclass(frozen=True)
class Gamma(Population):
    @property
    def shape(self) -> float:
        return (self.mean / self.deviation) ** 2

    @property
    def scale(self) -> float:
        return self.mean / self.shape

    def density(self, places: Places) -> Array:
        """For places above zero. It is written about the mean, or a large shape would cancel."""
        values, excess = places.above(0), places.above(self.mean) / self.mean
        near = np.log1p(np.maximum(excess, -0.5))
        logarithm = np.where(excess > -0.5, near, np.log(values / self.mean))
        exponent = self.shape * (logarithm - excess) + _log_constant(self.shape)
        density: Array = np.exp(exponent) / values
        return density

    def masses(
        self, anchors: Sequence[float], breaks: Sequence[Places], uncertainty: float
    ) -> tuple[Places, Array]:
        """The items nearest zero are counted as one lump, since the density may be infinite."""
        least = NEGLIGIBLE * min(
            [uncertainty, self.mean, *(at for at in anchors if at >= SMALLEST)]
        )
        own = self._breaks(least)
        span = Places(0.0, own[[0, -1]])
        places, weights = nodes(span, [0.0, self.mean, *anchors], [Places(0.0, own), *breaks])
        lump = special.gammainc(self.shape, own[0] / self.scale)
        return (
            Places(np.append(places.anchor, 0.0), np.append(places.offset, own[0] / 2)),
            np.append(weights * self.density(places), lump),
        )

    def _breaks(self, least: float) -> Array:
        """Even in the logarithm where the density is a power, and even in its exponential tail."""
        shape, stride = self.shape, max(self.deviation, 16 * self.scale)
        vanishes = -(EXPONENTIAL_REACH / shape + REACH / math.sqrt(shape))
        lowest = max(math.log(least / self.mean), vanishes)
        ladder = np.arange(lowest, math.log1p(stride / self.mean), min(1, shape**-0.5))
        return np.append(self.mean * np.exp(ladder), self.mean + stride * np.arange(1, 101))

    def conforming_given(self, value: float, uncertainty: float, limits: Specification) -> float:
        anchors = [value, *(limit.value for limit in limits.limits)]
        places, masses = self.masses(anchors, [Places(value, uncertainty * STEPS)], uncertainty)
        evidence = masses * bell(places.above(value) / uncertainty)
        if evidence.sum() < LEAST_EVIDENCE:
            raise DocumentError.at(
                "value",
                message="No item of this process could give such a reading. Check the number "
                "and its unit.",
            )
        return min(1.0, float(evidence[conforms(places, limits)].sum() / evidence.sum()))


def bell(z: Array) -> Array:
    """The standard normal density."""
    density: Array = np.exp(-(z.clip(-REACH, REACH) ** 2) / 2) / ROOT_TWO_PI
    return density


def conforms(places: Places, limits: Specification) -> NDArray[np.bool_]:
    sides = [limit.side * places.above(limit.value) <= 0 for limit in limits.limits]
    return sides[0] & sides[-1]


def _log_constant(shape: float) -> float:
    """ln(a^a e^-a / Γ(a)), by Stirling's series where its terms would cancel."""
    if shape < STIRLING_FROM:
        return shape * (math.log(shape) - 1) - math.lgamma(shape)
    return math.log(shape / math.tau) / 2 - 1 / (12 * shape) + 1 / (360 * shape**3)


def population_of(process: Process, limits: Specification) -> Population:
    if process.in_tolerance_probability:
        assert limits.lower is not None
        assert limits.half_width is not None
        reach = math.sqrt(2) * float(special.erfinv(process.in_tolerance_probability))
        deviation = _workable(limits.half_width / reach, "in_tolerance_probability")
        return Normal(limits.lower + limits.half_width, deviation)
    assert process.mean is not None
    assert process.standard_deviation is not None
    deviation = _workable(process.standard_deviation, "standard_deviation")
    if process.distribution == "normal":
        return Normal(process.mean, deviation)
    return _gamma(process.mean, deviation, limits)


def _gamma(mean: float, deviation: float, limits: Specification) -> Gamma:
    if not GAMMA_RATIOS[0] <= mean / deviation <= GAMMA_RATIOS[1]:
        raise DocumentError.at(
            "process.standard_deviation",
            message="For a gamma distribution, the mean and the standard deviation must be within "
            "a factor of a million of each other. For a narrower process, choose the normal.",
        )
    for limit in limits.limits:
        if 0 < limit.value < SMALLEST:
            message = f"This is too close to 0: the limit is {SMALLEST:g}. Check the number."
            raise DocumentError.at("specification", limit.side.key, message=message)
    return Gamma(mean, deviation)


def _workable(deviation: float, key: str) -> float:
    if not SMALLEST <= deviation <= LARGEST:
        raise DocumentError.at(
            "process",
            key,
            message=f"This gives a standard deviation outside the limits of {SMALLEST:g} to "
            f"{LARGEST:g}. Check the numbers and their unit.",
        )
    return deviation
