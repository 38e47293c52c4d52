"""E-mail, as jobs. A job names what to write about, and never holds the words or a link."""

import smtplib
import ssl
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from email.utils import formataddr

from django.conf import settings
from django.core.mail import EmailMessage, get_connection
from django.db import transaction
from django.db.models import QuerySet
from django.utils.crypto import salted_hmac
from django.utils.translation import gettext as _

from guardband.documents import Json, Run
from guardband.errors import DocumentError
from lab import jobs
from lab.lanes import Lane
from lab.models import Job, Laboratory, Person
from lab.services import audit

SEND = "send_mail"


@dataclass(frozen=True)
class Letter:
    subject: str
    paragraphs: list[str]


# Writes to a person as things stand at sending, or gives None if there is no longer cause to.
Writer = Callable[[Person, Laboratory, Json], Letter | None]
WRITERS: dict[str, Writer] = {}


def writes(kind: str) -> Callable[[Writer], Writer]:
    def register(writer: Writer) -> Writer:
        WRITERS[kind] = writer
        return writer

    return register


def is_on() -> bool:
    return bool(settings.EMAIL_HOST)


def can_reach(person: Person) -> bool:
    return is_on() and person.is_active and bool(person.email)


def messages() -> QuerySet[Job]:
    """A message's job belongs to the person whom it is for."""
    return Job.objects.filter(task=SEND).select_related("person")


def messages_of(kind: str, person: Person) -> QuerySet[Job]:
    return messages().filter(subject=kind, person=person)


def post(person: Person, kind: str, title: str, **details: object) -> None:
    """Sends once the transaction commits. `title` is what administrators know the message by."""
    payload = {"title": title, **details}
    is_on_its_way = messages_of(kind, person).filter(status__in=Job.OPEN, payload=payload).exists()
    if can_reach(person) and not is_on_its_way:
        jobs.start(person, SEND, payload, kind, Lane.MAIL)


@jobs.handles(SEND, cancellable=False)
def _send(job: Job, run: Run) -> Json:
    this = Job.objects.filter(pk=job.pk)
    if done := this.get().result:
        return dict(done)
    if not is_on():
        raise DocumentError.at(message=_("The worker was started without the e-mail settings."))
    person, laboratory = Person.objects.get(pk=job.person_id), Laboratory.get()
    letter = WRITERS[job.subject](person, laboratory, job.payload) if can_reach(person) else None
    if not letter:
        return {"sent": False}
    if not laboratory.web_address:
        message = _("The laboratory settings have no web address, which the link needs.")
        raise DocumentError.at(message=message)
    try:
        _hand_over(_message(job, letter, person, laboratory))
    except (OSError, ValueError) as error:
        raise DocumentError.at(message=_cause(error)) from None
    with transaction.atomic():
        this.update(result={"sent": True})
        audit.record(None, "e-mailed", person, after={"to": person.email, "about": letter.subject})
    return {"sent": True}


def _hand_over(message: EmailMessage) -> None:
    """Left to itself, Django stays connected after a refused login, and fails on a bad goodbye."""
    server = get_connection()
    try:
        server.open()
        server.send_messages([message])
    finally:
        with suppress(OSError):
            server.close()


def _message(job: Job, letter: Letter, person: Person, laboratory: Laboratory) -> EmailMessage:
    sender = settings.DEFAULT_FROM_EMAIL
    # The same each time, so that mail programs can drop a copy sent by a worker that then died.
    name = salted_hmac("message id", f"{job.pk} {job.created_at}", algorithm="sha256").hexdigest()
    paragraphs = [_("Dear %s,") % person.name, *letter.paragraphs, laboratory.name]
    return EmailMessage(
        _one_line(letter.subject),
        "\n\n".join(paragraphs) + "\n",
        formataddr((_one_line(laboratory.name), sender)),
        [person.email],
        headers={
            "Message-ID": f"<{name[:32]}@{sender.rpartition('@')[2]}>",
            "Auto-Submitted": "auto-generated",
        },
    )


def _one_line(text: str) -> str:
    return " ".join(text.split())


def _cause(error: Exception) -> str:
    """Never the server's own words, which may quote the link, and all staff can read a job."""
    match error:
        case smtplib.SMTPAuthenticationError():
            return _("The mail server refused the username or password.")
        case smtplib.SMTPRecipientsRefused():
            code = next(iter(error.recipients.values()))[0]
            return _("The mail server refused this person's address (code %d).") % code
        case smtplib.SMTPSenderRefused():
            return _("The mail server refused the sender's address (code %d).") % error.smtp_code
        case smtplib.SMTPResponseException():
            return _("The mail server refused the message (code %d).") % error.smtp_code
        case smtplib.SMTPNotSupportedError():
            return _("The mail server does not offer the encryption or the login that is set.")
        case ssl.SSLCertVerificationError():
            return _("The mail server's certificate is not trusted: %s") % error.verify_message
        case ssl.SSLError():
            return _("No encrypted connection could be made. Check the mail server's port.")
        case ValueError():
            return _("An address, or the mail server's login, has letters that cannot be sent.")
        case _:
            return _("The mail server could not be reached, or did not answer in time.")
