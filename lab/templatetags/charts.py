"""Marks a chart, so that it can be downloaded."""

from django import template
from django.utils.html import format_html
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

register = template.Library()

LINK = '{}<p class="chart-download"><a href="{}">{}<span class="unseen">: {}</span></a></p>'


@register.simple_block_tag(takes_context=True)
def chart(
    context: template.Context, content: SafeString, *names: object, note: str = ""
) -> SafeString:
    """The link is there only on a page whose view gathers `charts`.

    The names make the title. The `note` is for the file alone: what the page says beside the chart.
    """
    if "charts" not in context:
        return content
    title = ": ".join(str(name) for name in names if name)
    address = context["charts"].add(
        title, format_html("{}<p>{}</p>", content, note) if note else content
    )
    return format_html(LINK, content, address, _("Download as SVG"), title)
