"""A sheet's nodes as its templates draw them, and a document's as it is printed."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

from django.core.paginator import Page

from guardband.documents import Json
from lab.model_editor.grids import Grid, count_options, is_filled
from lab.model_editor.groups import Cards, Group, applying
from lab.model_editor.nodes import Node
from lab.sheets import page_of

MOST_ROWS_PRINTED = 500


@dataclass(frozen=True)
class Placed:
    """A node at its `place`. `own` is the part of the sheet that holds its key."""

    node: Node
    place: str
    own: Json
    root: Json
    view: Mapping[str, str]

    @property
    def template(self) -> str:
        return f"model_editor/_{self.node.form}.html"

    @property
    def name(self) -> str:
        return f"{self.place}.{self.node.key}".lstrip(".")

    @property
    def unit(self) -> str:
        return self.node.unit(self.root)

    @property
    def is_used(self) -> bool:
        return not self.node.is_blank(self.own)

    @property
    def fields(self) -> "Fields":
        assert isinstance(self.node, Group)
        return Fields(self.node.children, self.name, self.own[self.node.key], self.root, self.view)

    @property
    def cards(self) -> list["Fields"]:
        assert isinstance(self.node, Cards)
        return [
            Fields(self.node.children, f"{self.name}.{card['key']}", card, self.root, self.view)
            for card in self.own[self.node.key]
        ]

    @property
    def grid(self) -> Json:
        grid = self.node
        assert isinstance(grid, Grid)
        rows = self.own[grid.key]
        page: Page[Json] = page_of(rows, self.view, grid.key)
        nodes = [column.node for column in grid.columns(grid.shape_in(self.own))]
        counts = grid.nested.shown.nested if grid.nested else None
        return {
            "columns": [
                (node, node.unit(self.root))
                for node in nodes
                if self.own[grid.more_key] or not node.shown.rare
            ],
            "has_rare": any(node.shown.rare for node in nodes),
            "page": page,
            "rows": [
                (number, f"{self.name}.{row['key']}", is_filled(row))
                for number, row in enumerate(page, page.start_index())
            ],
            "filled": sum(map(is_filled, rows)),
            "counts": list(zip(grid.count_keys, counts or (), strict=False)),
            "count_options": count_options(),
        }


@dataclass(frozen=True)
class Fields:
    """The nodes of the document, a group or a card, as far as they apply."""

    nodes: tuple[Node, ...]
    place: str
    own: Json
    root: Json
    view: Mapping[str, str]

    @property
    def usual(self) -> list[Placed]:
        return [each for each in self._placed() if not each.node.shown.rare]

    @property
    def rare(self) -> list[Placed]:
        return [each for each in self._placed() if each.node.shown.rare]

    @property
    def uses_rare(self) -> bool:
        return any(each.is_used for each in self.rare)

    def _placed(self) -> list[Placed]:
        nodes = applying(self.nodes, self.own)
        return [Placed(node, self.place, self.own, self.root, self.view) for node in nodes]


def printed(nodes: tuple[Node, ...], document: Json) -> Json:
    """A document's data for the revision's page and the PDF."""
    settings = [
        words
        for node in applying(_without_grids(nodes), document)
        for words in node.words(document.get(node.key), document)
    ]
    tables = [table(grid, entries, document) for grid, entries in _grids(nodes, document)]
    return {"settings": settings, "tables": tables}


def _without_grids(nodes: tuple[Node, ...]) -> tuple[Node, ...]:
    return tuple(
        replace(node, children=_without_grids(node.children)) if isinstance(node, Group) else node
        for node in nodes
        if not isinstance(node, Grid)
    )


def _grids(nodes: tuple[Node, ...], values: Json) -> Iterator[tuple[Grid, list[Json]]]:
    for node in (it for it in nodes if values.get(it.key)):
        if isinstance(node, Grid):
            yield node, values[node.key]
        elif isinstance(node, Group):
            yield from _grids(node.children, values[node.key])


def table(grid: Grid, entries: list[Json], document: Json) -> Json:
    columns = [
        column
        for column in grid.columns(grid.shape_of(entries))
        if any(column.value_in(entry) is not None for entry in entries)
    ]
    return {
        "label": grid.label,
        "columns": [(column.node, column.node.unit(document)) for column in columns],
        "rows": [
            [
                (column.node.text(column.value_in(entry)), column.node.is_number)
                for column in columns
            ]
            for entry in entries[:MOST_ROWS_PRINTED]
        ],
        "count": len(entries),
    }
