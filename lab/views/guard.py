"""The check at the door of every page. Services check again before they change anything."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.views.decorators.http import require_http_methods

from lab.access import Ability
from lab.models import Person


class Request(HttpRequest):
    """A request that has passed the login middleware."""

    user: Person


View = Callable[..., HttpResponse]


def page(ability: Ability, *methods: str) -> Callable[[View], View]:
    """Admits those with the ability, by GET unless other methods are named."""

    def guard(view: View) -> View:
        @wraps(view)
        def guarded(request: Request, **arguments: Any) -> HttpResponse:
            request.user.require(ability)
            return view(request, **arguments)

        allowed = list(methods or ["GET"])
        return require_http_methods(allowed + ["HEAD"] * ("GET" in allowed))(guarded)

    return guard
