"""Surveys an Office Open XML workbook (ECMA-376)."""

import re
from zipfile import ZipFile

from guardband.errors import DocumentError
from guardband.tables.grid import check_size, column_of
from guardband.tables.workbooks.survey import (
    NOT_CALCULATED,
    PERCENT_FORMATS,
    Attributes,
    Look,
    Survey,
    error_flaw,
    look_of,
    walk,
)

WORKBOOK = "xl/workbook.xml"
MOST_SETTINGS = 1_000_000
TOO_MANY_SETTINGS = (
    f"This has more styles and names than the limit of {MOST_SETTINGS:,}. "
    "Copy the table into a new workbook."
)
REFERENCE = re.compile(r"([A-Za-z]{1,7})([0-9]{1,10})")


def survey(archive: ZipFile) -> list[Survey]:
    book = _elements(archive, WORKBOOK)
    # Libraries that write formulas store 0 for each, and ask for them to be worked out on opening.
    is_stale = any(it.get("fullCalcOnLoad") in ("1", "true") for _, it in book)
    looks = _looks(archive)
    surveys: list[Survey] = []
    for member in _sheet_members(archive, book):
        xml = archive.read(member)
        check_size(xml.count(b"</c></row>"), xml.count(b"</v>"))
        reader = _Sheet(Survey(surveys[-1].cells if surveys else 0), looks, is_stale)
        walk(xml, reader.start, reader.end, reader.text)
        surveys.append(reader.survey)
    return surveys


def _sheet_members(archive: ZipFile, book: list[tuple[str, Attributes]]) -> list[str]:
    links = _elements(archive, "xl/_rels/workbook.xml.rels")
    targets = {it["Id"]: it["Target"] for name, it in links if name == "Relationship"}
    sheets = (attributes for name, attributes in book if name == "sheet")
    ids = (next(value for key, value in it.items() if key.endswith(":id")) for it in sheets)
    members = ["xl/" + targets[it].lstrip("/").removeprefix("xl/") for it in ids]
    if len(set(members)) < len(members):
        raise ValueError("a sheet is listed twice")
    return members


def _elements(archive: ZipFile, member: str) -> list[tuple[str, Attributes]]:
    xml = archive.read(member)
    if xml.count(b"<") > MOST_SETTINGS:
        raise DocumentError.at(message=TOO_MANY_SETTINGS)
    found: list[tuple[str, Attributes]] = []
    walk(xml, lambda name, it: found.append((name.rpartition(":")[2], it)))
    return found


def _looks(archive: ZipFile) -> dict[str, Look]:
    """By the number of a cell's style."""
    if "xl/styles.xml" not in archive.namelist():
        return {}
    formats, section = dict(PERCENT_FORMATS), ""
    styles: list[int] = []
    for name, attributes in _elements(archive, "xl/styles.xml"):
        if name in ("numFmts", "cellStyleXfs", "cellXfs", "dxfs"):
            section = name
        elif (section, name) == ("numFmts", "numFmt"):
            formats[int(attributes["numFmtId"])] = look_of(attributes.get("formatCode", ""))
        elif (section, name) == ("cellXfs", "xf"):
            styles.append(int(attributes.get("numFmtId", 0)))
    return {str(index): formats[it] for index, it in enumerate(styles) if formats.get(it)}


class _Sheet:
    def __init__(self, survey: Survey, looks: dict[str, Look], is_stale: bool) -> None:
        self.survey, self.looks, self.is_stale = survey, looks, is_stale
        self.row = self.column = -1
        self.cell: Attributes = {}
        self.inside = self.value = ""
        self.has_formula = False

    def start(self, name: str, attributes: Attributes) -> None:
        self.inside = name = name.rpartition(":")[2]
        if name == "c":
            self.cell, self.value, self.has_formula = attributes, "", False
            self.column += 1
            if place := REFERENCE.fullmatch(attributes.get("r", "")):
                self.row, self.column = int(place[2]) - 1, column_of(place[1])
        elif name == "row":
            self.row, self.column = int(attributes.get("r", self.row + 2)) - 1, -1
            if attributes.get("hidden") in ("1", "true"):
                self.survey.hidden_rows.add(self.row)
        elif name in ("v", "is", "f"):
            self.has_formula |= name == "f"
            self.survey.reach(max(self.row, 0), max(self.column, 0))

    def text(self, text: str) -> None:
        if self.inside == "v":
            self.value += text.strip()

    def end(self, name: str) -> None:
        self.inside = ""
        if name != "c" and not name.endswith(":c"):
            return
        place, holds = (self.row, self.column), self.cell.get("t")
        # A formula may rightly give empty text, as =IF(A1="","",A1) does.
        is_empty = not self.value and holds not in ("str", "inlineStr")
        if holds == "e":
            self.survey.flaws[place] = error_flaw(self.value)
        elif self.has_formula and (is_empty or (self.is_stale and self.value == "0")):
            self.survey.flaws[place] = NOT_CALCULATED
        elif self.value and (look := self.looks.get(self.cell.get("s", "0"))):
            self.survey.looks[place] = look
