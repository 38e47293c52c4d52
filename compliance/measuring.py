"""How a method's approved study and a sample's typed entries become a result.

A kind of study that can give a method its uncertainty has one function here.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from django.utils.translation import gettext as _

from budgets.engine.result import MeasurandResult
from budgets.samples import for_sample
from compliance.calculating import calculate, warnings_of
from compliance.content import Measured
from compliance.engine.shape import Shape
from guardband.documents import Caution, Json
from guardband.errors import DocumentError, Problem
from lab.models import Revision

Entries = Mapping[str, float | list[float]]


@dataclass(frozen=True)
class Measurement:
    """`stage` has the keys that give this result in a `conformity` document."""

    measured: Measured
    stage: Json
    unit_is_checked: bool
    warnings: list[Caution]


def measure(revision: Revision, symbol: str, entries: Entries) -> Measurement:
    """A refusal's path is the symbol of the entry at fault, or empty."""
    measurer = MEASURERS.get(revision.document["kind"])
    if not measurer:
        raise DocumentError.at(message=_("This kind of study cannot give a sample's result."))
    return measurer(revision, symbol, entries)


def _from_budget(revision: Revision, symbol: str, entries: Entries) -> Measurement:
    document = for_sample(revision.document, entries)
    try:
        calculation = calculate(document)
    except DocumentError as error:
        raise DocumentError(_at_symbol(document, each) for each in error.problems) from None
    position = [each["symbol"] for each in document["measurands"]].index(symbol)
    result = MeasurandResult.model_validate(calculation.result["measurands"][position])
    if not result.reported_uncertainty:
        message = _("These values give an uncertainty of zero, which cannot be reported.")
        raise DocumentError.at(message=message)
    warnings = warnings_of(calculation) + _simulation_warnings(revision)
    measured = Measured(
        value=result.value,
        unit=result.unit or "",
        expanded_uncertainty=result.reported_uncertainty,
        coverage_factor=result.coverage_factor,
        coverage_probability=_coverage(result, warnings),
        dof=result.effective_dof,
        text=f"{result.rounded.value} ± {result.rounded.uncertainty}",
        calculation=calculation,
    )
    stage = {"budget": document, "measurand": symbol}
    return Measurement(measured, stage, document.get("check_units", True), warnings)


def _at_symbol(document: Json, problem: Problem) -> Problem:
    match problem.path.split("."):
        case ["inputs", position, *_rest] if position.isdecimal():
            return Problem(document["inputs"][int(position)]["symbol"], problem.message)
    return Problem("", problem.message)


def _coverage(result: MeasurandResult, warnings: list[Caution]) -> float:
    """With few degrees of freedom, a fixed k covers clearly less than its usual probability."""
    if any(warning.code == "low_dof" for warning in warnings):
        return 1 - 2 * Shape(result.effective_dof).cdf(-result.coverage_factor)
    return result.coverage_probability


def _simulation_warnings(revision: Revision) -> list[Caution]:
    """A sample is not simulated, so what the study's own simulation found is passed on."""
    code = "first_order_not_validated"
    found = revision.result["warnings"] if revision.document.get("monte_carlo") else []
    if all(warning["code"] != code for warning in found):
        return []
    message = _(
        "In the method's study, Monte Carlo did not confirm the first-order interval that this "
        "report uses. Check that the difference does not matter for this result."
    )
    return [Caution(code=code, message=message)]


MEASURERS: dict[str, Callable[[Revision, str, Entries], Measurement]] = {"budget": _from_budget}
