"""What the sheet itself states of the result, which is taken or compared, and never a source."""

import re
from dataclasses import dataclass, replace

from budgets.classic import scaling
from budgets.classic.words import FIGURE
from budgets.tables.classic.cells import Amount, Cells, amount_of, split
from guardband import units
from guardband.documents import Json
from guardband.errors import DocumentError
from guardband.numbers import read_number
from guardband.tables.grid import text_of
from guardband.tables.options import LARGEST_COVERAGE
from guardband.tables.unit_labels import split_heading, unit_of_cell
from guardband.wording import amount as shown

FACTOR = re.compile(rf"\bk ?= ?({FIGURE})")
NAMES = {
    "combined": ("combined standard uncertainty", "standard_uncertainty"),
    "expanded": ("expanded uncertainty", "expanded_uncertainty"),
}


@dataclass(frozen=True)
class Totals:
    cells: Cells
    rows: dict[str, int]

    def stated(self, kind: str) -> Amount | None:
        if kind not in self.rows:
            return None
        cells, row = self.cells, self.rows[kind]
        is_total = kind in NAMES
        for key in ("contribution", "standard", "value") if is_total else ():
            if amount := cells.stated(row, key):
                has_own = amount_of(cells.cell(row, key), cells.mark).unit
                return amount if has_own else self._with_unit(amount, row)
        aside = [cells.headings.places.get(key) for key in ("divisor", "dof", "estimate")]
        for at, cell in enumerate(cells.rows[row]):
            if split(cell) and not (is_total and at in aside):
                with cells.at(row):
                    amount = amount_of(cell, cells.mark)
                return amount if amount.unit else self._with_unit(amount, row)
        return None

    def value(self) -> Amount | None:
        if "value" in self.rows:
            return self.stated("value")
        return (
            self.cells.stated(self.rows["combined"], "estimate")
            if "combined" in self.rows
            else None
        )

    def factor(self) -> float | None:
        factor = self._factor()
        if factor is not None and not 1 <= factor <= LARGEST_COVERAGE:
            message = f"The sheet's coverage factor must be from 1 to {LARGEST_COVERAGE}."
            raise DocumentError.at(message=message)
        return factor

    def _factor(self) -> float | None:
        cells = self.cells
        if stated := self.stated("factor"):
            return stated.number
        for row in (self.rows[kind] for kind in ("expanded", "factor") if kind in self.rows):
            if found := FACTOR.search(" ".join(map(text_of, cells.rows[row]))):
                with cells.at(row):
                    return read_number(found[1], cells.mark)
        return None

    def compared(self, result: Json) -> list[str]:
        notes = []
        for kind, (name, key) in NAMES.items():
            if stated := self.stated(kind):
                ours = shown(result[key], result["unit"])
                factor = scaling.ratio(stated.unit, result["unit"] or "")
                if factor is None:
                    verdict = f"is in another kind of unit, and was not compared with {ours}"
                elif stated.is_near(result[key] / factor):
                    verdict = f"agrees with Guardband's, {ours}"
                else:
                    verdict = f"DIFFERS from Guardband's, {ours}. Find out why before you use it"
                notes.append(f"The sheet's {name}, {stated}, {verdict}.")
        stated, dof = self.stated("dof"), result["effective_dof"]
        if stated and dof and not stated.is_near(dof, 0.05) and stated.number != int(dof):
            notes.append(
                f"The sheet has {stated} effective degrees of freedom, and Guardband {dof:.1f}."
            )
        return notes

    def _with_unit(self, amount: Amount, row: int) -> Amount:
        """A total's unit may stand in any cell of its row, or in its label."""
        texts = [it for it in self.cells.rows[row] if isinstance(it, str) and it and not split(it)]
        found = [
            *(unit_of_cell(text) or _symbol(text) for text in texts[1:]),
            *(split_heading(text)[1] for text in texts[:1]),
        ]
        return replace(amount, unit=next(filter(None, found), amount.unit))


def _symbol(text: str) -> str:
    """A capital alone, like V. N and T are more often distributions."""
    try:
        return (
            text if text not in ("N", "T", "C") and len(text) == 1 and units.resolve(text) else ""
        )
    except DocumentError:
        return ""
