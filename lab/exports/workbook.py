"""xlsx files. Text is written as text, whatever it starts with, and numbers in full."""

import io
import math
import re
import textwrap
from collections.abc import Sequence
from itertools import count
from typing import Any

import xlsxwriter
from django.utils.translation import gettext as _

from guardband.errors import DocumentError
from lab.exports.tables import INFINITE, Table, Value

MEDIA_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
# Excel's limits.
MOST_ROWS, MOST_COLUMNS, LONGEST_TEXT, LONGEST_SHEET_NAME = 1_048_576, 16_384, 32_767, 31
NOT_IN_SHEET_NAMES = re.compile(r"[\[\]:*?/\\'\x00-\x1f\ufffe-\U0010ffff]")

NARROWEST, WIDEST, NUMBER_WIDTH = 7, 60, 14
WIDEST_PAGE, SMALLEST_PRINT = 230, 55
DIGITS, TYPED_DIGITS, ROUNDING_ERROR = 9, 12, 1e-15
ROWS_MEASURED = 200
LINE_HEIGHT, TALLEST_ROW = 15, 409
WORDS = {"align": "left", "indent": 1, "text_wrap": True}
HEADING = {"bold": True, "text_wrap": True, "valign": "bottom", "bg_color": "#E3F1F0", "bottom": 1}
A4 = 9


class _InFull(float):
    """XlsxWriter formats a number to 16 digits, where some need 17."""

    def __format__(self, specification: str) -> str:
        return repr(float(self))


class Workbook:
    """`title` and `standing` are printed on every page."""

    def __init__(self, title: str, standing: str) -> None:
        self.title, self.standing = title, standing
        self._content = io.BytesIO()
        self._book = xlsxwriter.Workbook(self._content, {"in_memory": True})
        self._book.set_properties({"title": title, "status": standing})
        self._formats: dict[tuple[tuple[str, object], ...], Any] = {}
        # Excel keeps this name for itself.
        self._names = {"history"}

    def format(self, **properties: object) -> Any:
        key = tuple(properties.items())
        if key not in self._formats:
            self._formats[key] = self._book.add_format(properties)
        return self._formats[key]

    def add_sheet(self, name: str) -> Any:
        sheet = self._book.add_worksheet(self._free_name(name))
        sheet.set_paper(A4)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        # An ampersand starts a code here, and the whole may have 255 characters.
        title, standing = (_printable(it).replace("&", "&&") for it in (self.title, self.standing))
        sheet.set_footer(f"&L{title}&C{standing}&R&A, &P")
        return sheet

    def write(self, sheet: Any, row: int, column: int, value: Value, style: Any) -> None:
        if row >= MOST_ROWS or column >= MOST_COLUMNS or len(str(value)) > LONGEST_TEXT:
            message = _(
                "“%s” is too large for a sheet, which holds 1,048,576 rows, 16,384 columns, and "
                "32,767 characters in a cell. Download CSV instead."
            )
            raise DocumentError.at(message=message % sheet.name)
        if isinstance(value, str) and value.startswith("<r>") and value.endswith("</r>"):
            # XlsxWriter would take this for its own markup, and put it in the file unescaped.
            sheet.write_rich_string(row, column, value[:1], value[1:2], value[2:], style)
        elif isinstance(value, str):
            sheet.write_string(row, column, value, style)
        elif value is not None:
            sheet.write_number(row, column, _InFull(value), style)

    def close(self) -> bytes:
        self._book.close()
        return self._content.getvalue()

    def _free_name(self, wanted: str) -> str:
        legal = " ".join(NOT_IN_SHEET_NAMES.sub(" ", wanted).split()) or _("Sheet")
        endings = (f" ({number})" if number > 1 else "" for number in count(1))
        names = (legal[: LONGEST_SHEET_NAME - len(it)].rstrip() + it for it in endings)
        free = next(name for name in names if name.casefold() not in self._names)
        self._names.add(free.casefold())
        return free


def _printable(text: str) -> str:
    return "".join(filter(str.isprintable, text))[:55]


def workbook_of(title: str, standing: str, tables: Sequence[Table]) -> bytes:
    """A sheet for each table, with its headings in the first row, where importers look."""
    book = Workbook(title, standing)
    for table in tables:
        _write_table(book, table)
    return book.close()


def number_format(number: float, digits: int) -> str:
    """Shows a figure that was typed in full, and one that was calculated to so many digits."""
    shorter = float(f"{number:.{TYPED_DIGITS}g}")
    if not math.isfinite(number) or math.isclose(shorter, number, rel_tol=ROUNDING_ERROR):
        return "General"
    power = math.floor(math.log10(abs(number)))
    if -4 < power < digits - 1:
        return f"0.{'0' * (digits - 1 - power)}"
    return f"0.{'0' * (min(digits, DIGITS) - 1)}E+00"


def _write_table(book: Workbook, table: Table) -> None:
    sheet = book.add_sheet(table.name)
    measured = [
        [row[at] for row in table.rows[:ROWS_MEASURED]] for at in range(len(table.headings))
    ]
    widths = list(map(_width, table.headings, measured))
    places = [
        WORDS if any(_is_words(it) for it in cells) else {"align": "right"} for cells in measured
    ]
    for column, (title, width) in enumerate(zip(table.headings, widths, strict=True)):
        book.write(sheet, 0, column, title, book.format(**HEADING | places[column]))
        sheet.set_column(column, column, width)
    _fit_height(sheet, 0, table.headings, widths)
    for at, row in enumerate(table.rows, 1):
        for column, value in enumerate(row):
            shown = number_format(value, DIGITS) if isinstance(value, float) else "General"
            book.write(
                sheet,
                at,
                column,
                value,
                book.format(**places[column], valign="top", num_format=shown),
            )
        _fit_height(sheet, at, row, widths)
    sheet.freeze_panes(1, 1)
    sheet.repeat_rows(0)
    if sum(widths) > WIDEST_PAGE:
        sheet.set_print_scale(SMALLEST_PRINT)
        sheet.repeat_columns(0)


def _is_words(value: Value) -> bool:
    """A sign such as ∞ stands among numbers."""
    return isinstance(value, str) and value != INFINITE


def _width(title: str, values: Sequence[Value]) -> int:
    needed = (len(it) + 2 if isinstance(it, str) else NUMBER_WIDTH for it in values)
    longest_word = max(map(len, title.split()), default=0) + 2
    return min(max(NARROWEST, longest_word, len(title) // 2, *needed) + 2, WIDEST)


def _fit_height(sheet: Any, at: int, row: Sequence[Value], widths: Sequence[int]) -> None:
    """Not every program makes room for text that wraps."""
    texts = ((it, width) for it, width in zip(row, widths, strict=True) if isinstance(it, str))
    lines = max(
        (len(textwrap.wrap(it, width - 3)) for it, width in texts if len(it) > width - 3), default=1
    )
    if lines > 1:
        sheet.set_row(at, min(LINE_HEIGHT * lines, TALLEST_ROW))
