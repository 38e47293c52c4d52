from django.db import models

from lab.models.base import ExactJSONField


class RequestKey(models.Model):
    """An `Idempotency-Key` that was used, with the answer that its request got."""

    person = models.ForeignKey("lab.Person", models.PROTECT, related_name="+", db_index=False)
    # Digests of the key and of the request.
    key = models.CharField(max_length=64)
    fingerprint = models.CharField(max_length=64)
    # The first record that the request made or changed, as the audit trail would name it.
    record_type = models.CharField(max_length=40, blank=True)
    record_id = models.BigIntegerField(null=True)
    # Null from the change's commit until its answer has been worked out.
    status = models.PositiveSmallIntegerField(null=True)
    headers = ExactJSONField(default=dict)
    content = models.BinaryField(default=b"")
    created_at = models.DateTimeField(auto_now_add=True, db_index=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["person", "key"], name="request_key")]

    def __str__(self) -> str:
        return self.key
