from django import template

from lab.models import Draft, Revision
from lab.services import approval

register = template.Library()


@register.filter
def has_approver(work: Draft | Revision) -> bool:
    return approval.has_approver(list(work.contributors.all()))
