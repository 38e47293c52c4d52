"""How a method's approved studies and a sample's typed entries become a result.

A kind of study that can give a method its uncertainty has one function here.
"""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from functools import partial

from django.utils.translation import gettext as _

from budgets.display.budget.verdict import errs_slightly_wide
from budgets.engine.budget.result import MeasurandResult
from budgets.studies.samples import for_sample
from compliance.content import Pin
from compliance.editor.catalogue import Catalogue
from compliance.results import sampled, top_down
from compliance.results.calculating import calculate, warnings_of
from compliance.results.measurement import Measurement, budget_measured, measurand_of
from guardband.documents import Caution, Json
from guardband.errors import DocumentError, Problem
from lab import method_levels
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
    with _refusing_at(pin.symbol):
        _check_proportional(pin, value)
        return sampled.whole(value, revision, catalogue.sampling_figures(revision))


def _from_top_down(catalogue: Catalogue, pin: Pin, entries: Entries) -> Measurement:
    revision, value = catalogue.revision(pin.revision), entries[pin.symbol]
    study = method_levels.figures_of(revision)
    assert study
    assert not isinstance(value, list)
    with _refusing_at(pin.symbol):
        if study.is_relative:
            _check_proportional(pin, value)
        with_sampling = partial(_with_sampling, catalogue, pin, sampled.RESULT)
        return top_down.measure(value, revision, study, with_sampling)


def _check_proportional(pin: Pin, value: float) -> None:
    """Such an uncertainty vanishes at zero, which matters only if it would be printed."""
    if not pin.quantification_limit:
        sampled.check_positive(value)


@contextmanager
def _refusing_at(symbol: str) -> Iterator[None]:
    try:
        yield
    except DocumentError as error:
        raise DocumentError.at(symbol, message=error.problems[0].message) from None


def _from_budget(catalogue: Catalogue, pin: Pin, entries: Entries) -> Measurement:
    revision = catalogue.revision(pin.revision)
    analysis = budget_alone(revision, revision.document, pin.symbol, entries)
    return _with_sampling(catalogue, pin, pin.symbol, analysis)


def _with_sampling(
    catalogue: Catalogue, pin: Pin, symbol: str, analysis: Measurement
) -> Measurement:
    if not pin.sampling_revision:
        return analysis
    added = catalogue.revision(pin.sampling_revision)
    return sampled.added(analysis, symbol, added, catalogue.sampling_figures(added))


def budget_alone(revision: Revision, budget: Json, symbol: str, entries: Entries) -> Measurement:
    """`budget` is the revision's, or that of one of its points."""
    document = for_sample(budget, entries)
    try:
        calculation = calculate(document)
    except DocumentError as error:
        raise DocumentError(_at_symbol(document, each) for each in error.problems) from None
    warnings = _simulation_warnings(revision)
    if any(each.code == "shape_not_dominant" for each in warnings_of(calculation)):
        # This sample's scatter or resolution is not that for which the study chose its shape.
        coverage = {key: it for key, it in document["coverage"].items() if key != "distribution"}
        document = document | {"coverage": coverage}
        calculation = calculate(document)
        warnings.append(_shape_given_up())
    result = measurand_of(calculation, symbol)
    if not result.reported_uncertainty:
        message = _("These values give an uncertainty of zero, which cannot be reported.")
        raise DocumentError.at(message=message)
    return Measurement(
        budget_measured(calculation, result),
        {"budget": document, "measurand": symbol},
        document.get("check_units", True),
        warnings_of(calculation) + warnings,
    )


def _shape_given_up() -> Caution:
    message = _(
        "The study takes k from a rectangular or trapezoidal distribution, which these values no "
        "longer have. k is from Student's t here."
    )
    return Caution(code="shape_given_up", message=message)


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
    measurands = map(MeasurandResult.model_validate, revision.result["measurands"])
    if not revision.result["points"] and all(map(errs_slightly_wide, measurands)):
        return []
    message = _(
        "In the method's study, Monte Carlo did not confirm the first-order interval that this "
        "report uses. Check that the difference does not matter for this result."
    )
    return [Caution(code=code, message=message)]


MEASURERS: dict[str, Callable[[Catalogue, Pin, Entries], Measurement]] = {
    "budget": _from_budget,
    "duplicates": _from_duplicates,
    "level_dependence": _from_top_down,
    "validation": _from_top_down,
}
