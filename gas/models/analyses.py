"""One sample's peaks, and the figures that its method gave for them."""

from datetime import UTC, datetime
from functools import cached_property

from django.db import models
from django.db.models.functions import Coalesce
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from gas.quantities import GasQuantity
from guardband.documents import Caution, Json
from guardband.json_text import content_hash
from lab.models import ExactJSONField, Method, Person, Revision

LONGEST_SAMPLE = 200


class Analysis(models.Model):
    """It never changes, except to be voided.

    An on-line chromatograph adds a million of these in eight years, so the covariance, the budgets
    and the curves are not kept. They follow from the revision and the responses.
    """

    VOIDING_FIELDS = ("is_void", "voided_by", "voided_at", "void_reason")
    UPDATED_AT = Coalesce("voided_at", "created_at")

    method = models.ForeignKey(Method, models.PROTECT, related_name="analyses", db_index=False)
    revision = models.ForeignKey(Revision, models.PROTECT, related_name="analyses")
    sample = models.CharField(max_length=LONGEST_SAMPLE)
    analysed_at = models.DateTimeField()
    # By the method's name for each peak, a response for each run.
    responses = ExactJSONField()
    # Likewise for that day's runs of the working standard. Without them the revision's are used.
    standard_responses = ExactJSONField(null=True)
    # A row for each quantity, with the fields of `GasQuantity` in their order.
    figures = ExactJSONField()
    raw_total = models.FloatField()
    warnings = ExactJSONField()
    software_version = models.CharField(max_length=40)
    entered_by = models.ForeignKey(Person, models.PROTECT, related_name="+", db_index=False)
    created_at = models.DateTimeField(auto_now_add=True)

    is_void = models.BooleanField(default=False)
    voided_by = models.ForeignKey(
        Person, models.PROTECT, null=True, related_name="+", db_index=False
    )
    voided_at = models.DateTimeField(null=True)
    void_reason = models.TextField(blank=True)

    class Meta:
        ordering = ["-analysed_at", "-id"]
        verbose_name = _("gas analysis")
        verbose_name_plural = _("gas analyses")
        indexes = [
            models.Index(fields=["analysed_at", "id"], name="analysis_time"),
            models.Index(fields=["method", "analysed_at", "id"], name="analysis_method_time"),
            models.Index(Coalesce("voided_at", "created_at"), "id", name="analysis_updated"),
        ]

    def __str__(self) -> str:
        return f"{self.sample}, {self.time_text}"

    def get_absolute_url(self) -> str:
        return reverse("gas-analysis", args=[self.pk])

    @property
    def updated_at(self) -> datetime:
        return self.voided_at or self.created_at

    @property
    def time_text(self) -> str:
        """In the laboratory's time zone, with seconds only if there are any."""
        local = timezone.localtime(self.analysed_at)
        return f"{local:%Y-%m-%d %H:%M:%S}".removesuffix(":00")

    @cached_property
    def document(self) -> Json:
        """The whole `gas_composition` document, with fitted curves in place of their points."""
        from gas.analyses.documents import document_of

        return document_of(self.revision, self.responses, self.standard_responses)

    @property
    def quantities(self) -> list[GasQuantity]:
        """As they were computed at entry."""
        return [GasQuantity(*row) for row in self.figures]

    @property
    def cautions(self) -> list[Caution]:
        return [Caution(**each) for each in self.warnings]

    @property
    def content_hash(self) -> str:
        """Of all that never changes. The audit trail keeps it."""
        return content_hash(
            {
                "method": self.method_id,
                "revision": self.revision_id,
                "sample": self.sample,
                "analysed_at": self.analysed_at.astimezone(UTC).isoformat(),
                "responses": self.responses,
                "standard_responses": self.standard_responses,
                "figures": self.figures,
                "raw_total": self.raw_total,
                "warnings": self.warnings,
            }
        )


class TableAnswers(models.Model):
    """What was last said about a method's peak tables, to be offered for the next one."""

    method = models.OneToOneField(Method, models.PROTECT, primary_key=True, related_name="+")
    answers = ExactJSONField()

    def __str__(self) -> str:
        return str(self.method)
