"""From a combined standard uncertainty to an expanded one (JCGM 100, annex G; EA-4/02)."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from budgets.engine.budget.components import Effect
from budgets.engine.budget.correlation import Dependence, combine
from budgets.engine.budget.document import BudgetCoverage
from budgets.engine.budget.inputs import Quantity
from guardband import coverage as factors
from guardband.coverage import Term
from guardband.documents import Caution
from guardband.errors import DocumentError

# A term dominates when all the others together come to at most 0.3 of it.
DOMINANCE = math.hypot(1, 0.3)


@dataclass(frozen=True)
class Contributions:
    """What the inputs give one measurand. A sensitivity that does not exist counts as 0."""

    symbol: str
    quantities: Sequence[Quantity]
    sensitivities: Sequence[float]
    dependence: Dependence

    def of_input(self, index: int) -> float:
        return self.sensitivities[index] * self.quantities[index].standard_uncertainty

    def independent_effects(self) -> Iterator[tuple[Quantity, Effect, float]]:
        """The components that are correlated with nothing, each with its contribution's size."""
        linked = {member for group in self.dependence.stated for member in group.members}
        paired = {member for group in self.dependence.paired for member in group.members}
        for index, quantity in enumerate(self.quantities):
            if index in linked or not self.sensitivities[index]:
                continue
            for effect in quantity.effects[1 if index in paired else 0 :]:
                if effect.counted:
                    size = abs(self.sensitivities[index]) * effect.standard_uncertainty
                    yield quantity, effect, size


@dataclass(frozen=True)
class Expanded:
    dof: float
    factor: float
    cautions: list[Caution]


def expand(parts: Contributions, uncertainty: float, coverage: BudgetCoverage) -> Expanded:
    dof = factors.effective_dof(_terms(parts)) if uncertainty else math.inf
    cautions = factors.low_dof_cautions(parts.symbol, coverage, dof)
    if uncertainty:
        cautions += _correlated_dof(parts)
    if uncertainty and coverage.distribution is None:
        cautions += _dominant_component(parts, uncertainty)
    elif uncertainty:
        cautions += _shape_not_dominant(parts, uncertainty, coverage)
    return Expanded(dof, _factor(parts, coverage, dof), cautions)


def _terms(parts: Contributions) -> Iterator[Term]:
    """The combined uncertainty, split into parts that are independent of one another."""
    for _, effect, size in parts.independent_effects():
        yield Term(size, effect.dof)
    for members, matrix in parts.dependence.paired:
        readings = {at: parts.quantities[at].effects[0] for at in members}
        sizes = [parts.sensitivities[at] * readings[at].standard_uncertainty for at in members]
        yield Term(combine(sizes, matrix), readings[members[0]].dof)
    for members, matrix in parts.dependence.stated:
        dof = min((parts.quantities[at].dof for at in members if parts.of_input(at)), default=1)
        yield Term(combine([parts.of_input(at) for at in members], matrix), dof)


def _factor(parts: Contributions, coverage: BudgetCoverage, dof: float) -> float:
    match coverage.distribution:
        case None:
            return factors.coverage_factor(coverage, dof)
        case "rectangular":
            return factors.rectangular_factor(coverage.nominal_probability)
        case "trapezoidal":
            return factors.trapezoidal_factor(coverage.nominal_probability, _beta(parts))


def _rectangles(parts: Contributions) -> list[float]:
    """The contributions of the rectangular components, the largest last."""
    return sorted(
        abs(sensitivity) * effect.standard_uncertainty
        for quantity, sensitivity in zip(parts.quantities, parts.sensitivities, strict=True)
        for effect in quantity.effects
        if effect.counted and effect.distribution == "rectangular"
    )


def _beta(parts: Contributions) -> float:
    """Top over base of the trapezoid that the two largest rectangular components make."""
    sizes = _rectangles(parts)
    if len(sizes) < 2 or not sizes[-1]:
        message = (
            f"A trapezoidal coverage factor needs two rectangular components in {parts.symbol}. "
            "Choose another distribution."
        )
        raise DocumentError.at("coverage", "distribution", message=message)
    ratio = sizes[-2] / sizes[-1]
    return (1 - ratio) / (1 + ratio)


def _correlated_dof(parts: Contributions) -> Iterator[Caution]:
    for group in parts.dependence.stated:
        inputs = [parts.quantities[at] for at in group.members if parts.of_input(at)]
        if len(inputs) > 1 and any(math.isfinite(quantity.dof) for quantity in inputs):
            yield Caution(
                code="correlated_dof",
                message=f"The degrees of freedom of {parts.symbol} are an approximation, because "
                f"{', '.join(quantity.symbol for quantity in inputs)} are correlated and the "
                "smallest of theirs was used. If they were read together, give paired readings.",
            )


def _dominant_component(parts: Contributions, uncertainty: float) -> Iterator[Caution]:
    for quantity, effect, size in parts.independent_effects():
        if effect.is_bounded and uncertainty <= DOMINANCE * size:
            yield Caution(
                code="dominant_component",
                message=f"The component “{effect.name}” of {quantity.symbol} dominates "
                f"{parts.symbol}, so the result is far from normal and the coverage factor may not "
                "give the stated probability. Choose a distribution for the coverage factor, or "
                "use Monte Carlo.",
            )


def _shape_not_dominant(
    parts: Contributions, uncertainty: float, coverage: BudgetCoverage
) -> Iterator[Caution]:
    """A shape's factor holds only while its rectangles dominate (EA-4/02, S9 and S10)."""
    count = 1 if coverage.distribution == "rectangular" else 2
    if uncertainty > DOMINANCE * math.hypot(*_rectangles(parts)[-count:]):
        which = "one rectangular component" if count == 1 else "two rectangular components"
        yield Caution(
            code="shape_not_dominant",
            message=f"A {coverage.distribution} coverage factor needs {which} to dominate "
            f"{parts.symbol}, but the rest is too large. U may cover less than is stated. Leave "
            "the distribution out, or check with Monte Carlo.",
        )
