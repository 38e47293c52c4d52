"""A sample's result with the uncertainty of a duplicates study: all of it, or its sampling part.

Each is worked out by a small budget that holds the study's figures and none of its data.
"""

import math
from dataclasses import replace

from django.utils.translation import gettext as _

from budgets.engine.budget.result import MeasurandResult
from compliance.content import Calculation, Measured, SamplingStudy
from compliance.display.intervals import interval_text
from compliance.engine.magnitudes import LARGEST, SMALLEST
from compliance.results import sampling_cautions
from compliance.results.calculating import calculate, warnings_of
from compliance.results.measurement import (
    Measurement,
    budget_coverage,
    budget_measured,
    measurand_of,
)
from guardband.coverage import Term, effective_dof
from guardband.documents import Json
from guardband.errors import DocumentError
from lab.models import Revision
from lab.study_kinds import SamplingFigures

RESULT, LOGARITHM = "y", "ln_y"
# Beyond this u/y, analysis alone cannot tell the result from zero, which no factor can show.
LARGEST_SHARE_FOR_A_FACTOR = 0.5

Terms = dict[str, Term]


def whole(value: float, revision: Revision, study: SamplingFigures) -> Measurement:
    """The study's own `routine` figure for one sample."""
    assert study.measurement
    if value > 0 or study.is_logarithmic:
        check_positive(value)
    scale = 1.0 if study.is_logarithmic else abs(value)
    terms = {"sampling and analysis": Term(scale * study.measurement, study.dof or math.inf)}
    options = {"coverage": {"factor": study.coverage_factor}}
    relative = None if study.is_logarithmic else study.coverage_factor * study.measurement
    if study.is_logarithmic:
        measured = _with_factor(value, study.unit, terms, options)
        stage = _factor_stage(measured)
    else:
        measured = _with_expanded(value, study.unit, terms, options)
        stage = stated_stage(measured) | {"relative_standard_uncertainty": study.measurement}
    own = {
        "relative_uncertainty": relative,
        "coverage_probability": study.coverage_probability,
        "sampling_study": _cited(revision, study),
    }
    warnings = list(sampling_cautions.of_whole(value, study))
    return Measurement(measured.model_copy(update=own), stage, True, warnings)


def added(
    analysis: Measurement, symbol: str, revision: Revision, study: SamplingFigures
) -> Measurement:
    """u² = u_budget² + (y r)²; with a logarithmic study, s² = (u_budget/y)² + s_sampling²."""
    assert study.sampling is not None
    budget = analysis.measured.calculation
    result = measurand_of(budget, symbol)
    value, unit, standard = result.value, result.unit or "", _analytical_uncertainty(result)
    if study.is_logarithmic:
        _check_clear_of_zero(value, standard)
    scale = value if study.is_logarithmic else 1.0
    sampling = study.sampling * (1.0 if study.is_logarithmic else abs(value))
    terms = {
        "analysis": Term(standard / scale, result.effective_dof or math.inf),
        "sampling": Term(sampling, study.sampling_dof or math.inf),
    }
    options, floor = _options_of(budget.document), (result.cmc or 0.0) / scale
    if study.is_logarithmic:
        measured = _with_factor(value, unit, terms, options, floor)
        stage = _factor_stage(measured)
    else:
        measured = _with_expanded(value, unit, terms, options, floor)
        stage = {"budget": measured.calculation.document}
    warnings = [
        *sampling_cautions.still_true(analysis.warnings),
        *sampling_cautions.of_combination(warnings_of(measured.calculation), measured),
        *sampling_cautions.of_added(value, unit, standard, study),
    ]
    own = {"analysis": budget, "sampling_study": _cited(revision, study)}
    return replace(
        analysis, measured=measured.model_copy(update=own), stage=stage, warnings=warnings
    )


def _analytical_uncertainty(result: MeasurandResult) -> float:
    """Never less than the accredited capability, or sampling could hide beneath that floor."""
    for row in result.inputs:
        if row.sensitivity is None and row.standard_uncertainty:
            message = _(
                "The model has no slope at the value of %s, so the budget leaves that input out "
                "and sampling cannot be added to it."
            )
            raise DocumentError.at(message=message % row.symbol)
    return max(result.standard_uncertainty, (result.cmc or 0.0) / result.coverage_factor)


def _options_of(budget: Json) -> Json:
    """A rectangular or trapezoidal coverage factor no longer fits once sampling is in the sum."""
    options: Json = {key: budget[key] for key in ("coverage", "rounding") if key in budget}
    if "coverage" in options:
        coverage = options["coverage"].items()
        options["coverage"] = {key: it for key, it in coverage if key != "distribution"}
    return options


def _with_expanded(
    value: float, unit: str, terms: Terms, options: Json, floor: float = 0.0
) -> Measured:
    units = {"unit": unit} if unit else {}
    inputs = [{"symbol": "x", "value": value, **units, "components": _components(terms)}]
    calculation = _budget(f"{RESULT} = x", {"symbol": RESULT, **units}, inputs, options, floor)
    return budget_measured(calculation, measurand_of(calculation, RESULT))


def _with_factor(
    value: float, unit: str, terms: Terms, options: Json, floor: float = 0.0
) -> Measured:
    """The factor is e to the power of the logarithm's expanded uncertainty."""
    inputs: list[Json] = [
        {"symbol": "x", "value": value},
        {"symbol": "d", "value": 0, "components": _components(terms)},
    ]
    calculation = _budget(f"{LOGARITHM} = ln(x) + d", {"symbol": LOGARITHM}, inputs, options, floor)
    result = measurand_of(calculation, LOGARITHM)
    if result.reported_uncertainty > math.log(LARGEST):
        raise DocumentError.at(message=_("The uncertainty factor is too large to report."))
    factor = math.exp(result.reported_uncertainty)
    return Measured(
        value=value,
        unit=unit,
        expanded_uncertainty=None,
        uncertainty_factor=factor,
        coverage_factor=result.coverage_factor,
        coverage_probability=budget_coverage(calculation, result),
        dof=result.effective_dof,
        text=interval_text(value, factor),
        calculation=calculation,
    )


def _budget(
    equation: str, measurand: Json, inputs: list[Json], options: Json, floor: float
) -> Calculation:
    measurands = [measurand | ({"cmc": {"constant": floor}} if floor else {})]
    document = {"kind": "budget", "model": [equation], "measurands": measurands, "inputs": inputs}
    return calculate(document | options | {"check_units": False})


def _components(terms: Terms) -> list[Json]:
    """A component needs a degree of freedom or more, so a weaker term is combined beforehand."""
    terms = {name: term for name, term in terms.items() if term.standard_uncertainty}
    if any(term.dof < 1 for term in terms.values()):
        size = math.hypot(*(term.standard_uncertainty for term in terms.values()))
        dof = effective_dof(terms.values())
        if dof < 1:
            message = _(
                "The duplicates study leaves this uncertainty with under one degree of freedom, "
                "which is too poorly known to report. Add targets to the study."
            )
            raise DocumentError.at(message=message)
        terms = {" and ".join(terms): Term(size, dof)}
    return [
        {"name": name, "standard_uncertainty": term.standard_uncertainty}
        | ({"dof": term.dof} if math.isfinite(term.dof) else {})
        for name, term in terms.items()
    ]


def stated_stage(measured: Measured) -> Json:
    optional = {"unit": measured.unit, "dof": measured.dof}
    stage = {"value": measured.value, "coverage_factor": measured.coverage_factor}
    return stage | {key: given for key, given in optional.items() if given}


def _factor_stage(measured: Measured) -> Json:
    return stated_stage(measured) | {"uncertainty_factor": measured.uncertainty_factor}


def _cited(revision: Revision, study: SamplingFigures) -> SamplingStudy:
    return SamplingStudy(
        study=revision.study_id,
        number=revision.number,
        includes_analytical_bias=study.includes_analytical_bias,
        includes_sampling_bias=study.includes_sampling_bias,
    )


def check_positive(value: float) -> None:
    if value <= 0:
        message = _(
            "The result must be above zero, because this method's uncertainty is in proportion to "
            "it. Near zero, use a method with an absolute uncertainty."
        )
        raise DocumentError.at(message=message)
    if not SMALLEST <= value <= LARGEST:
        raise DocumentError.at(message=_("This result is too large or too small to report."))


def _check_clear_of_zero(value: float, standard: float) -> None:
    check_positive(value)
    if standard > LARGEST_SHARE_FOR_A_FACTOR * value:
        message = _(
            "This result is too close to zero for an uncertainty factor: the standard uncertainty "
            "of analysis is over half of it. Use a method with an absolute uncertainty."
        )
        raise DocumentError.at(message=message)
