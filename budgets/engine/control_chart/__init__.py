"""The engine of `"kind": "control_chart"`. See docs/analytical-method.md."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from budgets.engine.control_chart import rules
from budgets.engine.control_chart.document import ChartDocument
from budgets.engine.control_chart.result import ChartResult, UncertaintyCheck, Violation
from budgets.engine.control_chart.rules import Lines
from budgets.engine.scatter import Summary, critical_sd_ratio, duplicate_sd, root_mean_square
from guardband.documents import Caution, Run
from guardband.errors import DocumentError
from guardband.figures import figure_beside
from guardband.rounding import unit_label
from guardband.wording import amount, named

DOCUMENT = ChartDocument
RESULT = ChartResult

SHORTEST_BASELINE = 20


class Chart(NamedTuple):
    values: list[float]
    lines: Lines
    violations: list[Violation]
    # The scatter of all the data, and not only of the baseline.
    observed_sd: float
    dof: int


def evaluate(document: ChartDocument, run: Run) -> ChartResult:
    chart = _of_ranges(document) if document.pairs else _of_readings(document)
    check = _check(chart, document.stated_uncertainty) if document.stated_uncertainty else None
    estimates = not document.standard_deviation or (document.centre is None and not document.pairs)
    baseline = (document.baseline or document.count) if estimates else None
    flagged = sorted({violation.index for violation in chart.violations})
    run.progress(1)
    return ChartResult(
        warnings=list(_cautions(document, flagged, check, baseline)),
        statement=_statement(document, chart.lines, len(flagged), check),
        unit=document.unit,
        chart="ranges" if document.pairs else "readings",
        values=chart.values,
        centre=chart.lines.centre,
        standard_deviation=chart.lines.sd,
        baseline=baseline,
        warning_limits=list(chart.lines.warning),
        action_limits=list(chart.lines.action),
        violations=chart.violations,
        in_control=not flagged,
        uncertainty_check=check,
    )


def _of_readings(document: ChartDocument) -> Chart:
    readings, reference = document.readings, document.reference_value
    baseline = Summary.of(readings[: document.baseline])
    centre = baseline.mean if document.centre is None else document.centre
    lines = Lines.of_readings(centre, _sd(document, baseline.sd))
    values = np.array(readings, dtype=float)
    patterns = rules.limit_patterns(values, abs(values), lines) | rules.run_patterns(values, lines)
    if reference is None:
        observed, dof = Summary.of(readings).sd, len(readings) - 1
    else:
        observed, dof = root_mean_square([each - reference for each in readings]), len(readings)
    return Chart(readings, lines, rules.violations(patterns), observed, dof)


def _of_ranges(document: ChartDocument) -> Chart:
    pairs = np.array(document.pairs, dtype=float)
    values = abs(pairs[:, 0] - pairs[:, 1])
    ranges = values.tolist()
    lines = Lines.of_ranges(_sd(document, duplicate_sd(ranges[: document.baseline])))
    patterns = rules.limit_patterns(values, abs(pairs).max(axis=1), lines)
    return Chart(ranges, lines, rules.violations(patterns), duplicate_sd(ranges), len(ranges))


def _sd(document: ChartDocument, estimated: float) -> float:
    if sd := document.standard_deviation or estimated:
        return sd
    raise DocumentError.at(
        document.data_key,
        message="The baseline shows no scatter, so it gives no limits. Enter results with all "
        "their digits, use a longer baseline, or give a standard deviation.",
    )


def _check(chart: Chart, stated: float) -> UncertaintyCheck:
    ratio, critical = chart.observed_sd / stated, critical_sd_ratio(chart.dof)
    return UncertaintyCheck(
        stated_uncertainty=stated,
        observed_sd=chart.observed_sd,
        dof=chart.dof,
        ratio=ratio,
        critical_ratio=critical,
        supported=ratio <= critical,
    )


def _cautions(
    document: ChartDocument,
    flagged: list[int],
    check: UncertaintyCheck | None,
    baseline: int | None,
) -> Iterator[Caution]:
    if flagged:
        points = named([str(index + 1) for index in flagged])
        yield Caution(
            code="out_of_control",
            message=f"A control rule is broken at {'points' if flagged[1:] else 'point'} {points}. "
            "Find the cause, and review the results of the runs concerned.",
        )
    if check and not check.supported:
        yield Caution(
            code="uncertainty_not_supported",
            message=f"The results scatter by {amount(check.observed_sd, document.unit)}, "
            "significantly more than the stated standard uncertainty of "
            f"{amount(check.stated_uncertainty, document.unit)}. Find the cause, or evaluate the "
            "uncertainty again.",
        )
    if baseline and baseline < SHORTEST_BASELINE:
        yield Caution(
            code="short_baseline",
            message=f"The limits rest on only {baseline} points. Treat them as provisional, and "
            f"set them again from at least {SHORTEST_BASELINE}.",
        )


def _statement(
    document: ChartDocument, lines: Lines, flagged: int, check: UncertaintyCheck | None
) -> str:
    low, high = (figure_beside(limit, lines.sd) for limit in lines.action)
    top = f"{high} {unit_label(document.unit)}".rstrip()
    sentences = [
        f"The chart is out of control, with a rule broken at {flagged:,} of {document.count:,} "
        "points."
        if flagged
        else f"The chart is in control, with no rule broken in {document.count:,} points.",
        f"The action limit for the range is {top}."
        if document.pairs
        else f"The action limits are {low} and {top}.",
    ]
    if check:
        sentences.append(
            f"The results {'support' if check.supported else 'do not support'} the stated "
            f"standard uncertainty of {amount(check.stated_uncertainty, document.unit)}."
        )
    return " ".join(sentences)
