"""Accounts, passwords and API tokens."""

from collections.abc import Mapping
from typing import Any

from django.contrib.auth.password_validation import validate_password
from django.contrib.auth.tokens import default_token_generator
from django.db import transaction
from django.db.models import Q
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.http import urlsafe_base64_encode
from django.utils.translation import gettext as _
from knox.models import AuthToken

from guardband.errors import DocumentError
from lab.access import Ability, Role
from lab.models import Laboratory, Person
from lab.services import audit, records


@transaction.atomic
def save(
    actor: Person, person: Person, changes: Mapping[str, Any], version: int | None = None
) -> Person:
    """A new person may be given a `password`; after that, only they choose it."""
    actor.require(Ability.ADMINISTER)
    # Administrators take turns, or two could each remove the other.
    records.locked(Laboratory.get())
    fields = dict(changes)
    password = fields.pop("password", "")
    if person._state.adding:
        give_password(person, password)
    elif password:
        raise DocumentError.at("password", message=_("Send this person a password link instead."))
    person = records.save(actor, person, fields, version)
    if not Person.objects.filter(Q(role=Role.ADMIN) | Q(administers=True), is_active=True).exists():
        raise DocumentError.at(message=_("Someone must remain who can manage people."))
    return person


def give_password(person: Person, password: str) -> None:
    if password:
        with records.as_refusal("password"):
            validate_password(password, person)
    person.set_password(password or None)


@transaction.atomic
def change_password(person: Person, password: str) -> None:
    give_password(person, password)
    person.save(update_fields=["password"])
    audit.record(person, "set a password for", person)


@transaction.atomic
def password_path(actor: Person, person: Person) -> str:
    """Where this person can choose a password, once."""
    actor.require(Ability.ADMINISTER)
    audit.record(actor, "made a password link for", person)
    who = urlsafe_base64_encode(str(person.pk).encode())
    return reverse("password-choose", args=[who, default_token_generator.make_token(person)])


@transaction.atomic
def create_token(person: Person) -> str:
    stored, token = AuthToken.objects.create(person)
    audit.record(person, "made an API token for", person, after={"token": stored.token_key[:8]})
    return str(token)


@transaction.atomic
def revoke_token(person: Person, key: str) -> None:
    get_object_or_404(AuthToken, user=person, token_key=key).delete()
    audit.record(person, "revoked an API token of", person, before={"token": key[:8]})
