"""The uncertainty that is reported: the chosen method's, with bias or the laboratory's figure."""

import math
from dataclasses import dataclass

from guardband.errors import DocumentError
from sampling.engine.duplicates.document import DuplicatesDocument, Routine
from sampling.engine.duplicates.result import Component, Design, Estimate, Fitness, RoutineResult
from sampling.engine.duplicates.split import ANALYSIS, BETWEEN_TARGET, ROUNDING, SAMPLING, Split


@dataclass(frozen=True)
class Reported:
    """Variances. Sampling and analysis are None where nothing tells them apart."""

    # What the duplicates themselves show, and averaging over samples reduces.
    random: float
    # What bias or the laboratory's figure adds to that.
    added: float
    sampling: float | None
    analysis: float | None
    sampling_dof: float = math.inf
    laboratory_exceeds_measurement: bool = False

    @property
    def measurement(self) -> float:
        return self.random + self.added


def sampling_components(document: DuplicatesDocument) -> list[int]:
    return [SAMPLING, BETWEEN_TARGET] if document.groups == "samplers" else [SAMPLING]


def reported_variances(document: DuplicatesDocument, split: Split, design: Design) -> Reported:
    _refuse_relative_to_zero(document, split)
    components = sampling_components(document)
    sampling = sum(split.variances[index] for index in components)
    analysis = split.variances[ANALYSIS]
    added = 0.0
    if bias := document.bias:
        added = split.scale**2 * (bias.relative**2 + bias.relative_standard_uncertainty**2)
    if document.laboratory:
        own = (document.laboratory.relative_standard_uncertainty * split.scale) ** 2
        if design == "simplified":
            return _by_subtraction(sampling, own, split.effective_dof(components, less=own))
        added = max(own - analysis, 0.0)
    if design == "simplified":
        return Reported(sampling, added, None, None)
    dof = split.effective_dof(components)
    return Reported(sampling + analysis, added, sampling, analysis + added, dof)


def _by_subtraction(measurement: float, analysis: float, dof: float) -> Reported:
    if analysis >= measurement:
        return Reported(
            measurement,
            analysis - measurement,
            0.0,
            analysis,
            laboratory_exceeds_measurement=analysis > measurement * (1 + ROUNDING),
        )
    return Reported(measurement, 0.0, measurement - analysis, analysis, dof)


def _refuse_relative_to_zero(document: DuplicatesDocument, split: Split) -> None:
    for key in ("bias", "laboratory", "routine"):
        if getattr(document, key) and not split.scale:
            raise DocumentError.at(
                key,
                message="This needs a relative uncertainty, and there is none because the mean of "
                "the duplicates is 0. Leave it out.",
            )


def routine_result(entry: Routine, reported: Reported, split: Split, k: float) -> RoutineResult:
    spread = k * math.sqrt(reported.added + reported.random / entry.samples) / split.scale
    value = entry.value
    if split.is_log:
        expanded, factor = None, math.exp(spread)
        interval = value / math.exp(spread), value * math.exp(spread)
    else:
        expanded, factor = abs(value) * spread, None
        interval = value - abs(value) * spread, value + abs(value) * spread
    return RoutineResult(
        name=entry.name,
        value=value,
        samples=entry.samples,
        expanded_uncertainty=expanded,
        uncertainty_factor=factor,
        interval=interval,
    )


def fitness(
    document: DuplicatesDocument, split: Split, estimate: Estimate, measurement: Component
) -> Fitness:
    """Against the criteria of the Eurachem sampling guide, §16.1 and §16.2."""
    criteria = document.fitness
    analysis, sampling, _ = split.variances
    share = estimate.measurement.variance_share if document.groups == "targets" else None
    separable = estimate.sampling is not None and sampling + analysis > 0
    relative = measurement.relative_expanded_uncertainty
    if measurement.uncertainty_factor is not None:
        relative = measurement.uncertainty_factor - 1
    return Fitness(
        variance_share=share,
        sampling_share=sampling / (sampling + analysis) if separable else None,
        fit_by_share=_is_within(share, criteria.max_variance_share),
        fit_by_limit=_is_within(relative, criteria.max_relative_expanded_uncertainty),
        max_variance_share=criteria.max_variance_share,
        max_relative_expanded_uncertainty=criteria.max_relative_expanded_uncertainty,
    )


def _is_within(figure: float | None, limit: float | None) -> bool | None:
    return None if figure is None or limit is None else figure <= limit * (1 + ROUNDING)
