"""The inbox's sections on reports and their seal."""

from collections.abc import Callable, Iterable, Iterator
from itertools import islice

from django.utils.translation import gettext as _

from compliance.models import Report, ResultRow
from compliance.models.reports import ReportQuerySet
from compliance.sealing import keys
from compliance.services import issuing
from gas.models import Analysis
from lab import inbox
from lab.access import Ability
from lab.models import Laboratory, Person

Status = Report.Status


@inbox.source
def _waiting_for(person: Person) -> Iterator[inbox.Section]:
    reports = Report.objects.visible_to(person).select_related("client", "decided_by")
    reports = reports.defer("sheet")
    if person.can(Ability.APPROVE):
        failed = issuing.those_failed(list(reports.filter(status=Status.APPROVED)))
        yield _section(_("Certificates that could not be made"), 0, failed, _how_to_retry)
        unfounded = _on_void_analyses(reports)
        yield _section(_("Issued reports that rest on a void analysis"), 0, unfounded, _how_to_mend)
        waiting = reports.filter(status=Status.SUBMITTED).order_by("updated_at")
        if not Laboratory.get().self_approval:
            waiting = waiting.exclude(contributors=person)
        yield _section(_("Reports to approve"), 1, waiting[: inbox.MOST_SHOWN], _client)
    if person.can(Ability.ENTER):
        mine = reports.filter(contributors=person)
        yield _section(_("Reports returned to you"), 2, mine.filter(status=Status.RETURNED), _why)
        yield _section(_("Your draft reports"), 3, mine.filter(status=Status.DRAFT), _client)


@inbox.source
def _seal(person: Person) -> Iterator[inbox.Section]:
    """Administrators replace the key, and QA managers cannot issue without one."""
    is_concerned = person.can(Ability.ADMINISTER) or person.can(Ability.APPROVE)
    if not (is_concerned and (key := keys.current())):
        return
    fault = keys.fault_of(key)
    if detail := fault or keys.notice_of(key):
        entry = inbox.Entry(str(key), key.get_absolute_url(), detail, key.created_at)
        yield inbox.Section(_("The seal needs a new key"), 0 if fault else 2, [entry])


def _on_void_analyses(reports: ReportQuerySet) -> ReportQuerySet:
    """Found from the analyses, of which few are void, and not from the many reports."""
    rows = ResultRow.objects.filter(analysis__in=Analysis.objects.filter(is_void=True))
    found = reports.filter(submission__in=set(rows.values_list("submission", flat=True)))
    return found.filter(status__in=[Status.APPROVED, Status.ISSUED])


def _section(
    title: str, urgency: int, reports: Iterable[Report], detail: Callable[[Report], str]
) -> inbox.Section:
    entries = [
        inbox.Entry(str(it), it.get_absolute_url(), detail(it), it.updated_at)
        for it in islice(reports, inbox.MOST_SHOWN)
    ]
    return inbox.Section(title, urgency, entries)


def _client(report: Report) -> str:
    return str(report.client or _("No client yet"))


def _why(report: Report) -> str:
    return f"{report.decided_by}: {report.comment}"


def _how_to_mend(report: Report) -> str:
    return _("%s may be relying on it. Amend or withdraw it.") % report.client


def _how_to_retry(report: Report) -> str:
    return _("%s is waiting for it. Open the report to try again.") % report.client
