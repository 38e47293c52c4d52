"""What the routes of all records share."""

import re
from collections.abc import Mapping
from typing import Any, TypeVar

from django.db import models
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import mixins, serializers, viewsets
from rest_framework.request import Request
from rest_framework.response import Response

from guardband.errors import DocumentError
from guardband.schema_errors import MESSAGES
from lab.access import Ability
from lab.api.authentication import person_of
from lab.api.idempotency import ApiView
from lab.models import ExactJSONField, Record, RequestKey
from lab.services import audit, records

M = TypeVar("M", bound=models.Model)
R = TypeVar("R", bound=Record)

MOST_KEYS = 1_000
RECORD_FIELDS = ["id", "version", "created_at", "updated_at"]
IF_MATCH = OpenApiParameter(
    "If-Match", str, OpenApiParameter.HEADER, description="The ETag that you last saw; else 412."
)
PDF = {(200, "application/pdf"): OpenApiTypes.BINARY}
BYTES = "application/octet-stream"
UPLOAD = {BYTES: OpenApiTypes.BINARY}
PICTURE = {(200, it): OpenApiTypes.BINARY for it in ("image/png", "image/jpeg")}


class Related(serializers.PrimaryKeyRelatedField[M]):
    def to_internal_value(self, data: Any) -> M:
        # Django would read 1.9 as 1, and fail on an infinity.
        if isinstance(data, float):
            self.fail("incorrect_type", data_type="float")
        return super().to_internal_value(data)


class Strict(serializers.Serializer[Any]):
    def to_internal_value(self, data: Any) -> Any:
        """Refuses a key that it does not know, which would otherwise be dropped in silence."""
        for key, value in data.items() if isinstance(data, Mapping) else ():
            if key not in self.fields:
                raise serializers.ValidationError({key[:60]: "This key is not known here."})
            if most := _exceeded_length(self.fields[key], value):
                message = MESSAGES["too_long"].format(max_length=most)
                raise serializers.ValidationError({key: message})
        return super().to_internal_value(data)


def _exceeded_length(field: Any, value: object) -> int | None:
    """Left to itself, a list field checks every entry before it counts them."""
    if isinstance(field, serializers.DictField) and isinstance(value, dict):
        if len(value) > MOST_KEYS:
            return MOST_KEYS
        return next(
            filter(None, (_exceeded_length(field.child, it) for it in value.values())), None
        )
    is_list = isinstance(field, serializers.ListField | serializers.ListSerializer)
    most = field.max_length if is_list else None
    return most if most and isinstance(value, list) and len(value) > most else None


class ModelSerializer(Strict, serializers.ModelSerializer[M]):
    serializer_related_field = Related
    serializer_field_mapping = {
        **serializers.ModelSerializer.serializer_field_mapping,
        ExactJSONField: serializers.JSONField,
    }


def body(request: Request, serializer: type[serializers.Serializer[Any]]) -> dict[str, Any]:
    given = serializer(data=request.data)
    given.is_valid(raise_exception=True)
    return dict(given.validated_data)


def query(request: Request, serializer: type[serializers.Serializer[Any]]) -> dict[str, Any]:
    given = serializer(data=request.query_params.dict())
    given.is_valid(raise_exception=True)
    return dict(given.validated_data)


def matched_version(request: Request) -> int | None:
    header = request.headers.get("If-Match", "*").strip()
    if header == "*":
        return None
    match = re.fullmatch(r'(?:W/)?"?([0-9]{1,18})"?', header)
    return int(match[1]) if match else -1


def seen_version(request: Request) -> int | None:
    """From `If-Match`, or else from the `version` of a record that is sent back whole."""
    if (matched := matched_version(request)) is not None:
        return matched
    version = request.data.get("version") if isinstance(request.data, Mapping) else None
    if version is not None and type(version) is not int:
        raise DocumentError.at("version", message="This must be a whole number.")
    return version


class ReadViewSet(
    mixins.RetrieveModelMixin, mixins.ListModelMixin, viewsets.GenericViewSet[M], ApiView
):
    reads = Ability.READ
    writes = Ability.ENTER
    lookup_value_regex = "[0-9]+"
    # When anything in a record, as it is listed, last changed.
    changed_at: Any = models.F("updated_at")

    def before_poll(self) -> None:
        """Brings `changed_at` up to date, where a record can change with nobody saving it."""

    def answer_anew(self, used: RequestKey) -> Response:
        rows = self.get_queryset()
        if self.action == "create" and used.record_type == audit.type_of(rows.model):
            return self.answer(rows.get(pk=used.record_id), 201)
        return super().answer_anew(used)

    def answer(self, record: M, status: int = 200) -> Response:
        headers = {"ETag": f'"{record.version}"'} if isinstance(record, Record) else {}
        return Response(self.get_serializer(record).data, status, headers=headers)

    def retrieve(self, request: Request, *args: Any, **options: Any) -> Response:
        return self.answer(self.get_object())


class RecordViewSet(ReadViewSet[R]):
    def save(self, record: R, changes: dict[str, Any], version: int | None) -> R:
        return records.save(person_of(self.request), record, changes, version)

    def create(self, request: Request) -> Response:
        changes = body(request, self.get_serializer_class())  # type: ignore[arg-type]
        return self.answer(self.save(self.get_queryset().model(), changes, None), 201)

    @extend_schema(parameters=[IF_MATCH])
    def update(self, request: Request, **route: str) -> Response:
        return self._change(request, partial=False)

    @extend_schema(parameters=[IF_MATCH])
    def partial_update(self, request: Request, **route: str) -> Response:
        return self._change(request, partial=True)

    def _change(self, request: Request, partial: bool) -> Response:
        record = self.get_object()
        given = self.get_serializer(record, data=request.data, partial=partial)
        given.is_valid(raise_exception=True)
        return self.answer(self.save(record, dict(given.validated_data), seen_version(request)))
