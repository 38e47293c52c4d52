import segno
from django import template
from django.utils.safestring import SafeString, mark_safe

from compliance.models import Certificate, Report, SealKey

register = template.Library()

QUIET_MODULES = 4


@register.filter
def qr_code(address: str) -> SafeString:
    """The picture has only the code's modules, and none of the address as text."""
    code = segno.make_qr(address, error="m")
    return mark_safe(code.svg_inline(omitsize=True, border=QUIET_MODULES, svgclass="qr"))


@register.filter
def in_groups(fingerprint: str) -> str:
    """Eight at a time, to be read aloud or compared by eye."""
    return " ".join(fingerprint[at : at + 8] for at in range(0, len(fingerprint), 8))


@register.simple_tag
def certificate_of(report: Report) -> Certificate | None:
    return Certificate.objects.filter(report=report).select_related("key").defer("pdf").first()


@register.simple_tag(takes_context=True)
def key_of_document(context: template.Context) -> SealKey | None:
    """The key that is about to seal the PDF, or that sealed the report on this page."""
    key: SealKey | None = context.get("seal_key")
    if key or not (report := context.get("report")):
        return key
    return SealKey.objects.filter(certificates__report=report).first()
