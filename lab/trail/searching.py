"""Finding entries, in the same way for the page, its export and the API."""

from datetime import date, datetime, time, timedelta
from typing import Any

from django import forms
from django.db import connection
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django_filters import CharFilter, DateFilter, FilterSet, ModelChoiceFilter

from lab.models import AuditEntry, Person
from lab.trail.words import with_words

# Each value is one step along an index, where DISTINCT would read every entry.
DISTINCT = """
    WITH RECURSIVE found(value) AS (
        SELECT MIN({0}) FROM lab_auditentry
        UNION ALL
        SELECT (SELECT MIN({0}) FROM lab_auditentry WHERE {0} > value)
        FROM found WHERE value IS NOT NULL
    )
    SELECT value FROM found WHERE value IS NOT NULL
"""


class Period(forms.Form):
    def clean(self) -> dict[str, Any]:
        first, last = self.cleaned_data.get("since"), self.cleaned_data.get("until")
        if first and last and last < first:
            self.add_error("until", _("This is before the first day."))
        return self.cleaned_data


def day_filter(label: Any, **lookup: Any) -> DateFilter:
    """A day in the laboratory's time zone. Only 2025-03-04 is read: 03/04/2025 is two days."""
    return DateFilter(
        **lookup,
        label=label,
        input_formats=["%Y-%m-%d"],
        widget=forms.DateInput({"type": "date"}),
        error_messages={"invalid": _("Give a date as year-month-day, such as 2025-03-04.")},
    )


def _since(entries: QuerySet[AuditEntry], name: str, day: date) -> QuerySet[AuditEntry]:
    """The calendar's first day is left out, as it may begin before any time in UTC."""
    start = timezone.make_aware(datetime.combine(day, time.min))
    return entries if day == date.min else entries.filter(at__gte=start)


def _until(entries: QuerySet[AuditEntry], name: str, day: date) -> QuerySet[AuditEntry]:
    if day == date.max:
        return entries
    end = timezone.make_aware(datetime.combine(day + timedelta(days=1), time.min))
    return entries.filter(at__lt=end)


def _values_of(column: str) -> list[str]:
    with connection.cursor() as cursor:
        cursor.execute(DISTINCT.format(column))
        return [value for (value,) in cursor.fetchall()]


class TrailFilter(FilterSet):  # type: ignore[misc]
    person = ModelChoiceFilter(
        queryset=Person.objects.all(), label=_("Person"), empty_label=_("Anyone")
    )
    action = CharFilter(label=_("Action"))
    record_type = CharFilter(label=_("Kind of record"))
    since = day_filter(_("From"), method=_since)
    until = day_filter(_("To"), method=_until)

    class Meta:
        model = AuditEntry
        fields = ["record_id"]
        form = Period


class PageFilter(TrailFilter):
    q = CharFilter(method=with_words, label=_("Words"), widget=forms.SearchInput)

    def offer_choices(self) -> None:
        """Of the actions and kinds of record, those that the trail has."""
        for name in ("action", "record_type"):
            words = sorted({*_values_of(name), self.data.get(name, "")} - {""})
            choices = [("", _("Any")), *((each, each) for each in words)]
            self.form.fields[name].widget = forms.Select(choices=choices)

    @property
    def found(self) -> QuerySet[AuditEntry]:
        """Nothing if a filter is not understood, since leaving it out would find too much."""
        entries = self.qs if self.is_valid() else AuditEntry.objects.none()
        return entries.select_related("person")
