"""Changing controls and their rows, under the control's lock, and keeping its standing."""

from collections.abc import Mapping, Sequence
from typing import Any

from django.db import IntegrityError, transaction
from django.utils.translation import gettext as _

from budgets.qc import entries
from budgets.qc.charting import keep_standing
from budgets.qc.entries import Batch, Plan, Values
from budgets.qc.models import Control, ControlRow
from guardband.documents import Json
from guardband.errors import DocumentError
from lab.access import Ability
from lab.models import Person
from lab.refusals import WrongStateError
from lab.services import audit, records

ROWS_A_STATEMENT = 1_000


@transaction.atomic
def save_control(
    actor: Person, control: Control, changes: Mapping[str, Any], version: int | None = None
) -> Control:
    control = records.save(actor, control, changes, version)
    keep_standing(control)
    return control


@transaction.atomic
def add_rows(actor: Person, batches: Sequence[Batch], origin: str) -> list[Plan]:
    """Stores the rows that are new, or none at all. Each control has one batch."""
    actor.require(Ability.ENTER)
    # Locks are taken in one order, so that two senders cannot each wait for the other.
    return [_add(actor, it, origin) for it in sorted(batches, key=lambda it: it.control.pk or 0)]


def _add(actor: Person, batch: Batch, origin: str) -> Plan:
    control = batch.control
    control = records.locked(control) if control.pk else save_control(actor, control, {})
    plan = entries.plan(Batch(control, batch.entries))
    if not plan.new:
        return plan
    for row in plan.new:
        row.entered_by = actor
    try:
        ControlRow.objects.bulk_create(plan.new, ROWS_A_STATEMENT)
    except IntegrityError:
        message = _("Someone stored some of these rows just now. Send them again.")
        raise WrongStateError.at(message=message) from None
    days = [row.date.isoformat() for row in plan.new]
    after = {"rows added": len(days), "first date": min(days), "last date": max(days)}
    converted = {"converted from": plan.converted_from} if plan.converted_from else {}
    audit.record(actor, "added rows to", control, after=after | converted, reason=origin)
    keep_standing(control)
    return plan


@transaction.atomic
def correct(
    actor: Person, row: ControlRow, values: Values, reason: str, version: int | None = None
) -> ControlRow:
    row = _opened(actor, row, reason, version)
    entries.check_values(row.control, values)
    if values == row.values:
        raise DocumentError.at("value", message=_("This is what the row says already."))
    before = _facts(row)
    row.value, row.second = values
    return _changed(actor, row, "corrected", before, reason)


@transaction.atomic
def set_excluded(
    actor: Person, row: ControlRow, is_excluded: bool, reason: str, version: int | None = None
) -> ControlRow:
    row = _opened(actor, row, reason, version)
    if row.is_excluded == is_excluded:
        message = _("This row is excluded already.") if is_excluded else _("It is not excluded.")
        raise WrongStateError.at(message=message)
    before = _facts(row)
    row.is_excluded = is_excluded
    return _changed(actor, row, "excluded" if is_excluded else "included again", before, reason)


def _opened(actor: Person, row: ControlRow, reason: str, version: int | None) -> ControlRow:
    actor.require(Ability.ENTER)
    if not reason.strip():
        raise DocumentError.at("reason", message=_("Give the reason. It goes on record."))
    control = records.locked(row.control)
    row = records.locked(row, version)
    row.control = control
    return row


def _changed(actor: Person, row: ControlRow, action: str, before: Json, reason: str) -> ControlRow:
    row.reason = reason.strip()
    row.version += 1
    row.save()
    audit.record(actor, action, row, before=before, after=_facts(row), reason=row.reason)
    keep_standing(row.control)
    return row


def _facts(row: ControlRow) -> Json:
    return {"result": row.value, "second result": row.second, "excluded": row.is_excluded}
