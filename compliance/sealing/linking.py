"""Whether a row's calculations belong together: each must start from what the one before gave."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from compliance.engine.shape import Shape
from compliance.sealing.attachment import Calculation, Measurement, Row
from compliance.sealing.figures import RELATIVE, is_close, is_same_unit, is_same_value, without_vast
from compliance.sealing.scrubbing import OWN_NAMES
from guardband.documents import Json

LOGARITHMIC = ["ln_y = ln(x) + d"]
# A result at a bound is found by iteration, to about this share of it.
AT_THE_BOUND = 2e-6


@dataclass(frozen=True)
class Estimate:
    """What an uncertainty calculation gave. If that is of the logarithm, so is `expanded`."""

    document: Json
    figures: Json

    @classmethod
    def of(cls, calculation: Calculation, symbol: str) -> "Estimate":
        found = calculation.result["measurands"]
        (figures,) = found if len(found) == 1 else (it for it in found if it["symbol"] == symbol)
        return cls(calculation.document, figures)

    @property
    def is_logarithmic(self) -> bool:
        """The product's own budget for an uncertainty factor, and not a study like it."""
        names = {it["name"] for each in self.figures["inputs"] for it in each["components"]}
        return bool(self.document["model"] == LOGARITHMIC and names <= set(OWN_NAMES))

    @property
    def value(self) -> float:
        return self.input_value("x") if self.is_logarithmic else float(self.figures["value"])

    @property
    def expanded(self) -> float:
        return float(self.figures["reported_uncertainty"])

    @property
    def coverage_factor(self) -> float:
        return float(self.figures["coverage_factor"])

    @property
    def dof(self) -> float | None:
        dof: float | None = self.figures["effective_dof"]
        return dof

    @property
    def absolute(self) -> float:
        """The expanded uncertainty in the value's unit, to first order."""
        return self.expanded * (self.value if self.is_logarithmic else 1)

    def input_value(self, symbol: str) -> float:
        (value,) = (it["value"] for it in self.figures["inputs"] if it["symbol"] == symbol)
        return float(value)

    def has_value(self, value: float | None) -> bool:
        return value is not None and is_same_value(value, self.value, self.absolute)


@dataclass(frozen=True)
class Stage:
    """One of a row's one or two measurements. `keys` and `outcome` are its part of the decision."""

    printed: Measurement
    estimate: Estimate
    analysis: Estimate | None
    keys: Json | None
    outcome: Json | None


def stages_of(row: Row) -> tuple[Stage | None, Stage]:
    """The first stage, if there were two, and the one that is reported."""
    parts, judged = row.calculations, row.calculations.get("conformity")

    def stage(printed: Measurement, own: Calculation, analysis: Calculation | None) -> Stage:
        keys, outcome = (judged.document, judged.result) if judged else (None, None)
        if keys and outcome and outcome["stage"] == 2:
            if printed is row:
                keys = keys["second_stage"]
            else:
                outcome = outcome["first_stage"]
        before = Estimate.of(analysis, printed.symbol) if analysis else None
        return Stage(printed, Estimate.of(own, printed.symbol), before, keys, outcome)

    last = stage(row, parts["uncertainty"], parts.get("analysis"))
    if not row.first_stage:
        return None, last
    first = parts["first_stage_uncertainty"], parts.get("first_stage_analysis")
    return stage(row.first_stage, *first), last


def broken_links(row: Row, stage: Stage) -> Iterator[str]:
    if stage.analysis:
        yield from _of_sampling(stage.analysis, stage.estimate)
    if stage.keys and stage.outcome:
        yield from _of_decision(stage.keys, stage.outcome, stage)
    if stage.printed is row and (near_zero := row.calculations.get("near_zero")):
        yield from _of_near_zero(near_zero.document, stage.estimate)


def _of_sampling(analysis: Estimate, whole: Estimate) -> Iterator[str]:
    if not analysis.has_value(whole.value):
        yield f"sampling is added to {whole.value}, but the analysis gave {analysis.value}"
        return
    scale = whole.value if whole.is_logarithmic else 1
    floor = (analysis.figures["cmc"] or 0) / analysis.coverage_factor
    own = max(analysis.figures["standard_uncertainty"], floor)
    sizes = {
        component["name"]: component["standard_uncertainty"] * scale
        for each in whole.figures["inputs"]
        for component in each["components"]
    }
    # With few degrees of freedom, the two are combined beforehand.
    if (
        not is_close(sizes.get("analysis", 0.0), own)
        and sizes.get("analysis and sampling", 0) < own
    ):
        yield f"sampling is not added to the standard uncertainty of the analysis, {own}"


def _of_decision(keys: Json, outcome: Json, stage: Stage) -> Iterator[str]:
    estimate, bound = stage.estimate, keys.get("less_than")
    if not is_same_unit(outcome["unit"], stage.printed.unit):
        yield "the decision is in another unit than the result"
    if bound is None and not estimate.has_value(outcome["value"]):
        yield f"the decision is on {outcome['value']}, but the result is {estimate.value}"
    elif budget := keys.get("budget"):
        if _first_order(budget) != _first_order(estimate.document):
            yield "the decision rests on another budget than the result"
        elif keys.get("measurand") not in (None, estimate.figures["symbol"]):
            yield "the decision is on another measurand than the result"
    elif _shows_the_uncertainty(estimate, keys):
        yield from _of_stated_uncertainty(keys, outcome["coverage_factor"], estimate)


def _shows_the_uncertainty(estimate: Estimate, keys: Json) -> bool:
    """A result under a bound does not show that at the bound, nor a zero a relative one."""
    if (bound := keys.get("less_than")) is not None:
        return is_close(estimate.value, bound, AT_THE_BOUND)
    return bool(estimate.value) or "expanded_uncertainty" in keys


def _first_order(budget: Json) -> Json:
    return {key: given for key, given in budget.items() if key != "monte_carlo"}


def _of_stated_uncertainty(keys: Json, factor: float, estimate: Estimate) -> Iterator[str]:
    level = abs(estimate.value)
    scales = {
        "standard_uncertainty": factor,
        "expanded_uncertainty": 1.0,
        "relative_standard_uncertainty": factor * level,
        "relative_expanded_uncertainty": level,
    }
    sizes = [keys[key] * scale for key, scale in scales.items() if keys.get(key)]
    expanded = sizes[0] if sizes else math.log(keys["uncertainty_factor"]) * level
    pairs = {
        "expanded uncertainty": (expanded, estimate.absolute),
        "coverage factor": (factor, estimate.coverage_factor),
        "degrees of freedom": (without_vast(keys.get("dof")), without_vast(estimate.dof)),
    }
    slack = 10 * AT_THE_BOUND if "less_than" in keys else RELATIVE
    for name, (used, given) in pairs.items():
        if not is_close(used, given, slack):
            yield f"the decision takes the {name} as {used}, but the result has {given}"


def _of_near_zero(document: Json, estimate: Estimate) -> Iterator[str]:
    factor = estimate.coverage_factor
    if not (
        estimate.has_value(document["value"])
        and is_close(document["standard_uncertainty"], estimate.expanded / factor)
        and is_close(document.get("dof"), estimate.dof)
        and is_close(document["probability"], 1 - 2 * Shape(estimate.dof).cdf(-factor))
    ):
        yield "the interval near zero is not that of the result and its uncertainty"
