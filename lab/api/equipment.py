from typing import Any

from django.http import Http404, HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from lab import changes, sources
from lab.api.authentication import person_of
from lab.api.examples import example
from lab.api.records import BYTES, RECORD_FIELDS, UPLOAD, ModelSerializer, RecordViewSet, query
from lab.models import Calibration, Equipment
from lab.services import equipment
from lab.views.equipment import download


@example({"identifier": "B-07", "name": "Balance", "unit": "g", "resolution": 0.0001})
class EquipmentSerializer(ModelSerializer[Equipment]):
    standing = serializers.CharField(read_only=True, help_text="`overdue`, `due` or empty.")
    offers = serializers.SerializerMethodField(help_text="The sources that a study can link to.")

    class Meta:
        model = Equipment
        fields = [
            *RECORD_FIELDS,
            *("kind", "identifier", "name", "unit", "resolution", "reading_percent", "constant"),
            *("in_use", "standing", "offers"),
        ]

    def get_offers(self, record: Equipment) -> list[str]:
        return [offer.source for offer in sources.of_equipment(record)]


class EquipmentViewSet(RecordViewSet[Equipment]):
    queryset = Equipment.objects.prefetch_related("calibrations")
    serializer_class = EquipmentSerializer
    filterset_fields = ["kind", "identifier", "in_use"]
    search_fields = ["identifier", "name"]

    def before_poll(self) -> None:
        changes.note_standings()


@example(
    {
        "equipment": 1,
        "certificate_number": "C-2291",
        "calibrated_on": "2025-04-01",
        "due_on": "2026-04-01",
        "expanded_uncertainty": 0.0002,
        "coverage_factor": 2,
    }
)
class CalibrationSerializer(ModelSerializer[Calibration]):
    class Meta:
        model = Calibration
        fields = [
            *RECORD_FIELDS,
            *("equipment", "certificate_number", "calibrated_on", "due_on", "traceability"),
            *("certified_value", "expanded_uncertainty", "in_percent", "coverage_factor"),
        ]


class FileChoiceSerializer(serializers.Serializer[Any]):
    older = serializers.IntegerField(
        default=0, min_value=0, max_value=10_000, help_text="1 is the copy before the newest."
    )


class CalibrationViewSet(RecordViewSet[Calibration]):
    queryset = Calibration.objects.all()
    serializer_class = CalibrationSerializer
    filterset_fields = ["equipment"]
    search_fields = ["certificate_number"]

    @extend_schema(parameters=[FileChoiceSerializer], responses={(200, BYTES): OpenApiTypes.BINARY})
    @action(detail=True)
    def file(self, request: Request, pk: str) -> HttpResponse:
        """A copy of the certificate, by default the newest."""
        older = query(request, FileChoiceSerializer)["older"]
        if found := self.get_object().files.all()[older:].first():
            return download(found)
        raise Http404("No file is attached.")

    @extend_schema(request=UPLOAD, parameters=[OpenApiParameter("name")])
    @file.mapping.post
    def attach(self, request: Request, pk: str) -> Response:
        """Attaches the request's body as a copy of the certificate."""
        calibration, name = self.get_object(), request.query_params.get("name", "")
        equipment.attach(person_of(request), calibration, name, request.body)
        return self.answer(calibration)
