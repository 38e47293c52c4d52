from django import template
from django.utils.translation import gettext_lazy as _

from compliance.content import Line
from compliance.engine.rule import Decision
from compliance.intervals import factor_text
from compliance.notes import coverage_of
from compliance.position import Position, position_of
from guardband import figures

register = template.Library()
register.filter("coverage", coverage_of)
register.filter("factor", factor_text)

DECISIONS = {
    Decision.PASS: _("Pass"),
    Decision.CONDITIONAL_PASS: _("Conditional pass"),
    Decision.INCONCLUSIVE: _("Inconclusive"),
    Decision.CONDITIONAL_FAIL: _("Conditional fail"),
    Decision.FAIL: _("Fail"),
    Decision.NO_DECISION: _("No decision"),
}
NEARLY_NONE = 0.001


@register.filter
def in_words(decision: Decision) -> str:
    return str(DECISIONS[decision])


@register.filter
def chance(probability: float | None) -> str:
    """Never 0 % or 100 %, which no measurement can show."""
    if probability is None:
        return "—"
    if probability < NEARLY_NONE:
        return f"<\u00a0{figures.percent(NEARLY_NONE)}"
    if probability > 1 - NEARLY_NONE:
        return f">\u00a0{figures.percent(1 - NEARLY_NONE)}"
    return figures.percent(probability, 0 if 0.1 <= probability <= 0.9 else 1)


@register.filter
def unbroken(limits: str) -> str:
    """A line may break between two limits, but not within one."""
    return ", ".join(limit.replace(" ", "\u00a0") for limit in limits.split(", "))


@register.filter
def position(line: Line) -> Position | None:
    """None for a less-than result, whose figure the picture would give away."""
    value, interval = line.reported_value, line.interval
    if value is None or not (interval and line.judged):
        return None
    return position_of(value, interval, line.judged)
