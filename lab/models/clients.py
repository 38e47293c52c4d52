from django.db import models
from django.utils.translation import gettext_lazy as _

from lab.access import Ability
from lab.models.base import Record


class Client(Record):
    """An organisation that receives reports."""

    KEPT_BY = Ability.KEEP_CLIENTS

    name = models.CharField(_("name"), max_length=200, unique=True)
    address = models.TextField(_("address"), max_length=1000, blank=True)
    contact = models.CharField(
        _("contact"), max_length=200, blank=True, help_text=_("A person, e-mail or telephone.")
    )

    class Meta:
        ordering = ["name"]
        verbose_name = _("client")

    def __str__(self) -> str:
        return self.name
