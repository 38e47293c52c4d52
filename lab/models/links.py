from functools import cached_property

from django.db import models

from lab.models.base import ExactJSONField
from lab.offers import Offer, Taken


def linked_values(revision: int) -> dict[str, str]:
    """By symbol, the source of each input whose value is linked, and not only an uncertainty."""
    links = Link.objects.filter(revision=revision)
    return {link.symbol: link.offer.label for link in links if link.offer.value is not None}


class Link(models.Model):
    """Where a figure in a revision came from, or with no `revision`, one in the study's draft."""

    study = models.ForeignKey("lab.Study", models.PROTECT, related_name="links")
    revision = models.ForeignKey("lab.Revision", models.PROTECT, null=True, related_name="links")
    symbol = models.CharField(max_length=2000)
    figures = ExactJSONField()
    equipment = models.ForeignKey("lab.Equipment", models.PROTECT, null=True, related_name="+")
    source_revision = models.ForeignKey("lab.Revision", models.PROTECT, null=True, related_name="+")

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.symbol}: {self.offer.label}"

    @cached_property
    def offer(self) -> Offer:
        return Offer.model_validate(self.figures)

    @property
    def taken(self) -> Taken:
        return Taken(symbol=self.symbol, offer=self.offer)
