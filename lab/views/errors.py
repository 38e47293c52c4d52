"""Errors that are not a form's: a page for people, the usual `errors` object for programs."""

import sys

from django.conf import settings
from django.core.exceptions import TooManyFieldsSent
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.template.loader import render_to_string
from django.utils.translation import gettext as _

from guardband.errors import DocumentError
from lab.jobs import OUTAGE


def error_response(request: HttpRequest, status: int, title: str, message: str) -> HttpResponse:
    if request.path.startswith("/api/") or request.content_type == "application/json":
        return JsonResponse({"errors": DocumentError.at(message=message).errors}, status=status)
    context = {"title": title, "message": message}
    if status >= 500:
        # Without the request, since its user and laboratory need the database.
        return HttpResponse(render_to_string("error.html", context), status=status)
    return render(request, "error.html", context, status=status)


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    message = _("The request could not be read.")
    if isinstance(exception, TooManyFieldsSent):
        most = f"{settings.DATA_UPLOAD_MAX_NUMBER_FIELDS:,}"
        message = _("This has more fields than the limit of %s.") % most
    return error_response(request, 400, _("Not understood"), message)


def forbidden(request: HttpRequest, exception: Exception) -> HttpResponse:
    return error_response(request, 403, _("Not allowed"), str(exception))


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    return error_response(request, 404, _("Not found"), _("There is nothing at this address."))


def server_error(request: HttpRequest) -> HttpResponse:
    if isinstance(sys.exception(), OUTAGE):
        message = _(
            "The database is not answering. What was saved before is safe. Try again in a minute, "
            "and tell your administrator if this goes on."
        )
        return error_response(request, 503, _("Not available just now"), message)
    message = _("The fault is ours, and is in the server's log. What was saved before is safe.")
    return error_response(request, 500, _("Something went wrong"), message)


def expired_form(request: HttpRequest, reason: str = "") -> HttpResponse:
    message = _("Go back, copy what you typed, and load the page again.")
    return error_response(request, 403, _("This form has expired"), message)


def locked_out(request: HttpRequest, *details: object) -> HttpResponse:
    message = _("There were too many wrong passwords. Try again in 15 minutes.")
    return error_response(request, 429, _("Locked for now"), message)
