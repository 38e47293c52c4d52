"""Keeping the rows of inputs and measurands in step with the equations."""

from dataclasses import dataclass

from budgets.editor import links
from budgets.editor.sheet import ON, BudgetSheet, ComponentRow, InputRow, MeasurandRow
from budgets.engine.budget.expressions import names_in
from budgets.engine.budget.parser import parse_equation
from budgets.engine.budget.symbols import normalised
from guardband import limits
from guardband.errors import DocumentError


@dataclass(frozen=True)
class Symbols:
    """The names in the equations that can be read, and what is wrong with the others."""

    defined: list[str]
    used: list[str]
    faults: dict[int, str]


def symbols_of(sheet: BudgetSheet) -> Symbols:
    defined, used, faults = [], [], {}
    for index, text in enumerate(sheet.equations[: limits.EQUATIONS]):
        try:
            equation = parse_equation(text)
        except DocumentError as error:
            faults[index] = str(error)
        else:
            defined.append(equation.name)
            used += names_in(equation.expression)
    return Symbols(list(dict.fromkeys(defined)), list(dict.fromkeys(used)), faults)


def settle(sheet: BudgetSheet) -> BudgetSheet:
    """Nothing that was filled in is dropped, and nothing at all while an equation is half typed."""
    symbols = symbols_of(sheet)
    _settle_inputs(sheet, symbols)
    _settle_measurands(sheet, symbols)
    links.drop_broken(sheet)
    for point in sheet.points:
        point.cells = {column.key: "" for column in sheet.columns} | point.cells
    return sheet


def _settle_inputs(sheet: BudgetSheet, symbols: Symbols) -> None:
    wanted = [name for name in symbols.used if name not in symbols.defined and name != "pi"]
    in_columns = {column.input for column in sheet.columns}
    filled = {row.key for row in sheet.inputs if not row.is_blank or row.key in in_columns}
    taken = {normalised(row.symbol) for row in sheet.inputs if row.key in filled}
    sheet.inputs = [
        row
        for row in sheet.inputs
        if row.key in filled
        or ((symbols.faults or normalised(row.symbol) in wanted) and row.symbol not in taken)
    ]
    present = {normalised(row.symbol) for row in sheet.inputs}
    room = max(0, limits.INPUTS + 1 - len(sheet.inputs))
    new = [name for name in wanted if name not in present][:room]
    sheet.inputs += [InputRow(symbol=name, components=[ComponentRow()]) for name in new]


def _settle_measurands(sheet: BudgetSheet, symbols: Symbols) -> None:
    rows = {normalised(row.symbol): row for row in sheet.measurands}
    new = [name for name in symbols.defined if name not in rows]
    gone = [row for name, row in rows.items() if row.is_defined and name not in symbols.defined]
    if len(new) == len(gone) == 1 and not symbols.faults:
        gone[0].symbol = new.pop()
    sheet.measurands += [MeasurandRow(symbol=name) for name in new]
    for row in sheet.measurands:
        name = normalised(row.symbol)
        row.is_defined = name in symbols.defined or (row.is_defined and bool(symbols.faults))
        # A name that feeds another equation is a step on the way, unless the user says otherwise.
        if not symbols.faults and row.is_final != (name not in symbols.used):
            row.is_final = not row.is_final
            row.reported = ON if row.is_final or row.unit else ""
    sheet.measurands = [
        row
        for row in sheet.measurands
        if row.is_defined or row.unit or row.description or row.cmc_constant or row.cmc_relative
    ]
