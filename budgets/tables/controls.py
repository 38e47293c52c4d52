"""Tables of results on a control material, or of duplicates: for a chart, or a precision item."""

import re
from collections import defaultdict
from datetime import date

from guardband.documents import Json
from guardband.errors import DocumentError
from guardband.hints import gettext_noop as _
from guardband.tables.columns import ANALYTE, OF_RESULTS, UNIT, Column, Holds, Shape
from guardband.tables.grid import letter_of, quoted
from guardband.tables.questions import Choice, Question
from guardband.tables.reading import Reading
from guardband.tables.records import with_unit
from guardband.tables.spellings import RESULT
from guardband.tables.table import Table, read_table

NUMBERED = re.compile(
    "(?:result|value|reading|replicate|rep|duplicate|dup|analysis|determination|wert|x)"
    "0?([1-9][0-9]?)"
)
SPELLINGS = {1: f"{RESULT}, first, original", 2: "second, duplicate, repeat"}


def _result(number: int) -> Column:
    label = {1: _("Result"), 2: _("Second result")}.get(number, f"Result {number}")
    return Column(
        f"result{number}",
        label,
        SPELLINGS.get(number, ""),
        required=number == 1,
        may_be_blank=True,
        unit=OF_RESULTS,
    )


def _numbered(word: str) -> Column | None:
    return _result(int(found[1])) if (found := NUMBERED.fullmatch(word)) else None


NAME = Column("name", _("Sample"), "sample id, sample name, id, no, nr, pair, Probe", Holds.NAME)
CONTROL = Column("control", _("Control material"), "control, material, QC, level", Holds.TEXT)
RUN = Column("run", _("Run"), "run no, run id, batch, day, series, group, Serie", Holds.TEXT)
DATE = Column("date", _("Date"), "Datum, fecha, measured on, analysis date", Holds.DATE)


def _shape(most_offered: int, *labels: Column) -> Shape:
    return Shape(
        [NAME, CONTROL, *labels, *map(_result, range(1, most_offered + 1)), UNIT, ANALYTE],
        numbered=_numbered,
        orders=["result1", "result1 result2"],
        usual_counts=[1, 2],
        is_whole=lambda keys: "result2" in keys,
        is_alike=True,
    )


CHARTED = _shape(2, RUN, DATE)
PRECISION = _shape(6, RUN, Column("date", DATE.label, DATE.spellings, Holds.TEXT))


def control_chart(reading: Reading) -> Json:
    table = read_table(reading, CHARTED)
    if len(table.numbers) > 2:
        message = "A control chart takes one column of results, or two of duplicates."
        raise DocumentError.at("columns", message=message)
    is_paired = len(table.numbers) == 2
    if not is_paired:
        _check_one_material(table)
    rows = _whole_rows(table)
    rows = [rows[position] for position in _time_order(table, reading)]
    if is_paired:
        reading.notes.append("Each row was read as a pair of duplicates, for a range chart.")
    return with_unit(table, {"pairs": rows} if is_paired else {"readings": [it[0] for it in rows]})


def precision_item(table: Table, reading: Reading) -> Json:
    """What the table says of precision. A note tells the user how it was understood."""
    runs, width = table.labels.get(RUN.key, []), len(table.numbers)
    if runs and (width > 1 or len(set(runs)) < len(runs)):
        _check_one_material(table)
        _confirm_runs(table, reading)
        reading.notes.append("These were read as results on one material, grouped by run.")
        return {"name": "Results by run", "method": "anova", "groups": _groups(table)}
    if width > 2:
        message = "With over two results in a row, each row is a run. Say which column names it."
        raise DocumentError.at("columns", message=message)
    rows = _whole_rows(table)
    if width == 2:
        reading.notes.append("Each row was read as duplicate results on one sample.")
        return {"name": "Duplicates", "method": "duplicates", "pairs": rows}
    _check_one_material(table)
    reading.notes.append("These were read as repeated results on one control material.")
    name = next(filter(None, table.labels.get(CONTROL.key, [])), "Control sample")
    return {"name": name, "method": "series", "readings": [row[0] for row in rows]}


def _whole_rows(table: Table) -> list[list[float]]:
    for key, column in table.numbers.items():
        if len(table.numbers) > 1 and len(column) > 2 and column == [1, 2] * (len(column) // 2):
            message = "This column only counts 1 and 2. Put the duplicate results side by side."
            raise table.refusal(0, key, message)
    rows = []
    for position in range(len(table.rows)):
        row = []
        for key, column in sorted(table.numbers.items()):
            if (number := column[position]) is None:
                raise table.refusal(position, key, "It is blank. Fill it, or take the row out.")
            row.append(number)
        rows.append(row)
    return rows


def _check_one_material(table: Table) -> None:
    """Sample names may all differ, but one that comes back among others is a material's."""
    for key in (CONTROL.key, NAME.key):
        names = [name.casefold() for name in table.labels.get(key, [])]
        if key == NAME.key and len(set(names)) == len(names):
            continue
        first = next(filter(None, names), "")
        for position in (at for at, name in enumerate(names) if name and name != first):
            found = table.labels[key]
            message = (
                f"{quoted(found[position])} follows {quoted(found[names.index(first)])}. "
                "These results must all be of one material. Put duplicates side by side."
            )
            raise table.refusal(position, key, message)


def _time_order(table: Table, reading: Reading) -> list[int]:
    positions = list(range(len(table.rows)))
    dates: list[date] = [day for day in table.dates.get(DATE.key, []) if day]
    if dates == sorted(dates):
        return positions
    if len(dates) < len(positions):
        blank = table.dates[DATE.key].index(None)
        raise table.refusal(blank, DATE.key, "It is blank, so the rows cannot be put in order.")
    reading.notes.append("The rows were not in order of date, and are put in that order.")
    is_newest_first = dates == sorted(dates, reverse=True)
    return positions[::-1] if is_newest_first else sorted(positions, key=dates.__getitem__)


def _confirm_runs(table: Table, reading: Reading) -> None:
    """Duplicates of routine samples may have run numbers too, and must not be pooled by them."""
    index = table.places[RUN.key]
    if len(table.numbers) > 1 and index not in reading.options.columns:
        choices = [Choice(f"{letter_of(index)}=run", "yes, one material, measured in several runs")]
        if len(table.numbers) == 2:
            choices.append(Choice(f"{letter_of(index)}=none", "no, duplicates of several samples"))
        words = "Are all these results of the same material?"
        raise Question("columns", words, choices, table.cell(0, RUN.key))


def _groups(table: Table) -> list[list[float]]:
    groups: dict[str, list[float]] = defaultdict(list)
    for position, run in enumerate(table.labels[RUN.key]):
        if not run:
            raise table.refusal(position, RUN.key, "It is blank, and a row needs its run.")
        found = (column[position] for column in table.numbers.values())
        groups[run.casefold()] += [number for number in found if number is not None]
    return [group for group in groups.values() if group]
