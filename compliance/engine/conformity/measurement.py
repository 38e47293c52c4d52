"""A stage's value and uncertainty in the one form that the decision uses."""

import math
from dataclasses import dataclass, field
from decimal import Decimal, localcontext

from compliance.engine.conformity.document import EXPANDED_KEYS, Stage
from compliance.engine.conformity.rule import Rule
from compliance.engine.conformity.spreads import (
    Absolute,
    Lognormal,
    RelativeAtLimit,
    RelativeAtResult,
    Spread,
    Truncated,
)
from compliance.engine.magnitudes import check_size
from compliance.engine.shape import Shape
from guardband.documents import Caution
from guardband.errors import DocumentError, Step
from guardband.rounding import EXACT, Rounding, shortest

DEFAULT_COVERAGE_FACTOR = 2.0


@dataclass(frozen=True)
class CoverageInterval:
    low: float
    high: float
    probability: float


@dataclass(frozen=True)
class Measurement:
    """`values` are judged one by one; there are none for a less-than result or for limits alone.

    `display` and `floor` say how the uncertainty is rounded for print, and never to below what.
    """

    values: list[float]
    spread: Spread
    unit: str | None
    display: Rounding | None = None
    floor: float = 0.0
    warnings: list[Caution] = field(default_factory=list)
    simulated_interval: CoverageInterval | None = None


def stated_measurement(stage: Stage, rule: Rule, unit: str | None) -> Measurement:
    spread = _spread(stage, rule)
    values = _values(stage, rule)
    if spread.needs_positive_value:
        _check_positive(stage, values)
    return Measurement(values, spread, unit)


def absolute_spread(stage: Stage, size: float, coverage_factor: float, shape: Shape) -> Absolute:
    if stage.possible_range:
        return Truncated(size, coverage_factor, shape, stage.possible_range)
    return Absolute(size, coverage_factor, shape)


def _spread(stage: Stage, rule: Rule) -> Spread:
    key, shape = stage.uncertainty_key, Shape(stage.dof)
    factor = stage.coverage_factor or DEFAULT_COVERAGE_FACTOR
    stated = math.log(stage.uncertainty_factor) if stage.uncertainty_factor else getattr(stage, key)
    size = stated / factor if key in EXPANDED_KEYS else stated
    if stage.is_absolute:
        return absolute_spread(stage, size, factor, shape)
    if stage.is_lognormal:
        spread = Lognormal(size, factor, shape)
        check_size(spread.factor(factor), key)
        return spread
    relative = RelativeAtResult if rule.uncertainty_at == "result" else RelativeAtLimit
    return relative(size, factor, shape)


def _values(stage: Stage, rule: Rule) -> list[float]:
    if stage.readings:
        return stage.readings if rule.replicates == "each" else [_mean(stage.readings)]
    return [] if stage.value is None else [stage.value]


def _mean(readings: list[float]) -> float:
    """In decimal, so that a mean that is a tie on paper is still one when it is rounded."""
    with localcontext(EXACT):
        return float(sum(map(shortest, readings), Decimal(0)) / len(readings))


def _check_positive(stage: Stage, values: list[float]) -> None:
    least = min(values, default=stage.less_than)
    if least is None or least > 0:
        return
    path: list[Step] = ["value" if values else "less_than"]
    if stage.readings:
        path = ["readings", values.index(least)] if values is stage.readings else ["readings"]
    raise DocumentError.at(
        *path,
        message="The result must be above zero when the distribution is lognormal or a relative "
        "uncertainty is taken at the result. Near zero, use an absolute uncertainty.",
    )
