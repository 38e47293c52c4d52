"""Checking stored records against their own hashes, and against what the trail says of them.

A hash that is stored beside its content can be rewritten with it. The trail's copy cannot.
"""

import hashlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

from django.db import models, transaction
from django.db.models import Exists, OuterRef

from guardband.json_text import content_hash
from lab.models import AuditEntry, Picture, Revision, SelfTest

DAMAGED = "its content does not match its hash"
KEYS_AT_A_TIME = 500


@dataclass(frozen=True)
class Check:
    """`fault_of` says what is wrong with a record, or nothing."""

    name: str
    records: models.QuerySet[Any]
    fault_of: Callable[[Any], str]
    # The ids of the records that the trail knows of.
    on_record: models.QuerySet[Any, Any] | None = None

    def faults(self) -> Iterator[str]:
        for key in self._keys():
            if self._fault_at(key):
                # Once more with writers held off: it may have been changing as it was read.
                with transaction.atomic():
                    fault = self._fault_at(key)
                if fault:
                    yield f"{self.name.capitalize()} {key}: {fault}."
        if self.on_record is not None:
            is_there = Exists(self.records.filter(pk=OuterRef("record_id")))
            for key in self.on_record.filter(~is_there).iterator():
                yield f"{self.name.capitalize()} {key}: the trail has it, but it is gone."

    def _keys(self) -> Iterator[object]:
        """In batches, since SQLite cannot start to write while a cursor reads an older state."""
        keys = self.records.order_by("pk").values_list("pk", flat=True)
        batch = list(keys[:KEYS_AT_A_TIME])
        while batch:
            yield from batch
            batch = list(keys.filter(pk__gt=batch[-1])[:KEYS_AT_A_TIME])

    def _fault_at(self, key: object) -> str:
        try:
            return self.fault_of(self.records.get(pk=key))
        except (TypeError, ValueError):
            return "it cannot be read"


def entries(record_type: str, **more: object) -> models.QuerySet[AuditEntry]:
    return AuditEntry.objects.filter(record_type=record_type, **more)


def named_by(found: models.QuerySet[AuditEntry]) -> models.QuerySet[Any, Any]:
    return found.order_by("record_id").values_list("record_id", flat=True).distinct()


def noted(found: models.QuerySet[AuditEntry], key: str) -> list[object]:
    """What these entries give for the key, newest first."""
    states = found.filter(after__contains=key).values_list("after", flat=True)
    return [state[key] for state in states if key in state]


def checks() -> list[Check]:
    revisions = Revision.objects.defer(None)
    return [
        Check("revision", revisions, _revision, named_by(entries("revision"))),
        Check("picture", Picture.objects.all(), _picture),
        Check("self-test", SelfTest.objects.all(), _selftest, named_by(entries("self test"))),
    ]


def _revision(revision: Revision) -> str:
    content = {"document": revision.document, "result": revision.result}
    if content_hash(content) != revision.content_hash:
        return DAMAGED
    history = entries("revision", record_id=revision.pk)
    if set(noted(history, "content_hash")) != {revision.content_hash}:
        return "its hash is not the one in the trail"
    if revision.status != next(iter(noted(history, "status")), Revision.Status.SUBMITTED):
        return "its status is not the one in the trail"
    return ""


def _picture(picture: Picture) -> str:
    return "" if hashlib.sha256(picture.content).hexdigest() == picture.sha256 else DAMAGED


def _selftest(run: SelfTest) -> str:
    if hashlib.sha256(run.pdf).hexdigest() != run.sha256:
        return DAMAGED
    noted_as = entries("self test", record_id=run.pk).values_list("after", flat=True)
    return "" if list(noted_as) == [run.as_recorded] else "it is not as the trail has it"
