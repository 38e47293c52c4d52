"""The tree of an equation.

Sums and products are flat and the parser limits nesting, so a tree can be walked by recursion.
Brackets leave no node: `a - (b + c)` is a `Sum` that holds a `Sum`.
"""

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Number:
    text: str

    @property
    def value(self) -> float:
        return float(self.text)


@dataclass(frozen=True)
class Name:
    """An input, a quantity with an equation, or `pi`; normalised to NFKC."""

    name: str


@dataclass(frozen=True)
class Negation:
    operand: "Expression"


@dataclass(frozen=True)
class Sum:
    first: "Expression"
    rest: tuple[tuple[Literal["+", "-"], "Expression"], ...]


@dataclass(frozen=True)
class Product:
    """Taken from left to right: `a / b * c` is `(a / b) * c`."""

    first: "Expression"
    rest: tuple[tuple[Literal["*", "/"], "Expression"], ...]


@dataclass(frozen=True)
class Power:
    base: "Expression"
    exponent: "Expression"


@dataclass(frozen=True)
class Call:
    function: str
    arguments: tuple["Expression", ...]


Expression = Number | Name | Negation | Sum | Product | Power | Call


@dataclass(frozen=True)
class Equation:
    name: str
    expression: Expression


def children_of(expression: Expression) -> tuple[Expression, ...]:
    match expression:
        case Number() | Name():
            return ()
        case Negation(operand):
            return (operand,)
        case Sum() | Product():
            return (expression.first, *(operand for _, operand in expression.rest))
        case Power(base, exponent):
            return (base, exponent)
        case Call(_, arguments):
            return arguments


def names_in(expression: Expression) -> list[str]:
    """Each name once, in order of first appearance. `pi` is among them; functions are not."""
    found: dict[str, None] = {}
    waiting = [expression]
    while waiting:
        node = waiting.pop()
        if isinstance(node, Name):
            found[node.name] = None
        waiting.extend(reversed(children_of(node)))
    return list(found)
