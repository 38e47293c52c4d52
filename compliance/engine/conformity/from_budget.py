"""A measurement taken from an uncertainty budget."""

from dataclasses import replace

import numpy as np

from budgets.engine import budget as budget_engine
from budgets.engine.budget.document import BudgetDocument
from budgets.engine.budget.result import MeasurandResult
from compliance.engine.conformity.document import Stage
from compliance.engine.conformity.measurement import CoverageInterval, Measurement, absolute_spread
from compliance.engine.conformity.spreads import Simulated, Spread
from compliance.engine.magnitudes import LARGEST
from compliance.engine.shape import Shape
from guardband.documents import Caution, Run
from guardband.errors import DocumentError, within
from guardband.rounding import unit_label
from guardband.units import convert

TOO_LARGE = "This budget's result is too large to judge. Check its numbers and units."


def budget_measurement(
    stage: Stage, budget: BudgetDocument, unit: str | None, run: Run
) -> Measurement:
    with within("budget"):
        if stage.is_simulated:
            result, draws = budget_engine.evaluate_with_draws(budget, replace(run, simulate=True))
        else:
            result, draws = budget_engine.evaluate(budget, run), {}
    symbols = [measurand.symbol for measurand in budget.measurands]
    measurand = result.measurands[symbols.index(stage.measurand) if stage.measurand else 0]
    _check_usable(stage, measurand)
    scale = _scale(budget, measurand.unit, unit)
    value, factor = measurand.value * scale, measurand.coverage_factor
    if abs(value) > LARGEST:
        raise DocumentError.at("budget", message=TOO_LARGE)
    size, shape = _standard_uncertainty(measurand) * scale, Shape(measurand.effective_dof)
    spread: Spread = absolute_spread(stage, size, factor, shape)
    if stage.is_simulated:
        # A draw that overflows is beyond every limit, and is counted so.
        with np.errstate(over="ignore", under="ignore"):
            spread = Simulated(size, factor, shape, draws[measurand.symbol] * scale, value)
    return Measurement(
        [value],
        spread,
        unit or measurand.unit,
        budget.rounding,
        (measurand.cmc or 0.0) * scale,
        result.warnings + _shape_warnings(stage, budget),
        _interval(measurand, scale) if stage.is_simulated else None,
    )


def _interval(measurand: MeasurandResult, scale: float) -> CoverageInterval:
    assert measurand.monte_carlo
    low, high = (end * scale for end in measurand.monte_carlo.symmetric_interval)
    if max(-low, high) > LARGEST:
        raise DocumentError.at("budget", message=TOO_LARGE)
    return CoverageInterval(low, high, measurand.monte_carlo.coverage_probability)


def _is_floored(measurand: MeasurandResult) -> bool:
    return measurand.reported_uncertainty > measurand.expanded_uncertainty


def _standard_uncertainty(measurand: MeasurandResult) -> float:
    """A decision may not rest on less uncertainty than the certificate prints."""
    if _is_floored(measurand):
        return measurand.reported_uncertainty / measurand.coverage_factor
    return measurand.standard_uncertainty


def _check_usable(stage: Stage, measurand: MeasurandResult) -> None:
    if not measurand.reported_uncertainty:
        raise DocumentError.at(
            "budget",
            message=f"This budget gives {measurand.symbol} an uncertainty of zero, and a decision "
            "needs one above zero. Check the components of its inputs.",
        )
    if stage.is_simulated and _is_floored(measurand):
        raise DocumentError.at(
            "distribution",
            message="The simulated values spread less than the accredited capability that has to "
            "be reported. Use the normal distribution, or complete the budget.",
        )
    left_out = [
        row.symbol
        for row in measurand.inputs
        if row.sensitivity is None and row.standard_uncertainty
    ]
    if left_out and not stage.is_simulated:
        raise DocumentError.at(
            "distribution",
            message=f"The model has no slope at the value of {left_out[0]}, so the standard "
            "uncertainty leaves that input out. Use the Monte Carlo distribution.",
        )


def converts_safely(source: str | None, target: str | None) -> bool:
    """Whether there is no doubt of the factor between two units. Unlike units are refused.

    There is doubt if either is missing (the number may be a percentage already), and between
    temperature scales (it may be a point or a difference).
    """
    return bool(source and target) and convert(0.0, source, target) == 0


def _scale(budget: BudgetDocument, source: str | None, target: str | None) -> float:
    """The factor from the measurand's unit to that of the limits."""
    if not target or unit_label(source) == unit_label(target):
        return 1.0
    with within("unit"):
        if budget.check_units and converts_safely(source, target):
            return convert(1.0, source, target)
    has = f"is in {unit_label(source)}" if source else "has no unit"
    raise DocumentError.at(
        "unit",
        message=f"The limits are in {unit_label(target)}, but the budget's result {has}, and it "
        "cannot safely be converted. Give both the same unit.",
    )


def _shape_warnings(stage: Stage, budget: BudgetDocument) -> list[Caution]:
    if stage.is_simulated or not budget.coverage.distribution:
        return []
    message = (
        "The budget says that its result is not normally distributed, but the probability and "
        "risk here assume that it is. Use the Monte Carlo distribution."
    )
    return [Caution(code="budget_not_normal", message=message)]
