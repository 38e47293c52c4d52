"""The columns that are not used. Each is named, or asked about if it may change the results."""

import re
from collections.abc import Mapping

from guardband.errors import DocumentError
from guardband.tables.columns import Holds
from guardband.tables.grid import (
    Cell,
    Row,
    cell_at,
    cell_name,
    is_number,
    letter_of,
    quoted,
    text_of,
)
from guardband.tables.headings import Layout
from guardband.tables.options import UNUSED
from guardband.tables.questions import Choice, Question
from guardband.tables.reading import Reading

# Laboratory systems export “<0.1” as 0.1, with the sign in a column of its own.
QUALIFIER = re.compile(r"[<>≤≥]=? ?(?:[a-z]{2,3})?|n\.?d\.?|bdl", re.IGNORECASE)


def check_leftovers(reading: Reading, data: Mapping[int, Row], layout: Layout) -> None:
    if reading.separator == "space":
        check_even(data, len(layout.headings) or max(map(len, data.values())))
    unused = [place.index for place in reading.places if not place.column]
    for index in unused:
        cells = {at: cell for at, row in data.items() if (cell := cell_at(row, index)) != ""}
        if cells and index not in reading.options.columns:
            _check(index, cells, layout, reading.separator)
    note_columns(reading)


def note_columns(reading: Reading) -> None:
    if unused := [place.title for place in reading.places if not place.column]:
        names = ", ".join(unused)
        reading.notes.append(
            f"Columns {names} are not used." if len(unused) > 1 else f"Column {names} is not used."
        )


def _check(index: int, cells: Mapping[int, Cell], layout: Layout, separator: str) -> None:
    for row, cell in cells.items():
        if isinstance(cell, str) and QUALIFIER.fullmatch(cell):
            why = "which may mark that row's result as a limit and not a number"
            raise _question(row, index, cell, why, layout)
    numbers = {row: cell for row, cell in cells.items() if is_number(cell)}
    if not layout.heading(index) and index > layout.holding(Holds.NUMBER)[0]:
        # A decimal comma or a space inside a cell pushes the rest of its row to the right.
        is_fragile = separator in ("comma", "space") and layout.heading_rows
        for row, cell in (numbers or (cells if is_fragile else {})).items():
            why = "under no heading. The cells of that row may have slipped"
            raise _question(row, index, cell, why, layout)
    keys = {column.key for column in layout.chosen.values()}
    if 2 * len(numbers) > len(cells) and not layout.shape.is_whole(keys):
        row, cell = next(iter(numbers.items()))
        raise _question(row, index, cell, "under a heading that is not known", layout)


def _question(row: int, index: int, cell: Cell, why: str, layout: Layout) -> Question:
    letter, taken = letter_of(index), layout.chosen.values()
    free = [it for it in layout.shape.columns if it.holds == Holds.NUMBER and it not in taken]
    choices = [Choice(f"{letter}={it.key}", f"“{it.label}”") for it in free if is_number(cell)]
    choices.append(Choice(f"{letter}={UNUSED}", "nothing that is needed"))
    name = cell_name(row, index)
    words = f"Cell {name} holds {quoted(cell)}, {why}. What is in column {layout.title(index)}?"
    return Question("columns", words, choices, name, text_of(cell))


def check_even(data: Mapping[int, Row], width: int) -> None:
    """Between spaces a blank cell leaves no trace, so the cells after it would move left."""
    for index, row in data.items():
        if len(row) != width:
            message = (
                f"Row {index + 1} has {len(row)} cells, where {width} are expected. With spaces "
                "between cells it is unclear which is which: use tabs, semicolons or commas."
            )
            raise DocumentError.at(message=message)
