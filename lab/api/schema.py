"""The OpenAPI description of an operation, with the refusals that it can give."""

from typing import Any

from drf_spectacular import openapi
from rest_framework.permissions import SAFE_METHODS

from guardband.json_text import TOO_LARGE
from lab.api.errors import RefusalSerializer

REFUSALS = {
    "400": "The request or its document is refused.",
    "401": "There is no valid token.",
    "403": "The role may not do this.",
    "404": "There is no such record or page.",
}
OF_A_WRITE = {
    "409": "The step does not fit the record's status.",
    "412": "The record changed after you read it.",
    "413": TOO_LARGE,
    "415": "The body is not of a media type that this route takes.",
}
OF_A_PASSWORD = {"429": "There were too many wrong passwords."}


class AutoSchema(openapi.AutoSchema):
    def get_operation(self, *args: Any, **options: Any) -> dict[str, Any] | None:
        operation = super().get_operation(*args, **options)
        if operation:
            shape = self.resolve_serializer(RefusalSerializer(), "response").ref
            for status, words in self._refusals().items():
                refusal = {"description": words, "content": {"application/json": {"schema": shape}}}
                operation["responses"].setdefault(status, refusal)
        return operation

    def _refusals(self) -> dict[str, str]:
        if self.method in SAFE_METHODS:
            return REFUSALS
        is_signed = "password" in getattr(self.get_request_serializer(), "_declared_fields", ())
        return REFUSALS | OF_A_WRITE | (OF_A_PASSWORD if is_signed else {})
