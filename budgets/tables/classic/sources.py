"""A row of a budget table, as a source."""

import math
from dataclasses import dataclass, replace

from budgets.classic import scaling, words
from budgets.classic.forms import Form
from budgets.classic.table import Source
from budgets.tables.classic.cells import Amount, Cells
from budgets.tables.classic.rows import name_of
from guardband.errors import DocumentError
from guardband.numbers import number_text
from guardband.tables.grid import quoted
from guardband.tables.questions import Choice, Question
from guardband.tables.reading import Reading
from guardband.wording import amount as shown

LONGEST_NAME = 200


@dataclass(frozen=True)
class Sources:
    """`unit` and `value` are the result's."""

    cells: Cells
    reading: Reading
    unit: str
    value: float | None

    def read(self, row: int) -> Source:
        cells = self.cells
        with cells.at(row, "dof"):
            dof = words.read_dof(cells.text(row, "dof"), cells.mark)
        size, form, divisor = self._size(row, dof)
        name = name_of(cells, row) or f"Row {row + 1}"
        if len(name) > LONGEST_NAME or size.number < 0:
            fault = "The value is below zero." if size.number < 0 else "The name is too long."
            with cells.at(row):
                raise DocumentError.at(message=fault)
        source = Source(name, size.number, form, divisor, size.unit, 1, dof, self._remark(row))
        source = self._weighed(row, source)
        self._compare(row, source)
        return source

    def _size(self, row: int, dof: float) -> tuple[Amount, Form, float]:
        cells = self.cells
        distribution = cells.text(row, "distribution")
        if size := cells.amount(row, "value"):
            with cells.at(row, "divisor" if cells.is_filled(row, "divisor") else "distribution"):
                return size, *words.form_for(distribution, cells.text(row, "divisor"), dof)
        size = cells.amount(row, "standard")
        if not size:
            with cells.at(row, "value", "standard"):
                raise DocumentError.at(message="It is blank. Give the value, or a dash for none.")
        with cells.at(row, "divisor"):
            divisor = cells.text(row, "divisor")
            is_divided = not words.is_blank(divisor) and words.read_divisor(divisor)
            if is_divided and is_divided.number != 1:
                raise DocumentError.at(
                    message="A standard uncertainty has no divisor. If the figure is still to be "
                    "divided, head its column “Value”."
                )
        with cells.at(row, "distribution"):
            return size, words.standard_form(distribution), 1.0

    def _remark(self, row: int) -> str:
        cells = self.cells
        parts = [cells.text(row, "remark")]
        if cells.is_filled(row, "source") and cells.is_filled(row, "symbol"):
            parts.insert(0, cells.text(row, "symbol"))
        if cells.is_filled(row, "estimate"):
            parts.append(f"estimate {cells.text(row, 'estimate')}")
        return "; ".join(filter(None, parts))

    def _weighed(self, row: int, source: Source) -> Source:
        """With the unit and the sensitivity that count."""
        stated, unit = self.cells.amount(row, "sensitivity"), source.unit
        slope = stated.number if stated else None
        if stated and stated.unit:
            slope, unit = self._with_own_unit(row, stated, unit), _absolute(unit, self.unit)
        elif scaling.is_bare_ratio(unit, self.unit):
            unit += " of value" if self._is_share(row, source, slope) else scaling.ABSOLUTE
        elif slope in (1, -1) and (factor := scaling.ratio(unit, self.unit)) not in (None, 1):
            slope = scaling.scaled(slope or 1, factor or scaling.ONE)
            self._note(
                row, f"its sensitivity is {number_text(slope)}, to turn {unit} into {self.unit}"
            )
        elif slope is not None:
            slope = self._with_prefix(row, source, slope)
        with self.cells.at(row, "sensitivity"):
            unit, slope = scaling.settle(unit, self.unit, slope)
            if unit in scaling.SHARES and self.value is None:
                raise DocumentError.at(
                    message=f"{quoted(source.name)} is a share of the reading, and the sheet gives "
                    "none. Add a row “Measured value” with its figure."
                )
        return replace(source, unit=unit, sensitivity=slope)

    def _with_own_unit(self, row: int, stated: Amount, unit: str) -> float:
        factor = scaling.ratio(unit, self.unit, stated.unit)
        if factor is None and stated.unit.replace(" ", "") != f"{self.unit}/{unit}".replace(
            " ", ""
        ):
            with self.cells.at(row, "sensitivity"):
                raise DocumentError.at(
                    message=f"{unit or 'A number'} times {stated.unit} does not give the result's "
                    f"unit, {self.unit or 'a pure number'}."
                )
        return scaling.scaled(stated.number, factor or scaling.ONE)

    def _with_prefix(self, row: int, source: Source, slope: float) -> float:
        """Between µm and mm, 0.5 may be half of the source or half a millimetre for each µm."""
        factor = scaling.ratio(source.unit, self.unit)
        if factor == 1 or scaling.share_unit(source.unit) or math.isclose(abs(slope), factor or 0):
            return slope
        stated, plain = self._contribution(row), abs(slope) * source.standard_uncertainty
        is_confirmed = stated and stated.is_near(plain, 0.02)
        if factor and stated and stated.is_near(plain * factor, 0.02) and not is_confirmed:
            self._note(row, f"its sensitivity is converted from {source.unit} to {self.unit}")
            return scaling.scaled(slope, factor)
        if self.unit and not is_confirmed:
            self._note(row, f"its sensitivity is taken as {self.unit} for each {source.unit}")
        return slope

    def _is_share(self, row: int, source: Source, slope: float | None) -> bool:
        """Whether % means a share of the reading, by the option or by the sheet's arithmetic."""
        if answer := self.reading.options.uncertainty:
            return answer == "relative"
        stated = self._contribution(row)
        plain = replace(source, sensitivity=slope or 1)
        share = replace(plain, unit=f"{source.unit} of value").contribution(self.value or 0)
        is_share = bool(stated and self.value and stated.is_near(share, 0.02))
        if stated and not is_share and stated.is_near(plain.contribution(0), 0.02):
            return False
        if is_share or slope in (None, 1, -1):
            self._note(row, f"{source.unit} is taken as a share of the reading")
            return True
        choices = [
            Choice("relative", "a share of the reading, times the sensitivity"),
            Choice("absolute", f"a unit: the sensitivity is the change for 1 {source.unit}"),
        ]
        question = f"Row {row + 1} ({quoted(source.name)}) is in {source.unit}. What is that?"
        raise Question("uncertainty", question, choices)

    def _contribution(self, row: int) -> Amount | None:
        """The sheet's own, in the result's unit."""
        stated = self.cells.stated(row, "contribution")
        factor = scaling.ratio(stated.unit, self.unit) if stated else None
        if not stated or factor is None:
            return None
        return Amount(stated.number * factor, self.unit, stated.slack * factor)

    def _compare(self, row: int, source: Source) -> None:
        ours = source.contribution(self.value or 0)
        if stated := self._contribution(row):
            if not stated.is_near(ours, 0.02):
                self._note(
                    row,
                    f"the sheet's contribution, {stated}, DIFFERS from {shown(ours, self.unit)}",
                )
        elif stated := self.cells.stated(row, "standard"):
            own = source.standard_uncertainty
            factor = scaling.ratio(source.unit, stated.unit) or 1
            if not any(stated.is_near(it, 0.02) for it in (own * factor, ours)):
                self._note(
                    row,
                    f"the sheet's standard uncertainty, {stated}, DIFFERS "
                    f"from {shown(own, source.unit)}",
                )

    def _note(self, row: int, words: str) -> None:
        self.reading.notes.append(f"Row {row + 1} ({quoted(name_of(self.cells, row))}): {words}.")


def _absolute(unit: str, result_unit: str) -> str:
    return unit + scaling.ABSOLUTE if scaling.is_bare_ratio(unit, result_unit) else unit
