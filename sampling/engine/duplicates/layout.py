"""A study's results as one array, with the blanks dropped and each result's place remembered."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice

import numpy as np

from guardband.errors import DocumentError, Problem, Step
from guardband.schema_errors import MOST_PROBLEMS
from sampling.engine.duplicates.document import Target
from sampling.engine.duplicates.grouping import Floats, Grouping, Indices
from sampling.engine.duplicates.result import Counts, Design


@dataclass(frozen=True)
class Layout:
    values: Floats
    # For each result, the indices of its target, sample and analysis in the document.
    places: Indices
    results_by_sample: Grouping
    samples_by_target: Grouping

    @cached_property
    def origin(self) -> float:
        """Taken off before any sum, so that a large common level costs no digits."""
        return float(np.median(self.values))

    @cached_property
    def offsets(self) -> Floats:
        return self.values - self.origin

    @cached_property
    def results_by_target(self) -> Grouping:
        sizes = self.samples_by_target.sums(self.results_by_sample.sizes)
        return Grouping(sizes.astype(np.intp))

    @cached_property
    def all_targets(self) -> Grouping:
        return Grouping(np.array([self.samples_by_target.count]))

    @property
    def levels(self) -> tuple[Grouping, Grouping, Grouping]:
        """From the inside out: the centres of each level's groups are the next level's values."""
        return self.results_by_sample, self.samples_by_target, self.all_targets

    @property
    def is_even(self) -> bool:
        return self.results_by_sample.is_even and self.samples_by_target.is_even

    @property
    def design(self) -> Design:
        if not self.results_by_sample.dof:
            return "simplified"
        if self.is_even:
            return "balanced"
        if np.all(self.samples_by_target.sizes == 2) and np.all(self.results_by_target.sizes == 3):
            return "unbalanced"
        return "irregular"

    @property
    def counts(self) -> Counts:
        return Counts(
            targets=self.samples_by_target.count,
            duplicated_targets=int(np.count_nonzero(self.samples_by_target.sizes > 1)),
            samples=self.results_by_sample.count,
            results=len(self.values),
        )

    def path(self, result: int | np.intp) -> tuple[Step, ...]:
        target, sample, analysis = self.places[result].tolist()
        return "targets", target, "samples", sample, analysis


def layout_of(targets: Sequence[Target]) -> Layout:
    _refuse_repeated_names(targets)
    samples = [sample for target in targets for sample in target.samples]
    cells = np.array([cell for sample in samples for cell in sample], dtype=np.float64)
    target_of, sample_index = _owners_and_indices([len(target.samples) for target in targets])
    sample_of, analysis_index = _owners_and_indices([len(sample) for sample in samples])

    filled = ~np.isnan(cells)
    sample_of = sample_of[filled]
    kept_samples, results_per_sample = np.unique(sample_of, return_counts=True)
    _, samples_per_target = np.unique(target_of[kept_samples], return_counts=True)
    if len(samples_per_target) < 2:
        raise DocumentError.at(
            "targets",
            message="Enter results for at least 2 targets. If there is only one target, enter "
            "each pair of samples from it as a row.",
        )
    if samples_per_target.max() < 2:
        raise DocumentError.at(
            "targets",
            message="No target has results from two samples, so sampling cannot be assessed.",
        )
    return Layout(
        cells[filled],
        np.column_stack((target_of[sample_of], sample_index[sample_of], analysis_index[filled])),
        Grouping(results_per_sample),
        Grouping(samples_per_target),
    )


def _owners_and_indices(lengths: list[int]) -> tuple[Indices, Indices]:
    """For each item of some lists laid end to end: which list it is in, and where in that list."""
    sizes = np.array(lengths, dtype=np.intp)
    owners = np.repeat(np.arange(len(sizes)), sizes)
    return owners, np.arange(len(owners)) - (np.cumsum(sizes) - sizes)[owners]


def _refuse_repeated_names(targets: Sequence[Target]) -> None:
    first_rows: dict[str, int] = {}
    repeats = (
        Problem.at("targets", row, "name", message=f"The name “{target.name}” is already in use.")
        for row, target in enumerate(targets)
        if first_rows.setdefault(target.name, row) != row
    )
    if problems := list(islice(repeats, MOST_PROBLEMS)):
        raise DocumentError(problems)
