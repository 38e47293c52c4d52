"""From a budget's equations to its model: checked, put in order, and written as steps."""

import math
from collections.abc import Mapping
from functools import reduce
from graphlib import CycleError, TopologicalSorter

import numpy as np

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
from budgets.engine.budget.model import Model, Step, Target, failure, leading_to
from budgets.engine.budget.operations import OPERATIONS
from budgets.engine.budget.parser import parse_equation
from budgets.engine.budget.symbols import normalised, positions_of
from budgets.engine.refusals import each
from guardband.documents import Caution
from guardband.errors import DocumentError


def compile_model(document: BudgetDocument) -> Model:
    equations = each("model", document.model, parse_equation)
    inputs = positions_of((entry.symbol for entry in document.inputs), "inputs")
    measurands = positions_of((entry.symbol for entry in document.measurands), "measurands")
    defined = _definitions(equations, inputs)
    known = {"pi", *inputs, *defined}
    uses = each("model", equations, lambda equation: _names_used(equation, known))
    each("measurands", document.measurands, lambda entry: _check_defined(entry.symbol, defined))
    writer = _Writer(inputs)
    for index in _in_order(equations, uses, defined):
        writer.define(equations[index], index)
    targets = [_target(writer.named[name], writer.steps, len(inputs)) for name in measurands]
    names = [equation.name for equation in equations]
    cautions = _unused(document, dict(zip(names, uses, strict=True)))
    return Model(names, inputs, writer.constants, writer.size, writer.steps, targets, cautions)


def _definitions(equations: list[Equation], inputs: Mapping[str, int]) -> dict[str, int]:
    defined: dict[str, int] = {}
    for index, equation in enumerate(equations):
        if equation.name in inputs or defined.setdefault(equation.name, index) != index:
            other = "is also an input" if equation.name in inputs else "already has an equation"
            message = f"{equation.name} is defined twice: it {other}. Remove or rename one."
            raise DocumentError.at("model", index, message=message)
    return defined


def _names_used(equation: Equation, known: set[str]) -> list[str]:
    names = names_in(equation.expression)
    if missing := [name for name in names if name not in known]:
        raise DocumentError.at(
            message=f"No input or equation defines {', '.join(missing)}. "
            "Add what is missing, or check the spelling: capitals matter."
        )
    return names


def _check_defined(symbol: str, defined: Mapping[str, int]) -> None:
    if normalised(symbol) not in defined:
        message = f"The measurand {symbol} has no equation. Add one that starts with “{symbol} =”."
        raise DocumentError.at("symbol", message=message)


def _in_order(
    equations: list[Equation], uses: list[list[str]], defined: Mapping[str, int]
) -> list[int]:
    needs = {
        at: [defined[name] for name in names if name in defined] for at, names in enumerate(uses)
    }
    try:
        return list(TopologicalSorter(needs).static_order())
    except CycleError as error:
        cycle = error.args[1][::-1]
        chain = " needs ".join(equations[index].name for index in cycle)
        message = f"The equations go round in a circle: {chain}. Make one of these an input."
        raise DocumentError.at("model", cycle[0], message=message) from None


def _target(slot: int, steps: list[Step], input_count: int) -> Target:
    found, reached = leading_to([slot], steps)
    return Target(slot, found, [index for index in range(input_count) if index in reached])


def _unused(document: BudgetDocument, uses: Mapping[str, list[str]]) -> list[Caution]:
    used = {name for names in uses.values() for name in names}
    used.update(normalised(entry.symbol) for entry in document.measurands)
    inputs = [
        Caution(
            code="unused_input",
            message=f"No equation uses the input {entry.symbol}, so its uncertainty is not "
            "counted. Put it in an equation, or remove it.",
        )
        for entry in document.inputs
        if normalised(entry.symbol) not in used
    ]
    equations = [
        Caution(
            code="unused_equation",
            message=f"The equation for {name} has no effect on any measurand. "
            f"Use {name} in another equation, make it a measurand, or remove it.",
        )
        for name in uses
        if name not in used
    ]
    return inputs + equations


class _Writer:
    """Turns trees into steps. What is made of numbers alone becomes a constant."""

    def __init__(self, inputs: Mapping[str, int]) -> None:
        self.named = dict(inputs)
        self.size = len(inputs)
        self.constants: dict[int, np.float64] = {}
        self.steps: list[Step] = []

    def define(self, equation: Equation, index: int) -> None:
        self.name, self.equation = equation.name, index
        self.named[equation.name] = self.slot_of(equation.expression)

    def slot_of(self, node: Expression) -> int:
        match node:
            case Number():
                return self.constant(node.value)
            case Name(name):
                return self.named[name] if name in self.named else self.constant(math.pi)
            case Negation(operand):
                return self.step("negate", self.slot_of(operand))
            case Sum() | Product():
                slot = self.slot_of(node.first)
                for operator, operand in node.rest:
                    slot = self.step(operator, slot, self.slot_of(operand))
                return slot
            case Power(base, exponent):
                return self.step("^", self.slot_of(base), self.slot_of(exponent))
            case Call(function, arguments):
                slots = [self.slot_of(argument) for argument in arguments]
                if len(slots) == 1:
                    return self.step(function, slots[0])
                return reduce(lambda a, b: self.step(function, a, b), slots)

    def constant(self, value: float) -> int:
        self.constants[self.size] = np.float64(value)
        self.size += 1
        return self.size - 1

    def step(self, name: str, *operands: int) -> int:
        operation = OPERATIONS[name]
        if all(index in self.constants for index in operands):
            value = operation.apply(*[self.constants[index] for index in operands])
            if not math.isfinite(value):
                raise failure(self.name, self.equation, operation)
            return self.constant(value)
        self.steps.append(Step(self.size, operation, operands, self.equation))
        self.size += 1
        return self.size - 1
