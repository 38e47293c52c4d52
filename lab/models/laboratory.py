from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from lab.access import Ability
from lab.models.base import Record


class Laboratory(Record):
    """The one laboratory that this installation serves."""

    KEPT_BY = Ability.ADMINISTER

    name = models.CharField(_("laboratory's name"), max_length=200)
    address = models.TextField(
        _("address"), max_length=1000, blank=True, help_text=_("Printed on every report.")
    )
    accreditation = models.CharField(
        _("accreditation"),
        max_length=200,
        blank=True,
        help_text=_("Your accreditation body and number, if you have them. Printed as typed."),
    )
    self_approval = models.BooleanField(
        _("QA managers may approve their own work"),
        default=False,
        help_text=_("For a one-person laboratory. The record and the audit trail will say so."),
    )
    is_example = models.BooleanField(default=False, editable=False)

    class Meta:
        verbose_name = _("laboratory")
        constraints = [models.CheckConstraint(condition=models.Q(id=1), name="one_laboratory")]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("laboratory")

    @classmethod
    def get(cls) -> "Laboratory":
        return cls.objects.get(pk=1)
