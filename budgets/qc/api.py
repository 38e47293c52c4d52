"""Controls and their rows."""

from collections import defaultdict
from typing import Any

from django.db import models
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.routers import SimpleRouter

from budgets.qc import health, services, table, validating
from budgets.qc.charting import chart_of, rule_in_words
from budgets.qc.entries import Batch, Entry
from budgets.qc.forms import LONGEST_REASON, SCALES
from budgets.qc.models import OF_A_MATERIAL, OF_DUPLICATES, Control, ControlRow
from budgets.qc.table import MOST_REPLICATES
from guardband import limits
from guardband.errors import DocumentError
from guardband.tables.importers import OWN_OPTIONS
from guardband.tables.options import HELP, Options
from guardband.tables.questions import Question
from guardband.tables.reading import Reading
from lab.api import shapes
from lab.api.authentication import person_of
from lab.api.examples import example
from lab.api.importing import NotImportedSerializer, not_imported, options_of
from lab.api.numbers import StrictFloat
from lab.api.records import (
    IF_MATCH,
    RECORD_FIELDS,
    UPLOAD,
    ModelSerializer,
    ReadViewSet,
    RecordViewSet,
    Related,
    Strict,
    body,
    query,
    seen_version,
)
from lab.api.studies import StudySerializer
from lab.models import Study

OPTIONS = [name for name in HELP if name not in (*OWN_OPTIONS, "method")]
CHART = {"oneOf": [shapes.of_kind(it, "Result") for it in ("control_chart", "sampling_control")]}


@example({"method": 1, "name": "Control water 5", "unit": "µg/L", "reference_value": 5})
class ControlSerializer(ModelSerializer[Control]):
    serializer_field_mapping = {
        **ModelSerializer.serializer_field_mapping,
        models.FloatField: StrictFloat,
    }

    class Meta:
        model = Control
        fields = [
            *(*RECORD_FIELDS, "method", "name", "unit", "baseline", *OF_A_MATERIAL),
            *("is_duplicates", *OF_DUPLICATES, "in_per_cent", "in_use"),
        ]


class ControlConcernSerializer(serializers.Serializer[Any]):
    code = serializers.CharField()
    message = serializers.CharField()


class RowViolationSerializer(ControlConcernSerializer):
    row = serializers.IntegerField()


class ControlChartSerializer(serializers.Serializer[Any]):
    state = serializers.CharField()
    concerns = ControlConcernSerializer(many=True)
    violations = RowViolationSerializer(many=True)
    result = shapes.shaped(
        serializers.DictField(allow_null=True, help_text="The engine's, for included rows."), CHART
    )


class RangeOfRowsSerializer(Strict):
    first = serializers.DateField()
    last = serializers.DateField()
    study = Related(queryset=Study.objects.all(), default=None, allow_null=True)
    scale = serializers.ChoiceField(SCALES, default="relative", help_text="Of a new study.")


class ControlViewSet(RecordViewSet[Control]):
    queryset = Control.objects.select_related("standing")
    serializer_class = ControlSerializer
    filterset_fields = ["method", "name", "in_use"]
    search_fields = ["name", "method__name"]

    def save(self, record: Control, changes: dict[str, Any], version: int | None) -> Control:
        return services.save_control(person_of(self.request), record, changes, version)

    @extend_schema(responses=ControlChartSerializer)
    @action(detail=True)
    def chart(self, request: Request, pk: str) -> Response:
        """How the control stands now, and every violation on its chart."""
        control = self.get_object()
        chart, found = chart_of(control), health.of_control(control)
        violations = [
            {"row": chart.points[position].id, "code": rule, "message": rule_in_words(rule)}
            for position, rule in chart.signals
        ]
        concerns = [concern.model_dump() for concern in found.concerns]
        standing = {"state": found.state, "concerns": concerns}
        return Response(standing | {"violations": violations, "result": chart.result})

    @extend_schema(request=RangeOfRowsSerializer, responses=StudySerializer)
    @action(detail=True, methods=["post"])
    def validation(self, request: Request, pk: str) -> Response:
        """Copies the included rows of these dates into a new or an existing validation study."""
        control, given = self.get_object(), body(request, RangeOfRowsSerializer)
        study = validating.take_into(person_of(request), control, **given)
        return Response(StudySerializer(study, context=self.get_serializer_context()).data)


class ControlRowSerializer(ModelSerializer[ControlRow]):
    class Meta:
        model = ControlRow
        fields = [
            *(*RECORD_FIELDS, "control", "date", "run", "replicate", "value", "second"),
            *("entered_value", "entered_second", "entered_by", "is_excluded", "reason"),
        ]


class _ValuesSerializer(Strict):
    value = StrictFloat()
    second = StrictFloat(default=None, allow_null=True, help_text="For sampling duplicates.")


class SentRowSerializer(_ValuesSerializer):
    control = serializers.IntegerField(help_text="The control's id.")
    date = serializers.DateField()
    run = serializers.CharField(default="", allow_blank=True, max_length=200)
    unit = serializers.CharField(default="", max_length=100, help_text="Else the control's.")
    replicate = serializers.IntegerField(
        default=None,
        min_value=1,
        max_value=MOST_REPLICATES,
        help_text="Needed only when the replicates of one date and run come in separate requests.",
    )


@example({"rows": [{"control": 1, "date": "2025-12-17", "run": "R-118", "value": 10.2}]})
class SentRowsSerializer(Strict):
    rows = serializers.ListField(
        child=SentRowSerializer(), allow_empty=False, max_length=limits.TABLE_ROWS
    )


class TableTargetSerializer(serializers.Serializer[Any]):
    control = Related(
        queryset=Control.objects.all(), default=None, help_text="For a table that names none."
    )


class StoredRowsSerializer(serializers.Serializer[Any]):
    added = serializers.IntegerField()
    already_stored = serializers.IntegerField()


class RowReasonSerializer(Strict):
    reason = serializers.CharField(max_length=LONGEST_REASON)


class RowCorrectionSerializer(RowReasonSerializer, _ValuesSerializer):
    pass


class RowViewSet(ReadViewSet[ControlRow]):
    queryset = ControlRow.objects.all()
    serializer_class = ControlRowSerializer
    filterset_fields = {
        "control": ["exact"],
        "date": ["exact", "gte", "lte"],
        "run": ["exact"],
        "is_excluded": ["exact"],
    }
    search_fields = ["run"]

    @extend_schema(
        request=SentRowsSerializer, responses=dict.fromkeys((200, 201), StoredRowsSerializer)
    )
    def create(self, request: Request) -> Response:
        """Stores the rows that are new, or none. One that contradicts a stored row gets 409."""
        return self._add(_batches(body(request, SentRowsSerializer)["rows"]))

    @extend_schema(
        parameters=[
            TableTargetSerializer,
            *(OpenApiParameter(it, description=HELP[it]) for it in OPTIONS),
        ],
        request=UPLOAD,
        responses={**dict.fromkeys((200, 201), StoredRowsSerializer), 400: NotImportedSerializer},
    )
    @action(detail=False, methods=["post"])
    def table(self, request: Request) -> Response:
        """Stores the new rows of a table, which is the request's body. It makes no control."""
        asked, here = options_of(request), query(request, TableTargetSerializer)["control"]
        asked.pop("control", None)
        try:
            found = table.read(Reading(request.body, Options.read(asked)))
        except Question as question:
            return not_imported(question)
        return self._add(table.evident_batches(found, here))

    def _add(self, batches: list[Batch]) -> Response:
        plans = services.add_rows(person_of(self.request), batches, "sent through the API")
        added, known = sum(len(plan.new) for plan in plans), sum(plan.known for plan in plans)
        return Response({"added": added, "already_stored": known}, 201 if added else 200)

    @extend_schema(request=RowCorrectionSerializer, parameters=[IF_MATCH])
    @action(detail=True, methods=["post"])
    def correct(self, request: Request, pk: str) -> Response:
        row, given = self.get_object(), body(request, RowCorrectionSerializer)
        values, version = (given["value"], given["second"]), seen_version(request)
        return self.answer(
            services.correct(person_of(request), row, values, given["reason"], version)
        )

    @extend_schema(request=RowReasonSerializer, parameters=[IF_MATCH])
    @action(detail=True, methods=["post"])
    def exclude(self, request: Request, pk: str) -> Response:
        return self._set_excluded(request, is_excluded=True)

    @extend_schema(request=RowReasonSerializer, parameters=[IF_MATCH])
    @action(detail=True, methods=["post"])
    def include(self, request: Request, pk: str) -> Response:
        return self._set_excluded(request, is_excluded=False)

    def _set_excluded(self, request: Request, is_excluded: bool) -> Response:
        row, reason = self.get_object(), body(request, RowReasonSerializer)["reason"]
        version = seen_version(request)
        return self.answer(
            services.set_excluded(person_of(request), row, is_excluded, reason, version)
        )


def _batches(rows: list[dict[str, Any]]) -> list[Batch]:
    controls = Control.objects.in_bulk()
    entries: dict[int, list[Entry]] = defaultdict(list)
    for position, row in enumerate(rows):
        if (control := row.pop("control")) not in controls:
            raise DocumentError.at("rows", position, "control", message="No control has this id.")
        entries[control].append(Entry(**row, path=f"rows.{position}"))
    return [Batch(controls[control], sent) for control, sent in entries.items()]


router = SimpleRouter()
router.register("controls", ControlViewSet, "control")
router.register("qc-rows", RowViewSet, "qc-row")

urlpatterns = router.urls
