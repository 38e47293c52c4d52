"""Checking submissions, numbered reports and certificates against their hashes and the trail."""

import hashlib

from compliance.models import Certificate, Report, Submission
from guardband.json_text import content_hash
from lab.trail.evidence import DAMAGED, Check, entries, named_by, noted


def checks() -> list[Check]:
    numbered = Report.objects.exclude(number=None).defer("sheet")
    approvals = entries("report", action__in=["approved", "self-approved"])
    return [
        Check("submission", Submission.objects.all(), _submission),
        Check("numbered report", numbered, _report, named_by(approvals)),
        Check("certificate", Certificate.objects.all(), _certificate),
    ]


def _submission(submission: Submission) -> str:
    if content_hash(submission.snapshot) != submission.content_hash:
        return DAMAGED
    history = entries("report", record_id=submission.report_id)
    if submission.content_hash not in noted(history, "content_hash"):
        return "its hash is not the one in the trail"
    return ""


def _report(report: Report) -> str:
    history = entries("report", record_id=report.pk)
    if noted(history, "status")[:1] != [report.status]:
        return "its status is not the one in the trail"
    if history.values_list("record_name", flat=True).first() != report.number:
        return "its number is not the one in the trail"
    frozen = Submission.objects.filter(pk=report.submission_id or 0)
    if noted(history, "content_hash")[:1] != list(frozen.values_list("content_hash", flat=True)):
        return "its submission is not the one that was approved"
    was_issued = Report.Status.ISSUED in noted(history, "status")
    if was_issued and not Certificate.objects.filter(report=report).exists():
        return "its certificate is gone"
    return ""


def _certificate(certificate: Certificate) -> str:
    if hashlib.sha256(certificate.pdf).hexdigest() != certificate.sha256:
        return DAMAGED
    issues = entries("report", record_id=certificate.report_id, action="issued")
    # The trail of a certificate from an earlier release does not give its hash.
    if not issues.exists() or noted(issues, "sha256") not in ([], [certificate.sha256]):
        return "it is not the one that the trail says was issued"
    return ""
