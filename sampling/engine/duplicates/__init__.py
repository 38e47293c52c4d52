"""The engine of `"kind": "duplicates"`. The method is set out in docs/sampling-method.md."""

from guardband.coverage import finite_or_none, student_factor
from guardband.documents import Run
from guardband.errors import DocumentError
from sampling.engine.duplicates import cautions
from sampling.engine.duplicates.classical import anova
from sampling.engine.duplicates.document import DuplicatesDocument
from sampling.engine.duplicates.estimates import component, estimate
from sampling.engine.duplicates.layout import layout_of
from sampling.engine.duplicates.methods import allowed_splits, check_chosen_method
from sampling.engine.duplicates.outliers import outlying_values
from sampling.engine.duplicates.reported import (
    Reported,
    fitness,
    reported_variances,
    routine_result,
    sampling_components,
)
from sampling.engine.duplicates.result import Component, DuplicatesResult, SamplingComponent
from sampling.engine.duplicates.robust import huber_fits
from sampling.engine.duplicates.split import ANALYSIS, Split
from sampling.engine.duplicates.statement import statement

DOCUMENT = DuplicatesDocument
RESULT = DuplicatesResult

ROBUST_SHARE_OF_WORK = 0.8


def evaluate(document: DuplicatesDocument, run: Run) -> DuplicatesResult:
    layout = layout_of(document.targets)
    check_chosen_method(document, layout)
    fits = huber_fits(layout, lambda done: run.progress(ROBUST_SHARE_OF_WORK * done))
    run.progress(ROBUST_SHARE_OF_WORK)
    splits = allowed_splits(layout, fits)
    chosen = splits[document.method]
    reported = reported_variances(document, chosen, layout.design)

    by_anova = chosen if chosen.is_log else splits["classical"]
    dof = by_anova.effective_dof([ANALYSIS, *sampling_components(document)])
    # At the dof as they are, where a budget rounds them down.
    k = document.coverage.factor or student_factor(document.coverage.nominal_probability, dof)
    estimates = {
        method: estimate(split, layout, k, document.confidence) for method, split in splits.items()
    }
    measurement = _measurement(chosen, reported, k)
    outlying = outlying_values(document.targets, layout, fits)

    result = DuplicatesResult(
        warnings=[],
        statement=statement(document, layout.counts, chosen.mean, measurement, k),
        unit=document.unit,
        design=layout.design,
        method=document.method,
        groups=document.groups,
        counts=layout.counts,
        mean=chosen.mean,
        sampling=_sampling(chosen, reported, k),
        analysis=None if reported.analysis is None else component(chosen, reported.analysis, k),
        measurement=measurement,
        includes_analytical_bias=bool(document.bias or document.laboratory),
        includes_sampling_bias=document.groups == "samplers",
        effective_dof=finite_or_none(dof),
        coverage_factor=k,
        coverage_probability=document.coverage.nominal_probability,
        confidence=document.confidence,
        fitness=fitness(document, chosen, estimates[document.method], measurement),
        anova=anova(layout, layout.offsets),
        estimates=list(estimates.values()),
        routine=[routine_result(entry, reported, chosen, k) for entry in document.routine],
        outliers=list(dict.fromkeys(value.target for value in outlying)),
        outlying_values=outlying,
    )
    result.warnings = [
        *cautions.about_the_data(result),
        *cautions.about_negative_variances(chosen, reported),
        *cautions.about_the_robust_fits(fits if document.method == "robust" else []),
        *cautions.about_the_size(document, result),
    ]
    run.progress(1)
    return result


def _measurement(split: Split, reported: Reported, k: float) -> Component:
    measurement = component(split, reported.measurement, k)
    if split.is_log and measurement.uncertainty_factor is None:
        raise DocumentError.at(
            "method",
            message="The uncertainty factor is too large to calculate. Check the results, the "
            "coverage and any bias or laboratory uncertainty.",
        )
    return measurement


def _sampling(split: Split, reported: Reported, k: float) -> SamplingComponent | None:
    if reported.sampling is None:
        return None
    return SamplingComponent(
        **dict(component(split, reported.sampling, k)),
        effective_dof=finite_or_none(reported.sampling_dof),
    )
