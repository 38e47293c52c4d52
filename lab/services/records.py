"""Creating and changing plain records: permission, staleness, validation and audit, once."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any, TypeVar

from django.core.exceptions import NON_FIELD_ERRORS, ValidationError
from django.db import IntegrityError, transaction
from django.utils.translation import gettext as _

from guardband.errors import DocumentError, Problem
from lab.models import Person, Record
from lab.refusals import StaleError
from lab.services import audit

R = TypeVar("R", bound=Record)


def locked(record: R, version: int | None = None) -> R:
    """The record as it is now, locked to the end of the transaction."""
    current = type(record)._default_manager.select_for_update(no_key=True).get(pk=record.pk)
    if version is not None and version != current.version:
        raise StaleError.at(message=_("Someone changed this after you opened it."))
    return current


@transaction.atomic
def save(actor: Person, record: R, changes: Mapping[str, Any], version: int | None = None) -> R:
    """Creates an unsaved `record` or changes a stored one, and returns it as saved."""
    actor.require(record.KEPT_BY)
    is_new = record._state.adding
    record = record if is_new else locked(record, version)
    before = {} if is_new else audit.snapshot(record)
    # Compared by id and not as the trail words them, since two revisions can share a name.
    stored = {name: record.serializable_value(name) for name in before}
    for name, value in changes.items():
        setattr(record, name, value)
    with as_refusal():
        record.full_clean()
        after = audit.snapshot(record)
        if is_new:
            record.save()
            audit.record(actor, "created", record, after=after)
        elif changed := [
            name for name in stored if record.serializable_value(name) != stored[name]
        ]:
            record.version += 1
            record.save()
            before, after = ({name: side[name] for name in changed} for side in (before, after))
            audit.record(actor, "changed", record, before=before, after=after)
    return record


@contextmanager
def as_refusal(path: str = "") -> Iterator[None]:
    """Turns Django's validation errors into the product's one kind of refusal."""
    try:
        yield
    except ValidationError as error:
        found = error.message_dict if hasattr(error, "error_dict") else {path: error.messages}
        raise DocumentError(
            Problem("" if name == NON_FIELD_ERRORS else name, message)
            for name, messages in found.items()
            for message in messages
        ) from None
    except IntegrityError:
        raise DocumentError.at(message=_("Someone has just saved one with that name.")) from None
