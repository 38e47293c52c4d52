from collections.abc import Collection
from functools import cached_property
from typing import Any

from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from compliance.content import Content
from lab.access import Ability
from lab.models import Draft, ExactJSONField, Person


def _has_row(**pinned: object) -> models.Exists:
    return models.Exists(
        ResultRow.objects.filter(submission=models.OuterRef("submission"), **pinned)
    )


class ReportQuerySet(models.QuerySet["Report"]):
    def visible_to(self, person: Person) -> "ReportQuerySet":
        """Every page and route finds its reports through this."""
        if person.can(Ability.READ):
            return self.all()
        if person.client_id and person.can(Ability.SIGN_IN):
            return self.filter(client=person.client_id, certificate__isnull=False)
        return self.none()

    def using_record(self, **pinned: Any) -> "ReportQuerySet":
        """Those frozen with a row on this `method`, `revision`, `specification` or `rule`."""
        if revision := pinned.pop("revision", None):
            return self.on_revisions([revision])
        return self.filter(_has_row(**pinned))

    def on_revisions(self, revisions: Collection[Any]) -> "ReportQuerySet":
        main, added = _has_row(revision__in=revisions), _has_row(sampling_revision__in=revisions)
        return self.filter(main | added)

    def for_lists(self) -> "ReportQuerySet":
        """Without the sheets, and knowing what `has_certificate` and `replacement` would ask."""
        issued = Report.objects.filter(certificate__isnull=False)
        return (
            self.defer("sheet")
            .annotate(was_issued=models.Exists(issued.filter(pk=models.OuterRef("pk"))))
            .prefetch_related(
                models.Prefetch("amendments", issued.defer("sheet"), "issued_amendments")
            )
        )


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

    status = models.CharField(max_length=20, choices=Status, default=Status.DRAFT)
    # These three follow the sheet, for lists and searches.
    type = models.CharField(max_length=20, choices=Type, default=Type.TEST)
    client = models.ForeignKey("lab.Client", models.PROTECT, null=True, related_name="reports")
    subject = models.TextField(blank=True)
    submission = models.OneToOneField("Submission", models.PROTECT, null=True, related_name="+")
    # These two follow the latest submission, so that a search by dates need not open it.
    first_tested = models.DateField(null=True)
    last_tested = models.DateField(null=True)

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
        indexes = [
            models.Index(
                fields=["status", "updated_at", "id", "submission"], name="report_by_status"
            ),
            models.Index(fields=["client", "updated_at", "id", "status"], name="report_by_client"),
            models.Index(fields=["client", "decided_at", "id"], name="report_downloads"),
            models.Index(
                fields=["updated_at", "id", "status", "type", "submission"], name="report_in_order"
            ),
            models.Index(
                fields=["number", "id", "submission", "first_tested", "last_tested"],
                name="report_by_testing",
            ),
        ]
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
            if hasattr(self, "was_issued"):
                return bool(self.was_issued)
            return Report.objects.filter(pk=self.pk, certificate__isnull=False).exists()
        return self.status in (self.Status.ISSUED, self.Status.SUPERSEDED)

    @property
    def replacement(self) -> "Report | None":
        """The report that was issued in this one's place."""
        if not self.ended_at and self.status != self.Status.SUPERSEDED:
            return None
        if hasattr(self, "issued_amendments"):
            return next(iter(self.issued_amendments), None)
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
    method = models.ForeignKey(
        "lab.Method", models.PROTECT, null=True, related_name="+", db_index=False
    )
    revision = models.ForeignKey(
        "lab.Revision", models.PROTECT, null=True, related_name="+", db_index=False
    )
    sampling_revision = models.ForeignKey(
        "lab.Revision", models.PROTECT, null=True, related_name="+", db_index=False
    )
    analysis = models.ForeignKey("gas.Analysis", models.PROTECT, null=True, related_name="+")
    specification = models.ForeignKey(
        "Specification", models.PROTECT, null=True, related_name="+", db_index=False
    )
    rule = models.ForeignKey(
        "DecisionRule", models.PROTECT, null=True, related_name="+", db_index=False
    )
    decision = models.CharField(max_length=20, blank=True)

    class Meta:
        indexes = [
            models.Index(fields=[name, "submission"], name=f"row_by_{name}")
            for name in ("method", "revision", "sampling_revision", "specification", "rule")
        ]

    def __str__(self) -> str:
        return f"{self.submission_id}.{self.position}"
