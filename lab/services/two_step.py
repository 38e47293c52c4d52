"""Two-step login: who must have it, setting it up, taking a code, and the ways back in."""

import math
from datetime import timedelta

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from guardband.errors import DocumentError
from lab import login_codes
from lab.access import Ability, Role
from lab.login_codes import Secret
from lab.models import Authenticator, Laboratory, Person
from lab.refusals import WrongStateError
from lab.services import audit, people

# Wrong codes are counted for the account, wherever they come from. From this many in a row there
# is a wait, which starts at a minute and doubles with each further one.
FREE_TRIES = 5
LONGEST_WAIT_MINUTES = 24 * 60


def authenticator_of(person: Person) -> Authenticator | None:
    return Authenticator.objects.filter(person=person).first()


def is_required(person: Person, laboratory: Laboratory | None) -> bool:
    rule = laboratory.two_step if laboratory else Laboratory.TwoStep.OPTIONAL
    if rule == Laboratory.TwoStep.STAFF:
        return person.role != Role.CLIENT
    return rule == Laboratory.TwoStep.EVERYONE


def is_owed(person: Person, laboratory: Laboratory | None) -> bool:
    return is_required(person, laboratory) and not authenticator_of(person)


@transaction.atomic
def enrol(person: Person, secret: Secret, code: str) -> list[str]:
    """Returns the recovery codes. The person's sessions end, since none of them gave a code."""
    if authenticator_of(person):
        raise WrongStateError.at(message=_("Two-step login is already on."))
    step = secret.step_of(code)
    if step is None:
        message = _("That is not the app's code. Check the phone's clock, and try the next one.")
        raise DocumentError.at("code", message=message)
    people.end_sessions(person)
    audit.record(person, "switched on two-step login for", person)
    made = Authenticator(person=person, encrypted_secret=secret.encrypt(), last_step=step)
    return _give_recovery_codes(made)


@transaction.atomic
def renew_recovery_codes(person: Person) -> list[str]:
    audit.record(person, "made new recovery codes for", person)
    return _give_recovery_codes(_required_authenticator(person))


def _give_recovery_codes(authenticator: Authenticator) -> list[str]:
    codes = login_codes.new_recovery_codes()
    authenticator.recovery_digests = [login_codes.digest(code) for code in codes]
    authenticator.save()
    return codes


def confirm_code(person: Person, code: str) -> None:
    """Spends a code. Call it outside any transaction, so that a wrong one stays counted."""
    with transaction.atomic():
        authenticator = _required_authenticator(person)
        _refuse_while_locked(authenticator)
        refusal = _spend(authenticator, code)
        _count(authenticator, is_wrong=bool(refusal))
        authenticator.save()
    if refusal:
        raise DocumentError.at("code", message=refusal)


def _required_authenticator(person: Person) -> Authenticator:
    found = Authenticator.objects.select_for_update().filter(person=person).first()
    if not found:
        raise WrongStateError.at(message=_("Two-step login is not on for this account."))
    return found


def _refuse_while_locked(authenticator: Authenticator) -> None:
    now = timezone.now()
    minutes = math.ceil(((authenticator.locked_until or now) - now) / timedelta(minutes=1))
    if minutes > 0:
        message = ngettext(
            "There were too many wrong codes. Try again in %d minute.",
            "There were too many wrong codes. Try again in %d minutes.",
            minutes,
        )
        raise DocumentError.at("code", message=message % minutes)


def _spend(authenticator: Authenticator, code: str) -> str:
    """Returns why the code is refused, or nothing."""
    if (digest := login_codes.digest(code)) in authenticator.recovery_digests:
        authenticator.recovery_digests.remove(digest)
        audit.record(authenticator.person, "used a recovery code of", authenticator.person)
        return ""
    secret = Secret.decrypt(authenticator.encrypted_secret)
    if secret is None:
        return _(
            "The server's secret key has changed, so your app's codes no longer work. "
            "Use a recovery code, or ask an administrator to reset your two-step login."
        )
    step = secret.step_of(code)
    if step is None:
        return _("That code is not right.")
    if step <= authenticator.last_step:
        return _("That code has been used. Wait for the app's next one.")
    authenticator.last_step = step
    return ""


def _count(authenticator: Authenticator, *, is_wrong: bool) -> None:
    authenticator.failures = authenticator.failures + 1 if is_wrong else 0
    if authenticator.failures >= FREE_TRIES:
        minutes = min(2 ** (authenticator.failures - FREE_TRIES), LONGEST_WAIT_MINUTES)
        authenticator.locked_until = timezone.now() + timedelta(minutes=minutes)


@transaction.atomic
def switch_off(person: Person) -> None:
    _required_authenticator(person).delete()
    audit.record(person, "switched off two-step login for", person)


@transaction.atomic
def reset(actor: Person | None, person: Person) -> None:
    """For a lost phone. With no actor, it is done on the server's command line."""
    if actor:
        actor.require(Ability.ADMINISTER)
    if actor == person:
        raise PermissionDenied(_("Switch off your own two-step login on your account's page."))
    _required_authenticator(person).delete()
    people.end_sessions(person)
    audit.record(actor, "reset two-step login for", person)
