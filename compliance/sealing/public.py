"""The page that a certificate's QR code opens. It shows no results, no items and no client."""

from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from compliance.models import Certificate, Report
from compliance.sealing.forms import HashForm
from lab.views.errors import error_response


@login_not_required
@require_safe
def check(request: HttpRequest, token: str) -> HttpResponse:
    certificates = Certificate.objects.select_related("report", "key").defer("pdf", "report__sheet")
    if not (certificate := certificates.filter(report__token=token).first()):
        message = _(
            "This laboratory has issued no report with this address. If you typed it, check each "
            "character. Otherwise, do not rely on the document until you have asked the laboratory."
        )
        return error_response(request, 404, _("No such report"), message)
    report, signer = certificate.report, certificate.key.identity if certificate.key else None
    form = HashForm(request.GET if "hash" in request.GET else None)
    given = form.cleaned_data["hash"] if form.is_valid() else None
    replacement = report.replacement
    # Only these facts reach the template, and never the report itself.
    context = {
        "type": report.get_type_display(),
        "number": report.number,
        "issued_on": report.approval["day"],
        "status": report.status,
        "is_current": report.status == Report.Status.ISSUED,
        "ended_at": report.ended_at,
        "replacement": replacement.number if replacement else "",
        "replacement_is_current": replacement and replacement.status == Report.Status.ISSUED,
        "signer": signer,
        "form": form,
        "is_checked": given is not None,
        "is_same": given == certificate.sha256,
        "is_fingerprint": signer is not None and given == signer.fingerprint,
    }
    response = render(request, "seals/check.html", context)
    response["X-Robots-Tag"] = "noindex, nofollow, noarchive"
    return response
