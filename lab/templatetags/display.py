"""Filters and tags that every template has."""

from datetime import datetime

from django import template
from django.utils import timezone

from guardband import figures, numbers, rounding

register = template.Library()

NOTHING = "—"


@register.filter
def figure(number: float | None, digits: int = 3) -> str:
    return figures.figure(number, digits) if isinstance(number, int | float) else NOTHING


@register.filter
def beside(number: float | None, uncertainty: float) -> str:
    if isinstance(number, int | float):
        return figures.figure_beside(number, uncertainty)
    return NOTHING


@register.filter
def exact(number: float | None) -> str:
    return numbers.number_text(number) if isinstance(number, int | float) else NOTHING


@register.filter
def percent(fraction: float | None, decimals: int = 1) -> str:
    return figures.percent(fraction, decimals) if isinstance(fraction, int | float) else NOTHING


@register.filter
def unit(text: str | None) -> str:
    return rounding.unit_label(text)


@register.filter
def moment(when: datetime | None) -> str:
    return f"{timezone.localtime(when):%Y-%m-%d %H:%M %Z}" if when else NOTHING


@register.simple_tag(takes_context=True)
def navigation(context: template.Context, *sections: str) -> str:
    """`page` for `aria-current`, if the request is for one of these first steps of a path."""
    request = context.get("request")
    return "page" if request and request.path.split("/")[1] in sections else "false"
