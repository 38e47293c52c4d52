"""The sentences that report a duplicates study."""

from guardband.figures import figure_beside
from guardband.rounding import round_result
from guardband.wording import amount, k_equals, per_cent
from sampling.engine.duplicates.document import DuplicatesDocument, Method
from sampling.engine.duplicates.result import Component, Counts

METHOD_WORDS: dict[Method, str] = {
    "classical": "classical ANOVA",
    "robust": "robust ANOVA",
    "range": "range statistics",
    "relative_range": "relative range statistics",
    "log": "classical ANOVA of logarithms",
}


def statement(
    document: DuplicatesDocument, counts: Counts, mean: float, measurement: Component, k: float
) -> str:
    if document.groups == "samplers":
        source = f"a trial in which {counts.targets:,} samplers sampled one target"
    else:
        source = f"duplicate samples of {counts.duplicated_targets:,} target"
        source += "s" if counts.duplicated_targets > 1 else ""
    return (
        f"{_size(measurement, mean, document.unit, k)} It was estimated by "
        f"{METHOD_WORDS[document.method]} from {source}. {_biases(document)}"
    )


def _size(measurement: Component, mean: float, unit: str | None, k: float) -> str:
    subject = "of measurement, from sampling and analysis, is"
    if measurement.uncertainty_factor is not None:
        factor = figure_beside(measurement.uncertainty_factor, measurement.uncertainty_factor - 1)
        return (
            f"The expanded uncertainty factor {subject} {factor} ({k_equals(k)}): the interval "
            f"runs from the result divided by {factor} to the result multiplied by {factor}."
        )
    assert measurement.expanded_uncertainty is not None
    if measurement.relative_expanded_uncertainty is None:
        size = amount(measurement.expanded_uncertainty, unit)
        return f"The expanded uncertainty {subject} {size} ({k_equals(k)})."
    at_mean = round_result(mean, measurement.expanded_uncertainty).text(unit)
    return (
        f"The expanded uncertainty {subject} {per_cent(measurement.relative_expanded_uncertainty)} "
        f"of the result ({k_equals(k)}), which gives {at_mean} at the study's mean."
    )


def _biases(document: DuplicatesDocument) -> str:
    if document.bias:
        analytical = "Analytical bias is included."
    elif document.laboratory:
        analytical = "Analytical bias is included as far as the laboratory's own figure covers it."
    else:
        analytical = "Analytical bias is not included."
    if document.groups == "samplers":
        return f"{analytical} Sampling bias is included as far as it differs between samplers."
    return f"{analytical} Sampling bias is not included."
