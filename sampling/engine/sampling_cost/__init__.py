"""The engine of `"kind": "sampling_cost"`. The method is set out in docs/sampling-method.md."""

import math
from collections.abc import Iterator

from scipy import special

from guardband.documents import Caution, Run
from guardband.figures import figure
from guardband.wording import amount
from sampling.engine.sampling_cost.document import CostDocument, Decision, Step
from sampling.engine.sampling_cost.result import CostResult, Effort, Goal, Plan

DOCUMENT = CostDocument
RESULT = CostResult

FURTHEST_SIZE_FACTOR = 10 * (1 + 1e-12)
OPENINGS: dict[Goal, str] = {
    "same_uncertainty": "The cheapest way to keep today's standard uncertainty of {u} costs {cost}",
    "target_uncertainty": "The cheapest way to a standard uncertainty of {u} costs {cost}",
    "max_cost": "The smallest standard uncertainty is {u} at a cost of {cost}",
    "decision": "The expected loss is lowest at a standard uncertainty of {u}, which costs {cost}",
}


def evaluate(document: CostDocument, run: Run) -> CostResult:
    sampling, analysis = document.sampling, document.analysis
    root_a, root_b = _root_price(sampling), _root_price(analysis) if analysis else 0.0
    root_d = root_a + root_b
    current = _plan(_today(sampling), _today(analysis) if analysis else None, document.decision)
    goal, u = _goal(document, current.standard_uncertainty, root_d)

    def cheapest(root_price: float) -> Effort:
        part = u * math.sqrt(root_price / root_d)
        return Effort(standard_uncertainty=part, cost=(root_price / part) ** 2)

    optimum = _plan(cheapest(root_a), cheapest(root_b) if analysis else None, document.decision)
    size_factor = (sampling.standard_uncertainty / optimum.sampling.standard_uncertainty) ** 2
    run.progress(1)
    return CostResult(
        warnings=list(_cautions(size_factor)),
        statement=_statement(goal, current, optimum, size_factor, document.unit),
        unit=document.unit,
        goal=goal,
        current=current,
        optimum=optimum,
        uncertainty_ratio=math.sqrt(root_a / root_b) if analysis else None,
        size_factor=size_factor,
        required_size=sampling.size * size_factor if sampling.size else None,
    )


def _root_price(step: Step) -> float:
    """√A or √B, where a step costs A/u² or B/u²."""
    return math.sqrt(step.cost) * step.standard_uncertainty


def _today(step: Step) -> Effort:
    return Effort(standard_uncertainty=step.standard_uncertainty, cost=step.cost)


def _goal(document: CostDocument, today: float, root_d: float) -> tuple[Goal, float]:
    if document.target_uncertainty:
        return "target_uncertainty", document.target_uncertainty
    if document.max_cost:
        return "max_cost", root_d / math.sqrt(document.max_cost)
    if document.decision:
        return "decision", _least_loss_uncertainty(document.decision, root_d)
    return "same_uncertainty", today


def _least_loss_uncertainty(decision: Decision, root_d: float) -> float:
    """e/z, where φ(z)/z = r = 2D/(C e²).

    Squared, that is z² + ln z² = -ln(2π r²), which Wright's omega function solves exactly.
    """
    log_r = math.log(2 / decision.consequence_cost) + 2 * math.log(root_d / decision.distance)
    log_z_squared = -math.log(2 * math.pi) - 2 * log_r
    z_squared = float(special.wrightomega(log_z_squared))
    # Where z² is too small for a float, it is also too small to count beside its logarithm.
    z = math.sqrt(z_squared) if z_squared > 1e-300 else math.exp(log_z_squared / 2)
    return decision.distance / z


def _plan(sampling: Effort, analysis: Effort | None, decision: Decision | None) -> Plan:
    steps = [sampling, analysis] if analysis else [sampling]
    u = math.hypot(*(step.standard_uncertainty for step in steps))
    cost = sum(step.cost for step in steps)
    loss = None
    if decision:
        loss = cost + decision.consequence_cost * float(special.ndtr(-decision.distance / u))
    return Plan(
        standard_uncertainty=u, cost=cost, expected_loss=loss, sampling=sampling, analysis=analysis
    )


def _cautions(size_factor: float) -> Iterator[Caution]:
    if not 1 / FURTHEST_SIZE_FACTOR <= size_factor <= FURTHEST_SIZE_FACTOR:
        yield Caution(
            code="large_extrapolation",
            message=f"The sample would be {figure(size_factor)} times today's size. Predictions "
            "that reach this far have failed in practice: confirm it with duplicate samples.",
        )


def _statement(
    goal: Goal, current: Plan, optimum: Plan, size_factor: float, unit: str | None
) -> str:
    opening = OPENINGS[goal].format(
        u=amount(optimum.standard_uncertainty, unit), cost=figure(optimum.cost)
    )
    needs = f"It needs a sample {figure(size_factor)} times today's size"
    if optimum.analysis:
        sampling = amount(optimum.sampling.standard_uncertainty, unit)
        analysis = amount(optimum.analysis.standard_uncertainty, unit)
        needs += f", with {sampling} from sampling and {analysis} from analysis"
    return f"{opening} for each measurement, against {figure(current.cost)} today. {needs}."
