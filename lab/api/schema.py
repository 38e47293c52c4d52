"""The OpenAPI description of an operation, with the headers and refusals that all share."""

from typing import Any

from drf_spectacular import openapi
from drf_spectacular.utils import OpenApiParameter
from rest_framework.permissions import SAFE_METHODS

from guardband.json_text import TOO_LARGE
from lab.api import idempotency
from lab.api.errors import RefusalSerializer
from lab.services.request_keys import KEPT_FOR

REFUSALS = {
    "400": "The request or its document is refused.",
    "401": "There is no valid token.",
    "403": "The role may not do this.",
    "404": "There is no such record or page.",
    "500": "The fault is ours, and is in the server's log.",
    "503": "The database is not answering. Try again later.",
}
OF_A_WRITE = {
    "409": "The step does not fit the record's status.",
    "412": "The record changed after you read it.",
    "413": TOO_LARGE,
    "415": "The body is not of a media type that this route takes.",
}
OF_A_POST = {"422": f"The {idempotency.HEADER} was used for another request."}
OF_A_PASSWORD = {"429": "There were too many wrong passwords."}

KEY = OpenApiParameter(
    idempotency.HEADER,
    str,
    OpenApiParameter.HEADER,
    pattern=f"^{idempotency.KEY_PATTERN}$",
    description=f"Your own name for this request. Sent again within {KEPT_FOR.days} days, it "
    f"does nothing, and gets its first answer with the header `{idempotency.REPLAYED}`.",
)


class AutoSchema(openapi.AutoSchema):
    def get_operation(self, *args: Any, **options: Any) -> dict[str, Any] | None:
        operation = super().get_operation(*args, **options)
        if operation:
            shape = self.resolve_serializer(RefusalSerializer(), "response").ref
            for status, words in self._refusals().items():
                refusal = {"description": words, "content": {"application/json": {"schema": shape}}}
                operation["responses"].setdefault(status, refusal)
            operation["responses"] = dict(sorted(operation["responses"].items()))
        return operation

    def get_override_parameters(self) -> list[Any]:
        return [KEY] if self.method == "POST" else []

    def _refusals(self) -> dict[str, str]:
        if self.method in SAFE_METHODS:
            return REFUSALS
        is_signed = "password" in getattr(self.get_request_serializer(), "_declared_fields", ())
        refusals = REFUSALS | OF_A_WRITE | (OF_A_PASSWORD if is_signed else {})
        return refusals | (OF_A_POST if self.method == "POST" else {})
