"""The inbox's section on quality control."""

from collections.abc import Iterator
from itertools import islice

from django.utils.translation import gettext as _

from budgets.qc import health
from budgets.qc.models import Control
from lab import inbox
from lab.access import Ability
from lab.models import Method, Person


@inbox.source
def _waiting_for(person: Person) -> Iterator[inbox.Section]:
    if person.can(Ability.APPROVE):
        entries = list(islice(_entries(), inbox.MOST_SHOWN))
        yield inbox.Section(_("Methods whose QC needs attention"), 0, entries)


def _entries() -> Iterator[inbox.Entry]:
    controls = Control.objects.filter(in_use=True).select_related("standing")
    sources = [f"method__{name}__study" for name in Method.SOURCES]
    for control in controls.prefetch_related(*sources).order_by("-standing__updated_at"):
        for concern in health.of_control(control).concerns:
            yield inbox.Entry(
                f"{control.method}: {control}",
                control.get_absolute_url(),
                concern.message,
                control.standing.updated_at,
            )
