from typing import Literal

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext_lazy as _

from guardband.units import convert
from lab import method_sampling
from lab.method_source import check_source
from lab.models.base import Record, finite
from lab.models.studies import Revision
from lab.study_kinds import KINDS, Quantity, SeveralResultsKind

# Sampling is left out; said to be in the budget; measured by the main study; or added from another.
Sampling = Literal["excluded", "declared", "measured", "added"]


def above_zero(number: float) -> None:
    if number <= 0:
        raise ValidationError(_("This must be above zero."))


class Method(Record):
    """What is measured, and which approved revisions give its uncertainty."""

    name = models.CharField(
        _("name"), max_length=200, unique=True, help_text=_("For example: Cadmium by ICP-MS.")
    )
    code = models.CharField(
        _("code"), max_length=100, blank=True, help_text=_("Your number for it, or its standard.")
    )
    measurand = models.CharField(
        _("what is measured"), max_length=200, help_text=_("As a report names it: Cadmium.")
    )
    matrix = models.CharField(
        _("matrix"), max_length=200, blank=True, help_text=_("For example: drinking water.")
    )
    range_lower = models.FloatField(_("range from"), null=True, blank=True, validators=[finite])
    range_upper = models.FloatField(_("range to"), null=True, blank=True, validators=[finite])
    unit = models.CharField(_("unit of the range"), max_length=100, blank=True)
    description = models.TextField(_("description"), max_length=10_000, blank=True)
    quantification_limit = models.FloatField(
        _("quantification limit"),
        null=True,
        blank=True,
        validators=[finite, above_zero],
        help_text=_("In the range's unit. A result under it is reported as less than it."),
    )
    cannot_be_negative = models.BooleanField(
        _("the quantity cannot be negative"),
        default=False,
        help_text=_("An interval that would reach below zero is then cut off at zero."),
    )
    target_uncertainty = models.FloatField(
        _("target uncertainty"),
        null=True,
        blank=True,
        validators=[finite, above_zero],
        help_text=_("The largest expanded uncertainty that is fit for purpose."),
    )
    target_is_percent = models.BooleanField(
        _("the target is in per cent of the result"),
        default=False,
        help_text=_("Otherwise it is in the range's unit."),
    )

    revision = models.ForeignKey(
        Revision,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="methods",
        verbose_name=_("uncertainty from"),
        help_text=_("Reports can use the method once it has an approved study."),
    )
    symbol = models.CharField(_("result to report"), max_length=200, blank=True)
    per_sample_inputs = models.JSONField(_("typed for each sample"), default=list, blank=True)
    reference_input = models.CharField(_("reference value"), max_length=200, blank=True)
    indication_input = models.CharField(_("indication"), max_length=200, blank=True)
    already_includes_sampling = models.BooleanField(
        _("the budget already includes sampling"),
        default=False,
        help_text=_("Only if it has its own components for sampling. Reports then say so."),
    )
    sampling_revision = models.ForeignKey(
        Revision,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="sampled_methods",
        verbose_name=_("add sampling from"),
        help_text=_(
            "An approved duplicates study. Only its sampling part is added, so analysis is not "
            "counted twice."
        ),
    )

    # The fields that name a revision.
    SOURCES = ("revision", "sampling_revision")
    OF_THE_STUDY = (
        *("symbol", "per_sample_inputs", "sampling_revision"),
        *("reference_input", "indication_input"),
    )
    # These have no meaning for a method that gives several results.
    OF_ONE_RESULT = (
        *("range_lower", "range_upper", "unit", "quantification_limit", "cannot_be_negative"),
        *("target_uncertainty", "target_is_percent"),
    )

    class Meta:
        ordering = ["name"]
        verbose_name = _("method")

    def __str__(self) -> str:
        return self.name

    def clean(self) -> None:
        lower, upper = self.range_lower, self.range_upper
        if lower is not None and upper is not None and lower >= upper:
            raise ValidationError({"range_upper": _("This must be above the start of the range.")})
        if upper is not None and self.quantification_limit and self.quantification_limit >= upper:
            message = _("This must be below the end of the range.")
            raise ValidationError({"quantification_limit": message})
        if self.revision:
            check_source(self, self.revision)
        elif any(getattr(self, name) for name in self.OF_THE_STUDY):
            raise ValidationError({"revision": _("Choose the study that these belong to.")})

    @property
    def gives_several_results(self) -> bool:
        """A list of methods annotates `study_kind`, which saves two queries for each."""
        if self.revision_id and hasattr(self, "study_kind"):
            return isinstance(KINDS[self.study_kind], SeveralResultsKind)
        return bool(self.revision and isinstance(self.revision.study.handler, SeveralResultsKind))

    @property
    def sampling(self) -> Sampling:
        if not self.revision:
            return "excluded"
        if method_sampling.measures_sampling(self.revision):
            return "measured"
        if self.sampling_revision_id:
            return "added"
        return "declared" if self.already_includes_sampling else "excluded"

    @property
    def includes_sampling(self) -> bool:
        return self.sampling != "excluded"

    @property
    def sources(self) -> list[Revision]:
        return [revision for name in self.SOURCES if (revision := getattr(self, name))]

    @property
    def sample_inputs(self) -> list[Quantity]:
        if not self.revision:
            return []
        inputs = self.revision.study.handler.inputs(self.revision.document)
        return [each for each in inputs if each.symbol in self.per_sample_inputs]

    def target_at(self, level: float) -> float | None:
        """The target for the expanded uncertainty at a level, both in the range's unit."""
        if self.target_uncertainty and self.target_is_percent:
            return self.target_uncertainty * abs(level) / 100
        return self.target_uncertainty

    def quantification_limit_in_result_unit(self) -> float | None:
        if not (self.revision and self.quantification_limit):
            return None
        measurands = self.revision.study.handler.measurands(self.revision.document)
        unit = next(each.unit for each in measurands if each.symbol == self.symbol)
        return convert(self.quantification_limit, self.unit or None, unit or None)
