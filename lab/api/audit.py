"""The audit trail."""

from django.db.models import F
from django.http import StreamingHttpResponse
from django_filters import CharFilter
from django_filters.rest_framework import DjangoFilterBackend
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.decorators import action
from rest_framework.request import Request

from lab.api.records import ModelSerializer, ReadViewSet
from lab.models import AuditEntry
from lab.trail.searching import TrailFilter
from lab.trail.words import with_words
from lab.views.audit import csv_response


class AuditEntrySerializer(ModelSerializer[AuditEntry]):
    class Meta:
        model = AuditEntry
        fields = [
            *("id", "at", "person", "action", "record_type", "record_id", "record_name"),
            *("before", "after", "reason", "previous", "digest", "key_id"),
        ]


class AuditFilter(TrailFilter):
    search = CharFilter(method=with_words, help_text="Words, each of which is in the entry.")


class AuditViewSet(ReadViewSet[AuditEntry]):
    """Newest first, so the first entry's `id` and `digest` are the head of the chain."""

    queryset = AuditEntry.objects.all()
    serializer_class = AuditEntrySerializer
    changed_at = F("at")
    filter_backends = [DjangoFilterBackend]
    filterset_class = AuditFilter

    @extend_schema(filters=True, responses={(200, "text/csv"): OpenApiTypes.BINARY})
    @action(detail=False)
    def export(self, request: Request) -> StreamingHttpResponse:
        """All the entries that the filters find, as the audit page exports them."""
        return csv_response(self.filter_queryset(self.get_queryset()).select_related("person"))
