"""Reads one column's cells as numbers, labels or dates, and refuses by cell."""

from collections.abc import Mapping
from datetime import date

from guardband import dates
from guardband.errors import DocumentError
from guardband.numbers import Mark, read_number
from guardband.tables.grid import Cell, Flaw, cell_name, quoted, refusal, text_of
from guardband.tables.questions import Choice, Question

LONGEST_LABEL = 200
ORDER_WORDS = {"dmy": "the day first", "mdy": "the month first", "ymd": "the year first"}


def numbers_in(cells: Mapping[int, Cell], column: int, mark: Mark | None) -> list[float | None]:
    numbers = []
    for row, cell in cells.items():
        try:
            numbers.append(_number(cell, mark))
        except DocumentError as error:
            raise refusal(row, column, str(error)) from None
    return numbers


def labels_in(cells: Mapping[int, Cell], column: int) -> list[str]:
    for row, cell in cells.items():
        if isinstance(cell, Flaw):
            raise refusal(row, column, cell.reason)
        if isinstance(cell, str) and len(cell) > LONGEST_LABEL:
            raise refusal(row, column, f"A name may have at most {LONGEST_LABEL} characters.")
    return [" ".join(text_of(cell).split()) for cell in cells.values()]


def dates_in(
    cells: Mapping[int, Cell], column: int, order: dates.Order | None
) -> list[date | None]:
    texts = {row: text_of(it) for row, it in cells.items() if it != "" and not isinstance(it, date)}
    readings = {row: dates.readings_of(text) for row, text in texts.items()}
    orders = [order] if order else list(dates.ORDERS)
    for row, found in readings.items():
        if not (fitting := [it for it in orders if it in found]):
            try:
                dates.read_date(texts[row], orders[0])
            except DocumentError as error:
                raise refusal(row, column, str(error)) from None
        orders = fitting
    for row, found in readings.items():
        if len({found[it] for it in orders}) > 1:
            choices = [
                Choice(it, f"{ORDER_WORDS[it]}, so it is {dates.date_text(found[it])}")
                for it in orders
            ]
            name = cell_name(row, column)
            words = f"Cell {name} ({quoted(texts[row])}) is unclear. How are the dates written?"
            raise Question("dates", words, choices, name, texts[row])
    return [
        cell if isinstance(cell, date) else readings[row][orders[0]] if row in readings else None
        for row, cell in cells.items()
    ]


def _number(cell: Cell, mark: Mark | None) -> float | None:
    if isinstance(cell, str):
        return read_number(cell.removesuffix("%") or cell, mark) if cell else None
    if isinstance(cell, Flaw):
        raise DocumentError.at(message=cell.reason)
    if isinstance(cell, date):
        message = (
            f"This is a date, {dates.date_text(cell)}, where a number belongs. "
            "The spreadsheet may have changed what was typed."
        )
        raise DocumentError.at(message=message)
    return cell
