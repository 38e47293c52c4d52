"""Says what was understood of a certificate, and names all that was not used."""

from collections.abc import Mapping

from gas.tables.certificates.layout import OFFERED, Layout
from gas.tables.certificates.words import FRACTION, UNCERTAINTY
from guardband.tables.columns import Column
from guardband.tables.grid import Grid
from guardband.tables.leftovers import note_columns
from guardband.tables.reading import Place, Reading
from guardband.tables.rows import note_rows

# Each component's texts, by the keys of the columns.
Shown = Mapping[int, Mapping[str, str]]


def show_columns(reading: Reading, layout: Layout) -> None:
    if not layout.is_turned:
        reading.offered = list(OFFERED.values())
        reading.places = [Place(at, it, layout.roles.get(at)) for at, it in layout.headings.items()]


def show_rows(reading: Reading, layout: Layout, grid: Grid, shown: Shown) -> None:
    """Every component is in the preview, since each may have a unit of its own."""

    def text(row: int, column: int) -> str:
        texts, role = shown[row], layout.roles[column]
        if role == FRACTION and texts["uncertainty"] and layout.column(UNCERTAINTY) is None:
            return f"{texts['fraction']} ± {texts['uncertainty']}"
        return texts.get(role.key, layout.text(row, column))

    lines = sorted(layout.roles)
    if layout.is_turned:
        lines.remove(layout.names)
        held = {at: Column(f"component{at}", texts["component"]) for at, texts in shown.items()}
        columns = sorted({*layout.rows, *reading.options.columns} - {*layout.heading_rows})
        names = {at: layout.text(at, layout.names) for at in layout.rows}
        reading.places = [Place(at, names.get(at, ""), held.get(at)) for at in columns]
        reading.preview = {line + 1: [text(at, line) for at in shown] for line in lines}
        note_rows(reading, grid, lines, [layout.names], {})
    else:
        reading.preview = {row + 1: [text(row, at) for at in lines] for row in shown}
        note_rows(reading, grid, list(shown), layout.heading_rows, layout.reasons)
    reading.row_count = len(reading.preview)
    note_columns(reading)
