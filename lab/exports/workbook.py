"""xlsx files. Text is written as text, whatever it starts with, and numbers in full."""

import io
import re
from collections.abc import Sequence
from itertools import count
from typing import Any

import xlsxwriter
from django.utils.translation import gettext as _

from guardband.errors import DocumentError
from lab.exports.tables import Table, Value

MEDIA_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
# Excel's limits.
MOST_ROWS, MOST_COLUMNS, LONGEST_TEXT, LONGEST_SHEET_NAME = 1_048_576, 16_384, 32_767, 31
NOT_IN_SHEET_NAMES = re.compile(r"[\[\]:*?/\\'\x00-\x1f\ufffe-\U0010ffff]")

NARROWEST, WIDEST, WIDEST_HEADING, NUMBER_WIDTH = 9, 70, 22, 13
ROWS_MEASURED = 200
LINE_HEIGHT = 15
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


def _write_table(book: Workbook, table: Table) -> None:
    sheet = book.add_sheet(table.name)
    words, number = book.format(text_wrap=True, valign="top", indent=1), book.format(valign="top")
    lines = 1
    for column, title in enumerate(table.headings):
        first = [row[column] for row in table.rows[:ROWS_MEASURED]]
        has_text, width = any(isinstance(it, str) for it in first), _width(title, first)
        place = {"align": "left", "indent": 1} if has_text else {"align": "right"}
        book.write(sheet, 0, column, title, book.format(**HEADING, **place))
        sheet.set_column(column, column, width)
        lines = max(lines, len(title) * 5 // (4 * width) + 1)
    for at, row in enumerate(table.rows, 1):
        for column, value in enumerate(row):
            book.write(sheet, at, column, value, words if isinstance(value, str) else number)
    sheet.set_row(0, LINE_HEIGHT * lines)
    sheet.freeze_panes(1, 1)
    sheet.repeat_rows(0)


def _width(title: str, values: Sequence[Value]) -> int:
    """The general format shows as many of a number's digits as fit, and never a false zero."""
    needed = (len(it) + 2 if isinstance(it, str) else NUMBER_WIDTH for it in values)
    return min(max(NARROWEST, min(len(title), WIDEST_HEADING), *needed) + 2, WIDEST)
