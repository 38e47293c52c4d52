"""Any result as tables: one of its single figures, and one for each list and matrix in it."""

from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import Any, TypeVar

from django.utils.translation import gettext as _

from guardband.documents import Json
from guardband.rounding import unit_label
from lab.exports.layouts import Layout
from lab.exports.result_words import FRACTIONS, SPANS, WORDS
from lab.exports.tables import Table, Value, heading, matrix, yes_or_no

T = TypeVar("T")
Path = tuple[str, ...]
# A figure's label and unit.
Title = tuple[str, str]

# A list of up to this many numbers is no series, but the ends of an interval or the like.
PAIR = 2
LEADING = ("name", "target", "level", "value", "mole_fraction", "unit")
TYPED = ("name", "target", "statement", "message", "reported", "unit")


def result_tables(result: Json, layout: Layout) -> list[Table]:
    found = _Gathering(result, layout)
    ordered = {"statement": result.get("statement")} | result
    ordered["warnings"] = ordered.pop("warnings")
    rows = [[label, unit, value] for (label, unit), value in found.figures(ordered, (), {}, ())]
    summary = Table.of_used_columns(_("Result"), [_("Quantity"), _("Unit"), _("Value")], rows)
    return [summary, *found.tables()]


class _Gathering:
    def __init__(self, result: Json, layout: Layout) -> None:
        self.result, self.layout = result, layout
        self.words = {**WORDS, **layout.words}
        self.rows: dict[Path, list[dict[Title, Value]]] = {}
        self.matrices: list[Table] = []
        self.known: dict[tuple[Path, int], Title] = {}

    @cached_property
    def units(self) -> dict[str, str]:
        listed = self.layout.units(self.result)
        return {key: unit_label(unit) for unit, keys in listed for key in keys.split()}

    def figures(
        self, part: Json, path: Path, owners: dict[Title, Value], row_path: Path
    ) -> Iterator[tuple[Title, Value]]:
        """The single figures of a row, or of the whole. Its lists are put by, for their tables."""
        for key, value in part.items():
            own = (*path, key)
            if value is None or value == [] or not self._word(own):
                continue
            if isinstance(value, dict):
                yield from self.figures(value, own, owners, row_path)
            elif not isinstance(value, list):
                yield self._title(own, len(row_path)), self._cell(own, value)
            elif isinstance(value[0], list):
                self.matrices.append(self._matrix(own, part, owners))
            elif isinstance(value[0], int | float) and (row_path or len(value) <= PAIR):
                yield from self._spread(own, len(row_path), value)
            else:
                self._list(own, value, owners)

    def tables(self) -> Iterator[Table]:
        for path, rows in self.rows.items():
            titles = list(dict.fromkeys(title for row in rows for title in row))
            cells = [[row.get(title) for title in titles] for row in rows]
            if path[-1] in self.layout.upright:
                yield _turned(self._word(path), titles, cells)
            else:
                yield Table(self._word(path), [heading(*title) for title in titles], cells)
        yield from self.matrices

    def _list(self, path: Path, entries: list[Any], owners: dict[Title, Value]) -> None:
        rows = self.rows.setdefault(path, [])
        for number, entry in enumerate(entries, 1):
            if not isinstance(entry, dict):
                rows.append(owners | {(_("No."), ""): number, self._title(path, 0): entry})
                continue
            name = self._cell((*path, "name"), entry.get("name") or number)
            inner = owners | {(self._word((*path, "name")), ""): name}
            named = dict.fromkeys(LEADING) | entry
            rows.append(owners | dict(self.figures(named, path, inner, path)))

    def _spread(self, path: Path, skip: int, numbers: list[float]) -> Iterator[tuple[Title, Value]]:
        label, unit = self._title(path, skip)
        if path[-1].endswith(SPANS):
            labels = [_("%s from") % label, _("%s to") % label]
        else:
            labels = [f"{label} {at}" for at in range(1, len(numbers) + 1)]
        for own, number in zip(labels if len(numbers) > 1 else [label], numbers, strict=True):
            yield (own, unit), number

    def _matrix(self, path: Path, part: Json, owners: dict[Title, Value]) -> Table:
        numbers, named_by = part[path[-1]], _found(self.layout.matrices, path)
        names = [str(at) for at in range(1, len(numbers) + 1)]
        if named_by:
            names = [entry["name"] for entry in part[named_by]]
        label, unit = self._title(path, len(path) - 1)
        table = matrix(", ".join([*map(str, owners.values()), label]), names, numbers)
        return Table(table.name, [heading(label, unit), *names], table.rows)

    def _word(self, path: Path) -> str:
        word = _found(self.words, path)
        return path[-1].replace("_", " ").capitalize() if word is None else str(word)

    def _title(self, path: Path, skip: int) -> Title:
        """The first `skip` keys are said by the table's name."""
        if (path, skip) not in self.known:
            words = [self._word(path[:end]) for end in range(skip + 1, len(path) + 1)]
            self.known[path, skip] = ": ".join(words), self._unit(path)
        return self.known[path, skip]

    def _unit(self, path: Path) -> str:
        unit, words = _found(self.units, path), path[-1].split("_")
        if unit is None and (FRACTIONS.intersection(words) or "relative" in words[:-1]):
            return _("fraction")
        return unit or ""

    def _cell(self, path: Path, value: Any) -> Value:
        if isinstance(value, bool):
            return yes_or_no(value)
        if not isinstance(value, str):
            return float(value + 1 if path[-1] in self.layout.positions else value)
        if words := (_found(self.layout.codes, path) or {}).get(value):
            return _(words)
        return value if path[-1] in TYPED else value.replace("_", " ")


def _turned(name: str, titles: list[Title], cells: list[list[Value]]) -> Table:
    """With a column for each entry, headed by its name."""
    names, *figures = zip(*cells, strict=True)
    rows = [[label, unit, *own] for (label, unit), own in zip(titles[1:], figures, strict=True)]
    return Table(name, [_("Quantity"), _("Unit"), *map(str, names)], rows)


def _found(entries: Mapping[str, T], path: Path) -> T | None:
    """The entry for the longest end of the path that has one."""
    ends = (".".join(path[start:]) for start in range(len(path)))
    return next((entries[end] for end in ends if end in entries), None)
