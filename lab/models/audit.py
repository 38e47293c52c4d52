from typing import Any

from django.db import models
from django.utils import timezone

from lab.models.base import ExactJSONField


class AuditEntry(models.Model):
    """Who did what to which record, when and why."""

    at = models.DateTimeField(default=timezone.now)
    person = models.ForeignKey(
        "lab.Person", models.PROTECT, null=True, related_name="+", db_index=False
    )
    action = models.CharField(max_length=40)
    record_type = models.CharField(max_length=40)
    record_id = models.BigIntegerField()
    record_name = models.TextField()
    before = ExactJSONField(default=dict)
    after = ExactJSONField(default=dict)
    reason = models.TextField(blank=True)

    # The keyed hash chain: the entry before's `digest`, this one's, and the key that made it.
    previous = models.CharField(max_length=64)
    digest = models.CharField(max_length=64)
    key_id = models.CharField(max_length=16)

    class Meta:
        ordering = ["-id"]
        # Any mix of the trail's filters is answered from one index, and in the trail's order.
        indexes = [
            models.Index(fields=["record_type", "record_id", "id"], name="audit_of_record"),
            models.Index(fields=["id", "at"], name="audit_in_order"),
            models.Index(fields=["at", "id"], name="audit_by_time"),
            models.Index(fields=["record_type", "id", "at"], name="audit_by_type"),
            models.Index(fields=["action", "id", "at", "record_type"], name="audit_by_action"),
            models.Index(
                fields=["person", "id", "at", "record_type", "action"], name="audit_by_person"
            ),
            models.Index(fields=["digest"], name="audit_by_digest"),
        ]
        constraints = [models.UniqueConstraint(fields=["previous"], name="audit_never_forks")]

    def __str__(self) -> str:
        return f"{self.action} {self.record_type} {self.record_name}"

    def save(self, *args: Any, **options: Any) -> None:
        if not self._state.adding:
            raise TypeError("Audit entries never change.")
        super().save(*args, **options)
