"""What every method arrives at: a variance for each level, and the components that follow.

Arrays of three run from the inside out: analysis, sampling, between targets.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from sampling.engine.duplicates.document import Method
from sampling.engine.duplicates.grouping import Floats
from sampling.engine.duplicates.layout import Layout

ANALYSIS, SAMPLING, BETWEEN_TARGET = range(3)
# What is this small beside the figures that it came from is rounding, and counts as 0.
ROUNDING = 1e-12


class Weights(NamedTuple):
    """How much of the inner components shows in the outer levels' variances.

    V1 = va, V2 = vs + h va and V3 = vt + a vs + b va.
    """

    h: float
    a: float
    b: float


def weights_of_centres(layout: Layout) -> Weights:
    """For methods that give each centre the same weight, however many results are behind it."""
    targets = layout.samples_by_target
    inverse_counts = targets.sums(1 / layout.results_by_sample.sizes)
    return Weights(
        h=float(np.sum((1 - 1 / targets.sizes) * inverse_counts)) / targets.dof,
        a=float(np.mean(1 / targets.sizes)),
        b=float(np.mean(inverse_counts / targets.sizes**2)),
    )


@dataclass(frozen=True)
class Split:
    method: Method
    centre: float
    level_variances: Sequence[float]
    weights: Weights
    dofs: Sequence[float]

    @cached_property
    def terms(self) -> Floats:
        """A row for each component, holding the multiples of V1, V2 and V3 that add up to it."""
        h, a, b = self.weights
        multiples = np.array([[1, 0, 0], [-h, 1, 0], [a * h - b, -a, 1]], dtype=np.float64)
        return multiples * np.array(self.level_variances, dtype=np.float64)

    @cached_property
    def signed_variances(self) -> list[float]:
        return [
            float(row.sum()) if abs(row.sum()) > ROUNDING * np.abs(row).sum() else 0.0
            for row in self.terms
        ]

    @property
    def variances(self) -> list[float]:
        return [max(variance, 0.0) for variance in self.signed_variances]

    @property
    def mean(self) -> float:
        """Exactly 0 where results such as 0.1, 0.2 and -0.3 cancel."""
        spread = math.sqrt(sum(self.level_variances))
        return self.centre if self.is_log or abs(self.centre) > ROUNDING * spread else 0.0

    @property
    def is_log(self) -> bool:
        return self.method == "log"

    @property
    def scale(self) -> float:
        """What turns a relative uncertainty into the units of the variances."""
        return 1.0 if self.is_log else abs(self.mean)

    def effective_dof(self, components: Sequence[int], less: float = 0.0) -> float:
        """Satterthwaite's dof for a sum of components, `less` a variance that is known exactly.

        Components that were set to 0 are left out. It is infinite if nothing remains.
        """
        terms = self.terms[[index for index in components if self.variances[index]]].sum(axis=0)
        total = float(terms.sum()) - less
        if total <= 0:
            return math.inf
        pairs = zip(terms.tolist(), self.dofs, strict=True)
        return 1 / math.fsum((term / total) ** 2 / dof for term, dof in pairs if term)
