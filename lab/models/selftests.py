from datetime import UTC, datetime

from django.db import models
from django.urls import reverse
from django.utils import timezone

from guardband.selftest.versions import Versions
from lab.models.base import ExactJSONField


def file_stem(ran_at: datetime) -> str:
    return f"guardband-selftest-{timezone.localtime(ran_at):%Y-%m-%d-%H%M%S}"


class SelfTest(models.Model):
    """A run of the reference cases. One from the command line has no person and no job."""

    ran_at = models.DateTimeField()
    created_at = models.DateTimeField()
    ran_by = models.TextField()
    person = models.ForeignKey("lab.Person", models.PROTECT, null=True, related_name="+")
    job = models.OneToOneField("lab.Job", models.DO_NOTHING, null=True, related_name="+")
    versions = ExactJSONField()
    passed = models.BooleanField()
    cases = models.PositiveIntegerField()
    failed_cases = ExactJSONField()
    pdf = models.BinaryField()
    sha256 = models.CharField(max_length=64)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"Guardband {self.ran_on.guardband}, {timezone.localtime(self.ran_at):%Y-%m-%d}"

    def get_absolute_url(self) -> str:
        return reverse("selftest-pdf", args=[self.pk])

    @property
    def ran_on(self) -> Versions:
        return Versions(**self.versions)

    @property
    def holding(self) -> int:
        return self.cases - len(self.failed_cases)

    @property
    def file_name(self) -> str:
        return file_stem(self.ran_at)

    @property
    def as_recorded(self) -> dict[str, object]:
        """What the audit trail keeps of it, and what `audit` later holds it against."""
        names = ("ran_by", "passed", "cases", "failed_cases", "versions", "sha256")
        when = self.ran_at.astimezone(UTC).isoformat(timespec="seconds")
        return {"ran_at": when} | {name: getattr(self, name) for name in names}
