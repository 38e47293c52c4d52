"""Accounts, passwords and API tokens."""

from collections.abc import Mapping
from contextlib import suppress
from datetime import timedelta
from typing import Any

from django.contrib.auth import authenticate
from django.contrib.auth.password_validation import validate_password
from django.db import IntegrityError, transaction
from django.db.models import F, Q, QuerySet
from django.http import HttpRequest
from django.shortcuts import get_object_or_404
from django.utils import timezone
from django.utils.translation import gettext as _
from knox.models import AuthToken

from guardband.errors import DocumentError
from lab.access import Ability, Role
from lab.mail import passwords, sending
from lab.models import Laboratory, Person, TokenLabel
from lab.refusals import WrongStateError
from lab.services import audit, records

# How many password resets one address can be sent within each time, at a stranger's asking.
MOST_RESETS = {timedelta(minutes=15): 1, timedelta(days=1): 3}
USE_NOTED_EVERY = timedelta(minutes=5)


@transaction.atomic
def save(
    actor: Person, person: Person, changes: Mapping[str, Any], version: int | None = None
) -> Person:
    """A new person may be given a `password`, or else is invited; after that, they choose it."""
    actor.require(Ability.ADMINISTER)
    # Administrators take turns, or two could each remove the other.
    records.locked(Laboratory.get())
    fields = dict(changes)
    password = fields.pop("password", "")
    if is_new := person._state.adding:
        give_password(person, password)
    elif password:
        raise DocumentError.at("password", message=_("Send this person a password link instead."))
    person = records.save(actor, person, fields, version)
    if not administrators().exists():
        raise DocumentError.at(message=_("Someone must remain who can manage people."))
    if not person.is_active:
        _shut_out(actor, person)
    if is_new and not password:
        _post_link(person)
    return person


def administrators() -> QuerySet[Person]:
    return Person.objects.filter(Q(role=Role.ADMIN) | Q(administers=True), is_active=True)


def _shut_out(actor: Person, person: Person) -> None:
    """For good: letting the person log in again brings back no session and no token."""
    end_sessions(person)
    for token in AuthToken.objects.filter(user=person):
        _revoke(actor, token)


def end_sessions(person: Person) -> None:
    Person.objects.filter(pk=person.pk).update(epoch=F("epoch") + 1)
    person.refresh_from_db(fields=["epoch"])


def confirm_password(request: HttpRequest, person: Person, password: str) -> None:
    """Throttled as a login is. Call it outside any transaction, so that a wrong one is counted."""
    if authenticate(request, username=person.username, password=password) != person:
        raise DocumentError.at("password", message=_("That is not your password."))


def give_password(person: Person, password: str) -> None:
    if password:
        with records.as_refusal("password"):
            validate_password(password, person)
    person.set_password(password or None)


def change_password(person: Person, password: str) -> None:
    # Hashing is slow on purpose, and other writers would wait for it in a transaction.
    give_password(person, password)
    with transaction.atomic():
        person.save(update_fields=["password"])
        audit.record(person, "set a password for", person)


@transaction.atomic
def password_path(actor: Person | None, person: Person) -> str:
    """Where this person can choose a password, once. With no actor, the command line asks."""
    if actor:
        actor.require(Ability.ADMINISTER)
    audit.record(actor, "made a password link for", person)
    return passwords.choosing_path(person)


@transaction.atomic
def mail_password_link(actor: Person, person: Person) -> None:
    actor.require(Ability.ADMINISTER)
    if not sending.can_reach(person):
        message = _("That needs e-mail to be on, and a person who has an address and may log in.")
        raise WrongStateError.at(message=message)
    audit.record(actor, "sent a password link to", person)
    _post_link(person)


@transaction.atomic
def ask_for_reset(typed: str) -> None:
    """For anyone who gives a username or an address. It never tells what came of it."""
    named = Person.objects.filter(Q(username=typed) | Q(email__iexact=typed))
    # All are judged before any is posted, since several accounts can share an address.
    for person in [each for each in named if not _has_had_enough(each.email)]:
        sending.post(person, passwords.RESET, _("Password link"))


def _has_had_enough(address: str) -> bool:
    resets = sending.messages().filter(subject=passwords.RESET, person__email__iexact=address)
    return any(
        resets.filter(created_at__gt=timezone.now() - time).count() >= most
        for time, most in MOST_RESETS.items()
    )


def _post_link(person: Person) -> None:
    if person.has_usable_password():
        sending.post(person, passwords.RESET, _("Password link"))
    else:
        sending.post(person, passwords.INVITATION, _("Invitation"))


@transaction.atomic
def create_token(person: Person, name: str = "") -> str:
    if name and TokenLabel.objects.filter(token__user=person, name=name).exists():
        message = _("You have a token of this name. Revoke it, or choose another name.")
        raise DocumentError.at("name", message=message)
    stored, token = AuthToken.objects.create(person)
    TokenLabel.objects.create(token=stored, name=name)
    audit.record(person, "made an API token for", person, after=_in_words(stored))
    return str(token)


def note_use(token: AuthToken) -> None:
    """Now and then only, so that reading seldom means writing."""
    now = timezone.now()
    if not TokenLabel.objects.filter(token=token, last_used__gt=now - USE_NOTED_EVERY).exists():
        # It may have been revoked just now.
        with suppress(IntegrityError):
            if not TokenLabel.objects.filter(token=token).update(last_used=now):
                TokenLabel.objects.create(token=token, last_used=now)


@transaction.atomic
def revoke_token(person: Person, key: str) -> None:
    _revoke(person, get_object_or_404(AuthToken, user=person, token_key=key))


def _revoke(actor: Person, token: AuthToken) -> None:
    audit.record(actor, "revoked an API token of", token.user, before=_in_words(token))
    token.delete()


def _in_words(token: AuthToken) -> dict[str, str]:
    name = token.label.name if hasattr(token, "label") else ""
    return {"token": token.token_key[:8]} | ({"name": name} if name else {})
