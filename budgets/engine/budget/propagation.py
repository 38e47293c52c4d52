"""The law of propagation of uncertainty (JCGM 100, 5.1 and 5.2), for one measurand."""

import math
import sys
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from budgets.engine.budget import temperature
from budgets.engine.budget.correlation import Dependence, combine
from budgets.engine.budget.derivatives import Adjoints, Expansion
from budgets.engine.budget.document import BudgetDocument, Measurand
from budgets.engine.budget.expanded import Contributions, Expanded, expand
from budgets.engine.budget.inputs import Quantity
from budgets.engine.budget.model import Target
from budgets.engine.budget.result import SecondOrder
from budgets.engine.refusals import check_finite
from guardband import units
from guardband.documents import Caution
from guardband.errors import DocumentError, within

NONLINEAR_GROWTH = 1.05
NONLINEAR_SHIFT = 0.1
ROUNDING_ERROR = 4 * sys.float_info.epsilon
# An uncertainty within this many times the rounding error is itself in doubt.
PRECISION_MARGIN = 10


@dataclass(frozen=True)
class Situation:
    """A budget at one point: its evaluated inputs, and its model expanded about them."""

    document: BudgetDocument
    quantities: Sequence[Quantity]
    dependence: Dependence
    expansion: Expansion


@dataclass(frozen=True)
class Estimate:
    """A measurand to first order, in its own unit."""

    entry: Measurand
    target: Target
    unit: units.ResolvedUnit
    value: float
    sensitivities: list[float | None]
    contributions: list[float]
    standard_uncertainty: float
    expanded: Expanded
    second_order: SecondOrder | None
    # How far rounding alone may move the value; differences within it mean nothing.
    noise: float
    cautions: list[Caution]

    @property
    def expanded_uncertainty(self) -> float:
        return self.expanded.factor * self.standard_uncertainty


def estimate(situation: Situation, index: int, entry: Measurand) -> Estimate:
    document, quantities, expansion = situation.document, situation.quantities, situation.expansion
    target = expansion.model.targets[index]
    adjoints = expansion.adjoints(target)
    slopes = [float(adjoints.get(at, 0.0)) for at in range(len(quantities))]
    with within("measurands", index):
        unit, cautions = temperature.reporting_unit(
            entry,
            units.resolve(entry.unit) if document.check_units else units.PURE_NUMBER,
            temperature.scale_point_slopes(expansion, index, quantities, slopes),
        )
        sensitivities = [
            slope * (quantity.unit.scale / unit.scale) if math.isfinite(slope) else None
            for quantity, slope in zip(quantities, slopes, strict=True)
        ]
        known = [sensitivity or 0.0 for sensitivity in sensitivities]
        parts = Contributions(entry.symbol, quantities, known, situation.dependence)
        contributions = [parts.of_input(at) or 0.0 for at in range(len(quantities))]
        uncertainty = combine(contributions, situation.dependence.matrix)
        value = unit.from_si(expansion.slots[target.slot]) or 0.0
        check_finite(entry.symbol, value, uncertainty, *known)
    kinks = _not_differentiable(situation, entry.symbol, sensitivities)
    expanded = expand(parts, uncertainty, document.coverage)
    second = None if kinks else _second_order(situation, target, adjoints, unit.scale, uncertainty)
    noise = _rounding_error(expansion, adjoints) / unit.scale
    cautions += kinks + expanded.cautions
    cautions += _cautions(entry.symbol, uncertainty, second, noise)
    return Estimate(
        entry=entry,
        target=target,
        unit=unit,
        value=value,
        sensitivities=sensitivities,
        contributions=contributions,
        standard_uncertainty=uncertainty,
        expanded=expanded,
        second_order=second,
        noise=noise,
        cautions=cautions,
    )


def _rounding_error(expansion: Expansion, adjoints: Adjoints) -> float:
    """Every slot is rounded, and its adjoint carries that error to the measurand."""
    errors = [ROUNDING_ERROR * expansion.slots[at] * adjoint for at, adjoint in adjoints.items()]
    return math.hypot(*filter(math.isfinite, errors))


def _not_differentiable(
    situation: Situation, symbol: str, sensitivities: Sequence[float | None]
) -> list[Caution]:
    cautions = []
    for index, quantity in enumerate(situation.quantities):
        if sensitivities[index] is not None or not quantity.standard_uncertainty:
            continue
        cause = f"At these values {symbol} has no sensitivity coefficient for {quantity.symbol}"
        if situation.document.monte_carlo is None:
            message = (
                f"{cause}, as happens with sqrt or abs at 0, or a tie in min or max. "
                "Switch Monte Carlo on, which needs none."
            )
            raise DocumentError.at("inputs", index, message=message)
        message = (
            f"{cause}, so the first-order result leaves it out. Report the Monte Carlo result."
        )
        cautions.append(Caution(code="not_differentiable", message=message))
    return cautions


def _second_order(
    situation: Situation, target: Target, adjoints: Adjoints, scale: float, uncertainty: float
) -> SecondOrder | None:
    """The mean and spread that the quadratic term adds, for normal inputs."""
    hessian = situation.expansion.hessian(target, adjoints)
    if hessian is None or not hessian.any():
        return SecondOrder(shift=0.0, standard_uncertainty=uncertainty)
    largest = float(np.abs(hessian).max())
    product = hessian / largest @ situation.dependence.matrix[np.ix_(target.inputs, target.inputs)]
    shift = float(np.trace(product)) / 2 * largest / scale
    spread = float(np.sqrt(np.maximum((product * product.T).sum() / 2, 0))) * largest / scale
    total = math.hypot(uncertainty, spread)
    if not (math.isfinite(shift) and math.isfinite(total)):
        return None
    return SecondOrder(shift=shift, standard_uncertainty=total)


def _cautions(
    symbol: str, uncertainty: float, second: SecondOrder | None, noise: float
) -> Iterator[Caution]:
    if not uncertainty:
        yield Caution(
            code="zero_uncertainty",
            message=f"The first-order uncertainty of {symbol} is 0, which no measurement has. "
            "Check that its inputs have components; if they do, use Monte Carlo.",
        )
    elif uncertainty < PRECISION_MARGIN * noise:
        yield Caution(
            code="beyond_precision",
            message=f"The uncertainty of {symbol} is as small as the rounding error of the "
            "calculation, which keeps about 15 digits. Write the model for the deviation from a "
            "nominal value.",
        )
    if (
        second is None
        or second.standard_uncertainty > NONLINEAR_GROWTH * uncertainty + noise
        or abs(second.shift) > NONLINEAR_SHIFT * uncertainty + noise
    ):
        yield Caution(
            code="nonlinear",
            message=f"The model for {symbol} is not linear over the range of its inputs, so the "
            "first-order result may be off. Check it against Monte Carlo.",
        )
