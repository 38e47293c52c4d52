"""The table of points, between its cells and the document."""

from collections.abc import Iterator
from copy import deepcopy
from dataclasses import dataclass

from django.utils.translation import gettext as _

from budgets.editor import components
from budgets.editor.sheet import (
    FORMULA,
    OTHER_UNIT,
    READINGS,
    VALUE,
    BudgetSheet,
    ColumnRow,
    ComponentRow,
    InputRow,
    PointRow,
)
from budgets.engine.budget.document import Component, Input, Point
from budgets.engine.budget.symbols import normalised
from guardband.documents import Json
from guardband.numbers import number_text, read_number, read_numbers
from lab.transcription import Transcript, text_of


@dataclass(frozen=True)
class Column:
    """What a column holds, or could: an input's value or readings, or one component's size."""

    input: InputRow
    part: str
    component: ComponentRow | None = None
    key: str = ""

    @property
    def choice(self) -> str:
        return f"{self.input.key}/{self.part}"

    @property
    def name(self) -> str:
        if self.component:
            return components.names_of(self.input.components)[self.component.key]
        return _("readings") if self.part == READINGS else _("value")

    @property
    def unit(self) -> str:
        if self.component and components.is_relative(self.component):
            return _("% of value")
        if self.component and self.component.basis == OTHER_UNIT:
            return self.component.unit
        return self.input.unit

    def __str__(self) -> str:
        return f"{self.input.symbol}: {self.name}"


def possible_columns(sheet: BudgetSheet) -> Iterator[Column]:
    for row in sheet.inputs:
        if row.given_as != FORMULA:
            yield Column(row, VALUE)
            yield Column(row, READINGS)
        for component in row.components:
            if not component.is_blank and component.stated_as != "specification":
                yield Column(row, component.key, component)


def columns_of(sheet: BudgetSheet) -> list[Column]:
    """A column whose input or component is gone is passed over, and returns if that does."""
    if not sheet.columns:
        return []
    possible = {(column.input.key, column.part): column for column in possible_columns(sheet)}
    found = ((row.key, possible.get((row.input, row.part))) for row in sheet.columns)
    return [Column(it.input, it.part, it.component, key) for key, it in found if it]


def filled_points(sheet: BudgetSheet) -> list[PointRow]:
    keys = [column.key for column in columns_of(sheet)]
    return [
        row
        for row in sheet.points
        if row.name.strip() or row.extra or any(row.cells[key].strip() for key in keys)
    ]


def gives_value(sheet: BudgetSheet, row: InputRow) -> bool:
    return any(it.input == row.key and it.part in (VALUE, READINGS) for it in sheet.columns)


def transcribe(sheet: BudgetSheet, budget: Transcript) -> None:
    columns, rows = columns_of(sheet), filled_points(sheet)
    if any(column.component is None for column in columns) and not rows and sheet.points:
        budget.findings.missing[f"points.{sheet.points[0].key}.name"] = _("the first point")
    for number, row in enumerate(rows, 1):
        point = budget.item("points", row.key)
        if row.extra:
            point.document.update(deepcopy(row.extra))
        point.copy("name", row.name.strip() or str(number))
        for column in columns:
            if row.cells[column.key].strip():
                _transcribe_cell(column, row.cells[column.key], point)


def _transcribe_cell(column: Column, text: str, point: Transcript) -> None:
    entries: list[Json] = point.document.setdefault("inputs", [])
    symbols = [entry["symbol"] for entry in entries]
    if column.input.symbol not in symbols:
        entries.append({"symbol": column.input.symbol})
    at = [*symbols, column.input.symbol].index(column.input.symbol)
    path, cell = f"{point.path}.inputs.{at}", f"cells.{column.key}"
    entry = Transcript(point.place, path, entries[at], point.findings, point.fields)
    if column.component is None:
        reader = read_numbers if column.part == READINGS else read_number
        entry.copy(column.part, text, reader, name=cell)
        return
    # The rest of the component is the input's own, and its faults are shown there.
    own = Transcript()
    sized = column.component.model_copy(update={"size": text})
    components.transcribe(sized, column.name, column.input.symbol, own)
    if "size" in own.findings.errors:
        point.findings.errors[point.field_name(cell)] = own.findings.errors["size"]
    listed = entry.document.setdefault("components", [])
    point.fields[f"{path}.components.{len(listed)}"] = point.field_name(cell)
    listed.append(own.document)


def add_point(sheet: BudgetSheet, point: Point) -> None:
    """Adds a document's point to the table, and columns for it as needed."""
    row = PointRow(name=point.name)
    inputs = {normalised(each.symbol): each for each in sheet.inputs}
    left = [_fill_cells(sheet, row, inputs.get(normalised(it.symbol)), it) for it in point.inputs]
    rest = point.model_dump(exclude_unset=True, exclude={"name"})
    rest["inputs"] = [entry for entry in left if len(entry) > 1]
    row.extra = {key: value for key, value in rest.items() if value}
    sheet.points.append(row)


def column_for(sheet: BudgetSheet, input_key: str, part: str) -> str:
    found = [it for it in sheet.columns if (it.input, it.part) == (input_key, part)]
    if not found:
        sheet.columns.append(ColumnRow(input=input_key, part=part))
    return (found or sheet.columns)[-1].key


def _fill_cells(sheet: BudgetSheet, row: PointRow, base: InputRow | None, change: Input) -> Json:
    """Returns what is left of the entry."""
    rest = change.model_dump(exclude_unset=True)
    if base is None or base.given_as == FORMULA:
        return rest
    rest["symbol"] = base.symbol
    if rest.pop(VALUE, None) is not None:
        row.cells[column_for(sheet, base.key, VALUE)] = text_of(change.value)
    if rest.pop(READINGS, None):
        readings = "; ".join(map(number_text, change.readings or ()))
        row.cells[column_for(sheet, base.key, READINGS)] = readings
    rest.pop("components", None)
    for component in change.components:
        if twin := _same_but_for_size(base, component):
            row.cells[column_for(sheet, base.key, twin.key)] = components.row_of(component).size
        else:
            rest.setdefault("components", []).append(component.model_dump(exclude_unset=True))
    return rest


def _same_but_for_size(base: InputRow, component: Component) -> ComponentRow | None:
    wanted = components.row_of(component)
    ignored = {"key", "size"}
    for row in base.components if wanted.size else ():
        if row.model_dump(exclude=ignored) == wanted.model_dump(exclude=ignored):
            return row
    return None
