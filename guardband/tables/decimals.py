"""Settles a table's decimal mark: by an option, by its own cells, or by its separator."""

import re
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from functools import partial
from typing import NamedTuple

from guardband.errors import DocumentError
from guardband.numbers import Mark, evident_marks, marks_in, number_text, readings_of
from guardband.tables.grid import Row, cell_at, cell_name, quoted
from guardband.tables.options import MARKS
from guardband.tables.questions import Choice, Question
from guardband.tables.reading import Reading

NAMES = {mark: name for name, mark in MARKS.items()}
GOES_WITH: dict[str, Mark] = {"semicolon": ",", "comma": "."}
HUNDREDS = re.compile(r"-?[1-9][0-9]{2}")


class Written(NamedTuple):
    row: int
    column: int
    text: str

    @property
    def cell(self) -> str:
        return cell_name(self.row, self.column)

    def __str__(self) -> str:
        return f"{self.cell} ({quoted(self.text)})"


# The numbers that stand in some columns.
Texts = Callable[[Collection[int]], Iterable[Written]]


def settle_mark(reading: Reading, data: Mapping[int, Row], columns: Sequence[int]) -> Mark | None:
    """None if no cell needs one."""
    return settle_among(reading, partial(_texts, data), columns)


def settle_among(reading: Reading, texts: Texts, columns: Sequence[int]) -> Mark | None:
    """For cells that hold more than a number, so that the caller must pick the numbers out."""
    if reading.options.decimal:
        return reading.options.decimal
    clear: dict[Mark, Written] = {}
    unclear: list[Written] = []
    shows_grouping = False
    for cell in texts(columns):
        readings = readings_of(cell.text)
        if len(readings) == 1:
            clear.setdefault(mark := next(iter(readings)), cell)
            shows_grouping |= ("," if mark == "." else ".") in marks_in(cell.text)
        elif readings and readings["."] != readings[","]:
            unclear.append(cell)
    if len(clear) > 1:
        message = f"Cell {clear['.']} has a decimal point, and {clear[',']} a decimal comma."
        raise DocumentError.at(message=f"{message} Use one of them throughout.")
    if not clear:
        return _by_other_signs(reading, texts, columns, unclear) if unclear else None
    mark, witness = clear.popitem()
    # Beside 3.91, the cell 3,898 is as likely a slip of the mark as it is thousands.
    if not shows_grouping:
        _ask_unless_decimal(unclear, mark)
    if unclear:
        reading.notes.append(f"The decimal mark is a {NAMES[mark]}, as cell {witness} shows.")
    return mark


def _by_other_signs(
    reading: Reading, texts: Texts, columns: Sequence[int], unclear: list[Written]
) -> Mark:
    unused = [place.index for place in reading.places if not place.column]
    marks = evident_marks(cell.text for cell in texts(unused))
    reason = "as the columns that are not used show"
    if reading.separator in GOES_WITH:
        marks.add(GOES_WITH[reading.separator])
        reason = f"since the cells are parted by {reading.separator}s"
    if len(marks) != 1:
        raise _question(unclear[0])
    mark = marks.pop()
    _ask_unless_decimal(unclear, mark)
    # Beside 987, the cell 1,020 is far likelier to have passed a thousand than to be 1.02.
    near = columns if mark == "," else {cell.column for cell in unclear}
    if any(HUNDREDS.fullmatch(cell.text) for cell in texts(near)):
        raise _question(unclear[0])
    number = number_text(readings_of(unclear[0].text)[mark])
    reading.notes.append(
        f"The decimal mark was taken to be a {NAMES[mark]}, {reason}: "
        f"cell {unclear[0]} was read as {number}."
    )
    return mark


def _texts(data: Mapping[int, Row], columns: Iterable[int]) -> Iterator[Written]:
    ordered = sorted(columns)
    for index, row in data.items():
        for column in ordered:
            if isinstance(cell := cell_at(row, column), str) and cell:
                yield Written(index, column, cell.removesuffix("%"))


def _ask_unless_decimal(unclear: list[Written], mark: Mark) -> None:
    for cell in unclear:
        if mark not in marks_in(cell.text):
            raise _question(cell)


def _beyond_doubt(number: float) -> str:
    """Whoever writes 3.898 for thousands would misread the answer too."""
    return number_text(number) + (f", or about {number:.0f}" if number % 1 else "")


def _question(cell: Written) -> Question:
    readings = readings_of(cell.text)
    choices = [
        Choice(name, f"a decimal {name}, so it is {_beyond_doubt(readings[mark])}")
        for name, mark in MARKS.items()
    ]
    words = f"Cell {cell} can be read in two ways. Which decimal mark does the table use?"
    return Question("decimal", words, choices, cell.cell, cell.text)
