"""An output's statements in R, as equations. R may assign to a name again; an equation may not."""

import re

from budgets.peers.draft import Draft, refusal
from budgets.peers.formulas import SHARED, Language, translate
from budgets.peers.names import Symbols
from guardband import limits

NAME = r"(?:[^\W\d_]|\.(?![0-9]))[\w.]*"
ENTITY = re.compile("&(lt|gt|amp);")
ENTITIES = {"lt": "<", "gt": ">", "amp": "&"}
LEFTWARDS = re.compile(rf"({NAME})\s*(?:<-|=(?!=))(.*)")
RIGHTWARDS = re.compile(rf"\s*({NAME})")
R = Language(
    name=NAME,
    functions={
        **SHARED,
        ("log2", 1): "(ln({0}) / ln(2))",
        ("log1p", 1): "ln(1 + ({0}))",
        ("expm1", 1): "(exp({0}) - 1)",
        **{(f"{name}pi", 1): f"{name}(pi * ({{0}}))" for name in ("sin", "cos", "tan")},
    },
    # R's own min and max give one number for all the trials together.
    variadic={"pmin": "min", "pmax": "max"},
    unknown={
        "function": "A function of your own",
        "%%": "The remainder of a division",
        "%/%": "Whole-number division",
        "#": "A comment",
        **dict.fromkeys(["<", ">", "<=", ">=", "==", "!=", "&", "|", "!"], "A comparison"),
        **dict.fromkeys(["%*%", "[", "$"], "A matrix or a vector"),
        **dict.fromkeys(["if", "for", "while", "{"], "A block, a branch or a loop"),
    },
    number_suffix="L",
)


class Outputs:
    """Each output starts afresh from the inputs. A step that two of them share is written once."""

    def __init__(self, inputs: dict[str, str], symbols: Symbols, draft: Draft) -> None:
        self.inputs, self.symbols, self.draft = inputs, symbols, draft
        self.written: dict[tuple[str, str], str] = {}

    def add(self, text: str, default_name: str) -> None:
        plain = ENTITY.sub(lambda found: ENTITIES[found[1]], text)
        statements = [_parts(it.strip()) for it in plain.split(";") if it.strip()]
        if not statements:
            raise refusal("The expression is empty.")
        if len(statements) + len(self.draft.model) > limits.EQUATIONS:
            raise refusal(f"This has more statements than the limit of {limits.EQUATIONS}.")
        known = {"pi": "pi", **self.inputs}
        for name, formula in statements[:-1]:
            if name:
                known[name] = self._define(name, _translated(formula, known))
            else:
                self.draft.note(f"The statement “{formula[:60]}” has no effect, and is left out.")
        name, formula = statements[-1]
        symbol = self._define(name or default_name, _translated(formula, known), is_own=bool(name))
        if {"symbol": symbol} not in self.draft.measurands:
            self.draft.measurands.append({"symbol": symbol})

    def _define(self, name: str, formula: str, is_own: bool = True) -> str:
        if (name, formula) not in self.written:
            symbol = self.written[name, formula] = self.symbols.new(name)
            self.draft.model.append(f"{symbol} = {formula}")
            if symbol != name and is_own:
                self.draft.note(f"{name[:100]} = {formula[:60]} is named {symbol} here.")
        return self.written[name, formula]


def _parts(statement: str) -> tuple[str, str]:
    """The name that is assigned to, if any, and the formula."""
    if found := LEFTWARDS.fullmatch(statement):
        return found[1], found[2]
    formula, arrow, target = statement.rpartition("->")
    if arrow and (found := RIGHTWARDS.fullmatch(target)):
        return found[1], formula
    return "", statement


def _translated(formula: str, known: dict[str, str]) -> str:
    def symbol_for(name: str) -> str:
        if name not in known:
            raise refusal(f"{name[:40]} is not a variable, and is not assigned before it is used.")
        return known[name]

    return translate(formula, R, symbol_for)
