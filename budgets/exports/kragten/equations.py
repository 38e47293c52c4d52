"""An equation as a spreadsheet's formula."""

import operator
from collections.abc import Mapping, Sequence
from graphlib import TopologicalSorter

from budgets.engine.budget.document import BudgetDocument
from budgets.engine.budget.expressions import (
    Call,
    Equation,
    Expression,
    Name,
    Negation,
    Number,
    Power,
    Product,
    Sum,
    names_in,
)
from budgets.engine.budget.parser import parse_equation
from budgets.engine.budget.symbols import normalised
from budgets.exports.kragten.terms import Term, call, choice, compared, term

ARITHMETIC = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}


def needed_equations(document: BudgetDocument) -> list[Equation]:
    """Those that lead to a measurand, each after the ones that it uses."""
    defined = {it.name: it for it in map(parse_equation, document.model)}
    uses: dict[str, list[str]] = {}
    waiting = [normalised(entry.symbol) for entry in document.measurands]
    for name in waiting:
        if name not in uses:
            uses[name] = [it for it in names_in(defined[name].expression) if it in defined]
            waiting += uses[name]
    return [defined[name] for name in TopologicalSorter(uses).static_order()]


def formula_of(node: Expression, cells: Mapping[str, Term]) -> Term:
    match node:
        case Number():
            return term(node.value)
        case Name(name):
            return cells[name] if name in cells else call("PI")
        case Negation(operand):
            return -formula_of(operand, cells)
        case Sum() | Product():
            formula = formula_of(node.first, cells)
            for sign, operand in node.rest:
                formula = applied(sign, [formula, formula_of(operand, cells)])
            return formula
        case Power(base, exponent):
            return applied("^", [formula_of(base, cells), formula_of(exponent, cells)])
        case Call(function, arguments):
            return applied(function, [formula_of(argument, cells) for argument in arguments])


def applied(operation: str, operands: Sequence[Term]) -> Term:
    """One of the engine's operations. Excel has no 0^0, nor an angle for (0, 0), as it has."""
    first, last = operands[0], operands[-1]
    at_origin = first.value == last.value == 0
    match operation:
        case "negate":
            return -first
        case "^":
            return choice(compared(last, "=", 0), 1, first**last) if at_origin else first**last
        case "atan2":
            # A spreadsheet takes x first.
            angle = call("ATAN2", last, first)
            both = call("AND", compared(first, "=", 0), compared(last, "=", 0))
            return choice(both, 0, angle) if at_origin else angle
        case _ if operation in ARITHMETIC:
            joined: Term = ARITHMETIC[operation](first, last)
            return joined
    return call(operation.upper(), *operands)
