"""The engine of `"kind": "validation"`. See docs/analytical-method.md."""

import math
from collections.abc import Iterator

from budgets.engine.reported import Expansion
from budgets.engine.validation import cautions
from budgets.engine.validation.bias import BiasEstimate, estimate_bias
from budgets.engine.validation.document import ValidationDocument
from budgets.engine.validation.item import Item
from budgets.engine.validation.precision import Estimate, estimate
from budgets.engine.validation.result import AppliedResult, ItemResult, ValidationResult
from budgets.engine.validation.statement import bias_words, statement
from guardband.coverage import effective_dof, finite_or_none, low_dof_cautions
from guardband.documents import Run
from guardband.errors import within

DOCUMENT = ValidationDocument
RESULT = ValidationResult


def evaluate(document: ValidationDocument, run: Run) -> ValidationResult:
    relative = document.scale == "relative"
    precision = _estimates("precision", document.precision, relative)
    with within("bias"):
        bias = estimate_bias(document.bias, relative) if document.bias else None
    other = _estimates("other", document.other, relative)
    items = [*precision, *other]
    u = math.hypot(_rss(items), bias.result.contribution if bias else 0.0)
    dof = effective_dof([*(item.term for item in items), *(bias.terms if bias else ())])
    expansion = Expansion.of(document.coverage, dof, document.unit)
    expanded = expansion.factor * u
    bias_result = None
    if bias:
        share = _share(bias.result.contribution, u)
        bias_result = bias.result.model_copy(update={"variance_share": share})
    results = list(_applied(document, bias, u, expansion, run))
    run.progress(1)
    return ValidationResult(
        warnings=[
            *(caution for item in items for caution in item.cautions),
            *(cautions.of_bias(bias.result, _rss(items)) if bias else ()),
            *cautions.of_document(document, u),
            *low_dof_cautions("this uncertainty", document.coverage, dof),
        ],
        statement=statement(document, bias_result, expanded, expansion.factor),
        unit=document.unit,
        scale=document.scale,
        precision=_with_shares(precision, u),
        precision_uncertainty=_rss(precision),
        bias=bias_result,
        other=_with_shares(other, u),
        standard_uncertainty=u,
        effective_dof=finite_or_none(dof),
        coverage_factor=expansion.factor,
        expanded_uncertainty=expanded,
        results=results,
    )


def _estimates(key: str, items: list[Item], relative: bool) -> list[Estimate]:
    estimates = []
    for row, item in enumerate(items):
        with within(key, row):
            estimates.append(estimate(item, relative))
    return estimates


def _rss(items: list[Estimate]) -> float:
    return math.hypot(*(item.result.standard_uncertainty for item in items))


def _share(part: float, total: float) -> float:
    return (part / total) ** 2 if total else 0.0


def _with_shares(items: list[Estimate], total: float) -> list[ItemResult]:
    return [
        result.model_copy(update={"variance_share": _share(result.standard_uncertainty, total)})
        for result, _ in items
    ]


def _applied(
    document: ValidationDocument,
    bias: BiasEstimate | None,
    u: float,
    expansion: Expansion,
    run: Run,
) -> Iterator[AppliedResult]:
    relative = document.scale == "relative"
    note = ""
    if bias and bias.result.treatment == "report":
        note = f", not corrected for {bias_words(document, bias.result)}"
    for row, routine in enumerate(document.results):
        run.progress(row / len(document.results))
        value = bias.corrected(routine.value, relative) if bias else routine.value
        reported = expansion.report(routine.name, value, u * abs(value) if relative else u)
        reported.statement += note
        yield AppliedResult(**dict(reported), observed_value=routine.value)
