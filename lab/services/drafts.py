"""What studies and reports share while they are being typed."""

from collections.abc import Callable
from datetime import timedelta
from typing import TypeVar

from django.db import transaction
from django.utils import timezone

from lab.models import Draft, Person
from lab.services import audit, records
from lab.sheets import Outcome

D = TypeVar("D", bound=Draft)

SITTING = timedelta(minutes=30)


def take_typing(
    draft: D, apply: Callable[[D], tuple[Outcome, bool]], store: Callable[[D], None]
) -> tuple[D, Outcome]:
    """`apply` puts what was typed into a draft in memory, and says whether that changed it.

    That is slow for a long draft, so it is done before the transaction, in which all other writers
    wait. It is done again inside only if someone saved this same draft in between.
    """
    stored = type(draft)._default_manager.filter(pk=draft.pk)
    draft = stored.get()
    outcome, is_changed = apply(draft)
    if is_changed:
        with transaction.atomic():
            if not stored.select_for_update(no_key=True).filter(version=draft.version).exists():
                draft = records.locked(draft)
                outcome, is_changed = apply(draft)
            if is_changed:
                store(draft)
    return draft, outcome


def save_typed(actor: Person, draft: Draft) -> None:
    """Saves a locked draft after typing. The trail notes each sitting, not each keystroke."""
    lately = audit.history(draft).filter(at__gt=timezone.now() - SITTING)
    if not lately.filter(person=actor, action="edited").exists():
        audit.record(actor, "edited", draft)
    save(actor, draft)


def save(actor: Person, draft: Draft) -> None:
    if not draft._state.adding:
        draft.version += 1
    draft.edited_by = actor
    draft.save()
    draft.contributors.add(actor)
