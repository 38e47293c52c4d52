"""Surveys an OpenDocument spreadsheet."""

import re
from itertools import product
from zipfile import ZipFile

from guardband.tables.grid import Flaw, check_size
from guardband.tables.workbooks.survey import (
    NOT_CALCULATED,
    Attributes,
    Look,
    Survey,
    error_flaw,
    walk,
)

CONTENT = "content.xml"
CELLS = ("table:table-cell", "table:covered-table-cell")
ERROR = re.compile(r"#[A-Z/0]+[!?]?|Err:\d+")


def survey(archive: ZipFile) -> list[Survey]:
    xml, reader = archive.read(CONTENT), _Content()
    # Blank rows are written once for each run of them, so this count is near enough.
    rows = max(sheet.count(b"</table:table-row>") for sheet in xml.split(b"</table:table>"))
    check_size(rows, xml.count(b"office:value-type="))
    walk(xml, reader.start, reader.end, reader.text)
    return reader.surveys


class _Content:
    def __init__(self) -> None:
        self.surveys: list[Survey] = []
        self.rows = self.columns = range(0)
        self.cell: Attributes = {}
        self.shown = ""
        self.is_hidden = self.in_comment = self.has_paragraph = False

    def start(self, name: str, attributes: Attributes) -> None:
        if name in CELLS:
            self.columns = _after(self.columns, attributes.get("table:number-columns-repeated"))
            self.cell, self.shown, self.has_paragraph = attributes, "", False
        elif name == "table:table-row":
            self.rows = _after(self.rows, attributes.get("table:number-rows-repeated"))
            self.columns = range(0)
            self.is_hidden = attributes.get("table:visibility", "visible") != "visible"
        elif name == "table:table":
            self.surveys.append(Survey(self.surveys[-1].cells if self.surveys else 0))
            self.rows = range(0)
        elif name == "office:annotation":
            self.in_comment = True
        elif name == "text:p" and not self.in_comment:
            self.has_paragraph = True

    def text(self, text: str) -> None:
        if not self.in_comment and len(self.shown) < 100:
            self.shown += text.strip()

    def end(self, name: str) -> None:
        if name == "office:annotation":
            self.in_comment = False
        elif name in CELLS and (
            self.shown or any("value" in it or "formula" in it for it in self.cell)
        ):
            self._take(self.surveys[-1])

    def _take(self, sheet: Survey) -> None:
        sheet.reach(self.rows[-1], self.columns[-1])
        if self.is_hidden:
            sheet.hidden_rows.update(self.rows)
        if flaw := self._flaw():
            sheet.flaws.update(dict.fromkeys(product(self.rows, self.columns), flaw))
        elif look := self._look():
            sheet.looks.update(dict.fromkeys(product(self.rows, self.columns), look))

    def _flaw(self) -> Flaw | None:
        has_formula, has_value = "table:formula" in self.cell, "office:value-type" in self.cell
        # Older programs store an error as the number 0.
        if self.cell.get("calcext:value-type") == "error" or (
            has_formula and ERROR.fullmatch(self.shown)
        ):
            return error_flaw(self.shown)
        if has_formula and not has_value and not self.has_paragraph:
            return NOT_CALCULATED
        if self.shown and not has_value:
            return Flaw(self.shown, "It shows text but has no stored value. Type it again.")
        return None

    def _look(self) -> Look:
        if self.shown.startswith(("<", ">")):
            return "<" if self.shown[0] == "<" else ">"
        return "%" if self.cell.get("office:value-type") == "percentage" else ""


def _after(before: range, repeats: str | None) -> range:
    return range(before.stop, before.stop + int(repeats or 1))
