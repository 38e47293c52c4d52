"""Every study and report that rests on an instrument, a material or a revision."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext as _

from compliance.models import Report, ResultRow
from lab import lineage
from lab.models import Equipment, Revision, Study

TESTED = ("tested_from", "tested_to")


@dataclass(frozen=True)
class Dependent:
    """It was in use from `start` to `end`, or with no end, still is."""

    type: str
    id: int
    name: str
    status: str
    client: str
    start: date
    end: date | None
    url: str


def dependents_of(
    source: Equipment | Revision, start: date | None = None, end: date | None = None
) -> list[Dependent]:
    is_revision = isinstance(source, Revision)
    links = lineage.downstream(Q(source_revision=source) if is_revision else Q(equipment=source))
    revisions = {link.revision_id for link in links if link.revision_id}
    drafts = {link.study_id for link in links if not link.revision_id}
    found = [
        *_reports(revisions | ({source.pk} if is_revision else set())),
        *_revisions(revisions),
        *_drafts(drafts),
    ]
    return [
        each
        for each in found
        if each.start <= (end or date.max) and (each.end or date.max) >= (start or date.min)
    ]


def _reports(revisions: set[int]) -> Iterator[Dependent]:
    rows = ResultRow.objects.filter(Q(revision__in=revisions) | Q(sampling_revision__in=revisions))
    reports = Report.objects.filter(submission__in=rows.values("submission")).defer("sheet")
    for report in reports.select_related("submission").order_by("number", "id").iterator(100):
        assert report.submission
        frozen = report.submission.snapshot
        tested = [date.fromisoformat(frozen[key] or frozen["tested_from"]) for key in TESTED]
        name = ", ".join(filter(None, [report.number, report.short_subject]))
        status, client = str(report.get_status_display()), frozen["client"]["name"]
        url = report.get_absolute_url()
        yield Dependent("report", report.pk, name, status, client, tested[0], tested[1], url)


def _revisions(ids: set[int]) -> Iterator[Dependent]:
    for each in Revision.objects.filter(pk__in=ids).order_by("study", "number"):
        later = Revision.objects.filter(study=each.study_id, number__gt=each.number)
        successor = later.filter(status=Revision.Status.APPROVED).order_by("number").first()
        # A method may go on using a revision after a later one is approved.
        ended = successor.decided_at if successor and not each.methods.exists() else None
        span = timezone.localdate(each.created_at), ended and timezone.localdate(ended)
        status, url = str(each.get_status_display()), each.get_absolute_url()
        yield Dependent("revision", each.pk, str(each), status, "", *span, url)


def _drafts(ids: set[int]) -> Iterator[Dependent]:
    for each in Study.objects.filter(pk__in=ids).only("title", "created_at").order_by("title"):
        start, url = timezone.localdate(each.created_at), each.get_absolute_url()
        yield Dependent("study", each.pk, each.title, _("Working draft"), "", start, None, url)
