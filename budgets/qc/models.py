"""A control, its rows, and how it stood after the last change to either."""

from functools import cached_property
from typing import TYPE_CHECKING

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models.functions import Lower
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from guardband import limits
from guardband.numbers import number_text
from lab.models import ExactJSONField, Method, Person, Record

if TYPE_CHECKING:
    from budgets.qc.health import Health

LARGEST = 1e100
USUAL_BASELINE = 20
OF_A_MATERIAL = ("centre", "standard_deviation", "reference_value")
OF_DUPLICATES = ("sampling_uncertainty", "analysis_uncertainty")


def usable(number: float) -> None:
    if not (number == 0 or 1 / LARGEST < abs(number) < LARGEST):
        raise ValidationError(_("This number is too large or too small to use."))


class Control(Record):
    """A control material of a method, or its routine sampling duplicates."""

    method = models.ForeignKey(
        Method, models.PROTECT, related_name="controls", verbose_name=_("method")
    )
    name = models.CharField(
        _("name"), max_length=100, help_text=_("As your files name it, such as: NH4-N 200.")
    )
    unit = models.CharField(_("unit"), max_length=100, blank=True)
    centre = models.FloatField(
        _("centre line"),
        null=True,
        blank=True,
        validators=[usable],
        help_text=_("Left blank, it is the mean of the baseline."),
    )
    standard_deviation = models.FloatField(
        _("standard deviation"),
        null=True,
        blank=True,
        validators=[usable],
        help_text=_("Left blank, it is that of the baseline."),
    )
    baseline = models.PositiveIntegerField(
        _("results in the baseline"),
        null=True,
        blank=True,
        default=USUAL_BASELINE,
        validators=[MinValueValidator(2), MaxValueValidator(limits.TABLE_ROWS)],
        help_text=_(
            "The limits come from this many of the first results. Left blank, they come from all, "
            "and so follow a drift."
        ),
    )
    reference_value = models.FloatField(
        _("reference value"),
        null=True,
        blank=True,
        validators=[usable],
        help_text=_("A certified value. With it, bias counts against the stated uncertainty too."),
    )
    is_duplicates = models.BooleanField(
        _("sampling duplicates: two results in each row"), default=False
    )
    sampling_uncertainty = models.FloatField(
        _("standard uncertainty of sampling"),
        null=True,
        blank=True,
        validators=[usable, MinValueValidator(0)],
        help_text=_("From the study that validated the protocol. Not the expanded uncertainty."),
    )
    analysis_uncertainty = models.FloatField(
        _("standard uncertainty of analysis"),
        null=True,
        blank=True,
        validators=[usable, MinValueValidator(0)],
    )
    in_per_cent = models.BooleanField(
        _("these two are in per cent of the result"),
        default=False,
        help_text=_("Otherwise they are in the control's unit."),
    )
    in_use = models.BooleanField(
        _("in use"),
        default=True,
        help_text=_("A control that is no longer in use keeps its rows, and raises no warnings."),
    )

    class Meta:
        ordering = ["name", "id"]
        verbose_name = _("control")
        constraints = [
            models.UniqueConstraint(
                "method",
                Lower("name"),
                name="control_name",
                violation_error_message=_("This method already has a control of that name."),
            )
        ]

    def __str__(self) -> str:
        return self.name

    @cached_property
    def health(self) -> "Health":
        from budgets.qc.health import of_control

        return of_control(self)

    def clean(self) -> None:
        self.name = " ".join(self.name.split())
        if self.standard_deviation is not None and self.standard_deviation <= 0:
            raise ValidationError({"standard_deviation": _("This must be above 0.")})
        self._check_figures()
        if self.pk and self.rows.exists():
            stored = Control.objects.get(pk=self.pk)
            for name in ("unit", "is_duplicates"):
                if getattr(self, name) != getattr(stored, name):
                    message = _("This cannot change once there are rows. Make a new control.")
                    raise ValidationError({name: message})

    def _check_figures(self) -> None:
        if self.is_duplicates:
            unused, why = OF_A_MATERIAL, _("Sampling duplicates do not use this. Leave it blank.")
            errors = {name: why for name in unused if getattr(self, name) is not None}
            needed = _("Sampling duplicates need this for their limits.")
            errors |= {name: needed for name in OF_DUPLICATES if getattr(self, name) is None}
            if not errors and not (self.sampling_uncertainty or self.analysis_uncertainty):
                errors["sampling_uncertainty"] = _("The two uncertainties cannot both be 0.")
        else:
            why = _("Only sampling duplicates use this. Leave it blank.")
            errors = {name: why for name in OF_DUPLICATES if getattr(self, name) is not None}
        if errors:
            raise ValidationError(errors)


class ControlRow(Record):
    """One result, or one pair. Its control, date, run and replicate say which, and never change.

    The values as first entered stay beside the corrected ones, so that a file that is sent again
    is known for what it is.
    """

    control = models.ForeignKey(Control, models.PROTECT, related_name="rows", db_index=False)
    date = models.DateField()
    run = models.CharField(max_length=200, blank=True)
    replicate = models.PositiveIntegerField()
    value = models.FloatField()
    second = models.FloatField(null=True)
    entered_value = models.FloatField()
    entered_second = models.FloatField(null=True)
    entered_by = models.ForeignKey(Person, models.PROTECT, related_name="+")
    is_excluded = models.BooleanField(default=False)
    # For the latest correction, exclusion or inclusion. The audit trail has them all.
    reason = models.TextField(blank=True)

    class Meta:
        ordering = ["date", "id"]
        constraints = [
            models.UniqueConstraint(
                fields=["control", "date", "run", "replicate"], name="control_row_identity"
            )
        ]

    def __str__(self) -> str:
        return f"{self.control}, {row_name(self.date.isoformat(), self.run)}"

    def get_absolute_url(self) -> str:
        return reverse("qc-row", args=[self.pk])

    @property
    def values(self) -> tuple[float, float | None]:
        return self.value, self.second

    @property
    def entered(self) -> tuple[float, float | None]:
        return self.entered_value, self.entered_second

    @property
    def entered_text(self) -> str:
        return values_text(self.entered)

    @property
    def is_corrected(self) -> bool:
        return self.values != self.entered


class Standing(models.Model):
    """Kept with every change to a control or its rows, so that lists need not read the rows."""

    control = models.OneToOneField(Control, models.PROTECT, primary_key=True)
    count = models.PositiveIntegerField()
    last_date = models.DateField(null=True)
    # Why the engine could not chart the rows.
    refusal = models.TextField(blank=True)
    # Violations among the latest rows, each as its rule, date and run.
    signals = ExactJSONField()
    # The latest results, or pairs of them.
    recent = ExactJSONField()
    # The centre line, for a material that has a chart.
    centre = models.FloatField(null=True)
    updated_at = models.DateTimeField(auto_now=True)

    def __str__(self) -> str:
        return str(self.control)


def row_name(day: str, run: str) -> str:
    return gettext("%(day)s, run %(run)s") % {"day": day, "run": run} if run else day


def values_text(values: tuple[float, float | None]) -> str:
    return gettext(" and ").join(number_text(it) for it in values if it is not None)
