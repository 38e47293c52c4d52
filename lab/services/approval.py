"""What every approval demands, whatever is being approved."""

from collections.abc import Iterable
from dataclasses import dataclass

from django.core.exceptions import PermissionDenied
from django.http import HttpRequest
from django.utils.translation import gettext as _

from guardband.errors import DocumentError
from lab.access import Ability, Role
from lab.models import Laboratory, Person
from lab.refusals import StaleError
from lab.services import people


@dataclass(frozen=True)
class Signature:
    """A QA manager who has just proved who they are, and the hash of what they saw."""

    person: Person
    content_hash: str

    def check(self, content_hash: str, contributors: Iterable[Person]) -> bool:
        """Refuses what this signature may not approve; returns whether it is self-approval."""
        self.person.require(Ability.APPROVE)
        is_own = self.person in contributors
        if is_own and not Laboratory.get().self_approval:
            raise PermissionDenied(_("You worked on this, so another QA manager must approve it."))
        if self.content_hash != content_hash:
            message = _("This changed after you opened it. Read it again before you approve.")
            raise StaleError.at("content_hash", message=message)
        return is_own


def sign(request: HttpRequest, person: Person, password: str, content_hash: str) -> Signature:
    """Call it outside any transaction, so that a wrong password stays counted."""
    person.require(Ability.APPROVE)
    people.confirm_password(request, person, password)
    return Signature(person, content_hash)


def may_approve(person: Person, contributors: Iterable[Person]) -> bool:
    return person.can(Ability.APPROVE) and (
        person not in contributors or Laboratory.get().self_approval
    )


def has_approver(contributors: Iterable[Person]) -> bool:
    managers = Person.objects.filter(role=Role.QA_MANAGER, is_active=True)
    return any(may_approve(manager, contributors) for manager in managers)


def require_comment(comment: str) -> str:
    if not comment.strip():
        raise DocumentError.at("comment", message=_("Say what should be changed."))
    return comment.strip()
