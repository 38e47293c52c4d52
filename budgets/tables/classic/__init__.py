"""A laboratory's budget spreadsheet, as a classic budget."""

import math

from budgets.classic import scaling
from budgets.classic.table import MOST_SOURCES, Table, fields_of
from budgets.tables.checking import checked, described
from budgets.tables.classic import columns, headings, rows
from budgets.tables.classic.cells import Cells
from budgets.tables.classic.sources import Sources
from budgets.tables.classic.totals import Totals
from guardband import units
from guardband.documents import Json
from guardband.errors import DocumentError
from guardband.numbers import number_text
from guardband.tables.grid import is_number, text_of
from guardband.tables.questions import Choice, Question
from guardband.tables.reading import Reading
from guardband.tables.rows import note_rows
from guardband.tables.table import choose_sheet, kept_rows

MOST_ROWS = 5 * MOST_SOURCES
NO_VALUE = "The sheet gives no measured value, so it is 0 until you type one."


def read(reading: Reading) -> Json:
    table, totals, title = read_table(reading)
    fields = fields_of(table) | _coverage(totals, reading)
    reading.notes[:0] = compared(table, totals)
    description = described("", "a budget table", reading.notes)
    return ({"title": title} if title else {}) | {"description": description, **fields}


def compared(table: Table, totals: Totals) -> list[str]:
    """Notes on the sheet's own totals. A table that the engine cannot evaluate is refused."""
    fields = fields_of(table) | {"coverage": {"factor": totals.factor() or 2}}
    return totals.compared(checked(fields)["measurands"][0])


def read_table(reading: Reading) -> tuple[Table, Totals, str]:
    """The table, what the sheet states of its result, and its title."""
    try:
        return _read_table(reading)
    except ArithmeticError:
        raise DocumentError.at(message="A figure is too large to calculate with.") from None


def _read_table(reading: Reading) -> tuple[Table, Totals, str]:
    grid = choose_sheet(reading, lambda it: bool(headings.find(it.rows)))
    kept = kept_rows(reading, grid)
    if len(kept) > MOST_ROWS:
        raise DocumentError.at(message=f"A budget table is limited to {MOST_ROWS:,} rows.")
    cells = Cells(kept, headings.choose(reading, kept))
    columns.take_names(cells)
    found = rows.sort(cells, reading.options.rows)
    if not 0 < len(found.sources) <= MOST_SOURCES:
        count = len(found.sources)
        raise DocumentError.at(message=f"A budget has 1 to {MOST_SOURCES} sources, not {count}.")
    columns.check_slips(cells, found.sources, reading)
    cells.settle_mark(reading, found.sources, [*found.totals.values()])
    columns.settle_values(cells, found.sources, reading)
    columns.look_at_the_rest(cells, found.sources, reading)
    totals = Totals(cells, found.totals)
    unit, value = _result(totals, _unit(cells, found.sources, totals, reading), reading)
    sources = Sources(cells, reading, unit, value)
    table = Table("y", unit, value or 0.0, None, [sources.read(row) for row in found.sources])
    _check_last(cells, found, table, reading)
    title = _title(cells)
    taken = [row for kind, row in found.totals.items() if kind != "other"]
    note_rows(reading, grid, found.sources, [*cells.headings.rows, *taken, *title], found.reasons)
    columns.note_use(cells, found.sources, reading)
    reading.unit, reading.row_count = unit, len(found.sources)
    return table, totals, next(iter(title.values()), "")


def _unit(cells: Cells, sources: list[int], totals: Totals, reading: Reading) -> str:
    """The unit in which the contributions are added."""
    stated = [totals.stated("combined"), *(cells.stated(row, "contribution") for row in sources)]
    named = [it.unit for it in (*stated, totals.stated("expanded")) if it and it.unit]
    given = reading.options.unit
    if given and named and scaling.ratio(named[0], given) != 1:
        message = f"The sheet's result is in {named[0]}, and so are its sensitivities, not {given}."
        raise DocumentError.at("unit", message=message)
    if unit := given or next(iter(named), ""):
        return unit
    sizes = {row: cells.amount(row, "value") or cells.amount(row, "standard") for row in sources}
    slopes = {row: cells.stated(row, "sensitivity") for row in sources}
    ones = [row for row, slope in slopes.items() if slope and abs(slope.number) == 1]
    rest = [row for row, slope in slopes.items() if not slope]
    direct = [size.unit for row in ones or rest if (size := sizes[row])]
    found = [it for it in dict.fromkeys(direct) if it and not scaling.share_unit(it)]
    value = totals.value()
    if value and value.unit and set(found) <= set(scaling.RATIOS) and found != direct[:1]:
        return value.unit
    found = [it for it in found if it not in scaling.RATIOS] or found
    if not all(scaling.ratio(it, found[0]) for it in found):
        choices = [Choice(unit, unit) for unit in found[:12]]
        raise Question("unit", "The sheet does not say. In which unit is the result?", choices)
    if not found and any(size and size.unit for size in sizes.values()):
        reading.notes.append("The sheet does not name the result's unit. Give it in the editor.")
    return next(iter(found), "")


def _result(totals: Totals, unit: str, reading: Reading) -> tuple[str, float | None]:
    """The result's unit, and its value in that."""
    value = totals.value()
    if not value:
        reading.notes.append(NO_VALUE)
        return unit, None
    factor = scaling.ratio(value.unit, unit) if unit else scaling.ONE
    if factor == 1:
        return value.unit or unit, value.number
    if factor and not any(units.resolve(it).is_scale_point for it in (unit, value.unit)):
        return unit, scaling.scaled(value.number, factor)
    reading.notes.append(
        f"The measured value, {value}, is not carried over: the budget is in {unit}."
    )
    return unit, None


def _check_last(cells: Cells, found: rows.Sorted, table: Table, reading: Reading) -> None:
    """A total may go by any name."""
    *others, last = (source.contribution(table.reading) for source in table.sources)
    row = found.sources[-1]
    is_bare = not cells.is_filled(row, "sensitivity") and row not in reading.options.rows
    if is_bare and len(others) > 1 and "combined" not in found.totals:
        is_odd = not cells.is_filled(row, "distribution", "divisor")
        total = math.hypot(*others)
        if is_odd and any(math.isclose(last, k * total, rel_tol=0.03) for k in (1, 2)):
            raise rows.ask(cells, row, "equals the total of the rows above it")


def _title(cells: Cells) -> dict[int, str]:
    """The first row, by its index, if it is one text above the headings."""
    index, row = next(iter(cells.rows.items()))
    texts = [" ".join(text_of(cell).split()) for cell in row if cell != ""]
    is_title = index < cells.headings.start and len(texts) == 1 and not is_number(texts[0])
    return {index: texts[0]} if is_title and len(texts[0]) <= 200 else {}


def _coverage(totals: Totals, reading: Reading) -> Json:
    factor = totals.factor()
    if factor is None or factor == 2:
        return {"coverage": {"factor": 2}}
    reading.notes.append(
        f"The sheet's k = {number_text(factor)} is kept as a fixed factor. Choose a probability in "
        "the editor to have it follow the degrees of freedom."
    )
    return {"coverage": {"factor": factor}}
