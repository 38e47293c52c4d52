"""Narrowing a list to the rows that have some words."""

from collections.abc import Iterable, Sequence
from typing import Any, TypeVar

from django.db.models import Model, Q, QuerySet

Rows = TypeVar("Rows", bound=QuerySet[Any])

MOST_WORDS = 10
MOST_IDS = 2_000


def words_of(query: str) -> list[str]:
    return query.split()[:MOST_WORDS]


def with_words(rows: Rows, fields: Sequence[str], words: Iterable[str]) -> Rows:
    """Each word must be in one of the fields, which may be those of a related record."""
    for word in words:
        rows = rows.filter(Q(*(_has(rows.model, it, word) for it in fields), _connector=Q.OR))
    return rows


def _has(model: type[Model], field: str, word: str) -> Q:
    """Related records are found first, since no index serves a condition on two tables."""
    relation, _, further = field.partition("__")
    if not further:
        return Q((f"{field}__icontains", word))
    other: Any = model._meta.get_field(relation).related_model
    found = other.objects.filter((f"{further}__icontains", word)).values_list("pk", flat=True)
    ids = list(found.order_by()[: MOST_IDS + 1])
    return Q((f"{relation}__in", ids if len(ids) <= MOST_IDS else found))
