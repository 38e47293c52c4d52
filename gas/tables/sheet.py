"""A sheet's cells, for tables that are found by their components' names."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

from guardband.errors import DocumentError
from guardband.hints import gettext_noop as _
from guardband.tables.columns import Column, Holds, bare
from guardband.tables.grid import Cell, Row, cell_at, is_number, is_result, letter_of, text_of
from guardband.tables.options import Options
from guardband.tables.unit_labels import unit_of_cell

CELLS_SEARCHED = 5_000
DASHES = "-–—"
COMPONENT = Column(
    "component",
    _("Component"),
    "components, component name, compound, compounds, compound name, peak name, name, analyte, "
    "substance, species, constituent, peak, gas, Komponente, Bestandteil, Substanz, composant, "
    "composé, constituant, componente, compuesto",
    Holds.TEXT,
)
SLIPPED = (
    "This stands beyond the last heading, so the cells or the headings may have slipped. "
    "Mend the table, or say what this column holds."
)


class Names(NamedTuple):
    """The row, or else the column, that holds the components' names."""

    is_across: bool
    at: int


@dataclass
class Sheet:
    rows: Mapping[int, Row]

    def cell(self, row: int, column: int) -> Cell:
        return cell_at(self.rows[row], column)

    def text(self, row: int, column: int) -> str:
        return " ".join(text_of(self.cell(row, column)).split())

    def filled(self, rows: Iterable[int]) -> list[int]:
        return sorted({at for row in rows for at, cell in enumerate(self.rows[row]) if cell != ""})

    def has_numbers(self, rows: Iterable[int], column: int) -> bool:
        cells = [cell for row in rows if (cell := self.cell(row, column)) != ""]
        return bool(cells) and 2 * sum(map(is_result, cells)) >= len(cells)

    def joined(self, row: int, columns: Sequence[int]) -> str:
        return " / ".join(filter(None, (self.text(row, at) for at in columns)))

    def stacks(self, rows: Sequence[int], body: Sequence[int], start: int) -> dict[int, list[str]]:
        """The texts that stand over each column, in rows of headings."""
        columns = self.filled([*rows, *body])
        wide = {row: spread(self.rows[row], start, columns[-1] + 1) for row in rows}
        stacks = {}
        for at in columns:
            lowest = max((row for row in rows if self.text(row, at)), default=-1)
            texts = [
                text for row in rows if row <= lowest and (text := wide[row][at]).strip(DASHES)
            ]
            # Under a heading, “min” is a unit and no minimum.
            stacks[at] = [*texts[:1], *("(min)" if it == "min" else it for it in texts[1:])]
        return stacks

    def holds_only_units(self, row: int) -> bool:
        """A dash stands for a column without a unit."""
        texts = (self.text(row, at) for at in self.filled([row]))
        return all(not text.strip(DASHES) or unit_of_cell(text) for text in texts)

    def first_filled(self, rows: Iterable[int], column: int) -> int:
        return next(row for row in rows if self.cell(row, column) != "")

    def texts(self) -> Iterator[tuple[int, int, str]]:
        """The first cells that hold words, each with its row and column."""
        places = (
            (row, at)
            for row, cells in self.rows.items()
            for at, cell in enumerate(cells)
            if isinstance(cell, str) and cell
        )
        for row, at in islice(places, CELLS_SEARCHED):
            if not is_number(self.cell(row, at)):
                yield row, at, self.text(row, at)

    def most_names(self, is_name: Callable[[str], bool]) -> Names | None:
        """The line with the most different names. A lone name has numbers beside it, or under."""
        lines, count = defaultdict[Names, set[str]](set), defaultdict[int, int](int)
        for row, at, text in self.texts():
            if is_name(text):
                count[row] += 1
                is_beside = count[row] == 1 and self._has_figures(row, at)
                both = [Names(True, row), Names(False, at)]
                for line in reversed(both) if is_beside else both:
                    lines[line].add(text)
        return max(lines, key=lambda line: len(lines[line]), default=None)

    def _has_figures(self, row: int, name: int) -> bool:
        others = (self.text(row, at) for at in self.filled([row]) if at != name)
        return any(text.lstrip("(")[:1].isdigit() for text in others)


def names_in(sheet: Sheet, is_name: Callable[[str], bool], options: Options) -> Names:
    """Where the user says, or where names are known, or under a heading like “Component”."""
    if given := [at for at, key in options.columns.items() if key == COMPONENT.key]:
        if given[-1] not in sheet.filled(sheet.rows):
            message = f"There is nothing in column {letter_of(given[-1])}."
            raise DocumentError.at("columns", message=message)
        return Names(False, given[-1])
    headed = (Names(False, at) for _row, at, text in sheet.texts() if heads_names(text))
    if found := sheet.most_names(is_name) or next(headed, None):
        return found
    message = (
        "No component's name was found. The table needs names like methane or CH4 across its top, "
        "or down a column."
    )
    raise DocumentError.at(message=message)


def heads_names(text: str) -> bool:
    return COMPONENT.rank(bare(text)) is not None


def spread(row: Row, start: int, width: int) -> list[str]:
    """A row of headings in which, from `start` on, a merged cell's text fills the cell's width."""
    texts = [" ".join(text_of(cell_at(row, at)).split()) for at in range(width)]
    for at in range(start + 1, width):
        texts[at] = texts[at] or texts[at - 1]
    return texts
