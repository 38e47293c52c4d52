"""Telling a client's people of a report. A notice has its number and a link, and nothing of it."""

from django.utils.translation import gettext as _

from compliance.models import Report
from guardband.documents import Json
from lab.mail import sending
from lab.mail.sending import Letter
from lab.models import Laboratory, Person

NOTICE = "report_notice"


def announce(report: Report) -> None:
    """Call it in the transaction in which the report becomes issued or withdrawn."""
    if sending.is_on():
        subject = _wording(report)[0]
        for person in Person.objects.filter(client__reports=report):
            sending.post(person, NOTICE, subject, report=report.pk, status=str(report.status))


@sending.writes(NOTICE)
def _notice(person: Person, laboratory: Laboratory, details: Json) -> Letter | None:
    report = Report.objects.visible_to(person).filter(pk=details["report"]).first()
    # A notice that is sent late must not call a withdrawn report ready.
    if not report or report.status != details["status"]:
        return None
    subject, advice = _wording(report)
    link = laboratory.link(report.get_absolute_url())
    username = _("Your username is: %s") % person.username
    return Letter(subject, [f"{subject}.", advice, link, username])


def _wording(report: Report) -> tuple[str, str]:
    """The news, and what to do about it."""
    name = f"{report.get_type_display()} {report.number}"
    if report.status == Report.Status.WITHDRAWN:
        return (
            _("%s is withdrawn") % name,
            _("Do not use it any more, and tell anyone who has a copy. Log in to see why:"),
        )
    if report.amends:
        return (
            _("%(new)s replaces %(old)s") % {"new": name, "old": report.amends},
            _("Do not use %s any more. Log in to download the new one:") % report.amends,
        )
    return _("%s is ready") % name, _("Log in to download it:")
