"""Rewrites another program's formula in Guardband's language, token by token.

Python, R and Guardband agree on precedence: a power binds tighter than a sign on its left, takes
a sign on its right, and groups from the right. So only names, numbers and functions change. The
text is never run as code.
"""

import math
import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field

import numpy as np

from budgets.engine.budget.compiling import compile_model
from budgets.engine.budget.document import BudgetDocument, Input, Measurand
from budgets.engine.budget.parser import DEEPEST_NESTING, LONGEST_EQUATION, NUMBER, parse_equation
from budgets.peers.draft import refusal
from guardband.errors import DocumentError
from guardband.tables.grid import quoted

TOO_LONG = f"The formula is longer than the limit of {LONGEST_EQUATION:,} characters."
PLAIN_NUMBER = re.compile(rf"[-+]?{NUMBER.pattern}")
SPACED = {"+": " + ", "-": " - ", "*": " * ", "/": " / ", "^": "^", "**": "^"}
# By name and number of arguments.
Functions = Mapping[tuple[str, int], str]
SHARED: Functions = {
    **{
        (name, 1): f"{name}({{0}})"
        for name in "sqrt exp log10 sin cos tan asin acos atan sinh cosh tanh abs".split()  # noqa: SIM905
    },
    ("atan2", 2): "atan2({0}, {1})",
    ("log", 1): "ln({0})",
    ("log", 2): "(ln({0}) / ln({1}))",
    ("asinh", 1): "ln(({0}) + sqrt(({0})^2 + 1))",
    ("acosh", 1): "ln(({0}) + sqrt(({0})^2 - 1))",
    ("atanh", 1): "(ln((1 + ({0})) / (1 - ({0}))) / 2)",
}


@dataclass(frozen=True)
class Language:
    """`name` is the pattern of a name; `unknown` has words for what cannot be carried over."""

    name: str
    functions: Functions
    # Functions of two or more arguments.
    variadic: Mapping[str, str] = field(default_factory=dict)
    unknown: Mapping[str, str] = field(default_factory=dict)
    number_suffix: str = ""


def translate(text: str, language: Language, symbol_for: Callable[[str], str]) -> str:
    """`symbol_for` gives what stands for a name, or refuses it."""
    if len(text) > 4 * LONGEST_EQUATION:
        raise refusal(TOO_LONG)
    translator = _Translator(list(_tokens(text, language)), language, symbol_for)
    written = translator.formula(depth=0)
    if translator.tokens[-1]:
        raise translator.misplaced()
    return written


def number_of(formula: str, mean: float = 0.0) -> float:
    """The value of a formula in Guardband's language, whose only name may be `mean`."""
    if PLAIN_NUMBER.fullmatch(formula):
        number = float(formula)
        # The parser refuses what has overflowed or vanished.
        if not 0 < abs(number) < math.inf:
            parse_equation(f"y = {formula}")
        return number
    document = BudgetDocument(
        model=[f"y = {formula}"], measurands=[Measurand(symbol="y")], inputs=[Input(symbol="mean")]
    )
    try:
        with np.errstate(all="ignore"):
            model = compile_model(document)
            number = float(model.values_at([mean])[model.targets[0].slot])
    except DocumentError:
        number = math.nan
    if not math.isfinite(number):
        raise refusal("The formula has no real and finite value.")
    return number


def _tokens(text: str, language: Language) -> Iterator[str]:
    pattern = rf"{NUMBER.pattern}|{language.name}|%[^%\s]{{0,3}}%|\*\*|//|[<>=!]=|\S"
    if language.number_suffix:
        text = re.sub(rf"(?<![\w.])([0-9]+){language.number_suffix}\b", r"\1", text)
    for found in re.finditer(pattern, text):
        if found[0] in language.unknown:
            raise refusal(f"{language.unknown[found[0]]} ({found[0]}) cannot be carried over.")
        yield found[0]


class _Translator:
    def __init__(
        self, tokens: list[str], language: Language, symbol_for: Callable[[str], str]
    ) -> None:
        # The next token is last, and an empty one marks the end.
        self.tokens = ["", *reversed(tokens)]
        self.language, self.symbol_for = language, symbol_for

    def formula(self, depth: int) -> str:
        if depth > DEEPEST_NESTING:
            raise refusal(f"Brackets are nested deeper than the limit of {DEEPEST_NESTING}.")
        written = self.operand(depth)
        while self.tokens[-1] in SPACED:
            written += SPACED[self.tokens.pop()] + self.operand(depth)
            if len(written) > LONGEST_EQUATION:
                raise refusal(TOO_LONG)
        return written

    def operand(self, depth: int) -> str:
        signs = ""
        while self.tokens[-1] in ("+", "-"):
            signs += self.tokens.pop()
        token = self.tokens[-1]
        if NUMBER.fullmatch(token):
            return signs + self.tokens.pop()
        if token == "(":
            inner = self.arguments(depth, "")
            return f"{signs}({inner[0]})"
        if not re.fullmatch(self.language.name, token):
            raise self.misplaced()
        self.tokens.pop()
        return signs + (
            self.call(token, depth) if self.tokens[-1] == "(" else self.symbol_for(token)
        )

    def arguments(self, depth: int, function: str) -> list[str]:
        self.tokens.pop()
        found = [self.formula(depth + 1)]
        while function and self.tokens[-1] == ",":
            self.tokens.pop()
            if function == "log" and self.tokens[-2:] == ["=", "base"]:
                del self.tokens[-2:]
            found.append(self.formula(depth + 1))
        if self.tokens[-1] != ")":
            raise self.misplaced()
        self.tokens.pop()
        return found

    def call(self, name: str, depth: int) -> str:
        functions, variadic = self.language.functions, self.language.variadic
        if name not in variadic and all(name != known for known, _count in functions):
            raise refusal(f"The function {name[:40]} cannot be carried over.")
        arguments = self.arguments(depth, name)
        if name in variadic and len(arguments) > 1:
            return f"{variadic[name]}({', '.join(arguments)})"
        if (name, len(arguments)) not in functions:
            raise refusal(f"The function {name} has the wrong number of arguments.")
        written = functions[name, len(arguments)].format(*arguments)
        if len(written) > LONGEST_EQUATION:
            raise refusal(TOO_LONG)
        return written

    def misplaced(self) -> DocumentError:
        if not self.tokens[-1]:
            return refusal("The formula ends too soon: a bracket, a name or a number is missing.")
        return refusal(f"The formula cannot be read from {quoted(' '.join(self.tokens[:0:-1]))}.")
