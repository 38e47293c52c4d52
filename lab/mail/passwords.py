"""Links with which a person chooses a password, and the letters that carry them."""

from django.contrib.auth.tokens import default_token_generator
from django.urls import reverse
from django.utils.http import urlsafe_base64_encode
from django.utils.translation import gettext as _

from guardband.documents import Json
from lab.mail.sending import Letter, writes
from lab.models import Laboratory, Person

INVITATION, RESET = "invitation", "password_reset"


def choosing_path(person: Person) -> str:
    """It dies when the person's password or e-mail address changes, or when they log in."""
    who = urlsafe_base64_encode(str(person.pk).encode())
    return reverse("password-choose", args=[who, default_token_generator.make_token(person)])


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
