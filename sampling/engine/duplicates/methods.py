"""Which methods a study's data allow, and what stands in the way of the others."""

from collections.abc import Iterator, Sequence
from itertools import chain, islice

import numpy as np

from guardband.errors import DocumentError, Problem
from guardband.schema_errors import MOST_PROBLEMS
from sampling.engine.duplicates.classical import classical_split, log_split
from sampling.engine.duplicates.document import DuplicatesDocument, Method
from sampling.engine.duplicates.layout import Layout
from sampling.engine.duplicates.ranges import range_split, relative_range_split
from sampling.engine.duplicates.robust import HuberFit, robust_split
from sampling.engine.duplicates.split import Split

USE_ANOVA = "Choose classical or robust ANOVA."
NOT_POSITIVE = f"Logarithms need results above 0. {USE_ANOVA}"


def check_chosen_method(document: DuplicatesDocument, layout: Layout) -> None:
    problems = _obstacles(document.method, layout)
    if document.method == "log":
        routine = (
            Problem.at("routine", row, "value", message=NOT_POSITIVE)
            for row, entry in enumerate(document.routine)
            if entry.value <= 0
        )
        problems = chain(problems, routine)
    if found := list(islice(problems, MOST_PROBLEMS)):
        raise DocumentError(found)


def allowed_splits(layout: Layout, fits: Sequence[HuberFit]) -> dict[Method, Split]:
    splits = [classical_split(layout), robust_split(layout, fits)]
    if not any(_obstacles("range", layout)):
        splits.append(range_split(layout))
    if not any(_obstacles("relative_range", layout)):
        splits.append(relative_range_split(layout))
    if not any(_obstacles("log", layout)):
        splits.append(log_split(layout))
    return {split.method: split for split in splits}


def _obstacles(method: Method, layout: Layout) -> Iterator[Problem]:
    if method in ("range", "relative_range"):
        yield from _groups_over_two(layout)
    if method == "relative_range":
        yield from _zeros_and_odd_signs(layout)
    if method == "log":
        for result in np.flatnonzero(layout.values <= 0):
            yield Problem.at(*layout.path(result), message=NOT_POSITIVE)


def _groups_over_two(layout: Layout) -> Iterator[Problem]:
    """Each at the first result of the third analysis or sample, which is the one too many."""
    samples, targets = layout.results_by_sample, layout.samples_by_target
    for result in samples.starts[samples.sizes > 2] + 2:
        message = f"Ranges take at most two analyses of a sample. {USE_ANOVA}"
        yield Problem.at(*layout.path(result), message=message)
    for result in samples.starts[targets.starts[targets.sizes > 2] + 2]:
        message = f"Ranges take at most two samples of a target. {USE_ANOVA}"
        yield Problem.at(*layout.path(result), message=message)


def _zeros_and_odd_signs(layout: Layout) -> Iterator[Problem]:
    signs = np.sign(layout.values)
    usual = -1 if signs.sum() < 0 else 1
    message = f"Relative ranges need results of one sign, and none that is 0. {USE_ANOVA}"
    for result in np.flatnonzero(signs != usual):
        yield Problem.at(*layout.path(result), message=message)
