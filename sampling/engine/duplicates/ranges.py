"""Variances from the mean range of pairs (Eurachem sampling guide, example A3)."""

import numpy as np

from guardband.fields import MEAN_RANGE
from sampling.engine.duplicates.document import Method
from sampling.engine.duplicates.grouping import Floats
from sampling.engine.duplicates.layout import Layout
from sampling.engine.duplicates.split import Split, weights_of_centres


def range_split(layout: Layout) -> Split:
    deviations = [
        _deviation(np.abs(first - second)) for first, second in _pairs(layout, layout.offsets)
    ]
    return _split("range", layout, deviations)


def relative_range_split(layout: Layout) -> Split:
    level = abs(_mean(layout))
    deviations = [
        level * _deviation(2 * np.abs((first - second) / (first + second)))
        for first, second in _pairs(layout, layout.values)
    ]
    return _split("relative_range", layout, deviations)


def _pairs(layout: Layout, values: Floats) -> list[tuple[Floats, Floats]]:
    """The pairs of results, and then the pairs of sample centres."""
    samples = layout.results_by_sample
    return [samples.pairs(values), layout.samples_by_target.pairs(samples.means(values))]


def _deviation(ranges: Floats) -> float:
    return float(ranges.mean()) / MEAN_RANGE if len(ranges) else 0.0


def _target_centres(layout: Layout) -> Floats:
    return layout.samples_by_target.means(layout.results_by_sample.means(layout.offsets))


def _mean(layout: Layout) -> float:
    return layout.origin + float(_target_centres(layout).mean())


def _split(method: Method, layout: Layout, deviations: list[float]) -> Split:
    between = float(_target_centres(layout).var(ddof=1))
    return Split(
        method,
        _mean(layout),
        level_variances=[*(deviation**2 for deviation in deviations), between],
        weights=weights_of_centres(layout),
        dofs=[groups.dof for groups in layout.levels],
    )
