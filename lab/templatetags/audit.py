from django import template

from lab.comparison import Difference, differences
from lab.models import AuditEntry
from lab.trail.wording import facts_of

register = template.Library()


@register.filter
def changes(entry: AuditEntry) -> list[Difference]:
    return differences(facts_of(entry.before), facts_of(entry.after))
