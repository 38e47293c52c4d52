"""One file being read, and what has been understood of it so far."""

from dataclasses import dataclass, field

from guardband import limits
from guardband.documents import Json
from guardband.errors import DocumentError
from guardband.json_text import TOO_LARGE
from guardband.numbers import Mark
from guardband.tables import decoding
from guardband.tables.columns import Column
from guardband.tables.delimited import read_text
from guardband.tables.grid import Grid, column_title, letter_of
from guardband.tables.options import Options
from guardband.tables.workbooks.sheets import is_workbook, read_workbook


@dataclass(frozen=True)
class Place:
    """A filled column of the file, and what it was taken to hold."""

    index: int
    heading: str
    column: Column | None

    @property
    def letter(self) -> str:
        return letter_of(self.index)

    @property
    def title(self) -> str:
        return column_title(self.index, self.heading)


@dataclass
class Reading:
    """Each step adds what it finds, so that a page can show it beside a question or a refusal."""

    data: bytes
    options: Options = field(default_factory=Options)
    # A document that the table is to complete.
    into: Json | None = None
    notes: list[str] = field(default_factory=list)
    sheets: list[str] = field(default_factory=list)
    sheet: str = ""
    encoding: str = ""
    separator: str = ""
    decimal: Mark | None = None
    unit: str = ""
    places: list[Place] = field(default_factory=list)
    # What a column could be taken for instead.
    offered: list[Column] = field(default_factory=list)
    # The first rows as read, by row number, with a text for each place that is used.
    preview: dict[int, list[str]] = field(default_factory=dict)
    row_count: int = 0

    def grids(self) -> list[Grid]:
        """The sheets that have something in them, or a text file's one grid."""
        if len(self.data) > limits.REQUEST_BYTES:
            raise DocumentError.at(message=TOO_LARGE)
        found = read_workbook(self.data) if is_workbook(self.data) else [self._text_grid()]
        grids = [grid for grid in found if grid.rows]
        if not grids:
            raise DocumentError.at(message="There is nothing in this file.")
        self.sheets = [grid.sheet for grid in grids if grid.sheet]
        return grids

    def _text_grid(self) -> Grid:
        text, self.encoding = decoding.decode(self.data, self.options.encoding)
        if not self.options.encoding and not self.encoding.startswith("utf"):
            self.notes.append(
                f"The file does not name its encoding, and was read as "
                f"{decoding.NAMES.get(self.encoding, self.encoding)}. Check names and units."
            )
        grid, self.separator = read_text(text, self.options.separator)
        return grid
