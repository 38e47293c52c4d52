"""Saving specifications and decision rules."""

from collections.abc import Mapping, Sequence
from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _

from compliance.engine.conformity.guard_bands import TwoSided
from compliance.engine.conformity.rule import Rule
from compliance.models import DecisionRule, Limit, Specification
from compliance.rules.wording import describe
from guardband.errors import DocumentError, within
from lab.access import Ability
from lab.models import Person
from lab.services import records

Changes = Mapping[str, Any]
MOST_LIMITS = 100
# What decides how a rule judges, as opposed to whose it is.
SETTINGS = ("rule", "second_rule", "distribution", "low_results", "unit")


@transaction.atomic
def save_specification(
    actor: Person, specification: Specification, changes: Changes, version: int | None = None
) -> Specification:
    """`limits`, if given, replaces the lines. A line keeps its place on drafts by its `id`."""
    actor.require(Ability.ENTER)
    fields = dict(changes)
    if "limits" not in fields and specification.pk:
        return records.save(actor, specification, fields, version)
    stored = list(records.locked(specification, version).limits.all()) if specification.pk else []
    with within("limits"):
        lines = _lines(fields.pop("limits", []), stored)
    fields["wording"] = "\n".join(map(str, lines))
    specification = records.save(actor, specification, fields, version)
    specification.limits.exclude(pk__in=[line.pk for line in lines if line.pk]).delete()
    for line in lines:
        line.specification = specification
        line.save()
    return specification


def _lines(given: Sequence[Changes], stored: list[Limit]) -> list[Limit]:
    if not 0 < len(given) <= MOST_LIMITS:
        raise DocumentError.at(message=_("Give from 1 to %d limits.") % MOST_LIMITS)
    unclaimed, lines = {line.pk for line in stored}, []
    for position, fields in enumerate(given):
        line = Limit(**{**fields, "position": position})
        line.pk = line.pk if line.pk in unclaimed else None
        unclaimed.discard(line.pk)
        with within(position), records.as_refusal():
            line.full_clean(exclude=["specification"], validate_unique=False)
        lines.append(line)
    return lines


@transaction.atomic
def save_rule(
    actor: Person, record: DecisionRule, changes: Changes, version: int | None = None
) -> DecisionRule:
    actor.require(Ability.ENTER)
    current = records.locked(record, version) if record.pk else record
    draft = DecisionRule(**{name: changes.get(name, getattr(current, name)) for name in SETTINGS})
    rule, second = checked_stages(draft)
    written = {
        "rule": rule.model_dump(exclude_defaults=True),
        "second_rule": second and second.model_dump(exclude_defaults=True),
        "wording": describe(draft, rule, second, draft.unit).text,
    }
    return records.save(actor, record, {**changes, **written}, version)


def checked_stages(record: DecisionRule) -> tuple[Rule, Rule | None]:
    """Refuses a rule that no report could ever apply, whatever its method and limits."""
    with within("rule"):
        rule = _suited(record.parsed(), record.distribution)
    with within("second_rule"):
        second = record.parsed_second()
        if second is None:
            return rule, None
        is_censored = record.low_results == DecisionRule.LowResults.CENSORED
        if rule.scheme.is_binary and not (rule.caps_uncertainty or is_censored):
            message = _(
                "The first measurement always passes or fails under this rule, so a second would "
                "never be used. Choose a rule with three or four outcomes, or set the largest "
                "uncertainty allowed."
            )
            raise DocumentError.at(message=message)
        return rule, _suited(second, record.distribution)


def _suited(rule: Rule, distribution: str) -> Rule:
    if distribution and rule.guard_band and isinstance(rule.guard_band.basis, TwoSided):
        message = _(
            "This guard band works only with the distribution that the method gives. Choose that "
            "distribution, or another guard band."
        )
        raise DocumentError.at("guard_band", message=message)
    if distribution == DecisionRule.Distribution.LOGNORMAL and rule.minimum_test_uncertainty_ratio:
        message = _(
            "A lognormal uncertainty is relative, and has no test uncertainty ratio. Give the "
            "largest uncertainty instead."
        )
        raise DocumentError.at("minimum_test_uncertainty_ratio", message=message)
    return rule
