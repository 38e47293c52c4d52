"""Making the file that is issued."""

import hashlib

from compliance.certificate import Layout
from compliance.content import Approval, Content
from compliance.models import Certificate, Report
from lab.pdf import render_pdf

TEMPLATE = "reports/pdf.html"


def preview_pdf(content: Content) -> bytes:
    return render_pdf(TEMPLATE, {"layout": Layout(content, None)})


def make_certificate(report: Report) -> Certificate:
    """An approved report's certificate, not yet saved."""
    assert report.submission
    layout = Layout(report.submission.content, Approval.model_validate(report.approval))
    pdf = render_pdf(TEMPLATE, {"layout": layout})
    return Certificate(report=report, pdf=pdf, sha256=hashlib.sha256(pdf).hexdigest())
