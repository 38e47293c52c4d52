from datetime import datetime
from functools import cached_property

from cryptography import x509
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from compliance.models.reports import Report, WrittenOnce
from compliance.sealing.identity import Identity


class SealKey(models.Model):
    """A key that seals, or once did. Retiring it empties `encrypted_key`."""

    # Its certificate, followed by those of its issuers.
    public_pem = models.TextField(editable=False)
    encrypted_key = models.TextField(editable=False)
    is_current = models.BooleanField(default=True, editable=False)
    created_at = models.DateTimeField(auto_now_add=True)
    retired_at = models.DateTimeField(null=True, editable=False)

    class Meta:
        ordering = ["-id"]
        verbose_name = _("seal key")
        constraints = [
            models.UniqueConstraint(
                fields=["is_current"], condition=models.Q(is_current=True), name="one_current_key"
            ),
            models.CheckConstraint(
                condition=models.Q(is_current=True) | models.Q(encrypted_key=""),
                name="retired_key_is_destroyed",
            ),
        ]

    def __str__(self) -> str:
        return f"{self.identity.name} ({self.identity.fingerprint[:8]})"

    def get_absolute_url(self) -> str:
        return reverse("seals")

    @cached_property
    def identity(self) -> Identity:
        return Identity(x509.load_pem_x509_certificate(self.public_pem.encode()))

    @property
    def updated_at(self) -> datetime:
        return self.retired_at or self.created_at

    @property
    def expires_at(self) -> datetime:
        return self.identity.certificate.not_valid_after_utc


class Certificate(WrittenOnce):
    """An issued report's PDF. It is never rendered again. Without a `key` it has no seal."""

    report = models.OneToOneField(Report, models.PROTECT, related_name="certificate")
    pdf = models.BinaryField()
    sha256 = models.CharField(max_length=64, db_index=True)
    key = models.ForeignKey(SealKey, models.PROTECT, null=True, related_name="certificates")
    created_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return self.sha256
