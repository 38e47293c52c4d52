"""One sample's result, ready to be judged."""

from collections.abc import Callable
from dataclasses import dataclass

from budgets.engine.budget.result import MeasurandResult
from compliance.content import Calculation, Measured
from compliance.engine.shape import Shape
from guardband.documents import Caution, Json

USUAL_FACTOR = 2


@dataclass(frozen=True)
class Measurement:
    """`stage` has the keys that give this result in a `conformity` document.

    `converter` brings a number from a unit to the result's, where the usual rules would not do.
    """

    measured: Measured
    stage: Json
    unit_is_checked: bool
    warnings: list[Caution]
    converter: Callable[[float, str], float] | None = None


def without_noise(number: float) -> float:
    """Binary noise must not put a result that is on a limit beyond it."""
    return float(f"{number:.12g}")


def measurand_of(calculation: Calculation, symbol: str) -> MeasurandResult:
    position = [each["symbol"] for each in calculation.document["measurands"]].index(symbol)
    return MeasurandResult.model_validate(calculation.result["measurands"][position])


def budget_measured(calculation: Calculation, result: MeasurandResult) -> Measured:
    return Measured(
        value=result.value,
        unit=result.unit or "",
        expanded_uncertainty=result.reported_uncertainty,
        coverage_factor=result.coverage_factor,
        coverage_probability=budget_coverage(calculation, result),
        dof=result.effective_dof,
        text=f"{result.rounded.value} ± {result.rounded.uncertainty}",
        calculation=calculation,
    )


def budget_coverage(calculation: Calculation, result: MeasurandResult) -> float:
    """With few degrees of freedom, a fixed k covers clearly less than its usual probability.

    That 9 are enough is a convention for k = 2. A larger k reaches further into the tails of t.
    """
    factor = (calculation.document.get("coverage") or {}).get("factor") or USUAL_FACTOR
    has_few_dof = any(warning["code"] == "low_dof" for warning in calculation.result["warnings"])
    if has_few_dof or (factor > USUAL_FACTOR and result.effective_dof):
        return 1 - 2 * Shape(result.effective_dof).cdf(-result.coverage_factor)
    return result.coverage_probability
