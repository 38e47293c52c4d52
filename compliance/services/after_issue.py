"""Amending and withdrawing. An issued report's PDF itself is never touched."""

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from compliance import notices
from compliance.editor.noting import LONGEST_TEXT
from compliance.editor.sheet import ReportSheet
from compliance.models import Report
from compliance.services.reports import locked_in, move, require_amendable
from guardband.documents import Json
from guardband.errors import DocumentError
from lab.access import Ability
from lab.models import Person
from lab.refusals import WrongStateError
from lab.services import audit, drafts, records
from lab.services.approval import Signature

Status = Report.Status
UNDER_WAY = (Status.DRAFT, Status.RETURNED, Status.SUBMITTED)


@transaction.atomic
def amend(actor: Person, original: Report, reason: str) -> Report:
    """A draft that says what the original does, on the same revisions, to be corrected."""
    actor.require(Ability.ENTER)
    original, reason = records.locked(original), _required(reason)
    require_amendable(original)
    if original.amendments.filter(status__in=UNDER_WAY).exists():
        message = _("An amendment of this report is already under way. Finish or discard it.")
        raise WrongStateError.at(message=message)
    draft = _copy(original, original, {"amends": original.pk, "amendment_reason": reason})
    drafts.save(actor, draft)
    audit.record(actor, "created", draft, after={"amends": original.number}, reason=reason)
    audit.record(actor, "began an amendment of", original, reason=reason)
    return draft


@transaction.atomic
def withdraw(signature: Signature, report: Report, reason: str) -> Report:
    """An approved report whose PDF cannot be made can be withdrawn too.

    It keeps its number, and its authors get their work back as a new draft.
    """
    signature.person.require(Ability.APPROVE)
    report = locked_in(report, Status.ISSUED, Status.APPROVED)
    report.ended_at, report.withdrawal_reason = timezone.now(), _required(reason)
    move(signature.person, report, Status.WITHDRAWN, "withdrew", report.withdrawal_reason)
    if report.has_certificate:
        notices.announce(report)
    else:
        draft = _copy(report, report.amends, {})
        draft.edited_by = report.edited_by
        draft.save()
        draft.contributors.set(report.contributors.all())
        audit.record(signature.person, "created", draft, after={"copy_of": report.number})
    return report


def supersede(original: Report, replacement: Report) -> None:
    """In the transaction that issues the replacement. One that was withdrawn stays so."""
    original = records.locked(original)
    if original.status == Status.ISSUED:
        original.ended_at = timezone.now()
        details = {"replaced_by": replacement.number}
        move(None, original, Status.SUPERSEDED, "superseded", details=details)


def _copy(report: Report, amends: Report | None, changes: Json) -> Report:
    sheet = ReportSheet.model_validate(report.sheet).model_copy(update=changes | {"removed": None})
    own = {name: getattr(report, name) for name in ("type", "client", "subject")}
    return Report(sheet=sheet.model_dump(), amends=amends, **own)


def _required(reason: str) -> str:
    if not reason.strip():
        raise DocumentError.at("reason", message=_("Give the reason. The client will see it."))
    if len(reason) > LONGEST_TEXT:
        message = _("This is over the limit of %s characters.") % f"{LONGEST_TEXT:,}"
        raise DocumentError.at("reason", message=message)
    return reason.strip()
