"""The warnings of a duplicates study."""

from collections.abc import Iterator, Sequence

from guardband.documents import Caution
from guardband.wording import named, per_cent
from sampling.engine.duplicates.document import DuplicatesDocument
from sampling.engine.duplicates.reported import Reported
from sampling.engine.duplicates.result import DuplicatesResult
from sampling.engine.duplicates.robust import HuberFit
from sampling.engine.duplicates.split import BETWEEN_TARGET, SAMPLING, Split

FEWEST_TARGETS = 8
LARGE_RELATIVE_UNCERTAINTY = 0.2
NEAR_DETECTION_LIMIT = 10


def about_the_data(result: DuplicatesResult) -> Iterator[Caution]:
    if result.counts.duplicated_targets < FEWEST_TARGETS:
        rows = "samplers" if result.groups == "samplers" else "targets"
        yield Caution(
            code="few_targets",
            message=f"There are duplicate samples for only {result.counts.duplicated_targets} of "
            f"the {rows}, so the uncertainty is poorly known. Add more, to reach at least 8.",
        )
    if result.design == "irregular":
        yield Caution(
            code="irregular_design",
            message="The rows differ in their numbers of samples or analyses. Every result was "
            "used, but there are no confidence intervals. Check that none was left out by mistake.",
        )
    if result.outliers:
        advice = (
            "The robust method gives them less weight, which is right only if they are anomalies "
            "that routine samples will not show."
            if result.method == "robust"
            else "If they are anomalies, report the robust estimate; if typical, keep them."
        )
        yield Caution(
            code="outliers",
            message=f"There are outlying values in {named(result.outliers)}. Check them for "
            f"mistakes. {advice}",
        )


def about_negative_variances(split: Split, reported: Reported) -> Iterator[Caution]:
    findings = []
    if split.signed_variances[SAMPLING] < 0:
        findings.append(
            "The sampling variance came out negative and was set to 0: the scatter of analysis "
            "hides it. Use a more precise analysis or larger test portions, or add targets."
        )
    if split.signed_variances[BETWEEN_TARGET] < 0:
        findings.append(
            "The variance between rows came out negative and was set to 0: they differ no more "
            "than measurement explains. Add rows if you need to tell them apart."
        )
    if reported.laboratory_exceeds_measurement:
        findings.append(
            "The laboratory's uncertainty is more than the whole scatter between duplicates, so "
            "sampling was set to 0. Analyse each sample twice to estimate it."
        )
    if findings:
        yield Caution(code="negative_variance", message=" ".join(findings))


def about_the_robust_fits(fits: Sequence[HuberFit]) -> Iterator[Caution]:
    if any(fit.collapsed for fit in fits):
        yield Caution(
            code="robust_collapse",
            message="A robust standard deviation fell to 0 although the results differ, so the "
            "uncertainty may be too small. Usually most duplicates are equal after rounding. "
            "Enter more digits, or choose classical ANOVA.",
        )
    if not all(fit.settled for fit in fits):
        yield Caution(
            code="robust_unsettled",
            message="The robust estimate was still changing when the iteration stopped. Enter "
            "more digits, or choose classical ANOVA.",
        )


def about_the_size(document: DuplicatesDocument, result: DuplicatesResult) -> Iterator[Caution]:
    if not result.measurement.standard_uncertainty:
        yield Caution(
            code="no_scatter",
            message="The uncertainty came out as 0, which no measurement has. Enter the results "
            "with more digits before you report it.",
        )
    relative = result.measurement.relative_standard_uncertainty
    if relative is not None and relative > LARGE_RELATIVE_UNCERTAINTY:
        yield Caution(
            code="large_relative_uncertainty",
            message=f"The standard uncertainty is {per_cent(relative)} of the mean, where a "
            "symmetric interval can mislead. If all results are above 0, choose ANOVA of "
            "logarithms and report an uncertainty factor.",
        )
    if document.detection_limit:
        limit = NEAR_DETECTION_LIMIT * document.detection_limit
        if low := [entry.name for entry in document.routine if entry.value < limit]:
            yield Caution(
                code="near_detection_limit",
                message="Below 10 times the detection limit a relative uncertainty is too small. "
                f"Estimate the uncertainty at that level for {named(low)}.",
            )
