"""One shape for every error: `{"errors": [{"path", "message"}]}`."""

from collections.abc import Iterator
from itertools import islice
from typing import Any

from rest_framework import serializers
from rest_framework.response import Response
from rest_framework.views import exception_handler

from guardband.errors import DocumentError, Problem
from guardband.schema_errors import MOST_PROBLEMS
from lab.refusals import StaleError, WrongStateError

STATUSES = {StaleError: 412, WrongStateError: 409}


class ProblemSerializer(serializers.Serializer[Any]):
    path = serializers.CharField()
    message = serializers.CharField()


class RefusalSerializer(serializers.Serializer[Any]):
    errors = ProblemSerializer(many=True)  # type: ignore[assignment]


def handle(error: Exception, context: dict[str, Any]) -> Response | None:
    if isinstance(error, DocumentError):
        return Response({"errors": error.errors}, STATUSES.get(type(error), 400))
    response = exception_handler(error, context)
    if response is not None:
        problems = islice(_problems(response.data), MOST_PROBLEMS)
        response.data = {"errors": DocumentError(problems).errors}
    return response


def _problems(detail: object, *path: str | int) -> Iterator[Problem]:
    if isinstance(detail, dict):
        for key, item in detail.items():
            yield from _problems(item, *path, "" if key in ("detail", "non_field_errors") else key)
    elif isinstance(detail, list):
        for index, item in enumerate(detail):
            yield from _problems(item, *path, "" if isinstance(item, str) else index)
    else:
        yield Problem.at(*path, message=str(detail))
