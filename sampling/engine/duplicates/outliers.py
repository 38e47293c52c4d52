"""The values that the robust fits find far from their centres, by their place in the document."""

from collections.abc import Iterator, Sequence

import numpy as np

from sampling.engine.duplicates.document import Target
from sampling.engine.duplicates.layout import Layout
from sampling.engine.duplicates.result import OutlyingValue
from sampling.engine.duplicates.robust import HuberFit


def outlying_values(
    targets: Sequence[Target], layout: Layout, fits: Sequence[HuberFit]
) -> list[OutlyingValue]:
    """In the order of the targets; within one, results come first and its own centre last."""
    found = sorted(_found(targets, layout, fits), key=lambda pair: pair[0])
    return [outlier for _, outlier in found]


def _found(
    targets: Sequence[Target], layout: Layout, fits: Sequence[HuberFit]
) -> Iterator[tuple[int, OutlyingValue]]:
    results, samples, centres = fits
    for level, fit, first_results, values in (
        ("result", results, np.arange(len(layout.values)), layout.values),
        ("sample", samples, layout.results_by_sample.starts, layout.origin + samples.values),
        ("target", centres, layout.results_by_target.starts, layout.origin + centres.values),
    ):
        for index in fit.outlying():
            row, sample, analysis = layout.places[first_results[index]].tolist()
            outlier = OutlyingValue(
                target=targets[row].name,
                level=level,
                sample=None if level == "target" else sample,
                analysis=analysis if level == "result" else None,
                value=float(values[index]),
                centre=layout.origin + float(fit.centres[fit.groups.owners[index]]),
            )
            yield row, outlier
