from django.db import models

from compliance.models.reports import Report, WrittenOnce


class Certificate(WrittenOnce):
    """An issued report's PDF. It is never rendered again."""

    report = models.OneToOneField(Report, models.PROTECT, related_name="certificate")
    pdf = models.BinaryField()
    sha256 = models.CharField(max_length=64, db_index=True)
    created_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return self.sha256
