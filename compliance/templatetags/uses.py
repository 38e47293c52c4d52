"""What uses a study's revisions or a gas analysis, and what could."""

from collections import Counter
from dataclasses import dataclass

from django import template

from compliance.models import Report, ResultRow
from gas.models import Analysis
from lab import method_levels, method_sampling, method_top_down
from lab.models import Method, Revision, Study

register = template.Library()


@dataclass(frozen=True)
class Offers:
    whole: bool = False
    sampling: bool = False


@register.simple_tag
def offers_of(revision: Revision) -> Offers:
    """Whether to offer it as a method's uncertainty, and its sampling as an addition to one."""
    if revision.status != Revision.Status.APPROVED or revision.newer_approved():
        return Offers()
    is_free = revision.study.handler.gives_uncertainty and not revision.methods.exists()
    if top_down := method_levels.figures_of(revision):
        return Offers(is_free and not method_top_down.why_not(top_down))
    if not (study := method_sampling.figures_of(revision)):
        return Offers(is_free)
    fits_whole = not method_sampling.why_not_whole(study)
    return Offers(is_free and fits_whole, not method_sampling.why_not_part(study))


@register.simple_tag
def methods_on_revisions(study: Study, only: Revision | str = "") -> list[tuple[Method, int, bool]]:
    """Each method, the number of its revision, and whether it takes the sampling part alone."""
    return [
        (method, getattr(method, source).number, source == "sampling_revision")
        for source in Method.SOURCES
        for method in Method.objects.filter(**_on(source, study, only))
    ]


@register.simple_tag
def issued_on_revisions(study: Study, only: Revision | str = "") -> list[tuple[int, int, int]]:
    """The id, the number and the count of issued reports of each revision that has some."""
    issued = Report.objects.filter(certificate__isnull=False).values("submission")
    main, added = (
        ResultRow.objects.filter(submission__in=issued, **_on(source, study, only)).values_list(
            source, f"{source}__number", "submission"
        )
        for source in Method.SOURCES
    )
    counts = Counter((pk, number) for pk, number, _submission in main.union(added))
    return [(pk, number, total) for (pk, number), total in sorted(counts.items(), reverse=True)]


@register.simple_tag
def reports_on(analysis: Analysis) -> list[Report]:
    return list(Report.objects.using_record(analysis=analysis).defer("sheet"))


def _on(source: str, study: Study, only: Revision | str) -> dict[str, object]:
    return {source: only} if isinstance(only, Revision) else {f"{source}__study": study}
