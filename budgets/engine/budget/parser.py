"""From the text of an equation to its tree. The text is never run as code."""

import math
import re
from collections.abc import Iterator
from functools import lru_cache
from typing import Literal, NamedTuple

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
)
from budgets.engine.budget.symbols import continues_name, normalised, starts_name
from guardband.errors import DocumentError

LONGEST_EQUATION = 2000
DEEPEST_NESTING = 50

FUNCTIONS = (
    *("sqrt", "exp", "ln", "log10", "sin", "cos", "tan", "asin", "acos", "atan"),
    *("sinh", "cosh", "tanh", "abs", "atan2", "min", "max"),
)
NUMBER = re.compile(r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?")
OPERATOR = re.compile(r"\*\*|[-+*/^(),=]")
CHARACTER_HINTS = {
    "×·⋅∙•": "Write * to multiply.",
    "÷:": "Write / to divide.",
    "−–—": "Write - to subtract.",
    "⁰¹²³⁴⁵⁶⁷⁸⁹⁻ⁿ": "Write a power with ^, as in x^2.",
    "[]{}": "Use round brackets.",
    "%": "Write a percentage as a fraction, or give an input the unit %.",
    "√": "Write sqrt(x).",
    "|": "Write abs(x).",
    ".": "A point belongs only in a number; write * to multiply.",
}


class Token(NamedTuple):
    kind: Literal["number", "name", "operator", "end"]
    text: str
    position: int


# A keystroke in the editor reads each equation several times.
@lru_cache(maxsize=128)
def parse_equation(text: str) -> Equation:
    """Reads `name = expression`, or raises a `DocumentError` that has no path."""
    if len(text) > LONGEST_EQUATION:
        raise DocumentError.at(
            message=f"This equation is over the limit of {LONGEST_EQUATION:,} characters. "
            "Split it into several."
        )
    return _Parser(list(_tokens(text))).equation()


def _refusal(cause: str, position: int, hint: str = "") -> DocumentError:
    return DocumentError.at(message=f"{cause} (character {position + 1}). {hint}".strip())


def _tokens(text: str) -> Iterator[Token]:
    position = 0
    while position < len(text):
        if text[position].isspace():
            position += 1
            continue
        token = _token_at(text, position)
        yield token
        position += len(token.text)
    yield Token("end", "", position)


def _token_at(text: str, start: int) -> Token:
    if found := NUMBER.match(text, start):
        return Token("number", found[0], start)
    if found := OPERATOR.match(text, start):
        return Token("operator", found[0], start)
    character = text[start]
    if not starts_name(character):
        shown = f"“{character}”" if character.isprintable() else "An invisible character"
        hint = next((hint for marks, hint in CHARACTER_HINTS.items() if character in marks), "")
        raise _refusal(f"{shown} cannot be used here", start, hint)
    end = start + 1
    while end < len(text) and continues_name(text[end]):
        end += 1
    return Token("name", text[start:end], start)


class _Parser:
    """Recursive descent, with one method for each level of precedence."""

    def __init__(self, tokens: list[Token]) -> None:
        self.tokens = tokens
        self.index = 0
        self.brackets = 0
        self.powers = 0

    @property
    def next(self) -> Token:
        return self.tokens[self.index]

    def take(self) -> Token:
        self.index += 1
        return self.tokens[self.index - 1]

    def equation(self) -> Equation:
        name = self.take()
        if name.kind != "name" or self.next.text != "=":
            position = (self.next if name.kind == "name" else name).position
            cause = "An equation must start with a name and an equals sign"
            raise _refusal(cause, position, "For example, write c = m / V.")
        self.take()
        expression = self.sum()
        if self.next.kind != "end":
            raise self.unexpected()
        return Equation(normalised(name.text), expression)

    def sum(self) -> Expression:
        first = self.product()
        rest: list[tuple[Literal["+", "-"], Expression]] = []
        while self.next.text in ("+", "-"):
            rest.append(("+" if self.take().text == "+" else "-", self.product()))
        return Sum(first, tuple(rest)) if rest else first

    def product(self) -> Expression:
        first = self.signed()
        rest: list[tuple[Literal["*", "/"], Expression]] = []
        while self.next.text in ("*", "/"):
            rest.append(("*" if self.take().text == "*" else "/", self.signed()))
        return Product(first, tuple(rest)) if rest else first

    def signed(self) -> Expression:
        negative = False
        while self.next.text in ("+", "-"):
            negative ^= self.take().text == "-"
        operand = self.power()
        return Negation(operand) if negative else operand

    def power(self) -> Expression:
        base = self.atom()
        if self.next.text not in ("^", "**"):
            return base
        self.powers += 1
        _check_depth(self.powers, "Powers", self.take())
        exponent = self.signed()
        self.powers -= 1
        return Power(base, exponent)

    def atom(self) -> Expression:
        token = self.next
        if token.text == "(":
            return self.bracketed(commas=False)[0]
        if token.kind == "number":
            return _number(self.take())
        if token.kind != "name":
            place = "at the end" if token.kind == "end" else f"before “{token.text}”"
            raise _refusal(f"A number or a name is missing {place}", token.position)
        self.take()
        if self.next.text != "(":
            return Name(normalised(token.text))
        _check_function(token)
        return _call(token, self.bracketed(commas=True))

    def bracketed(self, commas: bool) -> tuple[Expression, ...]:
        opening = self.take()
        self.brackets += 1
        _check_depth(self.brackets, "Brackets", opening)
        items = [self.sum()]
        while commas and self.next.text == ",":
            self.take()
            items.append(self.sum())
        if self.next.kind == "end":
            raise _refusal("A bracket is never closed", opening.position, "Add a closing bracket.")
        if self.next.text != ")":
            raise self.unexpected()
        self.take()
        self.brackets -= 1
        return tuple(items)

    def unexpected(self) -> DocumentError:
        """Explains what follows a complete expression, where an operator should be."""
        token, before = self.next, self.tokens[self.index - 1]
        product = f"{before.text}*{token.text}" if token.kind != "operator" else "2*(a + b)"
        cause, hint = {
            ")": ("A closing bracket has no opening one", "Remove it, or add the other."),
            ",": ("A comma cannot be used here", "Write decimals with a point, as in 0.5."),
            "=": ("There is a second equals sign", "Give each equation its own line."),
        }.get(token.text, ("An operator is missing", f"To multiply, write {product}."))
        return _refusal(cause, token.position, hint)


def _check_depth(depth: int, what: str, token: Token) -> None:
    if depth > DEEPEST_NESTING:
        cause = f"{what} are nested deeper than the limit of {DEEPEST_NESTING}"
        raise _refusal(cause, token.position, "Split the equation into several.")


def _number(token: Token) -> Number:
    number = Number(token.text)
    vanished = not number.value and token.text.lower().partition("e")[0].strip("0.")
    if math.isinf(number.value) or vanished:
        size = "small" if vanished else "large"
        raise _refusal(f"A number is too {size} to calculate with", token.position)
    return number


def _check_function(token: Token) -> None:
    name = normalised(token.text)
    if name.lower() in ("log", "lg"):
        cause = f"The base of {name} is ambiguous"
        raise _refusal(cause, token.position, "For a logarithm, write ln or log10.")
    if name not in FUNCTIONS:
        hint = f"To multiply, write {name}*(…). The functions are {', '.join(FUNCTIONS)}."
        raise _refusal(f"There is no function named {name}", token.position, hint)


def _call(token: Token, arguments: tuple[Expression, ...]) -> Call:
    name = normalised(token.text)
    if name in ("min", "max"):
        fits, wanted = len(arguments) >= 2, "two or more arguments"
    elif name == "atan2":
        fits, wanted = len(arguments) == 2, "two arguments, as in atan2(y, x)"
    else:
        fits, wanted = len(arguments) == 1, "one argument"
    if not fits:
        raise _refusal(f"The function {name} takes {wanted}", token.position)
    return Call(name, arguments)
