"""A measurand as it is reported: its capability floor, its rounding and its budget table."""

import math
from collections.abc import Sequence

import numpy as np

from budgets.engine.budget.components import Effect
from budgets.engine.budget.correlation import cross_terms
from budgets.engine.budget.inputs import Quantity, unit_text
from budgets.engine.budget.propagation import Estimate, Situation
from budgets.engine.budget.result import (
    ComponentResult,
    InputResult,
    Kragten,
    MeasurandResult,
    RoundedText,
)
from budgets.engine.budget.sources import diagram
from budgets.engine.budget.symbols import normalised
from budgets.engine.refusals import check_finite
from guardband import rounding, units
from guardband.coverage import finite_or_none
from guardband.documents import Caution
from guardband.errors import DocumentError


def report(situation: Situation, estimate: Estimate, kragten: Kragten | None) -> MeasurandResult:
    """All but the Monte Carlo result. Refusals are relative to the measurand."""
    entry, document = estimate.entry, situation.document
    expanded, cmc = estimate.expanded_uncertainty, _cmc(situation, estimate)
    check_finite(entry.symbol, expanded, cmc or 0)
    reported = max(expanded, cmc or 0)
    rounded = rounding.round_result(estimate.value, reported, document.rounding, cmc or 0)
    return MeasurandResult(
        symbol=entry.symbol,
        value=estimate.value,
        unit=entry.unit,
        standard_uncertainty=estimate.standard_uncertainty,
        relative_standard_uncertainty=_relative(estimate.standard_uncertainty, estimate.value),
        effective_dof=finite_or_none(estimate.expanded.dof),
        coverage_factor=estimate.expanded.factor,
        coverage_probability=document.coverage.nominal_probability,
        expanded_uncertainty=expanded,
        relative_expanded_uncertainty=_relative(expanded, estimate.value),
        cmc=cmc,
        reported_uncertainty=reported,
        rounded=RoundedText(
            value=rounding.plain(rounded.value), uncertainty=rounding.plain(rounded.uncertainty)
        ),
        statement=rounding.statement(entry.symbol, rounded, entry.unit, estimate.expanded.factor),
        correlation_share=_correlation_share(situation, estimate),
        inputs=_inputs(situation.quantities, estimate),
        second_order=estimate.second_order,
        kragten=kragten,
        diagram=diagram(situation.quantities, estimate),
        monte_carlo=None,
    )


def cmc_cautions(result: MeasurandResult) -> list[Caution]:
    if result.cmc is None or result.expanded_uncertainty >= result.cmc:
        return []
    message = (
        f"The expanded uncertainty of {result.symbol}, {result.expanded_uncertainty:.3g}, is below "
        f"the laboratory's accredited capability, {result.cmc:.3g}, which is reported instead. "
        "Check that no component is missing."
    )
    return [Caution(code="below_cmc", message=message)]


def _cmc(situation: Situation, estimate: Estimate) -> float | None:
    cmc = estimate.entry.cmc
    if cmc is None:
        return None
    proportional = cmc.relative * abs(_level(situation, estimate, cmc.of))
    return math.hypot(cmc.constant, proportional) if cmc.quadrature else cmc.constant + proportional


def _level(situation: Situation, estimate: Estimate, symbol: str | None) -> float:
    """What the relative part of a CMC is relative to, in the measurand's unit."""
    entry = estimate.entry
    if symbol is None or normalised(symbol) == normalised(entry.symbol):
        return estimate.value
    position = situation.expansion.model.positions.get(normalised(symbol))
    refers = f"The capability for {entry.symbol} refers to {symbol}"
    if position is None:
        raise DocumentError.at("cmc", "of", message=f"{refers}, which is not an input.")
    quantity = situation.quantities[position]
    if not units.alike(quantity.unit.dimension, estimate.unit.dimension):
        message = f"{refers}, which cannot be expressed {units.phrase(entry.unit)}."
        raise DocumentError.at("cmc", "of", message=message)
    return quantity.value * (quantity.unit.scale / estimate.unit.scale)


def _relative(uncertainty: float, value: float) -> float | None:
    return finite_or_none(uncertainty / abs(value)) if value else None


def _correlation_share(situation: Situation, estimate: Estimate) -> float | None:
    if not estimate.standard_uncertainty:
        return None
    shares = np.array(estimate.contributions) / estimate.standard_uncertainty
    return cross_terms(shares, situation.dependence.matrix) or 0.0


def _inputs(quantities: Sequence[Quantity], estimate: Estimate) -> list[InputResult]:
    total = estimate.standard_uncertainty
    rows = zip(quantities, estimate.sensitivities, estimate.contributions, strict=True)
    return [
        InputResult(
            symbol=quantity.symbol,
            value=quantity.value,
            unit=unit_text(quantity.entry),
            standard_uncertainty=quantity.standard_uncertainty,
            dof=finite_or_none(quantity.dof),
            sensitivity=sensitivity,
            contribution=contribution,
            variance_share=_share(contribution, total),
            readings=quantity.readings,
            components=[_component(effect, sensitivity, total) for effect in quantity.effects],
        )
        for quantity, sensitivity, contribution in rows
    ]


def _component(effect: Effect, sensitivity: float | None, total: float) -> ComponentResult:
    contribution = (sensitivity or 0.0) * effect.standard_uncertainty if effect.counted else 0.0
    return ComponentResult(
        name=effect.name,
        type=effect.type,
        distribution=effect.distribution,
        size=effect.size,
        divisor=effect.divisor,
        standard_uncertainty=effect.standard_uncertainty,
        dof=finite_or_none(effect.dof),
        counted=effect.counted,
        contribution=contribution or 0.0,
        variance_share=_share(contribution, total),
    )


def _share(contribution: float, total: float) -> float | None:
    return (contribution / total) ** 2 if total else None
