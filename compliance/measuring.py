"""How a method's approved studies and a sample's typed entries become a result.

A kind of study that can give a method its uncertainty has one function here.
"""

from collections.abc import Callable, Mapping

from django.utils.translation import gettext as _

from budgets.samples import for_sample
from compliance import sampled
from compliance.calculating import calculate, warnings_of
from compliance.catalogue import Catalogue
from compliance.content import Pin
from compliance.measurement import Measurement, budget_measured, measurand_of
from guardband.documents import Caution, Json
from guardband.errors import DocumentError, Problem
from lab.models import Revision

Entries = Mapping[str, float | list[float]]


def measure(catalogue: Catalogue, pin: Pin, entries: Entries) -> Measurement:
    """A refusal's path is the symbol of the entry at fault, or empty."""
    measurer = MEASURERS.get(catalogue.revision(pin.revision).document["kind"])
    if not measurer:
        raise DocumentError.at(message=_("This kind of study cannot give a sample's result."))
    return measurer(catalogue, pin, entries)


def _from_duplicates(catalogue: Catalogue, pin: Pin, entries: Entries) -> Measurement:
    revision, value = catalogue.revision(pin.revision), entries[pin.symbol]
    assert not isinstance(value, list)
    try:
        return sampled.whole(value, revision, catalogue.sampling_figures(revision))
    except DocumentError as error:
        raise DocumentError.at(pin.symbol, message=error.problems[0].message) from None


def _from_budget(catalogue: Catalogue, pin: Pin, entries: Entries) -> Measurement:
    analysis = _budget_alone(catalogue.revision(pin.revision), pin.symbol, entries)
    if not pin.sampling_revision:
        return analysis
    added = catalogue.revision(pin.sampling_revision)
    return sampled.added(analysis, pin.symbol, added, catalogue.sampling_figures(added))


def _budget_alone(revision: Revision, symbol: str, entries: Entries) -> Measurement:
    document = for_sample(revision.document, entries)
    try:
        calculation = calculate(document)
    except DocumentError as error:
        raise DocumentError(_at_symbol(document, each) for each in error.problems) from None
    result = measurand_of(calculation, symbol)
    if not result.reported_uncertainty:
        message = _("These values give an uncertainty of zero, which cannot be reported.")
        raise DocumentError.at(message=message)
    return Measurement(
        budget_measured(calculation, result),
        {"budget": document, "measurand": symbol},
        document.get("check_units", True),
        warnings_of(calculation) + _simulation_warnings(revision),
    )


def _at_symbol(document: Json, problem: Problem) -> Problem:
    match problem.path.split("."):
        case ["inputs", position, *_rest] if position.isdecimal():
            return Problem(document["inputs"][int(position)]["symbol"], problem.message)
    return Problem("", problem.message)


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


MEASURERS: dict[str, Callable[[Catalogue, Pin, Entries], Measurement]] = {
    "budget": _from_budget,
    "duplicates": _from_duplicates,
}
