"""A sheet or a text file as rows of cells, and how people name places in it."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date

from guardband import limits
from guardband.errors import DocumentError
from guardband.numbers import number_text, readings_of

# Room for a title, headings and notes around the largest table.
LINES = limits.TABLE_ROWS + 1_000
TOO_MANY_ROWS = f"This has more rows than the limit of {limits.TABLE_ROWS:,}."
TOO_MANY_CELLS = (
    f"This spreads over more cells than the limit of {limits.TABLE_CELLS:,}. "
    "Look for a stray entry far from the table."
)
STANDS_FOR_A_NUMBER = re.compile(
    r"[<>≤≥＜]|[-–—?]+$|#[A-Z/0]+[!?]?$|(?:n\.? ?[/.]? ?[adnb]\.?|nan|-?inf|[bl]dl|b?lo[dq])$"
    r"|(?:not |below |under )",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Flaw:
    """A spreadsheet cell that has no usable value, and the sentence that says why."""

    shown: str
    reason: str


# A blank cell is "". Text is stripped.
Cell = str | float | date | Flaw
Row = Sequence[Cell]


@dataclass(frozen=True)
class Grid:
    """Rows keep the numbers that they have in the file, counted here from 0; blank ones are absent.

    Rows may differ in length.
    """

    rows: dict[int, Row]
    sheet: str = ""
    is_hidden: bool = False
    hidden_rows: frozenset[int] = field(default_factory=frozenset)


def check_size(rows: int, cells: int) -> None:
    if rows > LINES:
        raise DocumentError.at(message=TOO_MANY_ROWS)
    if cells > limits.TABLE_CELLS:
        raise DocumentError.at(message=TOO_MANY_CELLS)


def cell_at(row: Row, column: int) -> Cell:
    return row[column] if column < len(row) else ""


def is_number(cell: Cell) -> bool:
    if isinstance(cell, str):
        return bool(cell and not cell[0].isalpha() and readings_of(cell.removesuffix("%")))
    return isinstance(cell, float)


def is_result(cell: Cell) -> bool:
    """Whether the cell is a number, or is what people and programs put in a number's place."""
    if is_number(cell) or isinstance(cell, Flaw):
        return True
    return isinstance(cell, str) and bool(STANDS_FOR_A_NUMBER.match(cell))


def rough_number(cell: Cell) -> float | None:
    """For comparing cells before the decimal mark is settled; never for a document."""
    if isinstance(cell, str):
        return min(readings_of(cell.removesuffix("%")).values(), key=abs, default=None)
    return cell if isinstance(cell, float) else None


def text_of(cell: Cell) -> str:
    if isinstance(cell, str):
        return cell
    if isinstance(cell, float):
        return number_text(cell)
    return cell.shown if isinstance(cell, Flaw) else cell.isoformat()


def quoted(*cells: Cell) -> str:
    text = " ".join(", ".join(text_of(cell) for cell in cells if cell != "").split())
    return f"“{text[:59]}…”" if len(text) > 60 else f"“{text}”"


def letter_of(column: int) -> str:
    rest, last = divmod(column, 26)
    return (letter_of(rest - 1) if rest else "") + chr(ord("A") + last)


def column_title(column: int, heading: str) -> str:
    """How a message names a column."""
    return letter_of(column) + (f" ({quoted(heading)})" if heading else "")


def column_of(letters: str) -> int:
    number = 0
    for letter in letters.upper():
        number = number * 26 + ord(letter) - ord("A") + 1
    return number - 1


def cell_name(row: int, column: int) -> str:
    return f"{letter_of(column)}{row + 1}"


def spans(rows: Iterable[int]) -> list[str]:
    """Rising row indices as people count them, with runs joined: `3`, `7-9`."""
    runs: list[list[int]] = []
    for row in rows:
        if runs and runs[-1][1] == row:
            runs[-1][1] = row + 1
        else:
            runs.append([row + 1, row + 1])
    return [str(first) if first == last else f"{first}-{last}" for first, last in runs]


def listed(names: Sequence[str], most: int = 12) -> str:
    more = f" and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(names[:most]) + more


def refusal(row: int, column: int, message: str) -> DocumentError:
    return DocumentError.at(message=f"Cell {cell_name(row, column)}: {message}")
