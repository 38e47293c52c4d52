"""Numbers in cells that were pasted into a report."""

from collections.abc import Iterable

from django.utils.translation import gettext as _

from guardband.errors import DocumentError
from guardband.numbers import Mark, evident_marks, marks_in, read_digits, readings_of
from guardband.rounding import plain
from lab.pasting import cells_of

MOST_PROBLEMS = 5


def rows_of(text: str) -> dict[int, list[str]]:
    """The rows that hold anything, by their numbers."""
    rows = {at: cells for at, cells in enumerate(cells_of(text), 1) if any(cells)}
    if not rows:
        raise DocumentError.at(message=_("Paste the cells into the box first."))
    return rows


def mark_of(cells: Iterable[str]) -> Mark | None:
    marks = evident_marks(cell.removeprefix("<") for cell in cells)
    if len(marks) > 1:
        raise DocumentError.at(message=_("The values mix decimal points and commas. Use one."))
    return marks.pop() if marks else None


def value_of(cell: str, mark: Mark | None) -> str:
    """The text for a value's field, which must read the same without the cells around it."""
    if cell.startswith("<") and cell[1:].strip()[:1].isdigit():
        return f"<{value_of(cell[1:].strip(), mark)}"
    # A separator of thousands is rarer in results than a slip of the decimal mark.
    if mark and mark not in marks_in(cell) and len(set(readings_of(cell).values())) > 1:
        message = _("“%s” lacks the decimal mark of the other values, so it could mean two things.")
        raise DocumentError.at(message=message % cell)
    digits = read_digits(cell, mark)
    return plain(digits) if "," in marks_in(cell) else cell


def at_cell(row: int, column: int, error: DocumentError) -> str:
    where = _("Row %(row)d, column %(column)d:") % {"row": row, "column": column}
    return f"{where} {error.problems[0].message}"


def refuse_any(problems: list[str]) -> None:
    if more := problems[MOST_PROBLEMS:]:
        problems = [*problems[:MOST_PROBLEMS], _("There are %d more.") % len(more)]
    if problems:
        raise DocumentError.at(message=" ".join(problems))
