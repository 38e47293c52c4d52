"""The audit trail."""

from django.db.models import F
from django_filters import CharFilter
from django_filters.rest_framework import DjangoFilterBackend

from lab.api.records import ModelSerializer, ReadViewSet
from lab.models import AuditEntry
from lab.trail.searching import TrailFilter
from lab.trail.words import with_words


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
