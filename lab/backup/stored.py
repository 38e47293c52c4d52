"""A table as the migrations have left it."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from django.db import models


@dataclass(frozen=True)
class Stored:
    model: type[models.Model]

    @property
    def name(self) -> str:
        return self.model._meta.db_table

    @property
    def fields(self) -> dict[str, "models.Field[Any, Any]"]:
        """By column, without those that the database works out."""
        fields = self.model._meta.local_concrete_fields
        return {str(it.column): it for it in fields if not it.generated}

    @property
    def counted_column(self) -> str | None:
        """The column whose values the database gives out."""
        field = self.model._meta.auto_field
        return field.column if field else None


def quoted(names: Iterable[str]) -> str:
    return ", ".join(f'"{name}"' for name in names)
