"""Making the file that is issued."""

import hashlib

from django.utils.translation import gettext as _

from compliance.content import Approval, Content
from compliance.display.certificate import Layout
from compliance.models import Certificate, Report
from compliance.sealing import attachment, keys
from compliance.sealing.packing import pack
from compliance.sealing.signing import seal
from lab.pdf import DataFile, render_pdf

TEMPLATE = "reports/pdf.html"


def preview_pdf(content: Content) -> bytes:
    return render_pdf(TEMPLATE, {"layout": Layout(content, None)})


def make_certificate(report: Report) -> Certificate:
    """An approved report's certificate, sealed and not yet saved."""
    assert report.submission
    content, approval = report.submission.content, Approval.model_validate(report.approval)
    key = keys.key_for_sealing()
    credentials = keys.unlocked(key)
    description = _("The calculations behind each result")
    data = DataFile(attachment.NAME, description, pack(content, approval.number))
    context = {"layout": Layout(content, approval), "seal_key": key}
    pdf = seal(render_pdf(TEMPLATE, context, data), credentials)
    return Certificate(report=report, pdf=pdf, sha256=hashlib.sha256(pdf).hexdigest(), key=key)
