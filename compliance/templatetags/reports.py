from django import template
from django.db.models import Count
from django.utils.translation import gettext_lazy as _

from compliance.certificate import coverage_of
from compliance.content import Line
from compliance.engine.rule import Decision
from compliance.models import Report, ResultRow
from compliance.position import Position, position_of
from guardband import figures
from lab.models import Revision, Study

register = template.Library()
register.filter("coverage", coverage_of)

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
    return position_of(line.measured, line.judged) if line.judged else None


@register.simple_tag
def issued_on_revisions(study: Study, only: Revision | str = "") -> list[tuple[int, int, int]]:
    """The id, the number and the count of issued reports of each revision that has some."""
    issued = Report.objects.filter(status=Report.Status.ISSUED).values("submission")
    rows = ResultRow.objects.filter(revision__study=study, submission__in=issued)
    if isinstance(only, Revision):
        rows = rows.filter(revision=only)
    counted = rows.values_list("revision", "revision__number").order_by("-revision__number")
    return list(counted.annotate(reports=Count("submission", distinct=True)))
