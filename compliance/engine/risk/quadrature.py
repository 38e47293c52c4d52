"""Gauss-Legendre quadrature on a mesh that is fine wherever the integrand can change.

A place is held as an anchor and an offset from it. Its distance from a limit then keeps its digits
even when the uncertainty is far smaller than the limit's own size.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

NODES, WEIGHTS = np.polynomial.legendre.leggauss(20)
# Beyond this many standard deviations, a normal density is below the smallest float.
REACH = 40.0
# Across two of them it changes by e^80 at most, which twenty nodes follow to eight digits.
STEPS = np.arange(-REACH, REACH + 1, 2)


@dataclass(frozen=True)
class Places:
    anchor: Array | float
    offset: Array

    def above(self, origin: float) -> Array:
        return (self.anchor - origin) + self.offset


def nodes(span: Places, anchors: Iterable[float], breaks: Sequence[Places]) -> tuple[Places, Array]:
    """Nodes and weights over a `span` of two places. No cell holds an anchor or a break."""
    ordered = sorted(set(anchors))
    halves = [np.inf, *((high - low) / 2 for low, high in pairwise(ordered)), np.inf]
    owners, starts, widths = [], [], []
    for anchor, (below, above) in zip(ordered, pairwise(halves), strict=True):
        first, last = np.clip(span.above(anchor), -below, above)
        cuts = np.concatenate([[first, 0, last], *(each.above(anchor) for each in breaks)])
        cuts = np.unique(cuts.clip(first, last))
        owners.append(np.full(cuts.size - 1, anchor))
        starts.append(cuts[:-1])
        widths.append(np.diff(cuts))
    start, half = np.concatenate(starts)[:, None], np.concatenate(widths)[:, None] / 2
    anchor_of_node = np.repeat(np.concatenate(owners), NODES.size)
    return Places(anchor_of_node, (start + half * (1 + NODES)).ravel()), (half * WEIGHTS).ravel()
