from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from lab.models.base import ExactJSONField


class Job(models.Model):
    """The truth about a piece of background work. Celery only delivers its id."""

    class Status(models.TextChoices):
        WAITING = "waiting", _("Waiting")
        RUNNING = "running", _("Running")
        DONE = "done", _("Done")
        FAILED = "failed", _("Failed")
        CANCELLED = "cancelled", _("Cancelled")

    OPEN = (Status.WAITING, Status.RUNNING)

    task = models.CharField(max_length=40)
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
    # When it was last sent to a worker, or its worker last showed life.
    updated_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"{self.task} {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("job", args=[self.pk])

    @property
    def is_open(self) -> bool:
        return self.status in self.OPEN
