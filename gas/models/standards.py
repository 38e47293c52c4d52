from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from gas.standards.lines import Mixture
from guardband.documents import parse
from lab.models import Calibration, Equipment, ExactJSONField, Record


class CertifiedComposition(Record):
    """The table on a gas mixture's certificate. `components` are the lines of a `Mixture`."""

    calibration = models.OneToOneField(
        Calibration, models.PROTECT, related_name="composition", verbose_name=_("certificate")
    )
    components = ExactJSONField(_("components"))

    class Meta:
        ordering = ["-id"]
        verbose_name = _("certified composition")

    def __str__(self) -> str:
        return gettext("Composition of %s") % self.calibration

    def get_absolute_url(self) -> str:
        return self.calibration.get_absolute_url()

    def clean(self) -> None:
        if self.calibration.equipment.kind != Equipment.Kind.MATERIAL:
            raise ValidationError(
                {"calibration": _("Only a reference material has a composition.")}
            )

    @property
    def mixture(self) -> Mixture:
        return parse(Mixture, {"components": self.components})
