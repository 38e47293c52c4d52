"""Molar masses from chemical formulas (Eurachem/CITAC QUAM:2012, A2.4)."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from decimal import Decimal
from functools import cache

from budgets.engine.budget.components import DIVISORS, Effect
from budgets.engine.budget.document import AtomicWeight
from budgets.engine.budget.symbols import SUBSCRIPT_DIGITS
from guardband.errors import DocumentError
from guardband.rounding import shortest

Atoms = dict[str, Decimal]

UNIT = "g/mol"
TIDY = str.maketrans(SUBSCRIPT_DIGITS + "⋅∙•*", "0123456789····")
COUNT = r"[1-9][0-9]{0,5}"
MULTIPLIER = re.compile(rf"((?:0|{COUNT})\.[0-9]{{0,5}}[1-9]|{COUNT})? ?")
TOKEN = re.compile(rf"(?P<opening>[(\[])|(?P<item>[A-Z][a-z]?|[)\]])(?P<count>{COUNT})?")
CLOSES = {"(": ")", "[": "]"}


def weights_of(entries: Sequence[AtomicWeight]) -> dict[str, AtomicWeight]:
    """The document's own atomic weights, by symbol."""
    weights: dict[str, AtomicWeight] = {}
    for index, entry in enumerate(entries):
        if not re.fullmatch("[A-Z][a-z]?", entry.symbol):
            message = f"“{entry.symbol}” is not written like an element, such as C or Cl."
            raise DocumentError.at("atomic_weights", index, "symbol", message=message)
        if weights.setdefault(entry.symbol, entry) is not entry:
            message = f"The atomic weight of {entry.symbol} is given twice. Remove one."
            raise DocumentError.at("atomic_weights", index, "symbol", message=message)
    return weights


def molar_mass(formula: str, own: Mapping[str, AtomicWeight]) -> tuple[float, list[Effect]]:
    """The value in g/mol, and a component for each element, whose atoms are fully correlated."""
    total, effects = Decimal(0), []
    for element, count in atoms_in(formula).items():
        weight = own.get(element) or _standard_weights().get(element)
        if weight is None:
            raise DocumentError.at(
                message=f"{element} has no standard atomic weight. "
                "Check the symbol, or give its atomic weight in the budget."
            )
        total += count * shortest(weight.value)
        half_width = float(count * shortest(weight.half_width))
        effects.append(Effect(element, "rectangular", half_width, DIVISORS["rectangular"]))
    return float(total), effects


def atoms_in(formula: str) -> Atoms:
    text = formula.translate(TIDY)
    # Beside a raised dot, a full stop is a decimal point: CaSO4·0.5H2O.
    parts = [part.strip() for part in text.split("·" if "·" in text else ".")]
    atoms: Atoms = defaultdict(Decimal)
    for part in parts:
        found = MULTIPLIER.match(part) if len(parts) > 1 else None
        inner = _atoms_in_part(part[found.end() :] if found else part)
        if not inner:
            raise DocumentError.at(
                message=f"The formula “{formula}” cannot be read. Write it like C8H5O4K, "
                "Ca(OH)2, CuSO4.5H2O or CaSO4·0.5H2O."
            )
        _add(atoms, inner, found[1] if found else None)
    return atoms


def _atoms_in_part(text: str) -> Atoms | None:
    groups: list[tuple[str, Atoms]] = [("", defaultdict(Decimal))]
    position = 0
    while found := TOKEN.match(text, position):
        position = found.end()
        if found["opening"]:
            groups.append((CLOSES[found["opening"]], defaultdict(Decimal)))
            continue
        inner = {found["item"]: Decimal(1)}
        if found["item"] in CLOSES.values():
            closing, inner = groups.pop()
            if closing != found["item"] or not inner:
                return None
        _add(groups[-1][1], inner, found["count"])
    return groups[0][1] if position == len(text) and len(groups) == 1 else None


def _add(atoms: Atoms, more: Atoms, times: str | None) -> None:
    for element, count in more.items():
        atoms[element] += count * Decimal(times or 1)


@cache
def _standard_weights() -> dict[str, AtomicWeight]:
    import periodictable

    # An element with no standard weight is listed with an isotope's mass and no uncertainty.
    return {
        element.symbol: AtomicWeight(
            symbol=element.symbol, value=element.mass, half_width=element._mass_unc
        )
        for element in periodictable.elements
        if element.number and element._mass_unc
    }
