"""Where to improve: the budget evaluated again with its largest component halved."""

from dataclasses import dataclass
from decimal import Decimal

from budgets.display.budget.evaluated import Evaluated
from budgets.display.budget.wording import with_unit
from budgets.engine.budget import evaluate
from budgets.engine.budget.components import SIZES
from budgets.engine.budget.document import Component, Input
from budgets.engine.budget.result import ComponentResult, InputResult, MeasurandResult
from guardband import figures
from guardband.documents import Part, Run
from guardband.errors import DocumentError

# With correlation or overlaps the largest component is not always the one worth halving.
MOST_TRIED = 3
WORTHWHILE = 0.99
# Between components of about one size, the one in the largest input is named.
PREFERENCE = 1.1
SPECIFICATION_TERMS = ("reading_percent", "full_scale_percent", "digits", "constant")


@dataclass(frozen=True)
class Gain:
    """`component` is None for the scatter of the input's readings."""

    symbol: str
    component: str | None
    before: str
    after: str
    meets_cmc: bool


@dataclass(frozen=True)
class Advice:
    """`share` is left out under correlation, where the inputs' shares do not add up to 1."""

    largest: InputResult
    share: str
    cmc_governs: bool
    gain: Gain | None


def advice_for(evaluated: Evaluated) -> Advice | None:
    result = evaluated.result
    is_partial = any(i.sensitivity is None and i.standard_uncertainty for i in result.inputs)
    if not result.standard_uncertainty or is_partial:
        return None
    largest = max(result.inputs, key=lambda found: abs(found.contribution))
    share = "" if evaluated.is_correlated else figures.probability(largest.variance_share or 0, 0)
    gain = None if evaluated.cmc_governs else _best_gain(evaluated, largest)
    return Advice(largest, share, evaluated.cmc_governs, gain)


def _best_gain(evaluated: Evaluated, largest: InputResult) -> Gain | None:
    result = evaluated.result
    candidates = [
        (abs(part.contribution) * (PREFERENCE if found is largest else 1), index, part)
        for index, (entry, found) in enumerate(evaluated.inputs)
        for part in found.components
        if part.contribution and (entry.formula is None or _stated(entry, part))
    ]
    candidates.sort(key=lambda candidate: -candidate[0])
    for _size, index, part in candidates[:MOST_TRIED]:
        better = _with_half(evaluated, index, part)
        if better and better.reported_uncertainty < WORTHWHILE * result.reported_uncertainty:
            entry = evaluated.document.inputs[index]
            before, after = _told_apart(result, better)
            name = part.name if _stated(entry, part) else None
            meets_cmc = better.reported_uncertainty > better.expanded_uncertainty
            return Gain(entry.symbol, name, before, with_unit(after, result.unit), meets_cmc)
    return None


def _told_apart(before: MeasurandResult, after: MeasurandResult) -> tuple[str, str]:
    """As they would be reported, or with more digits if they would then read the same."""
    if before.rounded.uncertainty != after.rounded.uncertainty:
        first, second = (Decimal(result.rounded.uncertainty) for result in (before, after))
        if first.adjusted() < figures.PLAIN_POWERS.stop:
            return figures.written(first), figures.written(second)
    return figures.figure(before.reported_uncertainty), figures.figure(after.reported_uncertainty)


def _stated(entry: Input, part: ComponentResult) -> Component | None:
    return next((component for component in entry.components if component.name == part.name), None)


def _with_half(evaluated: Evaluated, index: int, part: ComponentResult) -> MeasurandResult | None:
    inputs = list(evaluated.document.inputs)
    inputs[index] = _halved(inputs[index], evaluated.result.inputs[index].value, part)
    changes = {"inputs": inputs, "measurands": [evaluated.entry]}
    try:
        result = evaluate(evaluated.document.model_copy(update=changes), Run(simulate=False))
    except DocumentError:
        return None
    return result.measurands[0]


def _halved(entry: Input, mean: float, part: ComponentResult) -> Input:
    if stated := _stated(entry, part):
        changes = _halves(stated, *SIZES, "limit_half_width")
        if terms := stated.specification:
            changes["specification"] = terms.model_copy(update=_halves(terms, *SPECIFICATION_TERMS))
        half = stated.model_copy(update=changes)
        components = [half if other is stated else other for other in entry.components]
        return entry.model_copy(update={"components": components})
    # Drawing the readings in towards their mean keeps their number and their correlations.
    readings = [mean + (reading - mean) / 2 for reading in entry.readings or ()]
    pooled = [p.model_copy(update=_halves(p, "standard_deviation")) for p in entry.pooled or ()]
    return entry.model_copy(update={"readings": readings, "pooled": pooled or None})


def _halves(part: Part, *keys: str) -> dict[str, object]:
    sizes = {key: getattr(part, key) for key in keys}
    return {key: size / 2 for key, size in sizes.items() if isinstance(size, int | float)}
