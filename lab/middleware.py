"""What holds for every request and every response."""

import gc
from collections.abc import Callable
from functools import wraps
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.urls import is_valid_path
from django.utils.cache import add_never_cache_headers
from django.utils.translation import gettext as _

from guardband import limits
from guardband.json_text import TOO_LARGE
from lab.views.errors import error_response

Respond = Callable[[HttpRequest], HttpResponse]

LARGE_BYTES = 1_000_000
POLICY_HEADER = "Content-Security-Policy"
POLICY = (
    "default-src 'self'; img-src 'self' data:; object-src 'none'; base-uri 'none'; "
    "form-action 'self'; frame-ancestors 'none'"
)


def screen_requests(respond: Respond) -> Respond:
    def screened(request: HttpRequest) -> HttpResponse:
        length = request.META.get("CONTENT_LENGTH") or ""
        size = int(length) if length.isdecimal() else 0
        if size > limits.REQUEST_BYTES:
            return error_response(request, 413, _("Too large"), TOO_LARGE)
        if size > LARGE_BYTES:
            # What was read from a body takes some twenty times its size, and stays behind in
            # reference cycles. Python would let several such bodies pile up before it looked.
            gc.collect()
        if "\x00" in request.path or "%00" in request.META.get("QUERY_STRING", ""):
            message = _("The address holds a character that is not text.")
            return error_response(request, 400, _("Not understood"), message)
        if _would_lose_its_body(request):
            message = _("Nothing was done: this address must end with a slash.")
            return error_response(request, 400, _("Not understood"), message)
        return respond(request)

    return screened


def _would_lose_its_body(request: HttpRequest) -> bool:
    """Redirected to the address with its slash, a program's POST would go on as a GET."""
    is_write = request.path.startswith("/api/") and request.method not in ("GET", "HEAD")
    return is_write and not request.path.endswith("/") and bool(is_valid_path(f"{request.path}/"))


def set_policy(respond: Respond) -> Respond:
    """Outermost, so that static files and other middleware's refusals have it too."""

    def with_policy(request: HttpRequest) -> HttpResponse:
        response = respond(request)
        response.setdefault(POLICY_HEADER, POLICY)
        return response

    return with_policy


def protect_responses(respond: Respond) -> Respond:
    def protected(request: HttpRequest) -> HttpResponse:
        response = respond(request)
        # Going back must not show an editor with figures that are no longer the draft's.
        add_never_cache_headers(response)
        return response

    return protected


def with_inline_styles(view: Callable[..., Any]) -> Callable[..., Any]:
    """For the API's browser, whose page brings its own styles."""

    @wraps(view)
    def relaxed(*args: Any, **options: Any) -> Any:
        response = view(*args, **options)
        response[POLICY_HEADER] = f"{POLICY}; style-src 'self' 'unsafe-inline'"
        return response

    return relaxed
