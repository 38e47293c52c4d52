"""Finding entries, in the same way for the page, its export and the API."""

import json
from typing import Any

from django import forms
from django.db.models import Q, QuerySet
from django.utils.translation import gettext_lazy as _
from django_filters import CharFilter, DateFilter, FilterSet, ModelChoiceFilter

from lab.models import AuditEntry, Person

MOST_WORDS = 10
AS_TYPED = ("person__name", "person__username", "action", "record_type", "record_name", "reason")
AS_JSON = ("before", "after")


def with_words(entries: QuerySet[AuditEntry], name: str, words: str) -> QuerySet[AuditEntry]:
    for word in words.split()[:MOST_WORDS]:
        escaped = json.dumps(word, ensure_ascii=False)[1:-1]
        anywhere = [
            *((f"{field}__icontains", word) for field in AS_TYPED),
            *((f"{field}__icontains", escaped) for field in AS_JSON),
            ("digest", word.rpartition(":")[2].lower()),
        ]
        entries = entries.filter(Q(*anywhere, _connector=Q.OR))
    return entries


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


class TrailFilter(FilterSet):  # type: ignore[misc]
    person = ModelChoiceFilter(
        queryset=Person.objects.all(), label=_("Person"), empty_label=_("Anyone")
    )
    action = CharFilter(label=_("Action"))
    record_type = CharFilter(label=_("Kind of record"))
    since = day_filter(_("From"), field_name="at", lookup_expr="date__gte")
    until = day_filter(_("To"), field_name="at", lookup_expr="date__lte")

    class Meta:
        model = AuditEntry
        fields = ["record_id"]
        form = Period


class PageFilter(TrailFilter):
    q = CharFilter(method=with_words, label=_("Words"), widget=forms.SearchInput)

    def offer_choices(self) -> None:
        """Of the actions and kinds of record, those that the trail has."""
        for name in ("action", "record_type"):
            found = AuditEntry.objects.order_by(name).values_list(name, flat=True).distinct()
            words = sorted({*found, self.data.get(name, "")} - {""})
            choices = [("", _("Any")), *((each, each) for each in words)]
            self.form.fields[name].widget = forms.Select(choices=choices)

    @property
    def found(self) -> QuerySet[AuditEntry]:
        """Nothing if a filter is not understood, since leaving it out would find too much."""
        entries = self.qs if self.is_valid() else AuditEntry.objects.none()
        return entries.select_related("person")
