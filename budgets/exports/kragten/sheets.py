"""Sheets that are filled in any order, and then written with their formulas and values."""

import math
import re
from collections.abc import Iterable, Sequence
from enum import Enum
from typing import Any

from django.utils.translation import gettext as _
from xlsxwriter.utility import xl_rowcol_to_cell

from budgets.exports.kragten.terms import Operand, Span, Term, term
from guardband.errors import DocumentError
from lab.exports.workbook import HEADING, LINE_HEIGHT, TALLEST_ROW, Workbook, number_format

# Excel's limit.
LONGEST_FORMULA = 8192
# A reference starts with its sheet's number, which is dropped on that sheet and named on others.
SHEET_NUMBER = re.compile(r"\[(\d+)\]")
WIDTH, LAST_OF_A_PARAGRAPH = 16, 8
DIGITS = 5


class Style(Enum):
    """XlsxWriter's properties, and how many `digits` of a calculated figure are shown."""

    PLAIN = {"valign": "top", "align": "right"}
    WORDS = {"valign": "top", "align": "left", "indent": 1}
    LABEL = {"valign": "top", "text_wrap": True}
    REMARK = {**WORDS, "font_color": "#56656F"}
    GIVEN = {**PLAIN, "bg_color": "#FFF6D6", "font_color": "#0000C0"}
    VALUE = {**PLAIN, "digits": 10}
    RESULT = {**VALUE, "bold": True}
    RAISED = {**VALUE, "bg_color": "#E9EDEF", "bold": True}
    SMALL = {**PLAIN, "num_format": "0.0000E+00"}
    SHARE = {**PLAIN, "num_format": "0.0%"}
    DEPARTURE = {**PLAIN, "num_format": "+0.00%;-0.00%;0.00%"}
    STRONG = {**PLAIN, "bold": True}
    TITLE = {"bold": True, "font_size": 14}
    SECTION = {"bold": True, "font_size": 12, "font_color": "#0E6B67"}
    NOTE = {"valign": "top", "text_wrap": True, "font_color": "#56656F"}
    FIRST_HEADING = {**HEADING}
    WORDS_HEADING = {**HEADING, "align": "left", "indent": 1}
    NUMBER_HEADING = {**HEADING, "align": "right"}


class Book:
    def __init__(self, title: str, standing: str) -> None:
        self.file = Workbook(title, standing)
        self.sheets: list[Sheet] = []

    def sheet(self, name: str, label_width: int = 40) -> "Sheet":
        self.sheets.append(Sheet(self, name, label_width))
        return self.sheets[-1]


class Sheet:
    """`row` is the first that is free. The first column holds labels."""

    def __init__(self, book: Book, name: str, label_width: int) -> None:
        self.book, self.number, self.row = book, len(book.sheets), 0
        self.label_width = label_width
        self.page = book.file.add_sheet(name)
        self.page.hide_gridlines(2)
        self.page.set_column(0, 0, label_width)
        self._columns = 1
        self._widen(LAST_OF_A_PARAGRAPH)
        self._labels: dict[int, str] = {}

    def line(self, label: str, style: Style = Style.LABEL) -> int:
        """Starts the next row, and returns it."""
        self._labels[self.row] = label
        self.book.file.write(self.page, self.row, 0, label, self._format(style))
        self.row += 1
        return self.row - 1

    def section(self, title: str, note: str = "") -> None:
        self.row += 1
        self.line(title, Style.SECTION)
        if note:
            self.paragraph(note)

    def paragraph(self, text: str, style: Style = Style.NOTE, start: int = 0) -> None:
        """Wraps across the first columns. With a `start`, it stands beside the last label."""
        row = self.row - 1 if start else self.row
        self.page.merge_range(row, start, row, LAST_OF_A_PARAGRAPH, "", self._format(style))
        self.book.file.write(self.page, row, start, text, self._format(style))
        room = LAST_OF_A_PARAGRAPH * WIDTH + (0 if start else self.label_width)
        lines = sum(len(line) // room + 1 for line in text.split("\n"))
        self.page.set_row(row, min(LINE_HEIGHT * lines, TALLEST_ROW))
        self.row = row + 1

    def headings(self, titles: Sequence[str], words: Iterable[int] = ()) -> None:
        """`words` are the columns that hold text."""
        row, left = self.line(titles[0], Style.FIRST_HEADING), set(words)
        for column, title in enumerate(titles[1:], 1):
            self.put(
                row, column, title, Style.WORDS_HEADING if column in left else Style.NUMBER_HEADING
            )
        lines = max(len(title) * 9 // (8 * WIDTH) + 1 for title in [*titles[1:], ""])
        self.page.set_row(row, LINE_HEIGHT * lines)

    def put(self, row: int, column: int, content: Operand, style: Style = Style.PLAIN) -> Term:
        """Returns a reference to the cell. Only a `Term` becomes a formula."""
        self._widen(column)
        value = content.value if isinstance(content, Term) else content
        if isinstance(content, Term):
            shown = "#NUM!" if not isinstance(value, str) and math.isnan(value) else value
            formula = self._formula(row, content)
            self.page.write_formula(row, column, formula, self._format(style, value), shown)
        else:
            self.book.file.write(self.page, row, column, content, self._format(style, value))
        return Term(f"[{self.number}]{xl_rowcol_to_cell(row, column)}", value)

    def figure(self, label: str, content: Operand, style: Style = Style.PLAIN) -> Term:
        return self.put(self.line(label), 1, content, style)

    def across(self, label: str, contents: Iterable[Operand], style: Style = Style.PLAIN) -> Span:
        """A row with a cell under each input of Kragten's table."""
        row = self.line(label)
        return span([self.put(row, at, content, style) for at, content in enumerate(contents, 2)])

    def _widen(self, column: int) -> None:
        if column >= self._columns:
            self.page.set_column(self._columns, column, WIDTH)
            self._columns = column + 1

    def _format(self, style: Style, value: float | str = "") -> Any:
        properties: dict[str, Any] = dict(style.value)
        digits = properties.pop("digits", DIGITS)
        if not isinstance(value, str) and style is not Style.GIVEN:
            properties.setdefault("num_format", number_format(value, digits))
        return self.book.file.format(**properties)

    def _formula(self, row: int, content: Term) -> str:
        formula = "=" + SHEET_NUMBER.sub(self._prefix, content.text)
        if len(formula) > LONGEST_FORMULA:
            message = _(
                "The formula for “%s” would be longer than Excel's limit of 8,192 characters. "
                "Split the model into shorter equations."
            )
            raise DocumentError.at(message=message % self._labels.get(row, ""))
        return formula

    def _prefix(self, found: re.Match[str]) -> str:
        other = self.book.sheets[int(found[1])]
        return "" if other is self else f"'{other.page.name}'!"


def span(cells: Sequence[Term]) -> Span:
    """Of cells that lie side by side, or one under another. Without any, it stands for 0."""
    if not cells:
        return Span("0", [term(0)])
    return Span(f"{cells[0].text}:{SHEET_NUMBER.sub('', cells[-1].text)}", cells)
