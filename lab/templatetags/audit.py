from functools import cache

from django import template
from django.apps import apps
from django.core.exceptions import ObjectDoesNotExist
from django.db.models import Model
from django.urls import NoReverseMatch

from lab.comparison import Difference, differences
from lab.models import AuditEntry, Laboratory
from lab.services.audit import type_of
from lab.trail.wording import facts_of

register = template.Library()


@register.filter
def changes(entry: AuditEntry) -> list[Difference]:
    return differences(facts_of(entry.before), facts_of(entry.after))


@register.filter
def record_address(entry: AuditEntry) -> str:
    """The page of the entry's record, if its number alone leads there."""
    model = _models_with_pages().get(entry.record_type)
    try:
        return str(model(pk=entry.record_id).get_absolute_url()) if model else ""  # type: ignore[attr-defined]
    except (ObjectDoesNotExist, NoReverseMatch):
        return ""


@cache
def _models_with_pages() -> dict[str, type[Model]]:
    """The laboratory's settings are left out, since only administrators may open them."""
    models = (it for it in apps.get_models() if hasattr(it, "get_absolute_url"))
    return {type_of(it): it for it in models if it is not Laboratory}
