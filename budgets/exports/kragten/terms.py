"""Spreadsheet formulas that know their own values, so that a file can hold both."""

import math
import operator
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from enum import IntEnum
from functools import reduce
from typing import Any

import numpy as np
from django.utils.translation import gettext as _

from guardband.errors import DocumentError

# Excel's limit.
MOST_ARGUMENTS = 255


class Rank(IntEnum):
    """How tightly a formula holds together. A lower one needs brackets inside a higher."""

    COMPARISON, SUM, PRODUCT, POWER, WHOLE = range(5)


@dataclass(frozen=True)
class Term:
    """An error value is NaN, and true and false are 1 and 0."""

    text: str
    value: float | str
    rank: Rank = Rank.WHOLE

    @property
    def number(self) -> float:
        return math.nan if isinstance(self.value, str) else self.value

    def within(self, rank: int) -> str:
        return self.text if self.rank >= rank else f"({self.text})"

    def __add__(self, other: "Operand") -> "Term":
        return _joined(self, "+", other, Rank.SUM, np.add)

    def __sub__(self, other: "Operand") -> "Term":
        return _joined(self, "-", other, Rank.SUM, np.subtract)

    def __mul__(self, other: "Operand") -> "Term":
        return _joined(self, "*", other, Rank.PRODUCT, np.multiply)

    def __truediv__(self, other: "Operand") -> "Term":
        return _joined(self, "/", other, Rank.PRODUCT, np.divide)

    def __pow__(self, other: "Operand") -> "Term":
        """A spreadsheet reads a^b^c as (a^b)^c, so a power in a power always has brackets."""
        exponent = term(other)
        text = f"{self.within(Rank.WHOLE)}^{exponent.within(Rank.WHOLE)}"
        return Term(text, _value(np.power, self.number, exponent.number), Rank.POWER)

    def __neg__(self) -> "Term":
        """A spreadsheet reads -a^2 as (-a)^2, so whatever is negated has brackets."""
        return Term(f"-{self.within(Rank.WHOLE)}", -self.number, Rank.SUM)

    def scaled(self, factor: float) -> "Term":
        return self if factor == 1 else self * factor


Operand = Term | float | str


@dataclass(frozen=True)
class Span:
    """A row or a column of cells."""

    text: str
    cells: Sequence[Term]


def term(given: Operand) -> Term:
    if isinstance(given, Term):
        return given
    if isinstance(given, str):
        return Term('"{}"'.format(given.replace('"', '""')), given)
    text = repr(float(given)).removesuffix(".0").upper()
    return Term(text, float(given), Rank.SUM if text.startswith("-") else Rank.WHOLE)


def _value(function: Callable[..., Any], *numbers: float) -> float:
    value = math.nan if any(map(math.isnan, numbers)) else float(function(*numbers))
    return value if math.isfinite(value) else math.nan


def _joined(left: Term, sign: str, other: Operand, rank: Rank, apply: Callable[..., Any]) -> Term:
    right = term(other)
    text = f"{left.within(rank)}{sign}{right.within(rank + 1)}"
    return Term(text, _value(apply, left.number, right.number), rank)


COMPARISONS = {"=": operator.eq, "<": operator.lt, "<=": operator.le, ">": operator.gt}


def compared(left: Term, sign: str, right: Operand) -> Term:
    return _joined(left, sign, right, Rank.COMPARISON, COMPARISONS[sign])


def total(terms: Iterable[Term]) -> Term:
    listed = list(terms)
    return reduce(operator.add, listed) if listed else term(0)


def _largest(*numbers: float) -> float:
    *among, place = numbers
    return sorted(among)[-int(place)]


FUNCTIONS: dict[str, Callable[..., Any]] = {
    "ABS": abs,
    "ACOS": np.arccos,
    "AND": lambda *tests: all(tests),
    "ASIN": np.arcsin,
    "ATAN": np.arctan,
    "ATAN2": lambda x, y: np.arctan2(y, x),
    "COS": np.cos,
    "COSH": np.cosh,
    "COUNT": lambda *numbers: len(numbers),
    "EXP": np.exp,
    "INT": math.floor,
    "LARGE": _largest,
    "LN": np.log,
    "LOG10": np.log10,
    "MAX": lambda *numbers: max(numbers, default=0),
    "MIN": lambda *numbers: min(numbers, default=0),
    "NA": lambda: math.nan,
    "NOT": operator.not_,
    "OR": lambda *tests: any(tests),
    "PI": lambda: math.pi,
    "SIN": np.sin,
    "SINH": np.sinh,
    "SQRT": np.sqrt,
    "SUM": lambda *numbers: sum(numbers),
    "SUMPRODUCT": lambda *both: np.dot(*np.split(np.array(both), 2)),
    "SUMSQ": lambda *numbers: np.dot(numbers, numbers),
    "TAN": np.tan,
    "TANH": np.tanh,
}


def call(name: str, *arguments: Operand | Span, value: float | str | None = None) -> Term:
    """Text in a span is passed over. A function that is not in `FUNCTIONS` needs its `value`."""
    if len(arguments) > MOST_ARGUMENTS:
        message = _("This needs %(name)s with %(count)d arguments, and Excel takes at most 255.")
        raise DocumentError.at(message=message % {"name": name, "count": len(arguments)})
    given = [it if isinstance(it, Span) else term(it) for it in arguments]
    if value is None:
        cells = (cell for it in given for cell in (it.cells if isinstance(it, Span) else [it]))
        value = _value(
            FUNCTIONS[name], *(it.value for it in cells if not isinstance(it.value, str))
        )
    return Term(f"{name}({','.join(it.text for it in given)})", value)


def choice(test: Term, then: Operand, otherwise: Operand) -> Term:
    value = math.nan if math.isnan(test.number) else term(then if test.value else otherwise).value
    return call("IF", test, then, otherwise, value=value)


def is_number(given: Term) -> Term:
    return call("ISNUMBER", given, value=float(not math.isnan(given.number)))


def unless_error(given: Term, otherwise: float | str) -> Term:
    fails = not isinstance(given.value, str) and math.isnan(given.value)
    return call("IFERROR", given, otherwise, value=otherwise if fails else given.value)
