from collections.abc import Callable
from datetime import date, timedelta
from functools import cached_property

from django.core.exceptions import ValidationError
from django.core.validators import MinValueValidator
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from guardband.errors import DocumentError
from guardband.units import resolve
from lab.models.base import Record, finite

NOTICE = timedelta(days=30)
SIZE: list[Callable[[float], None]] = [finite, MinValueValidator(0)]


class Equipment(Record):
    """An instrument or a reference material. Its figures are in its `unit`."""

    class Kind(models.TextChoices):
        INSTRUMENT = "instrument", _("Instrument")
        MATERIAL = "material", _("Reference material")

    kind = models.CharField(_("kind"), max_length=20, choices=Kind, default=Kind.INSTRUMENT)
    identifier = models.CharField(
        _("identifier"), max_length=60, unique=True, help_text=_("Your own number for it: B-02.")
    )
    name = models.CharField(_("name"), max_length=100, help_text=_("Such as Analytical balance."))
    unit = models.CharField(
        _("unit"), max_length=100, blank=True, help_text=_("Of its figures and its certificates.")
    )
    resolution = models.FloatField(
        _("resolution"),
        null=True,
        blank=True,
        validators=SIZE,
        help_text=_("One step of the display."),
    )
    reading_percent = models.FloatField(
        _("specification, % of reading"), null=True, blank=True, validators=SIZE
    )
    constant = models.FloatField(
        _("specification, constant part"), null=True, blank=True, validators=SIZE
    )
    in_use = models.BooleanField(_("in use"), default=True)

    class Meta:
        ordering = ["identifier"]
        verbose_name = _("equipment")

    def __str__(self) -> str:
        return f"{self.name} {self.identifier}"

    def clean(self) -> None:
        try:
            resolve(self.unit or None)
        except DocumentError as error:
            raise ValidationError({"unit": str(error)}) from None
        if self.pk and Calibration.objects.filter(equipment=self).exclude(
            equipment__unit=self.unit
        ):
            message = _("Its certificates are recorded in the present unit, so that must stay.")
            raise ValidationError({"unit": message})

    @cached_property
    def latest(self) -> "Calibration | None":
        return next(iter(self.calibrations.all()), None)

    @property
    def standing(self) -> str:
        """`overdue`, `due` or nothing."""
        due = self.latest.due_on if self.latest and self.in_use else None
        if not due or due > timezone.localdate() + NOTICE:
            return ""
        return "overdue" if due < timezone.localdate() else "due"

    @property
    def standing_since(self) -> date | None:
        """The day on which it fell due or overdue."""
        if not (self.standing and self.latest and (due := self.latest.due_on)):
            return None
        if self.standing == "overdue":
            return due + timedelta(days=1)
        return due - NOTICE

    def in_force(self, first: date, last: date) -> list["Calibration"]:
        """The certificates that held on some day of a period, the oldest first."""
        issued = [it for it in self.calibrations.all() if it.calibrated_on <= last]
        held = issued[: sum(it.calibrated_on > first for it in issued) + 1]
        return [it for it in reversed(held) if not it.due_on or it.due_on >= first]

    def first_uncovered(self, first: date, last: date) -> date | None:
        """The first day of a period on which no certificate was in force and in date."""
        certificates = list(self.calibrations.all())
        ends = (it.due_on for it in certificates if it.due_on and first <= it.due_on < last)
        for day in sorted({first, *(end + timedelta(days=1) for end in ends)}):
            in_force = next((it for it in certificates if it.calibrated_on <= day), None)
            if not in_force or (in_force.due_on and in_force.due_on < day):
                return day
        return None


class Calibration(Record):
    """One certificate of an instrument or a material."""

    equipment = models.ForeignKey(
        Equipment, models.PROTECT, related_name="calibrations", verbose_name=_("equipment")
    )
    certificate_number = models.CharField(_("certificate number"), max_length=100)
    calibrated_on = models.DateField(_("date of the certificate"))
    due_on = models.DateField(_("due again, or expires, on"), null=True, blank=True)
    traceability = models.CharField(
        _("traceability"),
        max_length=500,
        blank=True,
        help_text=_("Who issued it, and the standards that it goes back to."),
    )
    certified_value = models.FloatField(
        _("certified value"),
        null=True,
        blank=True,
        validators=[finite],
        help_text=_("For a reference material or a standard, such as a weight."),
    )
    expanded_uncertainty = models.FloatField(
        _("expanded uncertainty"), null=True, blank=True, validators=SIZE
    )
    in_percent = models.BooleanField(_("the uncertainty is in % of the value"), default=False)
    coverage_factor = models.FloatField(
        _("coverage factor k"), default=2.0, validators=[finite, MinValueValidator(1)]
    )

    class Meta:
        ordering = ["-calibrated_on", "-id"]
        verbose_name = _("calibration")

    def __str__(self) -> str:
        names = {"equipment": self.equipment, "number": self.certificate_number}
        return gettext("%(equipment)s, certificate %(number)s") % names

    def get_absolute_url(self) -> str:
        return self.equipment.get_absolute_url()

    def clean(self) -> None:
        if self.calibrated_on and self.calibrated_on > timezone.localdate() + timedelta(days=1):
            raise ValidationError({"calibrated_on": _("This date is in the future.")})
        if self.calibrated_on and self.due_on and self.due_on <= self.calibrated_on:
            raise ValidationError({"due_on": _("This must be after the certificate's date.")})
        if self.pk and not Calibration.objects.filter(pk=self.pk, equipment=self.equipment_id):
            raise ValidationError({"equipment": _("A certificate stays with its equipment.")})


class CertificateFile(models.Model):
    """A copy of a calibration's certificate. A later one is added, and none is replaced."""

    calibration = models.ForeignKey(Calibration, models.PROTECT, related_name="files")
    name = models.CharField(max_length=200)
    content = models.BinaryField()

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.name
