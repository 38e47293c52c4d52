from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from lab.lanes import Lane
from lab.models.base import ExactJSONField


class Job(models.Model):
    """The truth about a piece of background work. Celery only calls a worker to its lane."""

    class Status(models.TextChoices):
        WAITING = "waiting", _("Waiting")
        RUNNING = "running", _("Running")
        DONE = "done", _("Done")
        FAILED = "failed", _("Failed")
        CANCELLED = "cancelled", _("Cancelled")

    OPEN = (Status.WAITING, Status.RUNNING)

    task = models.CharField(max_length=40)
    lane = models.CharField(max_length=10, default=Lane.QUICK.value)
    payload = ExactJSONField()
    # What the job is for, such as "study:12", so that a page can find its jobs again.
    subject = models.CharField(max_length=40, blank=True, db_index=True)
    person = models.ForeignKey("lab.Person", models.PROTECT, related_name="+")
    status = models.CharField(max_length=20, choices=Status, default=Status.WAITING, db_index=True)
    progress = models.FloatField(default=0)
    attempts = models.PositiveIntegerField(default=0)
    result = ExactJSONField(null=True)
    errors = ExactJSONField(default=list)
    created_at = models.DateTimeField(auto_now_add=True)
    # When its status last changed, or its worker last showed life.
    updated_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["-id"]
        indexes = [models.Index(fields=["updated_at", "id"], name="job_updated")]

    def __str__(self) -> str:
        return f"{self.task} {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("job", args=[self.pk])

    @property
    def is_open(self) -> bool:
        return self.status in self.OPEN

    @property
    def is_held_up(self) -> bool:
        waited = timezone.now() - self.updated_at
        return self.status == self.Status.WAITING and waited > settings.JOB_SILENCE

    @property
    def is_long(self) -> bool:
        return self.lane == Lane.LONG
