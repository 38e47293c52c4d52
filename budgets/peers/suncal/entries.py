"""A mapping of a SUNCAL file, read key by key, so that what is left over can be named."""

import math
from dataclasses import dataclass, field
from typing import Self

from budgets.peers.draft import Draft, at, refusal
from budgets.peers.formulas import PLAIN_NUMBER, SHARED, Language, number_of, translate
from budgets.peers.suncal.loading import Node
from guardband.tables.grid import listed, quoted

PYTHON = Language(
    name=r"[^\W\d]\w*",
    functions={
        **SHARED,
        **{(f"arc{name}", 1): f"a{name}({{0}})" for name in ("sin", "cos", "tan")},
        **dict.fromkeys([("rad", 1), ("radian", 1)], "(({0}) * pi / 180)"),
        **dict.fromkeys([("deg", 1), ("degree", 1)], "(({0}) * 180 / pi)"),
        ("ln", 1): SHARED["log", 1],
        ("ln", 2): SHARED["log", 2],
        ("root", 2): "(({0})^(1 / ({1})))",
        ("coth", 1): "(1 / tanh({0}))",
        ("acoth", 1): "(ln((({0}) + 1) / (({0}) - 1)) / 2)",
    },
    unknown={"//": "Whole-number division", "%": "A remainder or a percentage"},
)
CONSTANTS = {"pi": "pi", "e": "exp(1)", "E": "exp(1)"}
INFINITE = ("inf", ".inf", "+.inf", "infinity")


@dataclass
class Entry:
    given: dict[str, Node]
    used: set[str] = field(default_factory=set)

    @classmethod
    def of(cls, node: Node) -> Self:
        if not isinstance(node, dict):
            raise refusal("An entry with named parts is needed here.")
        return cls(node)

    def __contains__(self, key: str) -> bool:
        return self.given.get(key) not in (None, "", [], {})

    def node(self, key: str) -> Node:
        self.used.add(key)
        return self.given.get(key)

    def text(self, key: str) -> str:
        node = self.node(key)
        if node is not None and not isinstance(node, str):
            raise refusal(f"“{key}” must be a single text or number.")
        return (node or "").strip()

    def number(self, key: str) -> float | None:
        text = self.text(key)
        with at(f"“{key}”"):
            return number_in(text) if text else None

    def entries(self, key: str, most: int) -> list[Self]:
        node = self.node(key) or []
        if not isinstance(node, list):
            raise refusal(f"“{key}” must be a list.")
        if len(node) > most:
            raise refusal(f"“{key}” has more entries than the limit of {most:,}.")
        with at(f"“{key}”"):
            return [self.of(it) for it in node]

    def note_rest(self, draft: Draft, owner: str) -> None:
        if rest := [quoted(key) for key in self.given if key not in self.used and key in self]:
            draft.note(f"{owner}: not known, and not carried over: {listed(rest)}.")


def number_in(text: str, mean: float | None = None) -> float:
    """A number or a formula of numbers. With a `mean`, the formula may have that name."""
    if text.lower() in INFINITE:
        return math.inf
    if PLAIN_NUMBER.fullmatch(text):
        return number_of(text)
    known = CONSTANTS if mean is None else {**CONSTANTS, "mean": "mean"}

    def symbol_for(name: str) -> str:
        if name not in known:
            raise refusal(f"{quoted(text)} is not a number.")
        return known[name]

    if "," in text and "(" not in text:
        raise refusal(f"{quoted(text)} is not a number. Write decimals with a point.")
    return number_of(translate(text, PYTHON, symbol_for), mean or 0.0)
