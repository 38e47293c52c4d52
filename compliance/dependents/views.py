"""The dependents as a page, as a spreadsheet and through the API."""

from collections.abc import Iterable
from dataclasses import asdict
from typing import Any

from django import forms
from django.core.paginator import Paginator
from django.db.models import Model
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import path
from django.utils.translation import gettext_lazy as _
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.exceptions import ValidationError
from rest_framework.request import Request as ApiRequest
from rest_framework.response import Response
from rest_framework.views import APIView

from compliance.dependents.finding import Dependent, dependents_of
from lab.access import Ability
from lab.exports.delimited import csv_file
from lab.exports.tables import Table
from lab.models import Equipment, Revision
from lab.views.guard import Request, page

PAGE_SIZE = 100
ISO = ["%Y-%m-%d"]
CALENDAR = forms.DateInput({"type": "date"})
COLUMNS = ("type", "name", "status", "client", "start", "end")


class PeriodForm(forms.Form):
    start = forms.DateField(label=_("From"), required=False, input_formats=ISO, widget=CALENDAR)
    end = forms.DateField(label=_("To"), required=False, input_formats=ISO, widget=CALENDAR)

    def clean_end(self) -> Any:
        start, end = self.cleaned_data.get("start"), self.cleaned_data["end"]
        if start and end and end < start:
            raise forms.ValidationError(_("This is before the start."))
        return end


@page(Ability.READ)
def dependents(request: Request, pk: int, model: type[Equipment | Revision]) -> HttpResponse:
    source: Any = get_object_or_404(model, pk=pk)
    form = PeriodForm(request.GET)
    found: Any = dependents_of(source, **form.cleaned_data) if form.is_valid() else []
    if form.is_valid() and request.GET.get("export"):
        return _spreadsheet(found)
    listed = Paginator(found, PAGE_SIZE).get_page(request.GET.get("page"))
    return render(request, "dependents/page.html", {"source": source, "form": form, "page": listed})


def _spreadsheet(found: Iterable[Dependent]) -> HttpResponse:
    rows = [[str(getattr(each, name) or "") for name in COLUMNS] for each in found]
    table = Table("dependents", [column.capitalize() for column in COLUMNS], rows)
    return csv_file(table.name, table).response()


class DependentSerializer(serializers.Serializer[Any]):
    type = serializers.CharField(help_text="`report`, `revision` or `study` (its draft).")
    id = serializers.IntegerField()
    name = serializers.CharField()
    status = serializers.CharField()
    client = serializers.CharField()
    start = serializers.DateField()
    end = serializers.DateField(allow_null=True)


class DependentsView(APIView):
    @extend_schema(
        parameters=[OpenApiParameter("start"), OpenApiParameter("end")],
        responses=DependentSerializer(many=True),
    )
    def get(self, request: ApiRequest, pk: int, model: type[Model]) -> Response:
        """Every report, revision and draft that rests on this, and was in use within the dates."""
        source: Any = get_object_or_404(model, pk=pk)
        form = PeriodForm(request.query_params)
        if not form.is_valid():
            raise ValidationError({name: str(errors[0]) for name, errors in form.errors.items()})
        found = dependents_of(source, **form.cleaned_data)
        return Response(DependentSerializer(map(asdict, found), many=True).data)


def routes(view: Any) -> list[Any]:
    return [
        path("equipment/<int:pk>/dependents/", view, {"model": Equipment}, "equipment-dependents"),
        path("revisions/<int:pk>/dependents/", view, {"model": Revision}, "revision-dependents"),
    ]
