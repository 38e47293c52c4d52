from typing import Any

from rest_framework import serializers
from rest_framework.request import Request

from lab.api.authentication import person_of
from lab.api.records import Strict
from lab.services import approval


class ApprovalSerializer(Strict):
    password = serializers.CharField(trim_whitespace=False)
    content_hash = serializers.CharField(help_text="From the record as you read it; else 412.")


class ReturnSerializer(Strict):
    comment = serializers.CharField(max_length=10_000)


def signature_of(request: Request, given: dict[str, Any]) -> approval.Signature:
    # Wrong passwords are counted on Django's own request, where the lock-out is looked for.
    return approval.sign(
        request._request, person_of(request), given["password"], given["content_hash"]
    )
