from django.db import models
from django.utils.translation import gettext_lazy as _


class TokenLabel(models.Model):
    """What its owner calls an API token, and when it was last used."""

    token = models.OneToOneField(
        "knox.AuthToken", models.CASCADE, primary_key=True, related_name="label"
    )
    name = models.CharField(_("name"), max_length=60, blank=True)
    last_used = models.DateTimeField(null=True)

    def __str__(self) -> str:
        return self.name
