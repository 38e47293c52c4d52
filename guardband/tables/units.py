"""Settles the units of a table's columns."""

import re
from collections.abc import Iterator, Mapping

from guardband.errors import DocumentError
from guardband.tables.columns import OF_RESULTS, UNIT, Holds
from guardband.tables.grid import Row, cell_at, cell_name, is_result, quoted, refusal, text_of
from guardband.tables.headings import Layout
from guardband.tables.reading import Reading
from guardband.tables.unit_labels import (
    LONGEST,
    comparable,
    split_heading,
    unit_of_cell,
    units_in_title,
)

# Each unit that is stated, and the words for where it first is.
Stated = dict[str, str]


def take_units_row(reading: Reading, rows: Mapping[int, Row], layout: Layout) -> None:
    """Makes a row of units under the headings a part of them."""
    index = next((at for at in rows if at >= layout.start), None)
    if index is None or not layout.heading_rows or index in reading.options.rows:
        return
    cells = {at: text_of(cell_at(rows[index], at)) for at in layout.holding(Holds.NUMBER)}
    units = {at: unit_of_cell(text) for at, text in cells.items() if text.strip("-–")}
    is_dashes = not any(text_of(cell).strip("-–") for cell in rows[index])
    if is_dashes or (units and all(units.values())):
        layout.units, layout.start = units, index + 1
        layout.heading_rows = [*layout.heading_rows, index]
        reading.notes.append(f"Row {index + 1} ({quoted(*rows[index])}) was read as units.")


def unit_of_column(data: Mapping[int, Row], layout: Layout, index: int) -> str:
    return _agreed(_of_column(data, layout, index))


def unit_of_results(
    reading: Reading, rows: Mapping[int, Row], data: Mapping[int, Row], layout: Layout
) -> str:
    columns = {at: it for at, it in layout.chosen.items() if it.unit == OF_RESULTS}
    in_cells = dict(_in_unit_columns(data, layout))
    if not columns:
        if in_cells or reading.options.unit:
            raise DocumentError.at(message="Put each unit in its column's heading, like “(kg)”.")
        return ""
    by_column = {index: _of_column(data, layout, index) for index in sorted(columns)}
    stated = {unit: where for it in [in_cells, *by_column.values()] for unit, where in it.items()}
    if reading.options.unit:
        return _agreed({reading.options.unit: "your choice"} | stated)
    stated |= dict(_in_titles(rows, layout))
    unit = _agreed(stated)
    main = [at for at in columns if columns[at].required] or sorted(columns)[:1]
    if unit == "%" and not in_cells and not any(by_column[at] for at in main):
        for index in (at for at in columns if by_column[at]):
            message = f"Column {layout.title(index)} is in %. Give it in the unit of the results."
            raise DocumentError.at(message=message)
    if unit:
        reading.notes.append(f"The unit, {unit}, was taken from {stated[unit]}.")
    return unit


def _of_column(data: Mapping[int, Row], layout: Layout, index: int) -> Stated:
    units = (split_heading(layout.heading(index)[:300])[1], layout.units.get(index))
    stated = {unit: f"the heading of column {layout.title(index)}" for unit in units if unit}
    cells = {at: cell for at, row in data.items() if (cell := cell_at(row, index)) != ""}
    signed = [at for at, cell in cells.items() if isinstance(cell, str) and cell.endswith("%")]
    if signed and len(signed) < len(cells):
        raise refusal(signed[0], index, "This is in %, and others in its column are not.")
    return stated | ({"%": f"cell {cell_name(signed[0], index)}"} if signed else {})


def _in_unit_columns(data: Mapping[int, Row], layout: Layout) -> Iterator[tuple[str, str]]:
    seen = {""}
    for index in (at for at, column in layout.chosen.items() if column == UNIT):
        for at, row in data.items():
            if (unit := text_of(cell_at(row, index))) not in seen:
                if len(unit) > LONGEST:
                    raise refusal(at, index, "This is too long for a unit.")
                seen.add(unit)
                yield unit, f"cell {cell_name(at, index)}"


def _in_titles(rows: Mapping[int, Row], layout: Layout) -> Iterator[tuple[str, str]]:
    """A row with a number in it, like `Limit (mg/kg), 4500`, speaks only of that number."""
    top = min(layout.heading_rows, default=layout.start)
    for index in (at for at in rows if at < top and not any(map(is_result, rows[at]))):
        title = ", ".join(text_of(cell) for cell in rows[index] if cell != "")[:500]
        for unit in units_in_title(re.sub(r"([:=]), ", r"\1 ", title)):
            yield unit, f"row {index + 1}"


def _agreed(stated: Stated) -> str:
    first = next(iter(stated), "")
    for other in stated:
        if comparable(other) != comparable(first):
            message = (
                f"The units differ: {quoted(first)} in {stated[first]}, and {quoted(other)} in "
                f"{stated[other]}. Give all results in one unit."
            )
            raise DocumentError.at(message=message)
    return first
