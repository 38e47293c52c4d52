"""Turns a method's variances into the uncertainties that a result shows."""

import math

from sampling.engine.duplicates.intervals import Interval, Intervals, intervals_of
from sampling.engine.duplicates.layout import Layout
from sampling.engine.duplicates.result import Component, Estimate, EstimatedComponent
from sampling.engine.duplicates.split import Split

# Leaves room to multiply any result by the factor.
LARGEST_LOG_FACTOR = math.log(1e200)


def component(split: Split, variance: float, k: float) -> Component:
    u = math.sqrt(variance)
    relative = u / split.scale if split.scale and not split.is_log else None
    has_factor = split.is_log and k * u < LARGEST_LOG_FACTOR
    return Component(
        standard_uncertainty=u,
        expanded_uncertainty=None if split.is_log else k * u,
        relative_standard_uncertainty=relative,
        relative_expanded_uncertainty=None if relative is None else k * relative,
        uncertainty_factor=math.exp(k * u) if has_factor else None,
    )


def estimate(split: Split, layout: Layout, k: float, confidence: float) -> Estimate:
    analysis, sampling, between_target = split.variances
    total = analysis + sampling + between_target
    has_intervals = layout.is_even and split.method in ("classical", "robust", "log")
    intervals = intervals_of(split, confidence) if has_intervals else Intervals()
    separable = layout.design != "simplified"

    def part(variance: float, interval: Interval | None) -> EstimatedComponent:
        return EstimatedComponent(
            **dict(component(split, variance, k)),
            variance_share=variance / total if total else None,
            interval=interval,
        )

    return Estimate(
        name=split.method,
        mean=split.mean,
        between_target=part(between_target, intervals.between_target),
        sampling=part(sampling, intervals.sampling) if separable else None,
        analysis=part(analysis, intervals.analysis) if separable else None,
        measurement=part(analysis + sampling, intervals.measurement),
        total=part(total, intervals.total),
    )
