"""Walking the chain from its first entry."""

import hashlib
import json
from dataclasses import dataclass

from lab.models import AuditEntry
from lab.trail import chain

NEW_KEY = "took a new audit key for"


@dataclass(frozen=True)
class Head:
    """An entry's number and chain value, which stand for the whole trail up to it."""

    number: int
    digest: str

    def __str__(self) -> str:
        return f"{self.number}:{self.digest}"


class Walk:
    """What the chain shows. It stops at the first `fault`.

    Entries under another key cannot be checked one by one. They pass only if the entry that took
    the present key holds their fingerprint, which shows them unchanged since then.
    """

    def __init__(self) -> None:
        self.count, self.fault = 0, ""
        self.head: Head | None = None
        self.new_key: chain.Link | None = None
        self._so_far = hashlib.sha256()
        self._foreign: chain.Stored | None = None
        self._key_id = chain.key_id()
        for entry in chain.read(AuditEntry.objects.all()):
            if fault := self._step(entry):
                self.fault = fault
                return
        self.fault = self._other_key()

    def _step(self, entry: chain.Stored) -> str:
        link = entry.link
        if entry.key_id != self._key_id:
            self._foreign = self._foreign or entry
        elif link.digest() != entry.digest:
            return _about(link, "does not match its chain value: it was changed, or forged.")
        elif link.action == NEW_KEY:
            if json.loads(link.after)["earlier_entries"] != self._so_far.hexdigest():
                return _about(link, "took a new key, and the entries before it have changed since.")
            self.new_key, self._foreign = link, None
        elif self._foreign:
            return self._other_key()
        if not self._foreign and link.previous != (self.head.digest if self.head else chain.START):
            before = f"entry {self.head.number}" if self.head else "the start of the trail"
            return _about(link, f"does not follow {before}: what stood between them is gone.")
        self._so_far.update(_trace(entry))
        self.count, self.head = self.count + 1, Head(link.id, entry.digest)
        return ""

    def _other_key(self) -> str:
        if not self._foreign:
            return ""
        return _about(
            self._foreign.link,
            f"was written under another key ({self._foreign.key_id}) than the one here "
            f"({self._key_id}). Either this is the wrong key, or the entry was forged.",
        )


def fingerprint() -> str:
    """Of every entry as it stands, with no key."""
    so_far = hashlib.sha256()
    for entry in chain.read(AuditEntry.objects.all()):
        so_far.update(_trace(entry))
    return so_far.hexdigest()


def head() -> Head | None:
    last = AuditEntry.objects.values_list("id", "digest").first()
    return Head(*last) if last else None


def why_not_in_chain(noted: Head) -> str:
    """Empty if it is there. That proves the trail up to it only once the walk has passed."""
    digest = AuditEntry.objects.filter(pk=noted.number).values_list("digest", flat=True).first()
    if digest is None:
        return f"Entry {noted.number} is gone: the trail was cut off, or is an older copy."
    if digest != noted.digest:
        return (
            f"Entry {noted.number} has another chain value. Unless the head was copied wrongly, "
            "the trail was rewritten, or cut off and continued."
        )
    return ""


def _trace(entry: chain.Stored) -> bytes:
    return entry.link.message() + f"{entry.digest}{entry.key_id}\n".encode()


def _about(link: chain.Link, words: str) -> str:
    # Quoted as JSON, since whoever changed the entry chose what would reach the terminal.
    what = json.dumps(f"{link.at[:19]} UTC, {link.action} {link.record_type} {link.record_id}")
    return f"Entry {link.id} ({what}) {words}"
