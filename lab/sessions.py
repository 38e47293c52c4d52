"""How long a login lasts, and what it admits to."""

import time
from collections.abc import Callable
from typing import Any

from django.conf import settings
from django.contrib.auth import SESSION_KEY, logout
from django.contrib.auth.middleware import LoginRequiredMiddleware
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _

from lab.models import Laboratory, Person
from lab.services import two_step
from lab.views.errors import error_response

BEGAN, ACTIVE = "began", "active"
# Activity is written down no more often than this, since each write takes the database's turn.
NOTED_SECONDS = 30
OPEN_BEFORE_ENROLLING = ("two-step", "logout")


def begin(request: HttpRequest, **signal: object) -> None:
    request.session[BEGAN] = request.session[ACTIVE] = time.time()


def seconds_left(request: HttpRequest) -> float:
    ends = min(
        request.session.get(BEGAN, 0) + settings.SESSION_COOKIE_AGE,
        request.session.get(ACTIVE, 0) + settings.SESSION_IDLE_SECONDS,
    )
    return float(ends - time.time())


def laboratory_of(request: HttpRequest) -> Laboratory | None:
    """Read once for a request."""
    if not hasattr(request, "laboratory"):
        vars(request)["laboratory"] = Laboratory.objects.first()
    found: Laboratory | None = vars(request)["laboratory"]
    return found


class Gate(LoginRequiredMiddleware):
    """Ends a session whose time is up, and keeps one that owes two-step login to that page."""

    def process_view(
        self, request: HttpRequest, view_func: Callable[..., Any], view_args: Any, view_kwargs: Any
    ) -> HttpResponse | None:
        if SESSION_KEY in request.session and seconds_left(request) <= 0:
            logout(request)
        if not getattr(view_func, "login_required", True):
            return None
        refusal = self._refusal(request, view_func)
        if refusal and request.headers.get("HX-Request"):
            # htmx would follow a redirect, and put the login page in place of what was typed.
            return HttpResponse(status=401)
        if not refusal and not _is_from_script(request):
            _note_activity(request)
        return refusal

    def _refusal(self, request: HttpRequest, view: Callable[..., Any]) -> HttpResponse | None:
        person = request.user
        if not isinstance(person, Person):
            return self.handle_no_permission(request, view)
        if request.headers.get("X-Person", str(person.pk)) != str(person.pk):
            # What one person left unsaved must not be saved in the name of the next to log in.
            message = _("Someone else has logged in since this page was opened.")
            return error_response(request, 403, _("Not allowed"), message)
        is_open = (
            request.resolver_match and request.resolver_match.url_name in OPEN_BEFORE_ENROLLING
        )
        if not is_open and two_step.is_owed(person, laboratory_of(request)):
            return redirect("two-step")
        return None


def _is_from_script(request: HttpRequest) -> bool:
    """Such requests go on with nobody there. Typing is reported by static/js/session.js."""
    return "HX-Request" in request.headers or request.content_type == "application/json"


def _note_activity(request: HttpRequest) -> None:
    if time.time() - request.session[ACTIVE] > NOTED_SECONDS:
        request.session[ACTIVE] = time.time()
