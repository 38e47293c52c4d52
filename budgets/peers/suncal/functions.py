"""SUNCAL's functions, as equations and measurands."""

import re

import numpy as np

from budgets.engine.budget.compiling import compile_model
from budgets.engine.budget.dimensions import measurand_dimensions
from budgets.engine.budget.document import BudgetDocument
from budgets.peers.draft import Draft, at, refusal
from budgets.peers.formulas import translate
from budgets.peers.names import Symbols
from budgets.peers.suncal.entries import CONSTANTS, PYTHON, Entry
from budgets.peers.suncal.sources import quantity_in
from budgets.peers.suncal.unit_texts import Units, coherent, written
from budgets.tables.checking import in_words
from guardband import limits, units
from guardband.documents import parse
from guardband.tables.grid import quoted

BRACKETED = re.compile(r"\[([^\[\]]{1,200})\]")
NAMED = ("N", "Pa", "J", "W", "V", "Ω")
IMPLICIT = "An equation that must be solved for its result cannot be carried over. Rearrange it."


class Functions:
    def __init__(
        self, inputs: dict[str, str], symbols: Symbols, known: Units, draft: Draft
    ) -> None:
        self.names, self.symbols, self.known, self.draft = dict(inputs), symbols, known, draft
        self.constants: dict[str, str] = {}

    def take(self, entries: list[Entry]) -> None:
        named = [self._name(entry, index) for index, entry in enumerate(entries)]
        for entry, (name, formula) in zip(entries, named, strict=True):
            with at(f"Function {name[:40]}"):
                self._add(entry, name, formula)
        self._give_units()

    def _name(self, entry: Entry, index: int) -> tuple[str, str]:
        name, formula = entry.text("name") or f"f_{index}", entry.text("expr")
        with at(f"Function {name[:40]}"):
            if ";" in formula:
                raise refusal(IMPLICIT)
            if "=" in formula:
                name, formula = (side.strip() for side in formula.split("=", 1))
            if not formula:
                raise refusal("It has no formula. A model written in Python is not in the file.")
            if name in self.names:
                raise refusal("Another function or an input has this name.")
        self.names[name] = self.symbols.new(name)
        if self.names[name] != name:
            self.draft.note(f"The function {name[:100]} is named {self.names[name]} here.")
        return name, formula

    def _add(self, entry: Entry, name: str, formula: str) -> None:
        def symbol_for(used: str) -> str:
            if used in CONSTANTS:
                if used != "pi":
                    self.draft.note(f"{used} is Euler's number in SUNCAL, and is written exp(1).")
                return CONSTANTS[used]
            if used == name:
                raise refusal(IMPLICIT)
            if used.startswith("suncalconst") and used not in self.names:
                raise refusal(
                    f"SUNCAL saved a constant as {used}, without its value. Put it back in square "
                    "brackets, as in [331.3 m/s]."
                )
            if used not in self.names:
                raise refusal(f"{used[:40]} is neither an input nor a function of this file.")
            return self.names[used]

        symbol = self.names[name]
        plain = BRACKETED.sub(lambda found: f" {self._constant(found[1])} ", formula)
        self.draft.model.append(f"{symbol} = {translate(plain, PYTHON, symbol_for)}")
        given = {"description": entry.text("desc"), "unit": self.known.of(entry.text("units")).text}
        if not given["unit"] and entry.text("units").lower() not in ("", "none"):
            given["unit"] = "1"
        self.draft.measurands.append({"symbol": symbol} | {k: v for k, v in given.items() if v})
        if "tolerance" in entry:
            limit = Entry.of(entry.node("tolerance"))
            ends = quoted(f"{limit.text('low')} to {limit.text('high')} {limit.text('units')}")
            self.draft.note(
                f"{symbol}: the tolerance {ends} is not carried over. Limits belong in a "
                "specification, by which a report is judged."
            )
        entry.note_rest(self.draft, symbol)

    def _constant(self, text: str) -> str:
        """A quantity in square brackets becomes an exact input, since a number has no unit."""
        if text not in self.constants:
            if len(self.draft.inputs) >= limits.INPUTS:
                raise refusal(f"This has more inputs than the limit of {limits.INPUTS}.")
            value, unit = quantity_in(text, self.known)
            symbol = self.constants[text] = self.symbols.new(f"const_{len(self.constants) + 1}")
            self.names[symbol] = symbol
            entry = {"symbol": symbol, "description": f"The constant {text}", "value": value}
            self.draft.inputs.append(entry | ({"unit": unit.text} if unit.text else {}))
            self.draft.note(f"The constant [{text}] is the exact input {symbol} here.")
        return self.constants[text]

    def _give_units(self) -> None:
        """A function without a unit takes that of an input of its kind, or else coherent SI."""
        draft = self.draft
        texts = [entry["unit"] for entry in draft.inputs if "unit" in entry]
        if not texts or all("unit" in it for it in draft.measurands):
            return
        fields = {"model": draft.model, "measurands": draft.measurands, "inputs": draft.inputs}
        with in_words(fields), np.errstate(all="ignore"):
            document = parse(BudgetDocument, fields)
            dimensions = measurand_dimensions(compile_model(document), document.inputs)
        for entry, dimension in zip(draft.measurands, dimensions, strict=True):
            if "unit" in entry:
                continue
            if units.alike(dimension, units.DIMENSIONLESS):
                draft.note(f"{entry['symbol']} has no unit in the file, and is a pure number.")
                continue
            alike = (
                it for it in (*texts, *NAMED) if units.alike(units.resolve(it).dimension, dimension)
            )
            entry["unit"] = next(alike, "") or written(coherent(dimension))
            draft.note(f"{entry['symbol']} has no unit in the file, and is in {entry['unit']}.")
