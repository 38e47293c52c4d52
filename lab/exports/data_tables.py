"""A document's data as tables, by way of its editor's nodes, and so in the editor's units."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import zip_longest
from typing import Any

from django.utils.translation import gettext as _

from guardband.documents import Json
from guardband.rounding import shortest
from lab.exports.layouts import Layout
from lab.exports.tables import Table, Value, heading
from lab.model_editor.grids import Column, Grid
from lab.model_editor.groups import Cards, Group, applying
from lab.model_editor.nodes import NAME, Choice, Lines, Names, Node, Number, Series


def data_tables(nodes: tuple[Node, ...], document: Json, layout: Layout) -> list[Table]:
    """The raw data, and then a table of all that is a single field."""
    found = _Gathering(document, layout)
    found.take(nodes, document, ())
    settings = [_("Part"), _("Setting"), _("Value"), _("Unit")]
    return [
        *(_down(name, _("Run"), series) for name, series in found.shared.items()),
        *found.tables,
        Table.of_used_columns(_("Settings"), settings, found.settings),
    ]


Headed = tuple[str, Sequence[Value]]


@dataclass
class _Gathering:
    root: Json
    layout: Layout
    tables: list[Table] = field(default_factory=list)
    settings: list[list[Value]] = field(default_factory=list)
    shared: dict[str, list[Headed]] = field(default_factory=dict)

    def take(self, nodes: tuple[Node, ...], values: Json, within: tuple[str, ...]) -> None:
        """`within` has the names of the cards and groups around these nodes."""
        series = []
        for node in applying(nodes, values):
            value = values.get(node.key)
            if not isinstance(node, Group | Cards | Grid | Series):
                self._setting(node, value, within)
            elif type(node) is Series and value:
                series.append((node, _listed(value)))
            else:
                self._part(node, value, within)
        if series:
            self._series(series, within)

    def _part(self, node: Node, value: Any, within: tuple[str, ...]) -> None:
        name = ", ".join([*within[:1], node.label])
        match node:
            case Group() if value is not None or node.default is not None:
                own = node.default.model_dump() if value is None else value
                self.take(node.children, own, (*within, node.label))
            case Cards():
                children = tuple(child for child in node.children if child.key != NAME)
                for number, card in enumerate(value or (), 1):
                    self.take(children, card, (*within, card.get(NAME) or f"{name} {number}"))
            case Grid() if value:
                self.tables.append(self._grid(name, node, value))
            case Lines() if value:
                across = enumerate(zip_longest(*value), 1)
                columns = [(self._heading(node, number), it) for number, it in across]
                counter = self.layout.headings.get(f"{node.key}.row", _("No."))
                self.tables.append(_down(name, str(counter), columns))

    def _setting(self, node: Node, value: Any, within: tuple[str, ...]) -> None:
        cell = self._cell(node, node.default if value is None else value)
        if cell not in (None, ""):
            unit = node.unit(self.root) if isinstance(node, Number) else ""
            self.settings.append([", ".join(within), node.label, cell, unit])

    def _series(self, series: list[tuple[Series, list[float]]], within: tuple[str, ...]) -> None:
        if self.layout.side_by_side and within:
            for node, numbers in series:
                self.shared.setdefault(node.label, []).append((within[0], numbers))
            return
        columns = [(self._heading(node), _shown(node, numbers)) for node, numbers in series]
        self.tables.append(_down(", ".join([*within, series[0][0].label]), _("No."), columns))

    def _grid(self, name: str, grid: Grid, entries: list[Json]) -> Table:
        spread = (self._columns(it, entries) for it in grid.columns(grid.shape_of(entries)))
        headings, columns = zip(*(column for some in spread for column in some), strict=True)
        return Table.of_used_columns(name, headings, zip(*columns, strict=True))

    def _columns(self, column: Column, entries: list[Json]) -> Iterator[Headed]:
        node, cells = column.node, [column.value_in(entry) for entry in entries]
        if isinstance(node, Series):
            across = zip_longest(*(_shown(node, _listed(cell)) for cell in cells))
            yield from ((self._heading(node, number), it) for number, it in enumerate(across, 1))
        else:
            yield self._heading(node), [self._cell(node, cell) for cell in cells]

    def _heading(self, node: Node, number: int | None = None) -> str:
        label = str(self.layout.headings.get(node.key, node.label))
        return heading(f"{label} {number}" if number else label, node.unit(self.root))

    def _cell(self, node: Node, value: Any) -> Value:
        if value is None:
            return None
        if isinstance(node, Number):
            return _shown(node, [value])[0]
        if isinstance(value, str) and not isinstance(node, Choice | Names):
            return value
        return "; ".join(text for _label, text in node.words(value, self.root))


def _listed(value: Any) -> list[float]:
    return [value] if isinstance(value, int | float) else value or []


def _shown(node: Node, numbers: list[float]) -> list[float]:
    return [float(shortest(it).scaleb(2)) for it in numbers] if node.shown.percent else numbers


def _down(name: str, counter: str, columns: Sequence[Headed]) -> Table:
    rows = enumerate(zip_longest(*(cells for _title, cells in columns)), 1)
    headings = [counter, *(title for title, _cells in columns)]
    return Table(name, headings, [[number, *row] for number, row in rows])
