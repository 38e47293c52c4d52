"""Telling a client's people of a report. A notice has its number and a link, and nothing of it."""

from django.utils.translation import gettext as _

from compliance.models import Report
from guardband.documents import Json
from lab.mail import sending
from lab.mail.sending import Letter
from lab.models import Laboratory, Person

NOTICE = "report_notice"
Status = Report.Status


def announce(report: Report) -> None:
    """Call it in the transaction in which the report becomes issued or withdrawn."""
    if not sending.is_on():
        return
    _tell_client(report, report.status)
    if report.status == Status.ISSUED and report.amends and not _replaced(report):
        # Neither client may hear of the other's report.
        _tell_client(report.amends, Status.SUPERSEDED)


def _tell_client(report: Report, status: str) -> None:
    for person in Person.objects.filter(client__reports=report):
        sending.post(person, NOTICE, _subject(report, status), report=report.pk, status=str(status))


@sending.writes(NOTICE)
def _notice(person: Person, laboratory: Laboratory, details: Json) -> Letter | None:
    # A notice that is sent late must not call a withdrawn report new.
    report = Report.objects.visible_to(person).filter(pk=details["report"]).first()
    if not report or report.status != details["status"]:
        return None
    subject = _subject(report, report.status)
    paragraphs = [
        f"{subject}.",
        _advice(report),
        laboratory.link(report.get_absolute_url()),
        _("Your username is: %s") % person.username,
    ]
    return Letter(subject, paragraphs)


def _replaced(report: Report) -> Report | None:
    earlier = report.amends
    return earlier if earlier and earlier.client_id == report.client_id else None


def _subject(report: Report, status: str) -> str:
    names = {"report": f"{report.get_type_display()} {report.number}", "old": _replaced(report)}
    if status == Status.WITHDRAWN:
        return _("%(report)s is withdrawn") % names
    if status == Status.SUPERSEDED:
        return _("%(report)s is superseded") % names
    if names["old"]:
        return _("%(report)s replaces %(old)s") % names
    return _("%(report)s is ready") % names


def _advice(report: Report) -> str:
    if report.status != Status.ISSUED:
        return _("Do not use it any more, and tell anyone who has a copy. Log in to see it here:")
    if earlier := _replaced(report):
        return _("Do not use %s any more. Log in to download the new one here:") % earlier
    return _("Log in to download it here:")
