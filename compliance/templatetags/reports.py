import re
import unicodedata

from django import template
from django.template.defaultfilters import stringfilter
from django.utils.translation import gettext_lazy as _

from compliance.content import Content, Line
from compliance.display.figure_text import isolated, with_mark
from compliance.display.intervals import factor_text
from compliance.display.notes import citation, coverage_of, place_of
from compliance.display.position import Position, position_of
from compliance.engine.conformity.rule import Decision
from gas.display.conditions import conditions_text
from guardband import figures
from lab.models import Picture

register = template.Library()
register.filter("coverage", coverage_of)
register.filter("factor", factor_text)
register.filter("own", stringfilter(isolated))
register.filter("citation", citation)
register.filter("place", place_of)
register.filter("conditions", conditions_text)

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
    return re.sub("(?<![,;]) ", "\u00a0", limits)


@register.filter
def ends(limits: str) -> list[str]:
    """For limits with a unit, at whose slash a line could otherwise break."""
    return re.split("(?<=[,;]) ", limits)


@register.filter
def position(line: Line) -> Position | None:
    """None for a less-than result, whose figure the picture would give away."""
    value, interval = line.reported_value, line.interval
    if value is None or not (interval and line.judged):
        return None
    return position_of(value, interval, line.judged)


@register.filter
def marked(text: str, content: Content | None) -> str:
    """Calculated figures, with the decimal mark that the laboratory prints."""
    return with_mark(text, content.laboratory.decimal_mark) if content else text


@register.filter
def picture(name: str) -> str:
    return Picture.objects.get(pk=name).data_url


@register.filter
def direction(words: str) -> str:
    """That of the first letter. WeasyPrint does not work it out from `dir="auto"`."""
    kinds = (unicodedata.bidirectional(letter) for letter in words)
    return "ltr" if next((it for it in kinds if it in ("L", "R", "AL")), "L") == "L" else "rtl"


@register.filter
def typed_rows(rows: list[tuple[int, Line]]) -> list[tuple[int, Line]]:
    return [row for row in rows if not row[1].gas]
