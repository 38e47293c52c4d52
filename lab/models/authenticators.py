from django.db import models

from lab.models.base import ExactJSONField


class Authenticator(models.Model):
    """The app that gives a person their login codes (RFC 6238)."""

    person = models.OneToOneField("lab.Person", models.CASCADE, related_name="authenticator")
    encrypted_secret = models.TextField()
    # The time step of the last code taken. Neither it nor an earlier one is taken again.
    last_step = models.BigIntegerField()
    recovery_digests = ExactJSONField(default=list)
    failures = models.PositiveIntegerField(default=0)
    locked_until = models.DateTimeField(null=True)
    created_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return str(self.person)
