"""The inbox's sections on studies, methods and e-mail."""

from collections.abc import Iterator

from django.db.models import Exists, F, Max, OuterRef, Q, Subquery
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from lab import inbox, lineage
from lab.access import Ability
from lab.mail import sending
from lab.models import (
    Calibration,
    Equipment,
    Job,
    Laboratory,
    Link,
    Method,
    Person,
    Revision,
    Study,
)
from lab.models.equipment import NOTICE

Status = Revision.Status


@inbox.source
def _waiting_for(person: Person) -> Iterator[inbox.Section]:
    if person.can(Ability.ADMINISTER):
        yield inbox.Section(_("E-mail that could not be sent"), 0, _unsent())
    if person.can(Ability.APPROVE):
        yield inbox.Section(_("Studies to approve"), 1, _to_approve(person))
    if person.can(Ability.ENTER):
        yield inbox.Section(_("Studies returned to you"), 2, _returned(person))
        yield inbox.Section(_("Methods with a newer approved study"), 2, _methods_behind())
        yield inbox.Section(_("Studies whose sources have changed"), 2, _out_of_date())
        yield inbox.Section(_("Calibrations that are due"), 2, _due())
        yield inbox.Section(_("Your draft studies"), 3, _drafts(person))


def _unsent() -> list[inbox.Entry]:
    return [
        inbox.Entry(
            f"{it.person}: {it.payload['title']}",
            reverse("mail"),
            it.errors[0]["message"],
            it.updated_at,
        )
        for it in sending.messages().filter(status=Job.Status.FAILED)[: inbox.MOST_SHOWN]
    ]


def _to_approve(person: Person) -> list[inbox.Entry]:
    waiting = Revision.objects.filter(status=Status.SUBMITTED).select_related("author")
    if not Laboratory.get().self_approval:
        waiting = waiting.exclude(contributors=person)
    return [
        inbox.Entry(str(it), it.get_absolute_url(), f"{it.summary} · {it.author}", it.created_at)
        for it in waiting.order_by("id")[: inbox.MOST_SHOWN]
    ]


def _returned(person: Person) -> list[inbox.Entry]:
    later = Revision.objects.filter(study=OuterRef("study"), number__gt=OuterRef("number"))
    returned = Revision.objects.filter(~Exists(later), status=Status.RETURNED, contributors=person)
    return [
        inbox.Entry(
            str(it),
            reverse("study", args=[it.study_id]),
            f"{it.decided_by}: {it.comment}",
            it.decided_at or it.created_at,
        )
        for it in returned.select_related("decided_by")[: inbox.MOST_SHOWN]
    ]


def _methods_behind() -> list[inbox.Entry]:
    entries = [entry for source in Method.SOURCES for entry in _behind_in(source)]
    return entries[: inbox.MOST_SHOWN]


def _behind_in(source: str) -> Iterator[inbox.Entry]:
    newer = Revision.objects.filter(
        study=OuterRef(f"{source}__study"),
        number__gt=OuterRef(f"{source}__number"),
        status=Status.APPROVED,
    )
    for method in Method.objects.filter(Exists(newer)).prefetch_related(source)[: inbox.MOST_SHOWN]:
        detail = _("Still uses %s") % getattr(method, source)
        yield inbox.Entry(str(method), method.get_absolute_url(), detail, method.updated_at)


def _drafts(person: Person) -> list[inbox.Entry]:
    mine = Study.objects.filter(contributors=person).annotate(sent=Max("revisions__created_at"))
    unsent = mine.filter(Q(sent=None) | Q(sent__lt=F("edited_at"))).order_by("-updated_at")
    return [
        inbox.Entry(it.title, it.get_absolute_url(), str(it.handler.label), it.updated_at)
        for it in unsent.only("title", "kind", "updated_at")[: inbox.MOST_SHOWN]
    ]


def _out_of_date() -> list[inbox.Entry]:
    """Each study's newest approved revision is the one that others use."""
    approved = Revision.objects.filter(status=Status.APPROVED)
    newer = approved.filter(study=OuterRef("study"), number__gt=OuterRef("number"))
    links = Link.objects.filter(revision__in=approved.filter(~Exists(newer))).select_related(
        "study"
    )
    stale = {it.link.study_id: it.link for it in lineage.standings(links) if it.is_stale}
    details = {study: _("Still uses %s") % it.offer.label for study, it in stale.items()}
    further = stale
    while behind := {it.revision_id for it in further.values()}:
        resting = (it for it in links if it.source_revision_id in behind)
        further = {it.study_id: it for it in resting if it.study_id not in stale}
        stale |= further
    return [
        inbox.Entry(
            it.study.title,
            it.study.get_absolute_url(),
            details.get(it.study_id) or _("Rests on %s, which is out of date") % it.offer.label,
            it.study.updated_at,
        )
        for it in stale.values()
    ][: inbox.MOST_SHOWN]


def _due() -> list[inbox.Entry]:
    words = {
        "instrument": {"due": _("Due on %s"), "overdue": _("Overdue since %s")},
        "material": {"due": _("Expires on %s"), "overdue": _("Expired on %s")},
    }
    latest = Calibration.objects.filter(equipment=OuterRef("pk")).values("due_on")[:1]
    in_use = Equipment.objects.filter(in_use=True).alias(due_on=Subquery(latest))
    due = in_use.filter(due_on__lte=timezone.localdate() + NOTICE)
    return [
        inbox.Entry(
            str(it),
            it.get_absolute_url(),
            words[it.kind][it.standing] % it.latest.due_on,
            it.updated_at,
        )
        for it in due.prefetch_related("calibrations")[: inbox.MOST_SHOWN]
        if it.latest and it.standing
    ]
