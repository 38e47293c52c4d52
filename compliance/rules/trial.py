"""A stored rule tried on an example, by the same engine that judges a report's results."""

from collections.abc import Iterator
from dataclasses import dataclass

from django.utils.translation import gettext as _

from compliance.display.zone_picture import Picture, picture_of
from compliance.engine import conformity
from compliance.engine.conformity.document import ConformityDocument, Stage
from compliance.engine.conformity.result import ConformityResult
from compliance.engine.conformity.rule import Rule
from compliance.engine.conformity.statements import risk_statement
from compliance.models import DecisionRule
from guardband.documents import Json, Run, parse

Distribution = DecisionRule.Distribution


@dataclass(frozen=True)
class Reading:
    """A result, if there is one, and its expanded uncertainty: a fraction if `is_relative`."""

    value: float | None
    uncertainty: float
    is_relative: bool


@dataclass(frozen=True)
class Example:
    limits: dict[str, float | None]
    coverage_factor: float
    quantification_limit: float | None
    first: Reading
    second: Reading | None


@dataclass(frozen=True)
class TriedStage:
    """`result` is None for a second stage that is not reached."""

    picture: Picture
    risk: str
    result: ConformityResult | None


@dataclass(frozen=True)
class Trial:
    stages: list[TriedStage]
    notes: list[str]


def try_rule(record: DecisionRule, example: Example) -> Trial:
    document = parse(ConformityDocument, _document(record, example))
    last = conformity.evaluate(document, Run())

    def tried(stage: Stage, rule: Rule, result: ConformityResult | None) -> TriedStage:
        judgement = conformity.judge(stage, document.specification, rule, document.unit, Run())
        picture = picture_of(judgement, _censored_under(record, example), shows_result=bool(result))
        return TriedStage(picture, risk_statement(judgement), result)

    stages = [tried(document, document.rule, last.first_stage or last)]
    if second := document.second_stage:
        stages.append(tried(second, second.rule or document.rule, last.first_stage and last))
    return Trial(stages, list(_notes(record, example)))


def _document(record: DecisionRule, example: Example) -> Json:
    document = {
        "kind": "conformity",
        "unit": record.unit or None,
        "specification": example.limits,
        "rule": record.rule,
        **_stage(record, example, example.first),
    }
    if example.second:
        second = _stage(record, example, example.second)
        document["second_stage"] = second | {"rule": record.second_rule}
    return document


def _stage(record: DecisionRule, example: Example, reading: Reading) -> Json:
    stage: Json = {"value": reading.value, "coverage_factor": example.coverage_factor}
    least = _censored_under(record, example)
    if least is not None and reading.value is not None and reading.value < least:
        stage |= {"value": None, "less_than": least}
    size, is_relative = reading.uncertainty, reading.is_relative
    if record.distribution == Distribution.LOGNORMAL:
        stage["distribution"] = "lognormal"
        # A limit that is not above zero is the engine's to refuse.
        highest = max((at for at in example.limits.values() if at and at > 0), default=1.0)
        size, is_relative = size if is_relative else size / highest, True
    return stage | {
        "relative_expanded_uncertainty" if is_relative else "expanded_uncertainty": size
    }


def _censored_under(record: DecisionRule, example: Example) -> float | None:
    is_censored = record.low_results == DecisionRule.LowResults.CENSORED
    return example.quantification_limit if is_censored else None


def _notes(record: DecisionRule, example: Example) -> Iterator[str]:
    readings = filter(None, [example.first, example.second])
    if record.distribution == Distribution.LOGNORMAL and not all(it.is_relative for it in readings):
        yield _(
            "A lognormal uncertainty is relative, so U is taken as a share of the highest limit."
        )
    if record.distribution == Distribution.MONTE_CARLO:
        yield _(
            "This example has no budget to simulate, so it is normal. On a report, the zones and "
            "the risk follow that budget's own simulation."
        )
    if any(rule and "rounding" in rule for rule in (record.rule, record.second_rule)):
        yield _("Where the rule rounds, the result is drawn as it is after rounding.")
