"""Robust analysis of variance: Huber's estimates of centre and scale at each level in turn."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from sampling.engine.duplicates.grouping import Floats, Grouping, Indices
from sampling.engine.duplicates.layout import Layout
from sampling.engine.duplicates.split import Split, weights_of_centres

CLIP_AT = 1.5
# The variance of a unit normal clipped at 1.5. ROBAN's output needs exactly these four digits.
CLIPPED_VARIANCE = 0.7785
# A robust variance is as precise as a classical one with this fraction of its dof.
EFFICIENCY = 0.72
OUTLYING_AT = 3.0
SETTLED = 1e-10
COLLAPSED = 1e-9
MOST_ROUNDS = 10_000
ROUNDS_BETWEEN_REPORTS = 100

Progress = Callable[[float], None]


@dataclass(frozen=True)
class HuberFit:
    groups: Grouping
    values: Floats
    centres: Floats
    scale: float
    # The values scatter, and yet the scale fell to 0.
    collapsed: bool = False
    settled: bool = True

    def outlying(self) -> Indices:
        if not self.scale:
            return np.array([], dtype=np.intp)
        distances = np.abs(self.values - self.centres[self.groups.owners])
        return np.flatnonzero(distances > OUTLYING_AT * self.scale * _shrinkage(self.groups))


def huber(groups: Grouping, values: Floats, progress: Progress) -> HuberFit:
    """A centre for each group, and one scale for all."""
    medians = groups.medians(values)
    # About the medians, or the centres of large values could never settle to 1e-10 of the scale.
    deviations = values - medians[groups.owners]
    squares = float(np.sum((deviations - groups.means(deviations)[groups.owners]) ** 2))
    if not squares:
        return HuberFit(groups, values, medians, 0.0)

    scale = first_scale = math.sqrt(squares / groups.dof)
    reach = CLIP_AT * _shrinkage(groups)
    shifts = np.zeros(groups.count)
    for done in range(MOST_ROUNDS):
        if done % ROUNDS_BETWEEN_REPORTS == 0:
            progress(done / MOST_ROUNDS)
        limits = scale * reach
        clipped = np.maximum(np.minimum(deviations - shifts[groups.owners], limits), -limits)
        moves = groups.sums(clipped) / groups.sizes
        shifts += moves
        squares = float(np.sum((clipped - moves[groups.owners]) ** 2))
        previous, scale = scale, math.sqrt(squares / (CLIPPED_VARIANCE * groups.dof))
        if scale < COLLAPSED * first_scale:
            # The medians are where the centres tend as the scale vanishes.
            return HuberFit(groups, values, medians, 0.0, collapsed=True)
        if max(abs(scale - previous), np.abs(moves).max()) <= SETTLED * scale:
            return HuberFit(groups, values, medians + shifts, scale)
    return HuberFit(groups, values, medians + shifts, scale, settled=False)


def huber_fits(layout: Layout, progress: Progress) -> list[HuberFit]:
    """Of results, sample centres and target centres, all as offsets from the layout's origin."""
    fits: list[HuberFit] = []
    values = layout.offsets
    for groups in layout.levels:
        fits.append(huber(groups, values, lambda part: progress((len(fits) + part) / 3)))
        values = fits[-1].centres
    return fits


def robust_split(layout: Layout, fits: Sequence[HuberFit]) -> Split:
    return Split(
        "robust",
        layout.origin + float(fits[-1].centres[0]),
        level_variances=[fit.scale**2 for fit in fits],
        weights=weights_of_centres(layout),
        dofs=[EFFICIENCY * fit.groups.dof for fit in fits],
    )


def _shrinkage(groups: Grouping) -> Floats:
    """For each value, the standard deviation of its distance from its group's mean, over σ."""
    return np.sqrt(1 - 1 / groups.sizes)[groups.owners]
