"""Every study and report that rests on an instrument, a material or a revision."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from functools import cached_property

from django.db.models import Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from compliance.models import Report
from compliance.models.reports import ReportQuerySet
from lab import lineage
from lab.models import Equipment, Revision, Study

AT_A_TIME = 1_000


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


@dataclass(frozen=True)
class Dependents:
    """The reports, which may be very many and are read only as far as needed, then the others."""

    reports: QuerySet[Report]
    others: list[Dependent]

    def __iter__(self) -> Iterator[Dependent]:
        yield from map(_of_report, self.reports.iterator(AT_A_TIME))
        yield from self.others

    def count(self) -> int:
        return self._report_count + len(self.others)

    def __getitem__(self, part: slice) -> list[Dependent]:
        ids = list(self.reports.values_list("pk", flat=True)[part])
        start, stop = (max(at - self._report_count, 0) for at in (part.start, part.stop))
        return [*map(_of_report, _listed().filter(pk__in=ids)), *self.others[start:stop]]

    @cached_property
    def _report_count(self) -> int:
        return self.reports.count()


def dependents_of(
    source: Equipment | Revision, start: date | None = None, end: date | None = None
) -> Dependents:
    is_revision, start, end = isinstance(source, Revision), start or date.min, end or date.max
    links = lineage.downstream(Q(source_revision=source) if is_revision else Q(equipment=source))
    revisions = {link.revision_id for link in links if link.revision_id}
    drafts = {link.study_id for link in links if not link.revision_id}
    used = revisions | ({source.pk} if is_revision else set())
    reports = _listed().on_revisions(used).filter(first_tested__lte=end, last_tested__gte=start)
    others = [*_revisions(revisions), *_drafts(drafts)]
    return Dependents(
        reports, [it for it in others if it.start <= end and (it.end or date.max) >= start]
    )


def _listed() -> ReportQuerySet:
    reports = Report.objects.select_related("client").defer("sheet", "approval")
    return reports.order_by("number", "id")


def _of_report(report: Report) -> Dependent:
    start, end = report.first_tested, report.last_tested
    assert start
    name = ", ".join(filter(None, [report.number, report.short_subject]))
    status, url = str(report.get_status_display()), report.get_absolute_url()
    return Dependent("report", report.pk, name, status, str(report.client), start, end, url)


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
