"""Cells that were copied from a spreadsheet."""

import csv
import io
from collections.abc import Sequence

from django.utils.translation import gettext as _

from guardband.errors import DocumentError
from guardband.numbers import number_text, read_cells
from guardband.tables.grid import check_size


def cells_of(text: str) -> list[list[str]]:
    """Blank rows and cells inside the block keep their place."""
    text = text.rstrip()
    check_size(max(text.count("\n"), text.count("\r")), text.count("\t"))
    try:
        rows = list(csv.reader(io.StringIO(text, newline=""), delimiter="\t"))
    except csv.Error as error:
        raise DocumentError.at(message=_("The cells cannot be read: %s.") % error) from None
    return [[cell.strip() for cell in row] for row in rows]


def settle_marks(block: list[list[str]], numeric: Sequence[int]) -> None:
    """Rewrites 3,898 as 3.898 where the block's other numbers show its decimal mark."""
    places = [
        (cells, at) for cells in block for at in numeric if cells[at : at + 1] not in ([], [""])
    ]
    try:
        numbers = read_cells([cells[at] for cells, at in places])
    except DocumentError as error:
        raise DocumentError.at(message=_("Nothing was pasted. %s") % error) from None
    for (cells, at), number in zip(places, numbers, strict=True):
        if "," in cells[at]:
            cells[at] = number_text(number)


def with_readings_joined(block: list[list[str]], last: int) -> list[list[str]]:
    """Readings stand side by side in a spreadsheet, and share the column `last` here."""
    return [[*cells[:last], "; ".join(filter(None, cells[last:]))] for cells in block]


def check_fit(block: list[list[str]], columns: int, top: int, most: int) -> None:
    """`top` rows stand above the block, in a table that may have `most`."""
    if any(any(cells[columns:]) for cells in block):
        message = _(
            "Nothing was pasted: the cells are %(wide)d columns wide, and there are %(room)d from "
            "here. Add columns, or start further left."
        )
        sizes = {"wide": max(map(len, block)), "room": columns}
        raise DocumentError.at(message=message % sizes)
    if top + len(block) > most:
        message = _("Nothing was pasted: the limit of %(most)s rows leaves room for %(room)s.")
        raise DocumentError.at(message=message % {"most": f"{most:,}", "room": f"{most - top:,}"})
