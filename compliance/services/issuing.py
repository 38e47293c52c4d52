"""Deciding on a submitted report, numbering it, and making its certificate."""

import secrets
from collections.abc import Collection
from dataclasses import dataclass

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import Max
from django.utils import timezone
from django.utils.translation import gettext as _

from compliance import concerns, notices
from compliance.content import Approval
from compliance.editor.reading import read
from compliance.models import Certificate, Report, Submission
from compliance.review import voided_since
from compliance.services import after_issue
from compliance.services.reports import locked_in, move, require_amendable
from guardband.documents import Json, Run
from guardband.json_text import content_hash
from lab import jobs
from lab.access import Ability
from lab.models import Job, Laboratory, Person
from lab.numbering import series_of
from lab.refusals import WrongStateError
from lab.services import approval, audit, records
from lab.templatetags.display import moment

ISSUE = "issue_report"
Status = Report.Status


@dataclass(frozen=True)
class _Opened:
    """A submission, with the hash of what it holds, and not the one that is stored beside that."""

    submission: Submission
    content_hash: str
    gives_opinion: bool

    @classmethod
    def of(cls, pk: int) -> "_Opened":
        found = Submission.objects.get(pk=pk)
        return cls(found, content_hash(found.snapshot), bool(found.content.opinion))


def approve(
    signature: approval.Signature,
    report: Report,
    seen_warnings: Collection[str] = (),
    reason: str = "",
) -> Report:
    """Each quality control warning that stands must have been seen, and takes a `reason`."""
    # A submission never changes, so a long one is read and hashed before others have to wait.
    ready = _Opened.of(report.submission_id) if report.submission_id else None
    return _approve(signature, report, ready, seen_warnings, reason)


@transaction.atomic
def _approve(
    signature: approval.Signature,
    report: Report,
    opened: _Opened | None,
    seen_warnings: Collection[str],
    reason: str,
) -> Report:
    # Approvals take turns, so that numbers have no gaps and no repeats.
    laboratory = records.locked(Laboratory.get())
    report = locked_in(report, Status.SUBMITTED)
    assert report.submission_id
    if not (opened and opened.submission.pk == report.submission_id):
        opened = _Opened.of(report.submission_id)
    report.submission = opened.submission
    is_own = signature.check(opened.content_hash, report.contributors.all())
    if report.amends:
        require_amendable(report.amends)
    if voided := voided_since(report.submission):
        raise WrongStateError.at(message=voided)
    if opened.gives_opinion and not signature.person.gives_opinions:
        message = _("This report gives an opinion, and you are not authorised to release one.")
        raise PermissionDenied(message)
    warnings, reason = concerns.of_report(report), reason.strip()
    concerns.check_answered(warnings, seen_warnings, reason)
    report.decided_by, report.decided_at = signature.person, timezone.now()
    day = timezone.localdate(report.decided_at)
    report.token = secrets.token_urlsafe(16)
    report.approval = Approval(
        number=_number(report, laboratory, day.year),
        status_url=laboratory.link(f"/check/{report.token}/"),
        approved_by=signature.person.signature,
        moment=moment(report.decided_at),
        day=day,
        self_approved=is_own,
        content_hash=signature.content_hash,
        concerns=warnings,
        reason=reason,
    ).model_dump(mode="json")
    shown = [f"{each.method_name}: {each.message}" for each in warnings]
    action, details = "self-approved" if is_own else "approved", {"in_spite_of": shown}
    move(signature.person, report, Status.APPROVED, action, reason, details if shown else None)
    _start(signature.person, report)
    return report


def _number(report: Report, laboratory: Laboratory, year: int) -> str:
    """Gives the report the next number of its series."""
    is_test = report.type == Report.Type.TEST
    series = series_of(
        laboratory.report_numbers if is_test else laboratory.certificate_numbers, year
    )
    last = Report.objects.filter(series=series.name).aggregate(last=Max("serial"))["last"]
    report.series, report.serial = series.name, (last or 0) + 1
    report.number = series.number(report.serial)
    if Report.objects.filter(number=report.number).exists():
        message = _(
            "The next number would be %s, which another report has. An administrator must change "
            "the pattern of numbers in the laboratory's settings."
        )
        raise WrongStateError.at(message=message % report.number)
    return report.number


@transaction.atomic
def send_back(actor: Person, report: Report, comment: str) -> Report:
    actor.require(Ability.APPROVE)
    report = locked_in(report, Status.SUBMITTED)
    report.comment = approval.require_comment(comment)
    report.decided_by, report.decided_at, report.submission = actor, timezone.now(), None
    return move(actor, report, Status.RETURNED, "returned", report.comment)


@transaction.atomic
def retry(actor: Person, report: Report) -> Report:
    """Makes the certificate again after a failure. The number and the approval stand."""
    actor.require(Ability.APPROVE)
    report = locked_in(report, Status.APPROVED)
    if not has_failed(report):
        raise WrongStateError.at(message=_("The certificate is already being made."))
    audit.record(actor, "retried the certificate of", report)
    _start(actor, report)
    return report


def last_job(report: Report) -> Job | None:
    return Job.objects.filter(subject=_subject(report), task=ISSUE).first()


def has_failed(report: Report) -> bool:
    job = last_job(report)
    return bool(job and job.status == Job.Status.FAILED)


def those_failed(reports: Collection[Report]) -> list[Report]:
    """As `has_failed` says of each, in one query."""
    found = Job.objects.filter(subject__in=[_subject(it) for it in reports], task=ISSUE)
    latest = dict(found.order_by("id").values_list("subject", "status"))
    return [it for it in reports if latest.get(_subject(it)) == Job.Status.FAILED]


def preview_pdf(viewer: Person, report: Report) -> bytes:
    """The document with no number or approval, marked as not issued."""
    # Imported on use: the sealing library takes half a second, and most commands never need it.
    from compliance.sealing import issue

    viewer.require(Ability.READ)
    frozen = report.submission
    return issue.preview_pdf(frozen.content if frozen else read(report.sheet).content(viewer))


def _start(actor: Person, report: Report) -> None:
    jobs.start(actor, ISSUE, {"report": report.pk}, _subject(report))


def _subject(report: Report) -> str:
    return f"report:{report.pk}"


@jobs.handles(ISSUE, cancellable=False)
def _issue(job: Job, run: Run) -> Json:
    from compliance.sealing import issue

    report = Report.objects.get(pk=job.payload["report"])
    if report.status == Status.APPROVED:
        _store(report, issue.make_certificate(report))
    return {"report": report.pk, "url": report.get_absolute_url()}


@transaction.atomic
def _store(report: Report, certificate: Certificate) -> None:
    report = records.locked(report)
    if report.status == Status.APPROVED:
        certificate.save()
        move(None, report, Status.ISSUED, "issued", details={"sha256": certificate.sha256})
        if report.amends:
            after_issue.supersede(report.amends, report)
        notices.announce(report)
