"""Finding analyses, in the same way for the page and the API."""

from datetime import date, datetime, time

from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django_filters import FilterSet, ModelChoiceFilter

from gas.analyses.documents import KIND
from gas.models import Analysis
from lab.models import Method
from lab.trail.searching import Period, day_filter

LATEST_COMPARED = 1_000
# Where the clocks go back at midnight, the last hour comes twice.
END_OF_DAY = time.max.replace(fold=1)


def methods_in_use(request: object = None) -> QuerySet[Method]:
    """The gas methods, and those that once were and have analyses."""
    has_analyses = Exists(Analysis.objects.filter(method=OuterRef("pk")))
    return Method.objects.filter(Q(revision__study__kind=KIND) | Q(has_analyses))


def with_same_responses(analysis: Analysis) -> Analysis | None:
    """Among its method's latest only, since responses have no index."""
    latest = Analysis.objects.filter(method=analysis.method).values("pk")[:LATEST_COMPARED]
    alike = Analysis.objects.filter(pk__in=latest, responses=analysis.responses, is_void=False)
    return alike.first()


def with_standard_that_day(analysis: Analysis) -> Analysis | None:
    day = timezone.localdate(analysis.analysed_at)
    span = (_at(day, time.min), _at(day, END_OF_DAY))
    that_day = Analysis.objects.filter(method=analysis.method, analysed_at__range=span)
    return that_day.filter(is_void=False, standard_responses__isnull=False).first()


def _from_day(rows: QuerySet[Analysis], name: str, day: date) -> QuerySet[Analysis]:
    """Compared as times, since a lookup by date cannot use the index."""
    return rows.filter(analysed_at__gte=_at(day, time.min))


def _to_day(rows: QuerySet[Analysis], name: str, day: date) -> QuerySet[Analysis]:
    return rows.filter(analysed_at__lte=_at(day, END_OF_DAY))


def _at(day: date, clock: time) -> datetime:
    # On the calendar's very first and last days, a change of zone would overflow.
    day = min(max(day, date(1, 1, 2)), date(9999, 12, 30))
    return timezone.make_aware(datetime.combine(day, clock))


class AnalysisFilter(FilterSet):  # type: ignore[misc]
    method = ModelChoiceFilter(queryset=methods_in_use, label=_("Method"), empty_label=_("Any"))
    since = day_filter(_("From"), method=_from_day)
    until = day_filter(_("To"), method=_to_day)

    class Meta:
        model = Analysis
        fields = ["sample", "revision", "is_void"]
        form = Period
