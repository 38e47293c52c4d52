"""The Pydantic models, above all each kind's document and result, as parts of the API's schema."""

import json
import re
from functools import cache
from itertools import pairwise
from typing import Any

from drf_spectacular.utils import extend_schema_field
from pydantic import BaseModel
from pydantic.json_schema import (
    CoreModeRef,
    CoreRef,
    DefsRef,
    GenerateJsonSchema,
    JsonSchemaMode,
    models_json_schema,
)

from guardband.documents import Json
from guardband.kinds import ENGINES, engine_of

COMPONENTS = "#/components/schemas/"
# Parts of a module's name that tell nothing about a model.
UNTELLING = ("guardband", "engine", "document", "documents", "result", "base")
BOUNDS = {"le": "maximum", "lt": "exclusiveMaximum", "ge": "minimum", "gt": "exclusiveMinimum"}

_asked_for: set[tuple[type[BaseModel], JsonSchemaMode]] = set()


def ref(name: str) -> Json:
    return {"$ref": COMPONENTS + name}


DOCUMENT, RESULT = ref("Document"), ref("Result")
DRAFT = {"anyOf": [DOCUMENT, ref("UnfinishedDocument")]}


def of_kind(kind: str, part: str) -> Json:
    """`part` is `Document` or `Result`."""
    return ref(_camel(kind) + part)


def of_model(model: type[BaseModel], mode: JsonSchemaMode = "validation") -> Json:
    _asked_for.add((model, mode))
    return ref(_name_of(_path(model)))


def shaped(field: Any, shape: Json) -> Any:
    """A serializer's field that the schema describes so. A service checks what it holds."""
    kind = extend_schema_field(shape)(type(type(field).__name__, (type(field),), {}))
    return kind(*field._args, **field._kwargs)


def add_to(result: Json, **context: object) -> Json:
    """A hook of drf-spectacular's, named in the settings."""
    result["components"]["schemas"] |= json.loads(_components(frozenset(_asked_for)))
    return result


@cache
def _components(others: frozenset[tuple[type[BaseModel], JsonSchemaMode]]) -> str:
    models = sorted(others, key=lambda it: _path(it[0]))
    for engine in map(engine_of, ENGINES):
        models += [(engine.DOCUMENT, "validation"), (engine.RESULT, "serialization")]
    template = COMPONENTS + "{model}"
    found = models_json_schema(models, ref_template=template, schema_generator=_Generator)[1]
    shapes = found["$defs"]
    for kind in ENGINES:
        document = shapes[f"{_camel(kind)}Document"]
        document["required"] = sorted({"kind", *document.get("required", ())})
        document["properties"]["kind"].pop("default", None)
    for name, shape in shapes.items():
        shape["title"] = name
    # Pydantic leaves a bound that follows a validator under its own name for it.
    text = json.dumps(shapes | _unions())
    return re.sub(r'"([lg][et])"(?=: -?[0-9])', lambda it: f'"{BOUNDS[it[1]]}"', text)


def _unions() -> Json:
    documents = {kind: of_kind(kind, "Document")["$ref"] for kind in ENGINES}
    named = {"kind": {"type": "string", "enum": list(ENGINES)}, "title": {"type": "string"}}
    start = {"type": "object", "properties": named, "required": ["kind"]}
    return {
        "Document": {
            "oneOf": [{"$ref": it} for it in documents.values()],
            "discriminator": {"propertyName": "kind", "mapping": documents},
        },
        "Result": {
            "description": "Which one follows from the document's `kind`.",
            "oneOf": [of_kind(kind, "Result") for kind in ENGINES],
        },
        "UnfinishedDocument": start | {"description": "As far as it has been typed or read."},
    }


class _Generator(GenerateJsonSchema):
    def get_defs_ref(self, core_mode_ref: CoreModeRef) -> DefsRef:
        """Several kinds have a `Point`, and the records have a `Calibration` of their own."""
        path, _, identity = core_mode_ref[0].partition(":")
        name = _names_of_kinds().get(path) or _name_of(path)
        return super().get_defs_ref((CoreRef(f"{name}:{identity}"), core_mode_ref[1]))

    def field_title_should_be_set(self, schema: object) -> bool:
        return False


@cache
def _names_of_kinds() -> dict[str, str]:
    return {
        _path(getattr(engine_of(kind), part.upper())): _camel(kind) + part
        for kind in ENGINES
        for part in ("Document", "Result")
    }


def _name_of(path: str) -> str:
    *modules, name = path.split(".")
    places = [_camel(it) for it in modules if it not in UNTELLING]
    return "".join(it for it, inner in pairwise([*places, name]) if it not in inner) + name


def _path(model: type[BaseModel]) -> str:
    return f"{model.__module__}.{model.__qualname__}"


def _camel(name: str) -> str:
    return name.title().replace("_", "")
