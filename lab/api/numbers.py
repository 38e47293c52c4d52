from typing import Any

from rest_framework import serializers


class StrictFloat(serializers.FloatField):
    """Neither true nor a text, which could be read in two ways."""

    def to_internal_value(self, data: Any) -> float:
        if type(data) not in (int, float):
            self.fail("invalid")
        return super().to_internal_value(data)
