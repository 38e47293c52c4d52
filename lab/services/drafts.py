"""What studies and reports share while they are being typed."""

from datetime import timedelta

from django.utils import timezone

from lab.models import Draft, Person
from lab.services import audit

SITTING = timedelta(minutes=30)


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
