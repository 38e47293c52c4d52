from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from compliance.engine.conformity import specification as engine
from compliance.engine.conformity.wording import limits_text
from compliance.engine.figures import with_unit
from gas.quantities import USUAL_PRESSURE, Conditions
from guardband.documents import parse
from guardband.errors import DocumentError
from lab.models import Record
from lab.models.base import finite

CONDITIONS = ("combustion_temperature", "metering_temperature", "pressure")
METERING_TEMPERATURES = [(0.0, "0 °C"), (15.0, "15 °C"), (15.55, "60 °F"), (20.0, "20 °C")]


class Specification(Record):
    """A set of limits, such as a regulation's or a client's own."""

    name = models.CharField(
        _("name"), max_length=200, unique=True, help_text=_("As reports will print it.")
    )
    reference = models.CharField(
        _("reference"),
        max_length=500,
        blank=True,
        help_text=_("The regulation, standard or contract, with its edition. Printed on reports."),
    )
    client = models.ForeignKey(
        "lab.Client",
        models.PROTECT,
        null=True,
        blank=True,
        related_name="specifications",
        verbose_name=_("client"),
        help_text=_("A client's own specification can be used only on that client's reports."),
    )
    combustion_temperature = models.FloatField(
        _("combustion temperature"),
        null=True,
        blank=True,
        choices=[*METERING_TEMPERATURES, (25.0, "25 °C")],
    )
    metering_temperature = models.FloatField(
        _("metering temperature"), null=True, blank=True, choices=METERING_TEMPERATURES
    )
    pressure = models.FloatField(
        _("pressure, in kPa"),
        null=True,
        blank=True,
        validators=[finite, MinValueValidator(90), MaxValueValidator(110)],
        help_text=_("If it is not 101.325 kPa."),
    )
    # The limits in words, for searches and the audit trail.
    wording = models.TextField(blank=True)

    class Meta:
        ordering = ["name"]
        verbose_name = _("specification")

    def __str__(self) -> str:
        return self.name

    def clean(self) -> None:
        given = {name: getattr(self, name) is not None for name in CONDITIONS}
        if any(given.values()) and (blank := [it for it in CONDITIONS[:2] if not given[it]]):
            raise ValidationError(dict.fromkeys(blank, _("Reference conditions need this too.")))

    @property
    def conditions(self) -> Conditions | None:
        """The reference conditions of its limits on a gas's properties."""
        if self.combustion_temperature is None or self.metering_temperature is None:
            return None
        pressure = self.pressure or USUAL_PRESSURE
        return Conditions(self.combustion_temperature, self.metering_temperature, pressure)


class Limit(models.Model):
    """One line of a specification."""

    specification = models.ForeignKey(Specification, models.CASCADE, related_name="limits")
    position = models.PositiveIntegerField(default=0)
    measurand = models.CharField(_("what is limited"), max_length=200)
    lower = models.FloatField(_("lower limit"), null=True, blank=True)
    lower_inclusive = models.BooleanField(default=True)
    upper = models.FloatField(_("upper limit"), null=True, blank=True)
    upper_inclusive = models.BooleanField(default=True)
    unit = models.CharField(_("unit"), max_length=100, blank=True)

    class Meta:
        ordering = ["position", "id"]

    def __str__(self) -> str:
        return f"{self.measurand} {self.text}"

    def clean(self) -> None:
        try:
            self.interval()
        except DocumentError as error:
            found = {problem.path or "upper": problem.message for problem in error.problems}
            raise ValidationError(found) from None

    def interval(self) -> engine.Specification:
        keys = ("lower", "lower_inclusive", "upper", "upper_inclusive")
        return parse(engine.Specification, {key: getattr(self, key) for key in keys})

    @property
    def text(self) -> str:
        """Like `≤ 5 µg/L`."""
        return with_unit(limits_text(self.interval()), self.unit)

    def is_for(self, measurand: str) -> bool:
        return self.measurand.casefold().split() == measurand.casefold().split()
