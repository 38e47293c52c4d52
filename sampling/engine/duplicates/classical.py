"""Nested analysis of variance for any counts of samples and analyses, of x or of ln x."""

import math

import numpy as np

from sampling.engine.duplicates.document import Method
from sampling.engine.duplicates.grouping import Floats
from sampling.engine.duplicates.layout import Layout
from sampling.engine.duplicates.result import Anova, AnovaRow
from sampling.engine.duplicates.split import Split, Weights


def anova(layout: Layout, values: Floats) -> Anova:
    samples, targets = layout.results_by_sample, layout.results_by_target
    sample_means, target_means = samples.means(values), targets.means(values)
    within_targets = sample_means - target_means[layout.samples_by_target.owners]
    return Anova(
        between_target=_row(targets.sizes * (target_means - values.mean()) ** 2, targets.count - 1),
        sampling=_row(samples.sizes * within_targets**2, layout.samples_by_target.dof),
        analysis=_row((values - sample_means[samples.owners]) ** 2, samples.dof),
    )


def classical_split(layout: Layout) -> Split:
    return _split("classical", layout, layout.offsets, layout.origin + float(layout.offsets.mean()))


def log_split(layout: Layout) -> Split:
    logs = np.log(layout.values / layout.origin)
    # Close to the origin, the ratio has already lost digits that the offset still has.
    close = np.abs(logs) < 0.5
    logs[close] = np.log1p(layout.offsets[close] / layout.origin)
    return _split("log", layout, logs, layout.origin * math.exp(logs.mean()))


def _row(squares: Floats, dof: int) -> AnovaRow:
    total = float(squares.sum())
    return AnovaRow(sum_of_squares=total, dof=dof, mean_square=total / dof if dof else None)


def _split(method: Method, layout: Layout, values: Floats, mean: float) -> Split:
    table = anova(layout, values)
    rows = table.analysis, table.sampling, table.between_target
    analysis, sampling, between_target = (row.mean_square or 0.0 for row in rows)
    k1, k2, k3 = _coefficients(layout)
    return Split(
        method,
        mean,
        level_variances=(analysis, sampling / k1, between_target / k3),
        weights=Weights(h=1 / k1, a=k2 / k3, b=1 / k3),
        dofs=[row.dof for row in rows],
    )


def _coefficients(layout: Layout) -> tuple[float, float, float]:
    """Those of the expected mean squares: MSs = va + k1 vs, and MSt = va + k2 vs + k3 vt."""
    n_ij, n_i = layout.results_by_sample.sizes, layout.results_by_target.sizes
    n, targets = len(layout.values), layout.samples_by_target
    q = float(np.sum(targets.sums(n_ij**2) / n_i))
    return (
        (n - q) / targets.dof,
        (q - float(np.sum(n_ij**2)) / n) / (targets.count - 1),
        (n - float(np.sum(n_i**2)) / n) / (targets.count - 1),
    )
