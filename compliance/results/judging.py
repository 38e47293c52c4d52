"""A sample's result against a limit, by a decision rule. All is brought to the result's unit."""

from collections.abc import Sequence
from dataclasses import dataclass

from django.utils.translation import gettext as _

from compliance.content import Calculation, Cited, Judged, Measured
from compliance.display.intervals import interval_text
from compliance.engine.conformity.from_budget import converts_safely
from compliance.engine.conformity.result import ConformityResult, Ends
from compliance.engine.conformity.rule import Rule
from compliance.engine.figures import typed
from compliance.models import DecisionRule, Limit
from compliance.results import distributions
from compliance.results.calculating import calculate
from compliance.results.measurement import Measurement
from compliance.rules.wording import describe
from guardband.documents import Json, parse
from guardband.errors import DocumentError, Problem, within
from guardband.rounding import unit_label
from guardband.units import convert, phrase

CAPS = ("maximum_standard_uncertainty", "maximum_expanded_uncertainty")
PLAIN_POWERS = str.maketrans("²³", "23")
FIELDS = {"specification": "limit", "rule": "rule", "distribution": "rule"}


@dataclass(frozen=True)
class Staged:
    """What is judged, and what is printed. They differ where a low result is judged as a bound.

    One that `is_stated` by a provider keeps its own digits.
    """

    measurement: Measurement
    printed: Measured
    is_stated: bool = False


def judge(stages: Sequence[Staged], limit: Limit, record: DecisionRule) -> Judged:
    """The last of the one or two stages decides. A refusal's path is `limit`, `rule` or empty."""
    first, last = stages[0].measurement, stages[-1]
    unit = first.measured.unit
    with within("limit"):
        specification = _specification(limit, first)
    with within("rule"):
        stored = filter(None, [record.parsed(), record.parsed_second()])
        rules = [_rule(each, record, limit, first) for each in stored]
        keys = [distributions.stage_under(record.distribution, it.measurement) for it in stages]
    document = {"kind": "conformity", **keys[0], "specification": specification, "rule": rules[0]}
    if len(stages) > 1:
        _check_same_unit(unit, last.printed.unit)
        second = {key: value for key, value in keys[1].items() if key != "unit"}
        document["second_stage"] = second | {"rule": rules[1]}
    calculation = _calculated(document)
    result = ConformityResult.model_validate(calculation.result)
    assert result.decision
    parsed = [parse(Rule, each) for each in rules]
    deciding = parsed[result.stage - 1]
    wording = describe(record, parsed[0], next(iter(parsed[1:]), None), unit)
    compared = result.compared_value if deciding.rounding else None
    limits = Ends(lower=specification.get("lower"), upper=specification.get("upper"))
    return Judged(
        specification=Cited.model_validate(limit.specification, from_attributes=True),
        limited=limit.measurand,
        limits=limits,
        limits_text=result.limits_text,
        as_specified="" if _same(limit.unit, unit) else limit.text,
        rule=Cited.model_validate(record, from_attributes=True),
        agreed_on=record.agreed_on,
        rule_wording=wording.text,
        rule_source=wording.source,
        uncertainty_at=deciding.uncertainty_at,
        distribution=keys[-1].get("distribution", ""),
        is_censored="less_than" in keys[-1],
        acceptance_limits=result.acceptance_limits,
        acceptance_text=result.acceptance_text,
        rejection_limits=result.rejection_limits,
        rejection_text=result.rejection_text,
        result_text=_result_text(last, result, limits),
        compared_as="" if compared is None else typed(compared),
        decision=result.decision,
        probability_of_conformity=result.probability_of_conformity,
        risk_statement=result.risk_statement,
        calculation=calculation,
    )


def _calculated(document: Json) -> Calculation:
    try:
        return calculate(document)
    except DocumentError as error:
        raise DocumentError(
            Problem(FIELDS.get(_first_key(problem.path), ""), problem.message)
            for problem in error.problems
        ) from None


def _first_key(path: str) -> str:
    return path.removeprefix("second_stage.").partition(".")[0]


def _check_same_unit(first: str, second: str) -> None:
    if not _same(first, second):
        message = _("The first result is %(first)s and the second %(second)s. They must agree.")
        raise DocumentError.at(message=message % {"first": phrase(first), "second": phrase(second)})


def _result_text(stage: Staged, result: ConformityResult, limits: Ends) -> str:
    measured = stage.printed
    if stage.is_stated or not result.rounded:
        return measured.text
    if measured.uncertainty_factor:
        ends = [at for at in (limits.lower, limits.upper) if at is not None]
        return interval_text(
            measured.value, measured.uncertainty_factor, result.rounded.value, ends
        )
    if result.expanded_uncertainty is None:
        # The rule took it as lognormal; the result is still reported with the method's own U.
        return f"{result.rounded.value} ± {measured.text.partition(' ± ')[2]}"
    assert result.result_text
    return result.result_text


def _specification(limit: Limit, measurement: Measurement) -> Json:
    ends = limit.interval().model_dump(exclude_none=True)
    for side in {"lower", "upper"} & set(ends):
        ends[side] = _converted(ends[side], limit.unit, measurement)
    return {"name": limit.specification.name, **ends}


def _rule(stored: Rule, record: DecisionRule, limit: Limit, measurement: Measurement) -> Json:
    rule, unit = stored.model_dump(exclude_defaults=True), measurement.measured.unit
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
    if measurement.converter:
        return measurement.converter(number, source)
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
    return "" if unit.strip() == "1" else unit_label(unit.strip()).translate(PLAIN_POWERS)
