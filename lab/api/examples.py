"""Examples for the API's schema, among them a document of each kind with its result."""

import json
from collections.abc import Callable
from functools import cache
from typing import Any, TypeVar

from drf_spectacular.utils import OpenApiExample, extend_schema_serializer

from guardband.documents import Json
from guardband.evaluation import evaluate
from guardband.kinds import ENGINES
from lab.study_kinds import KINDS

S = TypeVar("S", bound=Callable[..., Any])

DENSITY = {
    "kind": "budget",
    "title": "Density",
    "model": ["rho = m / V"],
    "measurands": [{"symbol": "rho", "unit": "g/mL"}],
    "inputs": [
        {"symbol": "m", "readings": [39.461, 39.468, 39.465], "unit": "g"},
        {
            "symbol": "V",
            "value": 50,
            "unit": "mL",
            "components": [{"name": "calibration", "half_width": 0.06}],
        },
    ],
}
LEAD = {
    "kind": "conformity",
    "unit": "µg/L",
    "value": 9.4,
    "expanded_uncertainty": 1.1,
    "coverage_factor": 2,
    "specification": {"upper": 10},
    "rule": {"type": "conditional", "guard_band": {"expanded_multiple": 1}},
}


def example(body: Json) -> Callable[[S], S]:
    """Gives a serializer an example of a request's body."""
    return extend_schema_serializer(examples=[OpenApiExample("Example", body, request_only=True)])


def add_to(result: Json, **context: object) -> Json:
    """A hook of drf-spectacular's, so that nothing is evaluated until the schema is asked for."""
    operation = result["paths"]["/api/v1/evaluate/"]["post"]
    for side, body in enumerate((operation["requestBody"], operation["responses"]["200"])):
        examples = {kind: {"summary": kind, "value": it[side]} for kind, it in _worked().items()}
        body["content"]["application/json"]["examples"] = examples
    operation["requestBody"]["required"] = True
    return result


@cache
def _worked() -> dict[str, tuple[Json, Json]]:
    documents = {kind: _document_of(kind) for kind in ENGINES}
    return {kind: (it, evaluate(it)) for kind, it in documents.items() if it}


def _document_of(kind: str) -> Json | None:
    """Ours, or else the shortest of the worked examples that the pages offer."""
    own = [it for it in (DENSITY, LEAD) if it["kind"] == kind]
    offered = [it.document for it in KINDS[kind].examples] if kind in KINDS else []
    return min(own or offered, key=lambda it: len(json.dumps(it)), default=None)
