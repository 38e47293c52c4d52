"""From a document model, with its `Shown` hints, to the nodes of its editor."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from pydantic import BaseModel, TypeAdapter
from pydantic.fields import FieldInfo

from guardband.hints import NOT_TYPED, Shown
from guardband.numbers import read_number
from lab.model_editor.grids import Grid
from lab.model_editor.groups import Cards, Group
from lab.model_editor.nodes import (
    Choice,
    Flag,
    Lines,
    Names,
    Node,
    Number,
    NumberChoice,
    Series,
    Text,
    YesOrNo,
)
from lab.transcription import read_percent, read_probability, read_share, read_whole

# Every document has these, and every editor places them itself.
COMMON = ("kind", "format", "title", "description")

Chosen = frozenset[tuple[str, str]]


@cache
def nodes_of(
    model: type[BaseModel], chosen: Chosen = frozenset(), skipped: tuple[str, ...] = COMMON
) -> tuple[Node, ...]:
    """`chosen` holds the document's choices, some of which put figures in per cent."""
    fields = model.model_fields.items()
    return tuple(
        _node(key, field, chosen)
        for key, field in fields
        if key not in skipped and NOT_TYPED not in field.metadata
    )


def _node(key: str, field: FieldInfo, chosen: Chosen) -> Node:
    shown = next((each for each in field.metadata if isinstance(each, Shown)), None)
    if shown is None:
        raise TypeError(f"The key {key} needs a Shown hint.")
    if shown.percent_when in chosen:
        shown = replace(shown, percent=True, unit="")
    required, kind = field.is_required(), _bare(field.annotation)
    default = None if required else field.get_default(call_default_factory=True)
    common = (key, shown, required, default)
    if shown.choices and (kind is float or any(isinstance(it, int) for it in get_args(kind))):
        return NumberChoice(*common)
    if get_origin(kind) is Literal:
        return Choice(*common)
    if get_origin(kind) is list:
        return _list_node(common, _bare(get_args(kind)[0]), chosen)
    if _is_part(kind):
        return Group(*common, nodes_of(kind, chosen, ()))
    if kind in (int, float):
        return Number(*common, read_whole if kind is int else _reader(shown, field))
    return {bool: Flag, str: Text}[kind](*common)


def _list_node(common: tuple[str, Shown, bool, Any], item: Any, chosen: Chosen) -> Node:
    if item is str:
        return Names(*common)
    if not _is_part(item):
        return (Lines if get_origin(item) is list else Series)(*common)
    children = nodes_of(item, chosen, ())
    cells = tuple(filter(None, map(_cell, children)))
    return Grid(*common, cells) if len(cells) == len(children) else Cards(*common, children)


def _cell(node: Node) -> Text | None:
    if isinstance(node, Flag) and not node.default:
        node = YesOrNo(node.key, node.shown, node.required, node.default)
    return node if isinstance(node, Text) and not node.shown.when else None


def _reader(shown: Shown, field: FieldInfo) -> Callable[[str], float]:
    """A bound of 1 is checked here, where it can be put as 100 %."""
    if not shown.percent:
        return read_number
    schema = TypeAdapter(field.rebuild_annotation()).json_schema()
    bounds = schema.get("anyOf", [schema])[0]
    if bounds.get("exclusiveMaximum") == 1:
        return read_probability
    return read_share if bounds.get("maximum") == 1 else read_percent


def _bare(kind: Any) -> Any:
    """The type without its constraints, and without None."""
    if get_origin(kind) is Annotated:
        return _bare(get_args(kind)[0])
    if get_origin(kind) in (Union, UnionType):
        [only] = [each for each in get_args(kind) if each is not NoneType]
        return _bare(only)
    return kind


def _is_part(kind: Any) -> bool:
    return isinstance(kind, type) and issubclass(kind, BaseModel)
