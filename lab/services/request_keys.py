"""Carrying out a request once, however often it is sent.

A service works out its results first and opens its transaction afterwards, so a request cannot be
wrapped in one. But every change saves an audit entry or a job. The key is stored when the first of
them is, and so is committed or rolled back with the change. The answer is added afterwards.
"""

import time
from contextvars import ContextVar
from dataclasses import dataclass, field
from datetime import datetime, timedelta

from django.db import transaction
from django.db.models import QuerySet
from django.db.models.signals import post_save
from django.dispatch import receiver
from django.utils import timezone

from lab.models import AuditEntry, Job, Person, RequestKey

KEPT_FOR = timedelta(days=7)
# After this long without an answer, the server that made the change is taken to have stopped.
PATIENCE = timedelta(seconds=20)
LOOK_SECONDS = 0.05


class RepeatedError(Exception):
    """Another request has used the key. Raised in a transaction, this undoes the second change."""


@dataclass
class Attempt:
    person: Person
    key: str
    fingerprint: str
    # Tells this attempt's row from a rival's, even if a rollback gave the two the same id.
    _stored_at: datetime | None = field(default=None, init=False)

    def rival(self) -> RequestKey | None:
        """The key's row, if another request stored it."""
        found = self._row().first()
        return found if found and found.created_at != self._stored_at else None

    def answered(self, rival: RequestKey) -> RequestKey:
        """Waits for the answer of a request that has committed its change."""
        while rival.status is None and timezone.now() < rival.created_at + PATIENCE:
            time.sleep(LOOK_SECONDS)
            rival.refresh_from_db()
        return rival

    def use_key(self, record_type: str = "", record_id: int | None = None) -> None:
        """Transactions take turns, so no rival can arrive between the look and the write."""
        if found := self._row().first():
            if found.created_at != self._stored_at:
                raise RepeatedError
            return
        RequestKey.objects.filter(created_at__lte=timezone.now() - KEPT_FOR).delete()
        self._stored_at = RequestKey.objects.create(
            person=self.person,
            key=self.key,
            fingerprint=self.fingerprint,
            record_type=record_type,
            record_id=record_id,
        ).created_at

    @transaction.atomic
    def keep(self, status: int, headers: dict[str, str], content: bytes) -> None:
        self.use_key()
        self._row().update(status=status, headers=headers, content=content)

    def _row(self) -> QuerySet[RequestKey]:
        fresh = RequestKey.objects.filter(created_at__gt=timezone.now() - KEPT_FOR)
        return fresh.filter(person=self.person, key=self.key)


under_way: ContextVar[Attempt | None] = ContextVar("attempt", default=None)


@receiver(post_save, sender=AuditEntry)
def _with_entry(instance: AuditEntry, **signal: object) -> None:
    if attempt := under_way.get():
        attempt.use_key(instance.record_type, instance.record_id)


@receiver(post_save, sender=Job)
def _with_job(instance: Job, **signal: object) -> None:
    if attempt := under_way.get():
        attempt.use_key("job", instance.pk)
