"""A sample's result with the uncertainty of a validation or a level dependence.

It is worked out by a small budget that holds the study's figures and none of its data.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace

from django.utils.translation import gettext as _

from compliance.content import Measured, TopDownStudy
from compliance.engine.figures import about
from compliance.engine.magnitudes import LARGEST, SMALLEST
from compliance.results import sampled
from compliance.results.calculating import calculate, warnings_of
from compliance.results.measurement import Measurement, budget_measured, measurand_of, without_noise
from guardband.documents import Caution, Json
from guardband.errors import DocumentError
from lab.models import Revision
from lab.study_kinds import TopDownFigures

OUTSIDE_LEVELS = "outside_validated_levels"


def measure(
    typed: float,
    revision: Revision,
    study: TopDownFigures,
    with_sampling: Callable[[Measurement], Measurement],
) -> Measurement:
    if typed and not SMALLEST <= abs(typed) <= LARGEST:
        raise DocumentError.at(message=_("This result is too large or too small to report."))
    whole = with_sampling(_analysis(typed, study))
    measured, stage = whole.measured, whole.stage
    own: Json = {"top_down": _cited(revision, study)}
    if study.is_relative and not measured.uncertainty_factor:
        # The share is the same at every level, but a result of zero does not show it.
        probe = measured if measured.value else with_sampling(_analysis(1.0, study)).measured
        assert probe.expanded_uncertainty
        relative = probe.expanded_uncertainty / abs(probe.value)
        own["relative_uncertainty"] = relative
        stage = sampled.stated_stage(probe) | {
            "value": measured.value,
            "relative_expanded_uncertainty": relative,
        }
    warnings = [*_cautions(measured.value, study), *whole.warnings]
    return replace(whole, measured=measured.model_copy(update=own), stage=stage, warnings=warnings)


def _analysis(typed: float, study: TopDownFigures) -> Measurement:
    """The study's uncertainty is that of the corrected value, and covers the correction's."""
    expression, corrections, value = _correction(typed, study)
    units = {"unit": study.unit} if study.unit else {}
    component = {"name": "analysis", "standard_uncertainty": study.standard_uncertainty_at(value)}
    error = {"symbol": "d", "value": 0, "components": [component | _dof(study)]}
    probability = study.coverage_probability
    document = {
        "kind": "budget",
        "model": [f"{sampled.RESULT} = {expression} + d"],
        "measurands": [{"symbol": sampled.RESULT, **units}],
        "inputs": [{"symbol": "x", "value": typed, **units}, *corrections, error],
        "coverage": {"probability": probability}
        if probability
        else {"factor": study.coverage_factor},
        "check_units": False,
    }
    calculation = calculate(document)
    measured = budget_measured(calculation, measurand_of(calculation, sampled.RESULT))
    has_few_dof = any(each.code == "low_dof" for each in warnings_of(calculation))
    warnings = [_low_dof(measured)] if has_few_dof else []
    return Measurement(measured, {"budget": document}, True, warnings)


def _correction(typed: float, study: TopDownFigures) -> tuple[str, list[Json], float]:
    """The corrected value as an expression, with the inputs that it adds, and as a number."""
    bias = study.bias
    if not bias or bias.treatment != "correct":
        return "x", [], typed
    inputs = [{"symbol": "b", "value": bias.value}]
    if bias.is_relative:
        return "x / (1 + b)", inputs, typed / (1 + bias.value)
    return "x - b", inputs, typed - bias.value


def _dof(study: TopDownFigures) -> Json:
    return {"dof": study.dof} if study.dof else {}


def _cited(revision: Revision, study: TopDownFigures) -> TopDownStudy:
    return TopDownStudy(
        study=revision.study_id,
        number=revision.number,
        bias=study.bias,
        omits_bias=study.omits_bias,
        varies_with_level=bool(study.constant and study.proportional),
    )


def _low_dof(measured: Measured) -> Caution:
    message = _(
        "The study's effective degrees of freedom are only %(dof)s, so k = %(k)s covers less than "
        "it seems to; the report prints the true coverage. Add data to the study, or give it a "
        "coverage probability."
    )
    figures = {"dof": about(measured.dof or 0, 3), "k": about(measured.coverage_factor, 3)}
    return Caution(code="low_dof", message=message % figures)


def _cautions(value: float, study: TopDownFigures) -> Iterator[Caution]:
    if study.levels and not study.levels[0] <= without_noise(value) <= study.levels[1]:
        if value < study.levels[0]:
            message = _("The result is below the lowest level in the method's study.")
        else:
            message = _("The result is above the highest level in the method's study.")
        advice = _(
            "Check what was typed. The uncertainty may not hold here; the report will say so."
        )
        yield Caution(code=OUTSIDE_LEVELS, message=f"{message} {advice}")
    if study.bias and study.bias.treatment == "report":
        message = _(
            "The method's bias is only stated: neither the result, nor U, nor a statement of "
            "conformity allows for it. Check that it does not matter here."
        )
        yield Caution(code="bias_not_allowed_for", message=message)
