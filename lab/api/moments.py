import re
from contextlib import suppress
from datetime import datetime
from typing import Any

from django.utils.dateparse import parse_datetime
from rest_framework import serializers


class Moment(serializers.DateTimeField):
    """Left as it was sent, so that a time without a zone is refused and not given one."""

    def to_internal_value(self, value: Any) -> datetime:
        # In an address, the plus sign of an offset arrives as a space.
        text = re.sub(r"(:\d\d(?:\.\d+)?) (\d\d:?\d\d)$", r"\1+\2", str(value))
        with suppress(ValueError):
            if isinstance(value, str) and (moment := parse_datetime(text)):
                return moment
        raise serializers.ValidationError("Give the time like 2026-03-04T14:30:00+01:00.")
