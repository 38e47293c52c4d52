"""What uses a study's revisions or a gas analysis, and what could."""

from dataclasses import dataclass

from django import template
from django.db.models import Exists, F, OuterRef, Q

from compliance.models import Report, ResultRow
from gas.models import Analysis
from lab import method_levels, method_sampling, method_top_down
from lab.models import Method, Revision, Study

register = template.Library()

MOST_COUNTED = 500


@dataclass(frozen=True)
class Use:
    revision: int
    number: int
    reports: int
    has_uncounted: bool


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
        (method, method.number, source == "sampling_revision")
        for source in Method.SOURCES
        for method in Method.objects.filter(**_on(source, study, only)).annotate(
            number=F(f"{source}__number")
        )
    ]


@register.simple_tag
def issued_on_revisions(study: Study, only: Revision | str = "") -> list[Use]:
    """Of each revision that has issued reports. An editor asks this at every keystroke."""
    revisions = study.revisions.filter(status=Revision.Status.APPROVED).order_by("-id")
    if isinstance(only, Revision):
        revisions = revisions.filter(pk=only.pk)
    uses = (_use_of(*each) for each in revisions.values_list("pk", "number"))
    return [each for each in uses if each.reports]


def _use_of(revision: int, number: int) -> Use:
    issued = Report.objects.filter(submission=OuterRef("submission"), certificate__isnull=False)
    rows = ResultRow.objects.filter(Q(revision=revision) | Q(sampling_revision=revision))
    count = rows.filter(Exists(issued)).values("submission").distinct()[: MOST_COUNTED + 1].count()
    return Use(revision, number, min(count, MOST_COUNTED), count > MOST_COUNTED)


@register.simple_tag
def reports_on(analysis: Analysis) -> list[Report]:
    submissions = ResultRow.objects.filter(analysis=analysis).values("submission")
    return list(Report.objects.filter(submission__in=submissions).defer("sheet"))


def _on(source: str, study: Study, only: Revision | str) -> dict[str, object]:
    return {source: only} if isinstance(only, Revision) else {f"{source}__study": study}
