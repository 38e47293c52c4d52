"""Cells that were copied from a spreadsheet."""

import csv
import io

from django.utils.translation import gettext as _

from guardband.errors import DocumentError


def cells_of(text: str) -> list[list[str]]:
    """Blank rows and cells inside the block keep their place."""
    try:
        rows = list(csv.reader(io.StringIO(text.rstrip(), newline=""), delimiter="\t"))
    except csv.Error as error:
        raise DocumentError.at(message=_("The cells cannot be read: %s.") % error) from None
    return [[cell.strip() for cell in row] for row in rows]


def check_fit(block: list[list[str]], columns: int, rows: int) -> None:
    if any(any(cells[columns:]) for cells in block):
        message = _(
            "Nothing was pasted: the cells are %(wide)d columns wide, and there are %(room)d from "
            "here. Add columns, or start further left."
        )
        sizes = {"wide": max(map(len, block)), "room": columns}
        raise DocumentError.at(message=message % sizes)
    if len(block) > rows:
        message = _("Nothing was pasted: the limit leaves room for only %d more rows.")
        raise DocumentError.at(message=message % rows)
