"""The engine of `"kind": "sampling_control"`. The method is set out in docs/sampling-method.md."""

import math
import sys
from collections.abc import Iterator, Sequence

from guardband.documents import Caution, Run
from guardband.errors import DocumentError
from guardband.fields import MEAN_RANGE
from guardband.wording import amount, named, per_cent
from sampling.engine.sampling_control.document import ControlDocument, ControlPair
from sampling.engine.sampling_control.result import ControlResult, JudgedPair, Status

DOCUMENT = ControlDocument
RESULT = ControlResult

WARNING_RANGE = 2.83
ACTION_RANGE = 3.69
WORST_FIRST: tuple[Status, ...] = ("action", "warning", "in_control")
ROUNDING = 4 * sys.float_info.epsilon


def evaluate(document: ControlDocument, run: Run) -> ControlResult:
    # Each half of a split sample has half the increments, and so twice the sampling variance.
    weight = 2 if document.design == "split" else 1
    u = math.sqrt(weight * document.sampling.size**2 + document.analysis.size**2)
    relative = document.sampling.is_relative
    pairs = [_judged(row, pair, u, relative) for row, pair in enumerate(document.pairs)]
    statuses = {pair.status for pair in pairs}
    total = math.fsum(pair.difference for pair in pairs)
    run.progress(1)
    return ControlResult(
        warnings=list(_cautions(pairs)),
        statement=_statement(document, pairs, u),
        unit=document.unit,
        design=document.design,
        relative=relative,
        standard_uncertainty=u,
        centre_line=MEAN_RANGE * u,
        warning_limit=WARNING_RANGE * u,
        action_limit=ACTION_RANGE * u,
        pairs=pairs,
        status=next((status for status in WORST_FIRST if status in statuses), None),
        observed_standard_uncertainty=total / len(pairs) / MEAN_RANGE if pairs else None,
    )


def _judged(row: int, pair: ControlPair, u: float, relative: bool) -> JudgedPair:
    first, second = pair.values
    level = abs(first + second) / 2 if relative else 1.0
    if not level:
        raise DocumentError.at(
            "pairs",
            row,
            "values",
            message="The mean of this pair is 0, so it has no relative difference. Use absolute "
            "uncertainties for results near 0.",
        )
    difference = abs(first - second) / level
    # In binary, 12.83 - 10 is a hair over 2.83, and a pair on a limit is not above it.
    least = (abs(first - second) - ROUNDING * max(abs(first), abs(second))) / level
    status: Status = "in_control"
    if least > WARNING_RANGE * u:
        status = "action" if least > ACTION_RANGE * u else "warning"
    return JudgedPair(name=pair.name, values=pair.values, difference=difference, status=status)


def _names(pairs: Sequence[JudgedPair], status: Status) -> list[str]:
    return [pair.name for pair in pairs if pair.status == status]


def _cautions(pairs: Sequence[JudgedPair]) -> Iterator[Caution]:
    if names := _names(pairs, "action"):
        yield Caution(
            code="action_limit_exceeded",
            message=f"The difference is above the action limit for {named(names)}. Hold those "
            "results, look for the cause, and sample again.",
        )
    if names := _names(pairs, "warning"):
        yield Caution(
            code="warning_limit_exceeded",
            message=f"The difference is above the warning limit for {named(names)}. About 1 pair "
            "in 20 is by chance; look for a cause if it happens more often or twice running.",
        )


def _statement(document: ControlDocument, pairs: Sequence[JudgedPair], u: float) -> str:
    warning, action = (
        per_cent(limit) if document.sampling.is_relative else amount(limit, document.unit)
        for limit in (WARNING_RANGE * u, ACTION_RANGE * u)
    )
    limits = (
        f"For the difference within a pair, the warning limit is {warning} and the action limit "
        f"is {action}."
    )
    if not pairs:
        return limits
    actions, warnings = len(_names(pairs, "action")), len(_names(pairs, "warning"))
    if actions:
        verdict = "Sampling is out of control, with {} above the action limit."
    elif warnings:
        verdict = "Sampling needs watching, with {} above the warning limit."
    else:
        verdict = "Sampling is in control, with {} above the warning limit."
    count = f"{actions or warnings:,} of {len(pairs):,} {'pair' if len(pairs) == 1 else 'pairs'}"
    return f"{verdict.format(count)} {limits}"
