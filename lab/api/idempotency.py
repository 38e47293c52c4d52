"""`Idempotency-Key`: a POST that is sent again gets its first answer, and does nothing."""

import json
import re
from contextlib import suppress
from typing import Any

from django.http import HttpResponse
from django.http.response import HttpResponseBase
from django.utils.crypto import salted_hmac
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from guardband.errors import DocumentError
from guardband.json_text import read_json
from lab.api.authentication import person_of
from lab.models import RequestKey
from lab.services.request_keys import Attempt, RepeatedError, under_way

HEADER = "Idempotency-Key"
REPLAYED = "Idempotent-Replayed"
KEY_PATTERN = r"[ -~]{1,255}"
KEPT_HEADERS = ("Content-Type", "Content-Disposition", "ETag", "Location")


class ApiView(APIView):
    """The base of every route that takes a POST."""

    _attempt: Attempt | None = None

    def dispatch(self, request: Any, *args: Any, **options: Any) -> HttpResponseBase:
        try:
            response = super().dispatch(request, *args, **options)
        finally:
            under_way.set(None)
        return self._settled(self._attempt, response) if self._attempt else response

    def initial(self, request: Request, *args: Any, **options: Any) -> None:
        super().initial(request, *args, **options)
        if request.method == "POST" and HEADER in request.headers:
            self._attempt = _attempt_of(request)
            if self._attempt.rival():
                raise RepeatedError
            under_way.set(self._attempt)

    def handle_exception(self, exc: Exception) -> Response:
        if isinstance(exc, RepeatedError):
            return _refusal(409, "This key is about to expire. Send the request again.")
        return super().handle_exception(exc)

    def answer_anew(self, used: RequestKey) -> Response:
        """For a change that was committed by a server that stopped before it could answer."""
        message = (
            f"This request was carried out, on {used.record_type} {used.record_id}, but its answer "
            "was lost. Read that record, and do not send the request under another key."
        )
        return _refusal(409, message)

    def _settled(self, attempt: Attempt, response: Any) -> HttpResponseBase:
        if 200 <= response.status_code < 300:
            with suppress(RepeatedError):
                content = (
                    response.render() if isinstance(response, Response) else response
                ).content
                headers = {name: response[name] for name in KEPT_HEADERS if name in response}
                attempt.keep(response.status_code, headers, content)
        # A refusal may be only because a twin got there first, as in approving twice.
        if rival := attempt.rival():
            return self.finalize_response(self.request, self._repeated(attempt, rival))
        return response  # type: ignore[no-any-return]

    def _repeated(self, attempt: Attempt, rival: RequestKey) -> Any:
        if rival.fingerprint != attempt.fingerprint:
            return _refusal(422, "You have used this key for another request. Use a new one.")
        first = attempt.answered(rival)
        if first.status is None:
            again: HttpResponse = self.answer_anew(first)
        else:
            again = HttpResponse(bytes(first.content), status=first.status, headers=first.headers)
        again[REPLAYED] = "true"
        return again


def _refusal(status: int, message: str) -> Response:
    return Response({"errors": DocumentError.at(HEADER, message=message).errors}, status)


def _attempt_of(request: Request) -> Attempt:
    key = request.headers[HEADER].strip()
    if not re.fullmatch(KEY_PATTERN, key):
        message = "This must be 1 to 255 ASCII characters, such as a UUID."
        raise DocumentError.at(HEADER, message=message)
    asked = [request.path, list(request.query_params.lists()), request.headers.get("If-Match")]
    fingerprint = _digest(json.dumps(asked).encode() + _comparable_body(request))
    return Attempt(person_of(request), _digest(key.encode()), fingerprint)


def _comparable_body(request: Request) -> bytes:
    """Without what a client may write differently each time, and without any password.

    Comparing passwords here would let them be guessed past the lock-out, or from a backup.
    """
    sent = request._request
    if boundary := (sent.content_params or {}).get("boundary"):
        return sent.body.replace(boundary.encode(), b"")
    with suppress(DocumentError):
        if sent.content_type == "application/json" and isinstance(it := read_json(sent.body), dict):
            it.pop("password", None)
            return json.dumps(it, sort_keys=True).encode()
    return sent.body


def _digest(data: bytes) -> str:
    return salted_hmac(HEADER, data, algorithm="sha256").hexdigest()
