from functools import cached_property
from typing import Any

from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from compliance.content import Content
from lab.access import Ability
from lab.models import Draft, ExactJSONField, Person


class ReportQuerySet(models.QuerySet["Report"]):
    def visible_to(self, person: Person) -> "ReportQuerySet":
        """Every page and route finds its reports through this."""
        if person.can(Ability.READ):
            return self.all()
        if person.client_id and person.can(Ability.SIGN_IN):
            return self.filter(client=person.client_id, certificate__isnull=False)
        return self.none()

    def using_record(self, **pinned: object) -> "ReportQuerySet":
        """Those frozen with a row on this `method`, `revision`, `specification` or `rule`."""
        revision = pinned.pop("revision", None)
        rows = ResultRow.objects.filter(**pinned)
        if revision:
            rows = rows.filter(models.Q(revision=revision) | models.Q(sampling_revision=revision))
        return self.filter(submission__in=rows.values("submission"))


class Report(Draft):
    """Results for a client. `sheet` is what was typed, and `submission` what was frozen."""

    class Status(models.TextChoices):
        DRAFT = "draft", _("Draft")
        SUBMITTED = "submitted", _("Awaiting approval")
        RETURNED = "returned", _("Returned")
        APPROVED = "approved", _("Approved")
        ISSUED = "issued", _("Issued")
        SUPERSEDED = "superseded", _("Superseded")
        WITHDRAWN = "withdrawn", _("Withdrawn")
        DISCARDED = "discarded", _("Discarded")

    class Type(models.TextChoices):
        TEST = "test", _("Test report")
        CALIBRATION = "calibration", _("Calibration certificate")

    EDITABLE = (Status.DRAFT, Status.RETURNED)

    status = models.CharField(max_length=20, choices=Status, default=Status.DRAFT, db_index=True)
    # These three follow the sheet, for lists and searches.
    type = models.CharField(max_length=20, choices=Type, default=Type.TEST)
    client = models.ForeignKey("lab.Client", models.PROTECT, null=True, related_name="reports")
    subject = models.TextField(blank=True)
    submission = models.OneToOneField("Submission", models.PROTECT, null=True, related_name="+")

    decided_by = models.ForeignKey(Person, models.PROTECT, null=True, related_name="+")
    decided_at = models.DateTimeField(null=True)
    comment = models.TextField(blank=True)
    number = models.CharField(max_length=40, null=True, unique=True, blank=True)
    series = models.CharField(max_length=40, blank=True)
    serial = models.PositiveIntegerField(null=True)
    approval = ExactJSONField(null=True)
    # The secret part of the address of the public page that gives the report's status.
    token = models.CharField(max_length=40, null=True, unique=True, blank=True)

    amends = models.ForeignKey("self", models.PROTECT, null=True, related_name="amendments")
    # When it was superseded or withdrawn.
    ended_at = models.DateTimeField(null=True)
    withdrawal_reason = models.TextField(blank=True)

    objects = ReportQuerySet.as_manager()

    class Meta:
        ordering = ["-updated_at", "-id"]
        verbose_name = _("report")
        constraints = [models.UniqueConstraint(fields=["series", "serial"], name="report_serial")]

    def __str__(self) -> str:
        is_test = self.type == self.Type.TEST
        untitled = gettext("Untitled report") if is_test else gettext("Untitled certificate")
        return self.number or self.short_subject or untitled

    @property
    def short_subject(self) -> str:
        first, *others = self.subject.split("\n")
        if not others:
            return first
        return gettext("%(item)s, and %(count)d more") % {"item": first, "count": len(others)}

    @property
    def is_editable(self) -> bool:
        return self.status in self.EDITABLE

    @property
    def has_certificate(self) -> bool:
        """One that was withdrawn before its PDF could be made has a number, and no more."""
        if self.status == self.Status.WITHDRAWN:
            return Report.objects.filter(pk=self.pk, certificate__isnull=False).exists()
        return self.status in (self.Status.ISSUED, self.Status.SUPERSEDED)

    @property
    def replacement(self) -> "Report | None":
        """The report that was issued in this one's place."""
        if not self.ended_at and self.status != self.Status.SUPERSEDED:
            return None
        return self.amendments.filter(certificate__isnull=False).defer("sheet").first()


class WrittenOnce(models.Model):
    class Meta:
        abstract = True

    def save(self, *args: Any, **options: Any) -> None:
        if not self._state.adding:
            raise TypeError(f"A {self._meta.model_name} never changes.")
        super().save(*args, **options)


class Submission(WrittenOnce):
    """A report as it was submitted. It is kept even if the report is returned."""

    report = models.ForeignKey(Report, models.PROTECT, related_name="submissions")
    snapshot = ExactJSONField()
    content_hash = models.CharField(max_length=64)
    author = models.ForeignKey(Person, models.PROTECT, related_name="+")
    note = models.TextField(blank=True)
    created_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return self.content_hash

    @cached_property
    def content(self) -> Content:
        return Content.model_validate(self.snapshot)


class ResultRow(WrittenOnce):
    """What one submitted result rests on, so that "what used this?" is a query."""

    submission = models.ForeignKey(Submission, models.PROTECT, related_name="rows")
    position = models.PositiveIntegerField()
    # Neither, for an outside provider's result.
    method = models.ForeignKey("lab.Method", models.PROTECT, null=True, related_name="+")
    revision = models.ForeignKey("lab.Revision", models.PROTECT, null=True, related_name="+")
    sampling_revision = models.ForeignKey(
        "lab.Revision", models.PROTECT, null=True, related_name="+"
    )
    analysis = models.ForeignKey("gas.Analysis", models.PROTECT, null=True, related_name="+")
    specification = models.ForeignKey("Specification", models.PROTECT, null=True, related_name="+")
    rule = models.ForeignKey("DecisionRule", models.PROTECT, null=True, related_name="+")
    decision = models.CharField(max_length=20, blank=True)

    def __str__(self) -> str:
        return f"{self.submission_id}.{self.position}"
