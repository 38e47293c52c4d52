"""Cells pasted into a grid. What does not plainly fit is left to the table reader."""

from django.utils.translation import gettext as _

from guardband import limits
from guardband.documents import Json
from guardband.errors import DocumentError
from guardband.numbers import readings_of
from lab import pasting
from lab.model_editor.grids import Grid
from lab.model_editor.nodes import Series
from lab.sheets import new_key


def paste(grid: Grid, sheet: Json, cell: str, text: str) -> None:
    """`cell` is a row's key and a column's, parted by a point."""
    row_key, _dot, first = cell.partition(".")
    rows, nodes = sheet[grid.key], [it.node for it in grid.columns(grid.shape_in(sheet))]
    keys, names = [row["key"] for row in rows], [node.key for node in nodes]
    if row_key not in keys or first not in names:
        raise DocumentError.at(message=_("That row has been removed."))
    top, nodes = keys.index(row_key), nodes[names.index(first) :]
    block = pasting.cells_of(text)
    usual = [node for node in nodes if not node.shown.rare]
    if usual and isinstance(usual[-1], Series):
        block = pasting.with_readings_joined(block, len(usual) - 1)
    pasting.check_fit(block, len(nodes), top, limits.TABLE_ROWS)
    is_narrow = max(map(len, block), default=0) < len(nodes)
    if is_narrow and not nodes[0].is_number and all(readings_of(it[0]) for it in block if it):
        message = _("Nothing was pasted: these are numbers, but the first column is for names.")
        raise DocumentError.at(message=message)
    numeric = [at for at, node in enumerate(nodes) if node.is_number]
    pasting.settle_marks(block, numeric)
    rows += [{"key": new_key()} for _cells in range(top + len(block) - len(rows))]
    for row, cells in zip(rows[top:], block, strict=False):
        row.update(zip((node.key for node in nodes), cells, strict=False))
