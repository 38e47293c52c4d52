from datetime import datetime
from functools import cached_property
from typing import Any

from django.db import models
from django.db.models.functions import Coalesce
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from lab import study_kinds
from lab.models.base import Draft, ExactJSONField


class Study(Draft):
    """One calculation. `document` is its working draft, which may be incomplete."""

    kind = models.CharField(max_length=40)
    title = models.CharField(_("title"), max_length=200)
    method = models.ForeignKey(
        "lab.Method",
        models.PROTECT,
        null=True,
        blank=True,
        related_name="studies",
        verbose_name=_("method"),
    )
    document = ExactJSONField()
    # Unlike `updated_at`, it does not follow the revisions.
    edited_at = models.DateTimeField(auto_now=True)

    class Meta:
        ordering = ["-updated_at", "-id"]
        verbose_name = _("study")

    def __str__(self) -> str:
        return self.title

    @property
    def handler(self) -> study_kinds.StudyKind:
        return study_kinds.KINDS[self.kind]

    @cached_property
    def latest(self) -> "Revision | None":
        return next(iter(self.revisions.all()), None)


class RevisionManager(models.Manager["Revision"]):
    def get_queryset(self) -> models.QuerySet["Revision"]:
        # Results can run to megabytes, and lists never need them.
        return super().get_queryset().defer("result")


class Revision(models.Model):
    """A study as it was submitted. Only the decision is ever added to it."""

    class Status(models.TextChoices):
        SUBMITTED = "submitted", _("Awaiting approval")
        APPROVED = "approved", _("Approved")
        RETURNED = "returned", _("Returned")
        REPLACED = "replaced", _("Replaced before review")

    DECISION_FIELDS = ("status", "decided_by", "decided_at", "comment", "self_approved")
    UPDATED_AT = Coalesce("decided_at", "created_at")

    study = models.ForeignKey(Study, models.PROTECT, related_name="revisions")
    number = models.PositiveIntegerField()
    document = ExactJSONField()
    result = ExactJSONField()
    summary = models.TextField()
    software_version = models.CharField(max_length=40)
    content_hash = models.CharField(max_length=64)
    author = models.ForeignKey("lab.Person", models.PROTECT, related_name="+")
    contributors = models.ManyToManyField("lab.Person", related_name="+")
    note = models.TextField(blank=True)
    created_at = models.DateTimeField(auto_now_add=True)

    status = models.CharField(
        max_length=20, choices=Status, default=Status.SUBMITTED, db_index=True
    )
    decided_by = models.ForeignKey("lab.Person", models.PROTECT, null=True, related_name="+")
    decided_at = models.DateTimeField(null=True)
    comment = models.TextField(blank=True)
    self_approved = models.BooleanField(default=False)

    objects = RevisionManager()

    class Meta:
        ordering = ["-id"]
        verbose_name = _("revision")
        indexes = [
            models.Index(Coalesce("decided_at", "created_at"), "id", name="revision_updated")
        ]
        constraints = [models.UniqueConstraint(fields=["study", "number"], name="revision_number")]

    def __str__(self) -> str:
        return gettext("%(title)s, revision %(number)d") % {
            "title": self.document.get("title", ""),
            "number": self.number,
        }

    def save(self, *args: Any, **options: Any) -> None:
        written = set(options.get("update_fields") or ["everything"])
        if not self._state.adding and not written <= set(self.DECISION_FIELDS):
            raise TypeError("A revision's content never changes.")
        super().save(*args, **options)

    def get_absolute_url(self) -> str:
        return reverse("revision", args=[self.pk])

    @property
    def updated_at(self) -> datetime:
        return self.decided_at or self.created_at

    def newer_approved(self) -> "Revision | None":
        approved = Revision.objects.filter(study=self.study_id, status=self.Status.APPROVED)
        return approved.filter(number__gt=self.number).first()
