"""What the budget editor's buttons do to its sheet."""

from collections.abc import Callable, Sequence
from typing import TypeVar

from django.utils.translation import gettext as _

from budgets.editor import catalogue, points
from budgets.editor.sheet import (
    FORMULA,
    ON,
    READINGS,
    VALUE,
    BudgetSheet,
    ComponentRow,
    CorrelationRow,
    InputRow,
    MemberRow,
    PointRow,
    PooledRow,
    SourceRow,
    WeightRow,
)
from budgets.editor.symbols import symbols_of
from budgets.engine.budget import molar_mass
from budgets.engine.budget.expressions import Sum
from budgets.engine.budget.parser import parse_equation
from budgets.engine.budget.symbols import normalised
from guardband import limits
from guardband.errors import DocumentError
from lab import pasting
from lab.sheets import Action, Row

R = TypeVar("R", bound=Row)
T = TypeVar("T")
Handler = Callable[[BudgetSheet, Action], None]
HANDLERS: dict[str, Handler] = {}


def perform(sheet: BudgetSheet, action: Action) -> BudgetSheet:
    if action.name in HANDLERS:
        HANDLERS[action.name](sheet, action)
    return sheet


def _button(handler: Handler) -> Handler:
    HANDLERS[handler.__name__] = handler
    return handler


def _row(rows: Sequence[R], action: Action) -> R:
    for row in rows:
        if row.key in action.target.split("."):
            return row
    raise DocumentError.at(message=_("That row has been removed."))


def _chosen(options: Sequence[T], action: Action) -> T:
    numbered = {str(number): option for number, option in enumerate(options)}
    if action.argument not in numbered:
        raise DocumentError.at(message=_("Choose one from the list."))
    return numbered[action.argument]


@_button
def add_component(sheet: BudgetSheet, action: Action) -> None:
    _row(sheet.inputs, action).components.append(ComponentRow())


@_button
def add_from_catalogue(sheet: BudgetSheet, action: Action) -> None:
    owner = _row(sheet.inputs, action)
    added = _chosen(catalogue.ENTRIES, action).row_for(owner)
    owner.components = [*(row for row in owner.components if not row.is_blank), added]


@_button
def unlink(sheet: BudgetSheet, action: Action) -> None:
    _row(_row(sheet.inputs, action).components, action).link = None


@_button
def add_source(sheet: BudgetSheet, action: Action) -> None:
    name = str(_chosen(catalogue.CHECKLIST, action)) if action.argument else ""
    _row(sheet.inputs, action).sources.append(SourceRow(name=name))


@_button
def add_pooled(sheet: BudgetSheet, action: Action) -> None:
    _row(sheet.inputs, action).pooled.append(PooledRow())


@_button
def give_as(sheet: BudgetSheet, action: Action) -> None:
    row = _row(sheet.inputs, action)
    row.given_as = action.argument if action.argument in (READINGS, FORMULA) else VALUE
    if row.given_as == FORMULA:
        row.unit = molar_mass.UNIT
    if row.given_as != VALUE:
        row.components = [component for component in row.components if not component.is_blank]


@_button
def rename(sheet: BudgetSheet, action: Action) -> None:
    """Hands an input that the equations no longer name to a new symbol that is still blank."""
    row, new = _row(sheet.inputs, action), action.argument
    blank = next((it for it in sheet.inputs if it.symbol == new and it.is_blank), None)
    if blank is None:
        raise DocumentError.at(message=_("%s already has figures of its own.") % new)
    old, row.symbol = row.symbol, new
    sheet.inputs.remove(blank)
    mentions: list[tuple[Row, str]] = [
        *((source, "covered_by") for each in sheet.inputs for source in each.sources),
        *((member, "symbol") for each in sheet.correlations for member in each.between),
        *((measurand, "cmc_of") for measurand in sheet.measurands),
    ]
    for holder, name in mentions:
        if getattr(holder, name) == old:
            setattr(holder, name, new)


@_button
def add_factor(sheet: BudgetSheet, action: Action) -> None:
    """Multiplies a measurand by a factor of 1 that carries an overall effect (QUAM:2012, D.2)."""
    name = _("recovery") if action.argument == "recovery" else _("precision")
    symbol = "f_recovery" if action.argument == "recovery" else "f_precision"
    measurand = normalised(_row(sheet.measurands, action).symbol)
    symbols = symbols_of(sheet)
    if symbols.faults or symbol in (*symbols.defined, *(row.symbol for row in sheet.inputs)):
        raise DocumentError.at(message=_("%s cannot be added to the equation as it is.") % symbol)
    lines = sheet.equations
    for index, equation in enumerate(map(parse_equation, lines)):
        if equation.name == measurand:
            left, right = (side.strip() for side in lines[index].split("=", 1))
            right = f"({right})" if isinstance(equation.expression, Sum) else right
            lines[index] = f"{left} = {right} * {symbol}"
    sheet.model = "\n".join(lines)
    component = ComponentRow(name=name, basis="relative")
    sheet.inputs.append(
        InputRow(symbol=symbol, description=name.capitalize(), value="1", components=[component])
    )


@_button
def add_correlation(sheet: BudgetSheet, action: Action) -> None:
    sheet.correlations.append(CorrelationRow())


@_button
def add_member(sheet: BudgetSheet, action: Action) -> None:
    _row(sheet.correlations, action).between.append(MemberRow())


@_button
def add_weight(sheet: BudgetSheet, action: Action) -> None:
    sheet.atomic_weights.append(WeightRow())


@_button
def add_column(sheet: BudgetSheet, action: Action) -> None:
    offered = {column.choice: column for column in points.possible_columns(sheet)}
    if sheet.new_column not in offered:
        raise DocumentError.at(message=_("Choose what changes from point to point."))
    column, sheet.new_column = offered[sheet.new_column], ""
    points.column_for(sheet, column.input.key, column.part)
    sheet.points = sheet.points or [PointRow(), PointRow(), PointRow()]


@_button
def add_point(sheet: BudgetSheet, action: Action) -> None:
    sheet.points.append(PointRow())


@_button
def drop_extra(sheet: BudgetSheet, action: Action) -> None:
    _row(sheet.points, action).extra = {}


@_button
def paste(sheet: BudgetSheet, action: Action) -> None:
    """Several cells pasted as an input's value are its readings."""
    if action.target.startswith("inputs."):
        _row(sheet.inputs, action).readings = action.argument.strip()
        give_as(sheet, Action(name="give_as", target=action.target, argument=READINGS))
    else:
        _paste_points(sheet, action)


def _paste_points(sheet: BudgetSheet, action: Action) -> None:
    columns = points.columns_of(sheet)
    keys = ["name", *(column.key for column in columns)]
    first = action.target.rpartition(".")[2]
    keys = keys[keys.index(first) :] if first in keys else []
    top = sheet.points.index(_row(sheet.points, action))
    block = pasting.cells_of(action.argument)
    if keys and columns and columns[-1].part == READINGS:
        block = pasting.with_readings_joined(block, len(keys) - 1)
    pasting.check_fit(block, len(keys), top, limits.POINTS)
    sheet.points += [PointRow() for _cells in range(top + len(block) - len(sheet.points))]
    for row, cells in zip(sheet.points[top:], block, strict=False):
        typed = dict(zip(keys, cells, strict=False))
        row.name = typed.pop("name", row.name)
        row.cells = row.cells | typed


@_button
def calculate(sheet: BudgetSheet, action: Action) -> None:
    sheet.simulate = ON
