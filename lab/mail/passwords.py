"""Links with which a person chooses a password, and the letters that carry them."""

from typing import Any

from django.contrib.auth.tokens import PasswordResetTokenGenerator
from django.urls import reverse
from django.utils.http import urlsafe_base64_encode
from django.utils.translation import gettext as _

from guardband.documents import Json
from lab.mail.sending import Letter, writes
from lab.models import Laboratory, Person

INVITATION, RESET = "invitation", "password_reset"


class Links(PasswordResetTokenGenerator):
    """A link dies at a login, and with a change of password, e-mail address or epoch."""

    def _make_hash_value(self, user: Any, timestamp: int) -> str:
        return f"{super()._make_hash_value(user, timestamp)} {user.epoch}"

    def check_token(self, user: Any, token: str | None) -> bool:
        return super().check_token(user, token) and bool(user.is_active)


links = Links()


def choosing_path(person: Person) -> str:
    who = urlsafe_base64_encode(str(person.pk).encode())
    return reverse("password-choose", args=[who, links.make_token(person)])


@writes(INVITATION)
def _invitation(person: Person, laboratory: Laboratory, details: Json) -> Letter | None:
    if person.has_usable_password():
        return None
    opening = _("%s has made you an account in Guardband, where it keeps its reports.")
    return Letter(
        _("Your account at %s") % laboratory.name,
        [opening % laboratory.name, *_how_to_choose(person, laboratory)],
    )


@writes(RESET)
def _reset(person: Person, laboratory: Laboratory, details: Json) -> Letter:
    return Letter(
        _("Choose a new password at %s") % laboratory.name,
        [
            _("Someone asked for a new password for your account."),
            *_how_to_choose(person, laboratory),
            _("If you did not ask for this, ignore it: your password stays as it is."),
        ],
    )


def _how_to_choose(person: Person, laboratory: Laboratory) -> list[str]:
    return [
        _("Your username is: %s") % person.username,
        _("Choose your password here. The link works once, within seven days."),
        laboratory.link(choosing_path(person)),
    ]
