"""Type A evaluation (JCGM 100, 4.2)."""

import math
import statistics
from collections.abc import Sequence

from budgets.engine.budget.components import Effect
from budgets.engine.budget.document import Input, Pooled
from budgets.engine.budget.result import ReadingsResult
from budgets.engine.refusals import refusing_overflow
from guardband.errors import DocumentError

READINGS = "readings"


def evaluate_readings(entry: Input) -> tuple[ReadingsResult, Effect]:
    """The readings' statistics, and the component that they give their mean."""
    readings = entry.readings or []
    if len(readings) < (1 if entry.pooled else 2):
        message = (
            f"The input {entry.symbol} needs at least two readings, "
            "or one with a pooled standard deviation."
        )
        raise DocumentError.at("readings", message=message)
    with refusing_overflow(entry.symbol):
        summary = _summary(readings)
    deviation, dof = summary.standard_deviation or 0.0, summary.count - 1.0
    if entry.pooled:
        deviation, dof = _pooled(entry.pooled)
    divisor = math.sqrt(entry.mean_of or summary.count)
    return summary, Effect(READINGS, "normal", deviation, divisor, dof, "A")


def _summary(readings: Sequence[float]) -> ReadingsResult:
    count, spread = len(readings), max(readings) - min(readings)
    # Summing equal readings and dividing may miss their value by a bit, and so invent a scatter.
    mean = math.fsum(readings) / count if spread else readings[0]
    scatter = math.hypot(*[reading - mean for reading in readings])
    return ReadingsResult(
        count=count,
        mean=mean,
        standard_deviation=scatter / math.sqrt(count - 1) if count > 1 else None,
        median=statistics.median(readings),
        range=spread,
    )


def _pooled(entries: Sequence[Pooled]) -> tuple[float, float]:
    if len(entries) == 1:
        return entries[0].standard_deviation, entries[0].dof or math.inf
    weighted = []
    for index, entry in enumerate(entries):
        if entry.dof is None:
            message = "To pool several standard deviations, each needs its degrees of freedom."
            raise DocumentError.at("pooled", index, "dof", message=message)
        weighted.append(math.sqrt(entry.dof) * entry.standard_deviation)
    dofs = [entry.dof or 0.0 for entry in entries]
    return math.hypot(*weighted) / math.hypot(*map(math.sqrt, dofs)), sum(dofs)
