"""How far a new laboratory is on the way to its first report."""

from django import template

from compliance.models import DecisionRule, Report, Specification
from lab.access import Role
from lab.models import Laboratory, Method, Person, Revision

register = template.Library()


@register.simple_tag
def first_steps() -> dict[str, object]:
    """Which steps are done. Nothing once a report has been approved."""
    if Report.objects.exclude(number=None).exists():
        return {}
    staff = Person.objects.filter(is_active=True, role__in=(Role.ANALYST, Role.QA_MANAGER))
    approved = Revision.objects.filter(status=Revision.Status.APPROVED).only("pk").first()
    return {
        "people": staff.filter(role=Role.QA_MANAGER).exists()
        and (staff.count() > 1 or Laboratory.get().self_approval),
        "study": approved,
        "method": Method.objects.exclude(revision=None).exists(),
        "criteria": Specification.objects.exists() and DecisionRule.objects.exists(),
    }
