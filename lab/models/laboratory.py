from urllib.parse import urlsplit

from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.validators import RegexValidator
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from lab import numbering
from lab.access import Ability
from lab.models.base import Record

THIS_MACHINE = "http://127.0.0.1:8000"


def is_origin(address: str) -> None:
    """Django's own validator refuses a host with no dot, which is usual on a closed network."""
    try:
        parts = urlsplit(address)
        is_plain = parts.port != 0 and not (parts.query or parts.fragment or parts.username)
    except ValueError:
        is_plain = False
    is_written_well = address.isascii() and address.isprintable() and " " not in address
    if not (is_plain and is_written_well and parts.scheme in ("http", "https") and parts.hostname):
        raise ValidationError(_("Give an address such as https://reports.example.org."))
    if parts.path.strip("/"):
        raise ValidationError(_("Leave out what follows the host's name."))


class Laboratory(Record):
    """The one laboratory that this installation serves."""

    class TwoStep(models.TextChoices):
        OPTIONAL = "optional", _("Each person chooses")
        STAFF = "staff", _("Required of everyone but clients")
        EVERYONE = "everyone", _("Required of everyone")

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
    country = models.CharField(
        _("country code"),
        max_length=2,
        blank=True,
        validators=[RegexValidator("^[A-Z]{2}$", _("Give two capital letters, such as DE."))],
        help_text=_("Two letters, such as DE. Digital calibration certificates need it."),
    )
    web_address = models.CharField(
        _("web address"),
        max_length=200,
        blank=True,
        validators=[is_origin],
        help_text=_("Where clients reach Guardband. QR codes and e-mails point to it."),
    )
    logo = models.ForeignKey("lab.Picture", models.PROTECT, null=True, blank=True, related_name="+")
    decimal_mark = models.CharField(
        _("decimal mark on reports"),
        max_length=1,
        choices=[(".", _("Point: 9.4")), (",", _("Comma: 9,4"))],
        default=".",
    )
    report_numbers = models.CharField(
        _("numbers of test reports"),
        max_length=30,
        default=numbering.USUAL,
        validators=[numbering.check_pattern],
        help_text=_("# marks the counter's digits; {year} or {yy} starts it again each year."),
    )
    certificate_numbers = models.CharField(
        _("numbers of calibration certificates"),
        max_length=30,
        default=numbering.USUAL,
        validators=[numbering.check_pattern],
        help_text=_("With the same pattern as test reports, they share one counter."),
    )
    self_approval = models.BooleanField(
        _("QA managers may approve their own work"),
        default=False,
        help_text=_("For a one-person laboratory. The record and the audit trail will say so."),
    )
    two_step = models.CharField(
        _("two-step login"),
        max_length=10,
        choices=TwoStep,
        default=TwoStep.OPTIONAL,
        help_text=_(
            "A code from an app, after the password. Those who must have it can do nothing else, "
            "and their API tokens are refused, until they have set it up."
        ),
    )
    is_example = models.BooleanField(default=False, editable=False)

    class Meta:
        verbose_name = _("laboratory")
        constraints = [models.CheckConstraint(condition=models.Q(id=1), name="one_laboratory")]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("laboratory")

    @property
    def links_to_itself(self) -> bool:
        """Whether its links lead to the reader's own machine, and so nowhere for a client."""
        return urlsplit(self.link("/")).hostname in ("localhost", "127.0.0.1", "::1")

    def link(self, path: str) -> str:
        """The full address of a page, for use outside the browser: in a message or a QR code."""
        return f"{self.web_address.rstrip('/') or settings.PUBLIC_ORIGIN or THIS_MACHINE}{path}"

    @classmethod
    def get(cls) -> "Laboratory":
        return cls.objects.get(pk=1)
