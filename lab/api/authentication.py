from typing import Any, cast

import knox.auth
from django.utils.translation import gettext as _
from drf_spectacular.extensions import OpenApiAuthenticationExtension
from rest_framework.exceptions import AuthenticationFailed, PermissionDenied
from rest_framework.permissions import SAFE_METHODS, BasePermission
from rest_framework.request import Request

from lab.access import Ability
from lab.models import Laboratory, Person
from lab.services import people, two_step


class TokenAuthentication(knox.auth.TokenAuthentication):  # type: ignore[misc]
    def authenticate_credentials(self, token: bytes) -> Any:
        # Knox decodes the token and queries for it unchecked.
        if not token.isalnum():
            raise AuthenticationFailed("Invalid token.")
        person, stored = super().authenticate_credentials(token)
        if two_step.is_owed(person, Laboratory.objects.first()):
            message = _("The laboratory requires two-step login. Log in and set it up first.")
            raise PermissionDenied(message)
        people.note_use(stored)
        return person, stored


class TokenScheme(OpenApiAuthenticationExtension):  # type: ignore[no-untyped-call]
    target_class = TokenAuthentication
    name = "token"

    def get_security_definition(self, auto_schema: object) -> dict[str, str]:
        return {
            "type": "apiKey",
            "in": "header",
            "name": "Authorization",
            "description": "The word Token, a space, and a token from your account's page.",
        }


class HasAbility(BasePermission):
    """A view names what it takes in `reads` and `writes`. Services check the finer rules."""

    def has_permission(self, request: Request, view: object) -> bool:
        if not request.user.is_authenticated:
            return False
        if request.method in SAFE_METHODS:
            person_of(request).require(getattr(view, "reads", Ability.READ))
        else:
            person_of(request).require(getattr(view, "writes", Ability.ENTER))
        return True


def person_of(request: Request) -> Person:
    return cast(Person, request.user)
