"""A list of parts as a grid, in which a row's list of numbers is spread over columns."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any, ClassVar

from django.utils.translation import gettext as _

from guardband.documents import Json
from guardband.errors import DocumentError
from guardband.hints import Shown
from lab.model_editor.nodes import NAME, Node, Number, Text, Words
from lab.sheets import new_key
from lab.transcription import Transcript

FEWEST_ROWS = 3
USUAL_COUNT = 2
MOST_OFFERED = 8
MOST_CELLS = 1_000_000

Shape = tuple[int, int]


@dataclass(frozen=True)
class Column:
    """`at` is where its value lies in the row's key: nowhere deeper, in a list, or in two."""

    node: Text
    source: str
    at: tuple[int, ...] = ()

    def value_in(self, entry: Json) -> Any:
        value = entry.get(self.source)
        for index in self.at:
            value = value[index] if value and index < len(value) else None
        return value


@dataclass(frozen=True)
class Grid(Node):
    children: tuple[Text, ...] = ()
    form: ClassVar[str] = "grid"

    @property
    def nested(self) -> Text | None:
        return next((child for child in self.children if child.shown.nested), None)

    @property
    def count_keys(self) -> tuple[str, str]:
        return f"{self.key}_outer", f"{self.key}_inner"

    @property
    def more_key(self) -> str:
        """Names the box that unfolds the rare columns."""
        return f"{self.key}_more"

    def shape_in(self, sheet: Json) -> Shape:
        outer, inner = (int(sheet.get(key, 0)) for key in self.count_keys)
        return outer, inner

    def shape_of(self, entries: list[Json]) -> Shape:
        lists = [entry.get(self.nested.key) or [] for entry in entries] if self.nested else []
        outer = max(map(len, lists), default=USUAL_COUNT)
        inner = max((len(each) for some in lists for each in some), default=USUAL_COUNT)
        if outer * inner * len(lists) > MOST_CELLS:
            message = _("As a table, this is over the limit of %s cells.") % f"{MOST_CELLS:,}"
            raise DocumentError.at(self.key, message=message)
        return outer, inner

    def columns(self, shape: Shape) -> list[Column]:
        return [column for child in self.children for column in _spread(child, shape)]

    def write(self, value: Any) -> Json:
        shape = self.shape_of(value or [])
        columns = self.columns(shape)
        rows = [
            {"key": new_key()} | {it.node.key: it.node.text(it.value_in(entry)) for it in columns}
            for entry in value or ()
        ]
        counts = dict(zip(self.count_keys, map(str, shape), strict=True)) if self.nested else {}
        return {self.key: rows, self.more_key: "", **counts}

    def settle(self, sheet: Json) -> None:
        """Keeps a blank row at the end, and every column that has something in it."""
        rows = sheet[self.key]
        if self.nested:
            self._settle_counts(sheet)
        blank = {column.node.key: "" for column in self.columns(self.shape_in(sheet))}
        rows[:] = [blank | row for row in rows]
        rare = [child.key for child in self.children if child.shown.rare]
        if any(row[key].strip() for key in rare for row in rows):
            sheet[self.more_key] = "on"
        while len(rows) < FEWEST_ROWS or is_filled(rows[-1]):
            rows.append({"key": new_key(), **blank})

    def _settle_counts(self, sheet: Json) -> None:
        assert self.nested
        prefix = f"{self.nested.key}_"
        used = {key for row in sheet[self.key] for key, text in row.items() if text.strip()}
        places = [key.removeprefix(prefix).split("_") for key in used if key.startswith(prefix)]
        for axis, key in enumerate(self.count_keys):
            chosen = int(sheet[key]) if sheet[key] in dict(count_options()) else 1
            sheet[key] = str(max([chosen, *(int(place[axis]) + 1 for place in places)]))

    def read(self, sheet: Json, into: Transcript, owner: str = "") -> None:
        columns = self.columns(self.shape_in(sheet))
        for number, row in enumerate(sheet[self.key], 1):
            if is_filled(row):
                _read_row(columns, row, into.item(self.key, row["key"]), number, owner)
        first = f"{self.key}.{sheet[self.key][0]['key']}.{columns[0].node.key}"
        into.fields[f"{into.path}.{self.key}".lstrip(".")] = into.field_name(self.key)
        if self.required and self.key not in into.document:
            into.findings.missing[into.field_name(first)] = ": ".join(
                filter(None, [owner, self.label])
            )

    def words(self, value: Any, root: Json) -> Words:
        columns = self.columns(self.shape_of(value or []))
        for number, entry in enumerate(value or (), 1):
            for column in columns:
                cell = column.value_in(entry)
                if cell is not None and column.source != NAME:
                    for label, text in column.node.words(cell, root):
                        yield f"{entry.get(NAME, number)}: {label}", text

    def is_blank(self, sheet: Json) -> bool:
        return not any(map(is_filled, sheet[self.key]))


def is_filled(row: Json) -> bool:
    return any(text.strip() for key, text in row.items() if key != "key")


def count_options() -> list[tuple[str, str]]:
    return [(str(count), str(count)) for count in range(1, MOST_OFFERED + 1)]


def _spread(child: Text, shape: Shape) -> Iterator[Column]:
    places: dict[tuple[int, ...], str]
    if child.shown.nested:
        outer, inner = map(range, shape)
        places = {(s, a): f"S{s + 1}A{a + 1}" for s in outer for a in inner}
    elif child.shown.columns:
        places = {(at,): label for at, label in enumerate(child.shown.columns)}
    else:
        yield Column(child, child.key)
        return
    for at, label in places.items():
        key, shown = "_".join([child.key, *map(str, at)]), Shown(label, unit=child.shown.unit)
        yield Column(Number(key, shown, required=len(at) == 1, default=None), child.key, at)


def _read_row(columns: list[Column], row: Json, into: Transcript, number: int, within: str) -> None:
    name = row.get(NAME, "").strip() or str(number)
    owner = ": ".join(filter(None, [within, _("Row %s") % name]))
    for column in columns:
        if column.at:
            _read_spread(column, row, into, owner)
        else:
            column.node.read(row | {NAME: name} if column.node.required else row, into, owner)


def _read_spread(column: Column, row: Json, into: Transcript, owner: str) -> None:
    """Columns come in order, so each value is the next in its list. A blank is null."""
    cell = replace(into, document={}, fields={})
    column.node.read(row, cell, owner)
    values = into.document.setdefault(column.source, [])
    for index in column.at[:-1]:
        if index == len(values):
            values.append([])
        values = values[index]
    values.append(cell.document.get(column.node.key))
    path = ".".join([into.path, column.source, *map(str, column.at)])
    into.fields[path] = into.field_name(column.node.key)
