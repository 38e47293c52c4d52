import json
import math
from typing import Any, ClassVar

from django.core.exceptions import ValidationError
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from lab import turns
from lab.access import Ability


class ExactJSONField(models.Field[Any, Any]):
    """JSON kept as its text. PostgreSQL's jsonb rewrites numbers, which would change a hash."""

    def get_internal_type(self) -> str:
        return "TextField"

    def from_db_value(self, value: str | None, expression: object, connection: object) -> Any:
        return None if value is None else json.loads(value)

    def get_prep_value(self, value: object) -> str | None:
        return None if value is None else json.dumps(value, ensure_ascii=False, allow_nan=False)


def finite(number: float) -> None:
    if not math.isfinite(number):
        raise ValidationError(_("This must be a finite number."))


class Record(models.Model):
    """Something that people edit. `version` counts its changes, so that a stale write shows."""

    KEPT_BY: ClassVar[Ability] = Ability.ENTER

    version = models.PositiveIntegerField(default=1, editable=False)
    created_at = models.DateTimeField(auto_now_add=True)
    updated_at = models.DateTimeField(auto_now=True, db_index=True)

    class Meta:
        abstract = True

    def save(self, *args: Any, **options: Any) -> None:
        turns.take()
        super().save(*args, **options)

    def get_absolute_url(self) -> str:
        return reverse(str(self._meta.model_name), args=[self.pk])


class Draft(Record):
    """A record that saves itself as it is typed.

    `sheet` holds the editor's fields exactly as typed, complete or not. It is empty until the
    editor first saves, and again after the API replaces the content.
    """

    sheet = ExactJSONField(null=True, blank=True, editable=False)
    edited_by = models.ForeignKey("lab.Person", models.PROTECT, related_name="+", editable=False)
    # Those whose work awaits approval; none of them may approve it.
    contributors = models.ManyToManyField("lab.Person", related_name="+", editable=False)

    class Meta:
        abstract = True
