"""A sample's result against a limit, by a decision rule. All is brought to the result's unit."""

from django.utils.translation import gettext as _

from compliance.calculating import calculate
from compliance.content import Cited, Judged, Measured
from compliance.engine.figures import typed
from compliance.engine.from_budget import converts_safely
from compliance.engine.result import ConformityResult, Ends
from compliance.engine.rule import Rule
from compliance.engine.wording import describe_rule
from compliance.intervals import interval_text
from compliance.measurement import Measurement
from compliance.models import DecisionRule, Limit
from guardband.documents import Json, parse
from guardband.errors import DocumentError, Problem, within
from guardband.rounding import unit_label
from guardband.units import convert, phrase

CAPS = ("maximum_standard_uncertainty", "maximum_expanded_uncertainty")
FIELDS = {"specification": "limit", "rule": "rule"}


def judge(measurement: Measurement, limit: Limit, rule: DecisionRule) -> Judged:
    """A refusal's path is `limit`, `rule` or empty."""
    unit = measurement.measured.unit
    with within("limit"):
        specification = _specification(limit, measurement)
    with within("rule"):
        applied = _rule(rule, limit, measurement)
    document = {"kind": "conformity", **measurement.stage}
    try:
        calculation = calculate(document | {"specification": specification, "rule": applied})
    except DocumentError as error:
        raise DocumentError(
            Problem(FIELDS.get(problem.path.partition(".")[0], ""), problem.message)
            for problem in error.problems
        ) from None
    result = ConformityResult.model_validate(calculation.result)
    assert result.decision
    compared = result.compared_value if applied.get("rounding") else None
    limits = Ends(lower=specification.get("lower"), upper=specification.get("upper"))
    parsed = parse(Rule, applied)
    return Judged(
        specification=Cited.model_validate(limit.specification, from_attributes=True),
        limited=limit.measurand,
        limits=limits,
        limits_text=result.limits_text,
        as_specified="" if _same(limit.unit, unit) else limit.text,
        rule=Cited.model_validate(rule, from_attributes=True),
        agreed_on=rule.agreed_on,
        rule_wording=describe_rule(parsed, unit),
        uncertainty_at=parsed.uncertainty_at,
        acceptance_limits=result.acceptance_limits,
        acceptance_text=result.acceptance_text,
        rejection_limits=result.rejection_limits,
        rejection_text=result.rejection_text,
        result_text=_result_text(measurement.measured, result, limits),
        compared_as="" if compared is None else typed(compared),
        decision=result.decision,
        probability_of_conformity=result.probability_of_conformity,
        risk_statement=result.risk_statement,
        calculation=calculation,
    )


def _result_text(measured: Measured, result: ConformityResult, limits: Ends) -> str:
    assert result.rounded
    assert result.result_text
    if not measured.uncertainty_factor:
        return result.result_text
    ends = [at for at in (limits.lower, limits.upper) if at is not None]
    return interval_text(measured.value, measured.uncertainty_factor, result.rounded.value, ends)


def _specification(limit: Limit, measurement: Measurement) -> Json:
    ends = limit.interval().model_dump(exclude_none=True)
    for side in {"lower", "upper"} & set(ends):
        ends[side] = _converted(ends[side], limit.unit, measurement)
    return {"name": limit.specification.name, **ends}


def _rule(record: DecisionRule, limit: Limit, measurement: Measurement) -> Json:
    rule, unit = record.parsed().model_dump(exclude_defaults=True), measurement.measured.unit
    places = [(rule, key) for key in CAPS] + [(rule.get("guard_band", {}), "width")]
    amounts = [(part, key) for part, key in places if key in part]
    if not (amounts or "rounding" in rule):
        return rule
    if not record.unit and not _same(limit.unit, unit):
        message = _(
            "This rule has a rounding or an amount with no unit, and the limit and the result "
            "are in different units. Edit the rule and give its unit."
        )
        raise DocumentError.at(message=message)
    source = record.unit or unit
    if "rounding" in rule and _converted(1.0, source, measurement) != 1:
        message = _("This rule rounds results %(rule)s, but this result is %(result)s.")
        raise DocumentError.at(message=message % {"rule": phrase(source), "result": phrase(unit)})
    for part, key in amounts:
        part[key] = _converted(part[key], source, measurement)
    return rule


def _converted(number: float, source: str, measurement: Measurement) -> float:
    target = measurement.measured.unit
    if _same(source, target):
        return number
    if measurement.unit_is_checked and converts_safely(_plain(source), _plain(target)):
        return convert(number, source, target)
    message = _(
        "This is %(source)s and the result is %(target)s, and one cannot safely be converted to "
        "the other. Choose one in the result's unit."
    )
    raise DocumentError.at(message=message % {"source": phrase(source), "target": phrase(target)})


def _same(first: str, second: str) -> bool:
    return _plain(first) == _plain(second)


def _plain(unit: str) -> str:
    return "" if unit.strip() == "1" else unit_label(unit.strip())
