"""Typeset names and equations, and the bar that shows a share of the variance."""

from django import template
from django.utils.html import format_html
from django.utils.safestring import SafeString

from budgets.display.budget import wording
from budgets.display.budget.symbols import symbol_html
from budgets.display.budget.typesetting import equation_html
from guardband import figures
from lab.templatetags.display import NOTHING

register = template.Library()

BAR_LENGTH = 80
SHORTEST_BAR = 1.5
BAR_COLOURS = {"strong": "#0e6b67", "soft": "#7fb5b2"}
BAR = (
    '<span class="share {tone}"><svg width="{length}" height="8" aria-hidden="true">'
    '<rect width="{length}" height="8" rx="2" fill="{colour}"/></svg> {text}</span>'
)


@register.filter
def symbol(name: object) -> SafeString:
    return symbol_html(str(name or ""))


@register.filter
def equation(text: object) -> SafeString:
    return equation_html(str(text or ""))


@register.filter
def dof(number: float | None) -> str:
    """Degrees of freedom as a result holds them, where None is infinite."""
    return wording.dof_text(number)


@register.simple_tag
def share_bar(fraction: object, tone: str = "strong") -> SafeString:
    """Under correlation a share may be above 1, which fills the bar, or below 0, which has none."""
    if not isinstance(fraction, int | float):
        return format_html('<span class="share soft">{}</span>', NOTHING)
    length = max(min(fraction, 1) * BAR_LENGTH, SHORTEST_BAR) if fraction > 0 else 0
    text = figures.share(fraction)
    if not length:
        return format_html('<span class="share {}">{}</span>', tone, text)
    return format_html(BAR, tone=tone, length=f"{length:.1f}", colour=BAR_COLOURS[tone], text=text)
