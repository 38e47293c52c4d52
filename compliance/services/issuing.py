"""Deciding on a submitted report, numbering it, and making its certificate."""

import hashlib
from collections.abc import Collection

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from compliance import concerns
from compliance.certificate import certificate_pdf
from compliance.content import Approval
from compliance.models import Certificate, Report
from compliance.reading import read
from compliance.services.reports import locked_in, move
from guardband.documents import Json, Run
from guardband.json_text import content_hash
from lab import jobs
from lab.access import Ability
from lab.models import Job, Laboratory, Person
from lab.refusals import WrongStateError
from lab.services import approval, audit, records
from lab.templatetags.display import moment

ISSUE = "issue_report"
Status = Report.Status


@transaction.atomic
def approve(
    signature: approval.Signature,
    report: Report,
    seen_warnings: Collection[str] = (),
    reason: str = "",
) -> Report:
    """Each quality control warning that stands must have been seen, and takes a `reason`."""
    # Approvals take turns, so that numbers have no gaps and no repeats.
    records.locked(Laboratory.get())
    report = locked_in(report, Status.SUBMITTED)
    assert report.submission
    is_own = signature.check(content_hash(report.submission.snapshot), report.contributors.all())
    warnings, reason = concerns.of_report(report), reason.strip()
    concerns.check_answered(warnings, seen_warnings, reason)
    report.decided_by, report.decided_at = signature.person, timezone.now()
    day = timezone.localdate(report.decided_at)
    earlier = Report.objects.filter(number__startswith=f"{day.year}-").count()
    report.number = f"{day.year}-{earlier + 1:04d}"
    report.approval = Approval(
        number=report.number,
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


def preview_pdf(viewer: Person, report: Report) -> bytes:
    """The document with no number or approval, marked as not issued."""
    viewer.require(Ability.READ)
    frozen = report.submission
    return certificate_pdf(frozen.content if frozen else read(report.sheet).content(viewer), None)


def _start(actor: Person, report: Report) -> None:
    jobs.start(actor, ISSUE, {"report": report.pk}, _subject(report))


def _subject(report: Report) -> str:
    return f"report:{report.pk}"


@jobs.handles(ISSUE, cancellable=False)
def _issue(job: Job, run: Run) -> Json:
    report = Report.objects.get(pk=job.payload["report"])
    if report.status == Status.APPROVED:
        assert report.submission
        approved = Approval.model_validate(report.approval)
        _store(report, certificate_pdf(report.submission.content, approved))
    return {"report": report.pk, "url": report.get_absolute_url()}


@transaction.atomic
def _store(report: Report, pdf: bytes) -> None:
    report = records.locked(report)
    if report.status == Status.APPROVED:
        Certificate.objects.create(report=report, pdf=pdf, sha256=hashlib.sha256(pdf).hexdigest())
        move(None, report, Status.ISSUED, "issued")
