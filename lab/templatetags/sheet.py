"""The fields of a self-saving editor. They read `sheet` and `findings` from the context.

Each takes the `place` of its row and the field's `name` there. They are written in Python because
an editor draws hundreds of them on every keystroke.
"""

from collections.abc import Iterable
from functools import lru_cache

from django import template
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from lab import sheets

register = template.Library()

Options = Iterable[tuple[object, object]]


@register.filter
def inside(name: object, sentence: str) -> str:
    """A translated label with a name in place of its {}."""
    return sentence.replace("{}", str(name))


@register.simple_tag(takes_context=True)
def text_field(
    context: template.Context, place: str, name: str, label: str, style: str = "", hint: str = ""
) -> SafeString:
    common, text = _field(context, place, name, label)
    return format_html(
        '<input {} type="text" class="{}" value="{}" placeholder="{}" spellcheck="false">',
        *(common, style, text, hint),
    )


@register.simple_tag(takes_context=True)
def cell_field(
    context: template.Context, place: str, name: str, column: str, row: int, hint: str
) -> SafeString:
    """A row with no name goes by its number."""
    label = _("%(column)s, row %(row)d") % {"column": column, "row": row}
    return text_field(context, place, name, label, "", str(row) if name == "name" else hint)


@register.simple_tag(takes_context=True)
def date_field(context: template.Context, place: str, name: str, label: str) -> SafeString:
    return format_html('<input {} type="date" value="{}">', *_field(context, place, name, label))


@register.simple_tag(takes_context=True)
def text_area(
    context: template.Context, place: str, name: str, label: str, style: str = "", hint: str = ""
) -> SafeString:
    common, text = _field(context, place, name, label)
    rows = min(8, text.count("\n") + 1)
    return format_html(
        '<textarea {} class="{}" rows="{}" placeholder="{}" spellcheck="false">\n{}</textarea>',
        *(common, style, rows, hint, text),
    )


@register.simple_tag(takes_context=True)
def check_field(context: template.Context, place: str, name: str, label: str) -> SafeString:
    common, text = _field(context, place, name, "")
    return format_html(
        '<label class="check"><input {} type="checkbox"{}> {}</label>',
        *(common, " checked" if text else "", label),
    )


@register.simple_tag(takes_context=True)
def check_cell(context: template.Context, place: str, name: str, label: str) -> SafeString:
    common, text = _field(context, place, name, label)
    return format_html('<input {} type="checkbox"{}>', common, " checked" if text else "")


@register.simple_tag(takes_context=True)
def choice_field(
    context: template.Context, place: str, name: str, label: str, options: Options, style: str = ""
) -> SafeString:
    common, text = _field(context, place, name, label)
    listed = _options(tuple((str(value), str(words)) for value, words in options), text)
    return format_html('<select {} class="{}">{}</select>', common, style, listed)


@register.simple_tag(takes_context=True)
def errors_at(context: template.Context, place: str, *names: str) -> SafeString:
    """The messages for these fields, or with no names for the row and all its own fields."""
    errors = context["findings"].errors
    if names:
        fields = [_join(place, name) for name in names]
    else:
        fields = [field for field in errors if place in (field, field.rpartition(".")[0])]
    return errors_among(context, fields)


@register.simple_tag(takes_context=True)
def errors_among(context: template.Context, fields: Iterable[str]) -> SafeString:
    errors = context["findings"].errors
    found = [(field, errors[field]) for field in fields if field in errors]
    return format_html_join("", '<p class="error" id="{}.error">{}</p>', found)


def _join(place: str, name: str) -> str:
    return f"{place}.{name}" if place else name


def _field(context: template.Context, place: str, name: str, label: str) -> tuple[SafeString, str]:
    field = _join(place, name)
    # A browser that restored an earlier text would send it as a new edit.
    attributes = format_html('id="{}" data-field autocomplete="off"', field)
    if label:
        attributes += format_html(' aria-label="{}"', label)
    if field in context["findings"].errors:
        attributes += format_html(' aria-invalid="true" aria-describedby="{}.error"', field)
    if not context["editable"]:
        attributes += SafeString(" disabled")
    return attributes, sheets.find(context["sheet"], field)


@lru_cache(maxsize=256)
def _options(options: tuple[tuple[str, str], ...], chosen: str) -> SafeString:
    # A stored choice that is no longer offered must stay in view, not turn into the first one.
    listed = options if chosen in dict(options) else (*options, (chosen, chosen))
    return format_html_join(
        "",
        '<option value="{}"{}>{}</option>',
        ((value, " selected" if value == chosen else "", words) for value, words in listed),
    )
