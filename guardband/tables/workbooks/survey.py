"""What must be known of a sheet besides the values that calamine gives.

Calamine lays every sheet out as a full rectangle, hands over an error or a formula without a
value as a blank, and drops number formats. So each file is surveyed first.
"""

import re
import sys
from collections.abc import Callable
from copy import copy
from dataclasses import dataclass, field
from typing import Literal
from xml.parsers import expat
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile

from guardband import limits
from guardband.errors import DocumentError
from guardband.tables.grid import TOO_MANY_CELLS, Flaw, check_size

# What a number format adds to a number's meaning.
Look = Literal["", "%", "<", ">"]
Attributes = dict[str, str]

TAGS = 5 * limits.TABLE_CELLS
DEEPEST = 200
MOST_MEMBERS = 10_000
PIECE_BYTES = 1_000_000
TOO_LARGE_UNPACKED = (
    f"Unpacked, this is larger than the limit of {limits.UNPACKED_BYTES // 1_000_000} MB."
)
PERCENT_FORMATS: dict[int, Look] = {9: "%", 10: "%"}
NOT_CALCULATED = Flaw(
    "=…", "Its formula has no stored value. Open the file, recalculate it and save it."
)


@dataclass
class Survey:
    """One sheet. `elsewhere` is the number of cells that the sheets before it spread over."""

    elsewhere: int = 0
    height: int = 0
    width: int = 0
    flaws: dict[tuple[int, int], Flaw] = field(default_factory=dict)
    looks: dict[tuple[int, int], Look] = field(default_factory=dict)
    hidden_rows: set[int] = field(default_factory=set)

    @property
    def cells(self) -> int:
        return self.elsewhere + self.height * self.width

    def reach(self, row: int, column: int) -> None:
        """Notes a filled cell, and refuses the file as soon as it is too large."""
        if row < 0 or column < 0:
            raise ValueError("no such cell")
        if row >= self.height or column >= self.width:
            self.height, self.width = max(self.height, row + 1), max(self.width, column + 1)
            check_size(self.height, self.cells)


def error_flaw(shown: str) -> Flaw:
    shown = shown.strip()[:20] or "#N/A"
    return Flaw(shown, f"It shows the error {shown}. Mend it in the spreadsheet, or clear it.")


def look_of(code: str) -> Look:
    """Reads a number format's code, like `0.0%` or `"<"0.00`."""
    first = re.sub(r"\[[^\]]*\]", "", code[:300]).split(";")[0]
    if "<" in first or ">" in first:
        return "<" if "<" in first else ">"
    return "%" if "%" in re.sub(r'"[^"]*"|[\\_*].', "", first) else ""


def check_unpacked(archive: ZipFile) -> None:
    """A member's declared size may be false, so each is also unpacked and counted."""
    members, room = archive.infolist(), limits.UNPACKED_BYTES
    if sum(max(it.file_size, it.compress_size) for it in members) > room:
        raise DocumentError.at(message=TOO_LARGE_UNPACKED)
    if len(members) > MOST_MEMBERS:
        raise ValueError("more parts than any workbook has")
    for member in members:
        # The other methods unpack all that they are given at once.
        if member.compress_type not in (ZIP_STORED, ZIP_DEFLATED):
            raise ValueError("not packed as a workbook is")
        unbounded = copy(member)
        unbounded.file_size = sys.maxsize
        with archive.open(unbounded) as file:
            while piece := file.read(PIECE_BYTES):
                if (room := room - len(piece)) < 0:
                    raise DocumentError.at(message=TOO_LARGE_UNPACKED)


def walk(
    xml: bytes,
    start: Callable[[str, Attributes], None],
    end: Callable[[str], None] = lambda name: None,
    text: Callable[[str], None] | None = None,
) -> None:
    """Calls the handlers for each element, by its name as written, and builds no tree."""
    if xml.count(b"<") > TAGS:
        raise DocumentError.at(message=TOO_MANY_CELLS)
    depth = 0

    def enter(name: str, attributes: Attributes) -> None:
        nonlocal depth
        if (depth := depth + 1) > DEEPEST:
            raise ValueError("nested deeper than any workbook is")
        start(name, attributes)

    def leave(name: str) -> None:
        nonlocal depth
        depth -= 1
        end(name)

    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartDoctypeDeclHandler = _refuse_doctype
    parser.StartElementHandler = enter
    parser.EndElementHandler = leave
    parser.CharacterDataHandler = text
    parser.Parse(xml, True)


def _refuse_doctype(*declaration: object) -> None:
    raise ValueError("a spreadsheet declares no entities")
