"""Sheets: an editor's fields as typed, and how two people's edits to one are merged.

A sheet is a tree of texts. Rows in its lists have a `key` that never changes, so the name of a
field, such as `inputs.k3f9.value`, means the same field whatever rows come and go around it.
"""

import json
import re
import secrets
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Annotated, Any, Protocol, TypeVar

from django.core.paginator import Page, Paginator
from django.utils.translation import gettext as _
from pydantic import BaseModel, ConfigDict, Field

from guardband.documents import Json, Part
from guardband.errors import DocumentError

T = TypeVar("T")
RowT = TypeVar("RowT", bound="Row | Json")

ROWS_A_PAGE = 20


def new_key() -> str:
    return f"k{secrets.token_hex(6)}"


class Row(BaseModel):
    model_config = ConfigDict(serialize_by_alias=True, validate_by_name=True)

    key: str = Field(default_factory=new_key)


class Sheet(BaseModel):
    """The base of a typed sheet. Keys with a leading underscore cannot be typed into."""

    model_config = ConfigDict(serialize_by_alias=True, validate_by_name=True)

    removed: Json | None = Field(default=None, alias="_removed")


class Edit(Part):
    """One field's new text, with the text that its typist started from."""

    field: Annotated[str, Field(max_length=200)]
    was: str
    now: str


class Action(Part):
    """A button in an editor: what to do, to which row, with which choice."""

    name: str
    target: str = ""
    argument: str = ""


class Change(Part):
    """What an editor sends. `view` holds choices that are not saved, like the page of a table."""

    edits: list[Edit] = []
    action: Action | None = None
    view: dict[str, str] = {}


@dataclass(frozen=True)
class Conflict:
    """An edit that was not saved. `theirs` is None if the field is gone."""

    field: str
    theirs: str | None


@dataclass
class Outcome:
    """A sheet after a change. Its edits are kept even when its action is refused."""

    sheet: Json
    conflicts: list[Conflict]
    refusal: str = ""


class Editor(Protocol):
    """What a kind of draft does to its sheet."""

    def act(self, sheet: Json, action: Action) -> Json:
        """The sheet after one of the editor's own buttons."""

    def settle(self, sheet: Json) -> Json:
        """The sheet with what follows from its edits, such as a row for a new symbol."""


@dataclass
class Findings:
    """What stands between a sheet and a result, by field. Blanks are to-dos, not mistakes."""

    errors: dict[str, str] = field(default_factory=dict)
    missing: dict[str, str] = field(default_factory=dict)

    def __bool__(self) -> bool:
        return bool(self.errors or self.missing)

    @property
    def count(self) -> int:
        return len(self.errors) + len(self.missing)

    def read(self, name: str, text: str, reader: Callable[[str], T], needed: str = "") -> T | None:
        """Reads a field, noting what is wrong with it. `needed` names a field that is required."""
        if not text.strip():
            if needed:
                self.missing[name] = needed
            return None
        try:
            return reader(text)
        except DocumentError as error:
            self.errors[name] = str(error)
            return None


def apply(sheet: Json, change: Change, editor: Editor) -> Outcome:
    """Saves each edit whose field nobody else has changed, then carries out the action."""
    conflicts = [conflict for edit in change.edits if (conflict := _edit(sheet, edit))]
    outcome = Outcome(editor.settle(sheet), conflicts)
    if change.action and not conflicts:
        perform = {"remove": _remove, "undo": _undo}.get(change.action.name, editor.act)
        try:
            outcome.sheet = editor.settle(perform(copy_of(outcome.sheet), change.action))
        except DocumentError as error:
            outcome.refusal = " ".join(problem.message for problem in error.problems)
    return outcome


def copy_of(sheet: Json) -> Json:
    """By way of its text, which for a long table is much quicker than `deepcopy`."""
    copy: Json = json.loads(json.dumps(sheet))
    return copy


def find(sheet: Json, name: str) -> Any:
    """The text, row or list with this name, or None."""
    node: Any = sheet
    for step in filter(None, name.split(".")):
        if isinstance(node, list):
            node = next((row for row in node if row["key"] == step), None)
        else:
            node = node.get(step) if isinstance(node, dict) and not step.startswith("_") else None
    return node


def page_of(rows: Sequence[RowT], view: Mapping[str, str], name: str) -> Page[RowT]:
    """The page of a long table that the view names, or that holds the field it looks for."""
    sought = set(view.get("find", "").split("."))
    keys = (row.key if isinstance(row, Row) else row["key"] for row in rows)
    holding = (at // ROWS_A_PAGE + 1 for at, key in enumerate(keys) if key in sought)
    return Paginator(rows, ROWS_A_PAGE).get_page(next(holding, view.get(name)))


def with_fixed_keys(sheet: Json, version: int) -> Json:
    """Keys a sheet that is not stored yet, the same for everyone who opens this version."""
    fixed = {f'"{row["key"]}"': f'"v{version}r{at}"' for at, row in enumerate(_rows(sheet))}
    # In the text, so that rows which refer to one another by key still do.
    text = re.sub(r'"k[0-9a-f]+"', lambda key: fixed.get(key[0], key[0]), json.dumps(sheet))
    keyed: Json = json.loads(text)
    return keyed


def _rows(node: Json) -> Iterator[Json]:
    for name, value in node.items():
        if name.startswith("_"):
            continue
        if isinstance(value, dict):
            yield from _rows(value)
        elif isinstance(value, list):
            for row in value:
                yield row
                yield from _rows(row)


def _edit(sheet: Json, edit: Edit) -> Conflict | None:
    parent, _dot, name = edit.field.rpartition(".")
    current = find(sheet, edit.field)
    if not isinstance(current, str) or name == "key":
        return Conflict(edit.field, None)
    if _one_line(current) not in (_one_line(edit.was), _one_line(edit.now)):
        return Conflict(edit.field, current)
    find(sheet, parent)[name] = edit.now
    return None


def _one_line(text: str) -> str:
    """Browsers drop or rewrite line ends in a field, which is nobody's edit."""
    return text.replace("\r", "").replace("\n", "")


def _remove(sheet: Json, action: Action) -> Json:
    place = action.target.rpartition(".")[0]
    rows, row = find(sheet, place), find(sheet, action.target)
    if isinstance(rows, list) and row in rows:
        sheet["_removed"] = {"place": place, "index": rows.index(row), "row": row}
        rows.remove(row)
    return sheet


def _undo(sheet: Json, action: Action) -> Json:
    removed = sheet.pop("_removed", None)
    rows = find(sheet, removed["place"]) if removed else None
    if not isinstance(rows, list):
        raise DocumentError.at(message=_("That can no longer be put back."))
    rows.insert(removed["index"], removed["row"])
    return sheet
