"""`changed_since`: a list's changes, oldest first, for a program that must not miss one.

Pages go by the last row's time and id. With page numbers, a record that changed during the walk
would move to the end and pull an unread one on to a page already read.
"""

from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any

from django.db import transaction
from django.db.models import BigIntegerField, QuerySet
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.utils.urls import replace_query_param

from guardband.errors import DocumentError
from lab import turns
from lab.api.moments import Moment
from lab.paging import rows_with_ids

SINCE, AFTER = "changed_since", "after"
PARAMETERS = [
    {
        "name": SINCE,
        "in": "query",
        "description": "Only records changed at or after this time, which must have its zone. "
        "They come oldest change first. Follow `next`, and keep `changed_until` for the next poll.",
        "schema": {"type": "string", "format": "date-time"},
    },
    {
        "name": AFTER,
        "in": "query",
        "description": "Set by `next`, in a list with `changed_since`.",
        "schema": {"type": "integer", "minimum": 0},
    },
]


class _Position(serializers.Serializer[Any]):
    changed_since = Moment()
    after = serializers.IntegerField(default=0, min_value=0, max_value=BigIntegerField.MAX_BIGINT)

    def validate_changed_since(self, moment: datetime) -> datetime:
        if moment.tzinfo is None:
            message = "This time has no zone. End it with Z, or with an offset such as +01:00."
            raise serializers.ValidationError(message)
        try:
            return moment.astimezone(UTC)
        except OverflowError:
            raise serializers.ValidationError("This time is outside the calendar.") from None


@dataclass(frozen=True)
class Changes:
    rows: list[Any]
    # Of these rows and all that follow them.
    count: int
    next: str | None
    # Every change before this is on this page or an earlier one.
    until: str


def is_poll(request: Request) -> bool:
    return SINCE in request.query_params or AFTER in request.query_params


def changes(rows: QuerySet[Any], request: Request, view: Any, size: int) -> Changes:
    since, after = _position(request)
    view.before_poll()
    # Having had its own turn, a poll knows that every earlier change is committed.
    with transaction.atomic():
        until = turns.now()
    changed = (
        rows.annotate(changed=view.changed_at)
        .filter(changed__gte=since, changed__lt=until)
        .order_by("changed", "pk")
    )
    if after:
        changed = changed.exclude(changed=since, pk__lte=after)
    found = list(changed.values_list("changed", "pk")[: size + 1])
    page = rows_with_ids(rows, [pk for _time, pk in found[:size]])
    if len(found) <= size:
        return Changes(page, len(page), None, _text(until))
    last_time, last_id = found[size - 1]
    address = replace_query_param(request.build_absolute_uri(), SINCE, _text(last_time))
    address = replace_query_param(address, AFTER, last_id)
    return Changes(page, changed.count(), address, _text(last_time))


def _position(request: Request) -> tuple[datetime, int]:
    asked = request.query_params.dict()
    if asked.get("page", "1") != "1":
        message = "A list of changes has no page numbers. Follow its `next`."
        raise DocumentError.at("page", message=message)
    given = _Position(data=asked)
    given.is_valid(raise_exception=True)
    return given.validated_data[SINCE], given.validated_data[AFTER]


def _text(moment: datetime) -> str:
    return moment.astimezone(UTC).isoformat(timespec="microseconds").replace("+00:00", "Z")
