"""A file's table, with its columns chosen and its cells read."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import partial

from guardband import limits
from guardband.errors import DocumentError
from guardband.tables import cells, units
from guardband.tables.arrangement import arrange
from guardband.tables.columns import ANALYTE, OF_RESULTS, Holds, Shape
from guardband.tables.decimals import settle_mark
from guardband.tables.grid import (
    TOO_MANY_ROWS,
    Cell,
    Grid,
    Row,
    cell_at,
    cell_name,
    is_number,
    listed,
    quoted,
    refusal,
    text_of,
)
from guardband.tables.headings import Layout, by_headings
from guardband.tables.leftovers import check_leftovers
from guardband.tables.questions import Choice, Question
from guardband.tables.reading import Reading
from guardband.tables.rows import data_rows

PREVIEW_ROWS = 8


@dataclass
class Table:
    """Columns by key, each with an entry for every row of data. A blank is None, or empty text."""

    shape: Shape
    # The index in the file of each row of data, and of each column.
    rows: list[int]
    places: dict[str, int]
    # Rows in among the data that are not blank and were not read.
    passed_over: set[int]
    unit: str = ""
    numbers: dict[str, list[float | None]] = field(default_factory=dict)
    labels: dict[str, list[str]] = field(default_factory=dict)
    dates: dict[str, list[date | None]] = field(default_factory=dict)

    def names(self, key: str) -> list[str]:
        """A row without a name is called by its place in the table."""
        labels = self.labels.get(key) or [""] * len(self.rows)
        unnamed = "Row {}" if any(labels) else "{}"
        return [label or unnamed.format(position) for position, label in enumerate(labels, 1)]

    def cell(self, position: int, key: str) -> str:
        return cell_name(self.rows[position], self.places[key])

    def refusal(self, position: int, key: str, message: str) -> DocumentError:
        if key in self.places:
            return refusal(self.rows[position], self.places[key], message)
        return DocumentError.at(message=f"Row {self.rows[position] + 1}: {message}")


def read_table(reading: Reading, *shapes: Shape) -> Table:
    """Reads the file as the shape that its headings fit. Without known headings, as the first."""
    grid = choose_sheet(reading, partial(_has_headings, shapes))
    rows = kept_rows(reading, grid)
    layout = arrange(reading, rows, shapes)
    units.take_units_row(reading, rows, layout)
    _check_length(rows, layout)
    data = {index: grid.rows[index] for index in data_rows(reading, grid, layout)}
    if len(data) > limits.TABLE_ROWS:
        raise DocumentError.at(message=TOO_MANY_ROWS)
    check_leftovers(reading, data, layout)
    reading.decimal = settle_mark(reading, data, layout.holding(Holds.NUMBER))
    places = {column.key: index for index, column in sorted(layout.chosen.items())}
    table = Table(layout.shape, list(data), places, grid.rows.keys() - data.keys())
    for index in sorted(layout.chosen):
        _read_column(table, reading, data, layout, index)
    table.unit = reading.unit = units.unit_of_results(reading, rows, data, layout)
    _check_one_analyte(table)
    _note_blanks(table, reading)
    _preview(table, reading)
    return table


def _check_length(rows: dict[int, Row], layout: Layout) -> None:
    """Before the slow work of telling data from summaries, so a row of means counts here."""
    if len(rows) > limits.TABLE_ROWS and (numbers := layout.holding(Holds.NUMBER)):
        body = (row for at, row in rows.items() if at >= layout.start)
        filled = (row for row in body if any(cell_at(row, at) != "" for at in numbers))
        if sum(1 for _row in filled) > limits.TABLE_ROWS:
            raise DocumentError.at(message=TOO_MANY_ROWS)


def choose_sheet(reading: Reading, fits: Callable[[Grid], bool]) -> Grid:
    """The sheet that was named, or the only one that has numbers or, of several, that `fits`."""
    grids, wanted = reading.grids(), reading.options.sheet
    if wanted:
        fitting = [grid for grid in grids if grid.sheet.casefold() == wanted.casefold()]
        if not fitting:
            names = listed([quoted(name) for name in reading.sheets]) or "none"
            message = f"No sheet of that name has anything in it. The sheets are: {names}."
            raise DocumentError.at("sheet", message=message)
    else:
        fitting = _likely_sheets(grids, fits)
    if len(fitting) > 1:
        choices = [Choice(grid.sheet, f"the sheet {quoted(grid.sheet)}") for grid in fitting]
        raise Question("sheet", "Several sheets could hold the table. Which is it?", choices)
    reading.sheet = fitting[0].sheet
    if others := [quoted(grid.sheet) for grid in grids if grid is not fitting[0]]:
        reading.notes.append(
            f"The sheet {quoted(reading.sheet)} was read. Not used: {', '.join(others)}."
        )
    return fitting[0]


def kept_rows(reading: Reading, grid: Grid) -> dict[int, Row]:
    """Those that the user has not left out."""
    rows = {at: row for at, row in grid.rows.items() if reading.options.rows.get(at, True)}
    if any(any(row[limits.TABLE_COLUMNS :]) for row in rows.values()):
        message = f"This has more columns than the limit of {limits.TABLE_COLUMNS:,}."
        raise DocumentError.at(message=message)
    return rows


def _likely_sheets(grids: list[Grid], fits: Callable[[Grid], bool]) -> list[Grid]:
    if len(grids) > 1:
        numeric = [it for it in grids if any(any(map(is_number, row)) for row in it.rows.values())]
        grids = [grid for grid in numeric if not grid.is_hidden] or numeric or grids[:1]
    return (list(filter(fits, grids)) or grids) if len(grids) > 1 else grids


def _has_headings(shapes: Sequence[Shape], grid: Grid) -> bool:
    # One word like “Result” is found on too many sheets to tell them apart.
    if sum(column.required for column in shapes[0].columns) <= 1:
        return False
    layout = by_headings(grid.rows, shapes, {})
    return bool(layout and not layout.missing)


def _read_column(
    table: Table, reading: Reading, data: Mapping[int, Row], layout: Layout, index: int
) -> None:
    column = layout.chosen[index]
    found = {at: cell_at(row, index) for at, row in data.items()}
    if column.holds == Holds.NUMBER:
        numbers = cells.numbers_in(found, index, reading.decimal)
        if column.unit != OF_RESULTS:
            unit = units.unit_of_column(data, layout, index)
            numbers = _converted(numbers, unit, reading, layout, index)
        table.numbers[column.key] = numbers
    elif column.holds == Holds.DATE:
        table.dates[column.key] = cells.dates_in(found, index, reading.options.dates)
    else:
        table.labels[column.key] = cells.labels_in(found, index)
    if column.required and not column.may_be_blank:
        for row in (at for at, cell in found.items() if cell == ""):
            raise refusal(row, index, f"It is blank, and “{column.label}” is needed in every row.")


def _converted(
    numbers: list[float | None], unit: str, reading: Reading, layout: Layout, index: int
) -> list[float | None]:
    wanted, title = layout.chosen[index].unit, f"Column {layout.title(index)}"
    if not wanted and unit == "%":
        raise DocumentError.at(message=f"{title} is in %. Give it as a plain number.")
    unit = unit.lower() if layout.heading(index).isupper() else unit
    if not wanted or unit == wanted:
        return numbers
    if not unit:
        if re.search(r"[(\[].*[^\W\d_]{3}", layout.heading(index)):
            raise DocumentError.at(
                message=f"{title} has no unit that is known. Give it in {wanted}."
            )
        reading.notes.append(f"{title} names no unit, and was taken to be in {wanted}.")
        return numbers
    # Pint is slow to load, and few tables need it.
    from guardband.units import convert

    try:
        converted = [number and convert(number, unit, wanted) for number in numbers]
    except DocumentError as error:
        raise DocumentError.at(message=f"{title}: {error}") from None
    reading.notes.append(f"{title} was converted from {unit} to {wanted}.")
    return converted


def _check_one_analyte(table: Table) -> None:
    names = table.labels.get(ANALYTE.key, [])
    first = next(filter(None, names), "")
    for position, name in enumerate(names):
        if name and name.casefold() != first.casefold():
            message = f"{quoted(name)} follows {quoted(first)}. A table is for one analyte."
            raise table.refusal(position, ANALYTE.key, message)


def _note_blanks(table: Table, reading: Reading) -> None:
    blanks = [
        table.cell(position, key)
        for position in range(len(table.rows))
        for key, numbers in table.numbers.items()
        if numbers[position] is None
    ]
    if blanks:
        reading.notes.append(f"Blank, and so taken as missing: {listed(blanks)}.")


def _preview(table: Table, reading: Reading) -> None:
    columns: dict[str, Sequence[Cell | None]] = {**table.numbers, **table.labels, **table.dates}
    shown = [columns[place.column.key] for place in reading.places if place.column]
    reading.row_count = len(table.rows)
    reading.preview = {
        row + 1: ["" if (it := column[position]) is None else text_of(it) for column in shown]
        for position, row in enumerate(table.rows[:PREVIEW_ROWS])
    }
