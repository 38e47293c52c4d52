"""The ways in which a rule can size its guard band."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, model_validator

from compliance.engine.conformity.spreads import TIE, Spread
from compliance.engine.magnitudes import SizeOrZero
from guardband.documents import Part
from guardband.errors import DocumentError


@dataclass(frozen=True)
class OneSidedProbability:
    probability: float


@dataclass(frozen=True)
class StandardMultiple:
    multiple: float


@dataclass(frozen=True)
class ExpandedMultiple:
    multiple: float


@dataclass(frozen=True)
class Width:
    width: float


class TwoSided(ABC):
    """A guard band that depends on how far apart the two limits are."""

    @abstractmethod
    def width(self, half_width: float, spread: Spread) -> float | None:
        """The guard band at either limit, or None if no acceptance zone would do."""


@dataclass(frozen=True)
class TotalProbability(TwoSided):
    """Both tails together hold 1 - p at the acceptance limit (JCGM 106, 7.7)."""

    probability: float

    def width(self, half_width: float, spread: Spread) -> float | None:
        # Imported here because it is slow to load and nothing else needs it.
        from scipy.optimize import brentq

        shape, centre, allowed = spread.shape, half_width / spread.size, 1 - self.probability

        def excess(multiple: float) -> float:
            return shape.cdf(-multiple) + shape.cdf(multiple - 2 * centre) - allowed

        if excess(centre) > TIE * allowed:
            return None
        # Neither tail exceeds the nearer one, so half the risk in that one is always enough.
        widest = min(centre, shape.multiple_for_tail(allowed / 2))
        if excess(widest) >= 0:
            return widest * spread.size
        return float(brentq(excess, 0, widest, xtol=1e-14, maxiter=2000)) * spread.size


@dataclass(frozen=True)
class RootSumSquare(TwoSided):
    def width(self, half_width: float, spread: Spread) -> float | None:
        expanded = spread.coverage_factor * spread.size
        if math.isclose(expanded, half_width, rel_tol=TIE):
            return half_width
        if expanded > half_width:
            return None
        # The same as h - sqrt(h² - U²), without its cancellation when U is small.
        return expanded**2 / (half_width + math.sqrt(half_width**2 - expanded**2))


@dataclass(frozen=True)
class Dobbert(TwoSided):
    """Method 6 of the handbook to ANSI/NCSL Z540.3."""

    def width(self, half_width: float, spread: Spread) -> float | None:
        expanded = spread.coverage_factor * spread.size
        return expanded * max(0.0, 1.04 - math.pow(half_width / expanded, 0.38) * math.exp(-0.54))


Basis = (
    OneSidedProbability
    | StandardMultiple
    | ExpandedMultiple
    | Width
    | TotalProbability
    | RootSumSquare
    | Dobbert
)
METHODS: dict[str, Basis] = {"rss": RootSumSquare(), "dobbert": Dobbert()}
BASES: dict[str, Callable[[Any], Basis]] = {
    "probability": OneSidedProbability,
    "standard_multiple": StandardMultiple,
    "expanded_multiple": ExpandedMultiple,
    "width": Width,
    "total_probability": TotalProbability,
    "method": METHODS.__getitem__,
}


def _check_probability(probability: float) -> float:
    if not 0.5 <= probability < 1:
        raise DocumentError.at(
            message="This must be at least 0.5 and less than 1. Write 95 % as 0.95."
        )
    return probability


GuardProbability = Annotated[float, AfterValidator(_check_probability)]


class GuardBand(Part):
    probability: GuardProbability | None = None
    standard_multiple: SizeOrZero | None = None
    expanded_multiple: SizeOrZero | None = None
    width: SizeOrZero | None = None
    total_probability: GuardProbability | None = None
    method: Literal["rss", "dobbert"] | None = None

    @property
    def key(self) -> str:
        """The one key that is given."""
        return self._given()[0]

    @property
    def basis(self) -> Basis:
        return BASES[self.key](getattr(self, self.key))

    def _given(self) -> list[str]:
        return [key for key, value in self if value is not None]

    @model_validator(mode="after")
    def _check_one_key(self) -> Self:
        if len(self._given()) != 1:
            raise DocumentError.at(
                message="Size the guard band in exactly one way: by a probability, a multiple of "
                "the uncertainty, a width or a named method."
            )
        return self
