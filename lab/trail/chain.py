"""The keyed hash chain. Stored trails rest on this form, so it can never change."""

import hmac
import json
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any

from django.conf import settings
from django.db.models import QuerySet, TextField
from django.db.models.functions import Cast

START = "0" * 64
# An entry can hold a whole table of data.
AT_A_TIME = 50


@dataclass(frozen=True)
class Link:
    """An entry as the chain sees it. `before` and `after` are the JSON text that is stored."""

    previous: str
    id: int
    at: str
    person_id: int | None
    action: str
    record_type: str
    record_id: int
    record_name: str
    before: str
    after: str
    reason: str

    def message(self) -> bytes:
        values = [
            *(self.previous, self.id, self.at, self.person_id, self.action, self.record_type),
            *(self.record_id, self.record_name, self.before, self.after, self.reason),
        ]
        # SQLite lets any column hold a blob, which must fail the check and not stop it.
        return json.dumps(values, separators=(",", ":"), default=list).encode()

    def digest(self) -> str:
        return _keyed(self.message())


@dataclass(frozen=True)
class Stored:
    link: Link
    digest: str
    key_id: str


def key_id() -> str:
    """Tells keys apart, and gives nothing of them away."""
    return _keyed(b"key id")[:16]


def time_text(at: datetime) -> str:
    at = at.astimezone(UTC) if at.tzinfo else at.replace(tzinfo=UTC)
    return at.isoformat(timespec="microseconds")


def read(entries: QuerySet[Any]) -> Iterator[Stored]:
    """Oldest first, a few at a time, and as text, so that a damaged entry can still be named."""
    texts = (Cast(name, TextField()) for name in ("at", "before", "after"))
    plain = ("person_id", "action", "record_type", "record_id", "record_name")
    rows = entries.order_by("id").values_list(
        "previous", "id", "digest", "key_id", "reason", *plain, *texts
    )
    for previous, number, digest, key, reason, *row in rows.iterator(AT_A_TIME):
        person, action, kind, record, name, at, before, after = row
        link = Link(
            previous, number, _time(at), person, action, kind, record, name, before, after, reason
        )
        yield Stored(link, digest, key)


def _time(stored: str) -> str:
    try:
        return time_text(datetime.fromisoformat(stored))
    except (OverflowError, ValueError):
        return stored


def _keyed(message: bytes) -> str:
    return hmac.new(settings.AUDIT_KEY.encode(), message, "sha256").hexdigest()
