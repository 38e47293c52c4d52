"""Says what was understood of a peak table, and names all that was not used."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from gas.tables.peaks import across, block_columns, words
from gas.tables.peaks.found import Found, Peak
from gas.tables.peaks.matching import column_key
from guardband.numbers import number_text
from guardband.tables.columns import Column, Holds
from guardband.tables.grid import Grid
from guardband.tables.leftovers import note_columns
from guardband.tables.reading import Place, Reading
from guardband.tables.rows import note_rows
from guardband.tables.table import PREVIEW_ROWS


def show_columns(
    reading: Reading,
    found: Found,
    peaks: Sequence[Peak],
    names: Mapping[str, str | None],
    wanted: Sequence[str] | None,
) -> None:
    offered = [*(across.OFFERED if found.is_across else block_columns.OFFERED).values()]
    held = {at: role for at, role in found.roles.items() if role in offered}
    if found.is_across:
        every = [*(wanted or ()), *filter(None, names.values())]
        components = {name: Column(column_key(name), name) for name in every}
        held |= {it.at[1]: components[name] for it in peaks if (name := names.get(it.label))}
        offered += components.values()
    else:
        held |= {peak.at[1]: words.RESPONSE for peak in peaks}
    reading.offered = offered
    reading.places = [Place(at, text, held.get(at)) for at, text in sorted(found.headings.items())]


def show_rows(
    reading: Reading,
    found: Found,
    grid: Grid,
    peaks: Sequence[Peak],
    numbers: Mapping[tuple[int, int], float],
) -> None:
    rows, columns = sorted({it.at[0] for it in peaks}), {it.at[1] for it in peaks}
    reading.places = [
        replace(it, column=None)
        if it.column and it.column.holds == Holds.NUMBER and it.index not in columns
        else it
        for it in reading.places
    ]
    left_out = {it.at[0]: "its run is left out" for it in found.peaks}
    titles = dict.fromkeys(found.title_rows, "it holds no peaks")
    reading.notes += dict.fromkeys(found.notes)
    note_rows(reading, grid, rows, found.heading_rows, titles | left_out | found.reasons)
    note_columns(reading)
    shown = [place.index for place in reading.places if place.column]
    read = {peak.at: number_text(numbers.get(peak.at, 0)) for peak in peaks}
    reading.row_count = len(rows)
    reading.preview = {
        row + 1: [read.get((row, at)) or found.text(row, at) for at in shown]
        for row in rows[:PREVIEW_ROWS]
    }
