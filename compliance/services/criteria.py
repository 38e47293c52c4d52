"""Saving specifications and decision rules."""

from collections.abc import Mapping, Sequence
from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _

from compliance.engine.rule import Rule
from compliance.engine.wording import describe_rule
from compliance.models import DecisionRule, Limit, Specification
from guardband.documents import parse
from guardband.errors import DocumentError, within
from lab.access import Ability
from lab.models import Person
from lab.services import records

Changes = Mapping[str, Any]
MOST_LIMITS = 100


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
    with within("rule"):
        rule = parse(Rule, changes.get("rule", current.rule))
    written = {
        "rule": rule.model_dump(exclude_defaults=True),
        "wording": describe_rule(rule, changes.get("unit", current.unit)),
    }
    return records.save(actor, record, {**changes, **written}, version)
