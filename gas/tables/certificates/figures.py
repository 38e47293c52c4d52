"""Reads a certificate's figures, each with its unit and its coverage factor."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

from gas.quantities import MOLE_PERCENT
from gas.tables.certificates import words
from gas.tables.certificates.layout import Layout
from gas.tables.certificates.words import FACTOR, FRACTION, PERCENT, UNCERTAINTY, Figure, figures_in
from gas.tables.coverage import which_factor
from gas.tables.fractions import RELATIVE, UNITS, other_basis, unit_of, why_not
from gas.tables.sheet import DASHES
from guardband.errors import DocumentError
from guardband.numbers import number_text, read_digits
from guardband.tables.cells import numbers_in
from guardband.tables.decimals import Written, settle_among
from guardband.tables.grid import STANDS_FOR_A_NUMBER, quoted
from guardband.tables.options import LARGEST_COVERAGE
from guardband.tables.questions import Choice, Question
from guardband.tables.reading import Reading

ASKED_UNITS = ("mol %", "mol/mol", "mmol/mol", "µmol/mol")


@dataclass(frozen=True)
class Amount:
    digits: Decimal
    # One of `UNITS`, or `RELATIVE`.
    unit: str


class Figures:
    """What a cell says goes before its row's unit, its heading, the titles and the options."""

    def __init__(self, reading: Reading, layout: Layout) -> None:
        self.reading, self.options, self.layout = reading, reading.options, layout
        fractions = layout.column(FRACTION)
        assert fractions is not None
        self.fractions, self.uncertainties = fractions, layout.column(UNCERTAINTY)
        if self.options.unit and not unit_of(self.options.unit):
            raise DocumentError.at("unit", message=why_not(self.options.unit))

    def settle_mark(self) -> None:
        layout = self.layout
        read = [at for at in (self.fractions, self.uncertainties) if at is not None]
        written = [
            Written(*layout.place(row, at), figure.number)
            for row in layout.data
            for at in read
            if isinstance(layout.cell(row, at), str)
            for figure in figures_in(self._text(row, at))
        ]

        def texts(columns: Collection[int]) -> Iterator[Written]:
            return (it for it in written if it.column in columns)

        self.reading.decimal = settle_among(self.reading, texts, [it.column for it in written])

    def fraction(self, row: int, is_balance: bool) -> Amount | None:
        column = self.fractions
        if is_balance and not self._text(row, column).strip(DASHES):
            return None
        figures = self._figures(row, column)
        own = figures[0].words
        if len(figures) > 1 and not own and not words.RELATIVE_WORD.search(figures[1].words):
            # In “4.50 ± 0.2 %” the % may be the uncertainty's alone.
            own = "" if words.unit_in(figures[1].words) == PERCENT else figures[1].words
        return Amount(self._digits(row, column, figures[0]), self._unit(row, own))

    def uncertainty(self, row: int, unit: str, is_balance: bool) -> tuple[Amount, float] | None:
        """With its coverage factor. `unit` is the fraction's."""
        column, figures = self.fractions, self._figures(row, self.fractions)[1:]
        if self.uncertainties is not None:
            column, is_blank = (
                self.uncertainties,
                not self._text(row, self.uncertainties).strip(DASHES),
            )
            if figures and not is_blank:
                raise self.layout.refusal(row, column, "The fraction has an uncertainty already.")
            if is_blank and (figures or is_balance):
                column = self.fractions
            elif len(figures := self._figures(row, column)) > 1:
                raise self.layout.refusal(row, column, "Give one uncertainty here.")
        if not figures:
            return None
        sources = [figures[0].words]
        if column != self.fractions:
            sources = self._sources(row, column, figures[0].words)
        own = self._uncertainty_unit(row, column, sources, unit)
        factor = self._factor(row, column, figures[0].words)
        return Amount(self._digits(row, column, figures[0]), own), factor

    def _text(self, row: int, column: int) -> str:
        text = self.layout.text(row, column)
        return words.BALANCE.sub("", text).strip() if len(text) < 200 else text

    def _figures(self, row: int, column: int) -> list[Figure]:
        layout, text = self.layout, self._text(row, column)
        cell = layout.cell(row, column)
        if isinstance(cell, str | float) and (figures := figures_in(text)):
            for figure in figures:
                if not words.is_only_a_unit(figure.words):
                    raise layout.refusal(row, column, why_not(figure.words))
            return figures
        if isinstance(cell, str) and (not text or STANDS_FOR_A_NUMBER.match(text)):
            option, value = layout.leaving_out(row)
            fact = f"holds {quoted(text)}" if text else "is blank"
            name = quoted(layout.text(row, layout.names))
            question = (
                f"Cell {layout.name(row, column)} {fact}, where a number is needed. Give one, or "
                f"leave {name} out."
            )
            choices = [Choice(value, "leave it out")]
            raise Question(option, question, choices, layout.name(row, column), text)
        in_file = layout.place(row, column)
        numbers_in({in_file[0]: cell}, in_file[1], self.reading.decimal)
        raise layout.refusal(row, column, f"{quoted(text)} is not a number.")

    def _digits(self, row: int, column: int, figure: Figure) -> Decimal:
        is_typed = isinstance(self.layout.cell(row, column), str)
        try:
            digits = read_digits(figure.number, self.reading.decimal if is_typed else ".")
        except DocumentError as error:
            raise self.layout.refusal(row, column, str(error)) from None
        if digits < 0:
            raise self.layout.refusal(row, column, "This cannot be negative.")
        return abs(digits)

    def _sources(self, row: int, column: int, own: str) -> list[str]:
        layout, units = self.layout, self.layout.unit_column(column)
        beside = [] if units is None else [layout.text(row, units)]
        if beside and beside[0].strip(DASHES) and not words.is_only_a_unit(beside[0]):
            raise layout.refusal(row, units or 0, why_not(beside[0]))
        return [own, *beside, layout.headings[column]]

    def _stated_unit(self, row: int, column: int, sources: list[str]) -> str:
        """A bare % under “mol %” is that, and a ppm under it is a ppm."""
        for text in sources:
            if other_basis(text) or words.is_scaled(text):
                raise self.layout.refusal(row, column, why_not(text))
        units = list(filter(None, map(words.unit_in, sources)))
        is_molar = any(UNITS.get(unit) == UNITS[MOLE_PERCENT] for unit in units)
        return next((MOLE_PERCENT if it == PERCENT and is_molar else it for it in units), "")

    def _unit(self, row: int, own: str) -> str:
        layout, column = self.layout, self.fractions
        sources = self._sources(row, column, own)
        name = layout.text(row, layout.names)
        sources[1:1] = re.findall(r"[(\[]([^()\[\]]*)[)\]]$", name)
        unit = self._stated_unit(row, column, sources)
        is_molar = "mol" in unit or any(map(words.MOLAR.search, sources))
        for remark in () if is_molar else filter(words.OTHER_BASIS.search, layout.remarks):
            raise layout.refusal(row, column, why_not(remark))
        if unit == PERCENT:
            is_molar |= any(map(words.MOLAR.search, layout.remarks))
            if is_molar or UNITS.get(self._usual_unit) == UNITS[MOLE_PERCENT]:
                return MOLE_PERCENT
            fact = "is in %, which may be by volume or by mass. Only mole fractions can be used."
            raise self._question(
                "unit", row, column, fact, [Choice(MOLE_PERCENT, "it is in mol %")]
            )
        if not unit and not self._usual_unit:
            choices = [Choice(it, f"it is in {it}") for it in ASKED_UNITS]
            raise self._question("unit", row, column, "has no unit. What is it in?", choices)
        return unit or self._usual_unit

    @cached_property
    def _usual_unit(self) -> str:
        """From the option, or from remarks in which it is no quantity's unit."""
        if self.options.unit:
            return unit_of(self.options.unit) or ""
        remarks = [it for it in self.layout.remarks if not re.search(r"\d ?\S?(?:mol|pp|%)", it)]
        units = {words.unit_in(it) for it in remarks if not words.is_scaled(it)} - {"", PERCENT}
        if len(units) != 1:
            return ""
        self.reading.notes.append(f"The unit, {min(units)}, was taken from the text by the table.")
        return min(units)

    def _uncertainty_unit(self, row: int, column: int, sources: list[str], unit: str) -> str:
        self._stated_unit(row, column, sources)
        own = next(filter(None, map(words.unit_in, sources)), "")
        said = next(filter(None, map(_way, sources)), "")
        if own in UNITS:
            if _way(next(it for it in sources if words.unit_in(it))) == "relative":
                raise self.layout.refusal(
                    row, column, f"A relative uncertainty is in %, not {own}."
                )
            return own
        if said == "relative" and own:
            return RELATIVE
        may_be_absolute = said != "relative" and (not own or UNITS[unit] == UNITS[MOLE_PERCENT])
        if said == "absolute":
            return MOLE_PERCENT if own else unit
        ways = {"absolute": Choice("absolute", "absolute, in the unit of its fraction")}
        ways = (ways if may_be_absolute else {}) | {
            "relative": Choice("relative", "relative, in % of its fraction")
        }
        if self.options.uncertainty in ways:
            return RELATIVE if self.options.uncertainty == "relative" else unit
        fact = "does not say whether it is absolute or relative, in %. Which is it?"
        if said:
            fact = "is relative, but does not say that it is in %. If not, multiply it by 100."
        raise self._question("uncertainty", row, column, fact, list(ways.values()))

    def _factor(self, row: int, column: int, own: str) -> float:
        stated, given = self._stated_factor(row, column, own), self.options.coverage
        if stated is not None and not 1 <= stated <= LARGEST_COVERAGE:
            message = (
                f"Its coverage factor must be from 1 to {LARGEST_COVERAGE}, and is {stated:g}."
            )
            raise self.layout.refusal(row, column, message)
        if stated and given and stated != given:
            note = f"The table's own k = {number_text(stated)} is used, and not {given:g}."
            self.reading.notes += [note] * (note not in self.reading.notes)
        if not (factor := stated or given):
            raise which_factor(self.layout.name(row, column), self.layout.text(row, column))
        return factor

    def _stated_factor(self, row: int, column: int, own: str) -> float | None:
        layout, heading = self.layout, self.layout.headings[column]
        if found := words.factors_in(own):
            return min(found)
        if words.is_standard(heading):
            return 1.0 if words.factors_in(heading) <= {1} else None
        # By custom a small u is a standard uncertainty, and any k on the page belongs to U.
        is_small = re.match(r"u(?![a-z]{2})", heading)
        if not is_small and (at := layout.column(FACTOR)) is not None and layout.text(row, at):
            text = layout.text(row, at)
            if not (found := words.factors_in(text) or words.factors_in(f"k={text}")):
                raise layout.refusal(row, at, f"{quoted(text)} is not a coverage factor.")
            return min(found)
        found = words.factors_in(heading)
        if not found and not is_small:
            found = set().union(*map(words.factors_in, layout.remarks))
        return min(found) if len(found) == 1 else None

    def _question(
        self, option: str, row: int, column: int, fact: str, choices: list[Choice]
    ) -> Question:
        cell, text = self.layout.name(row, column), self.layout.text(row, column)
        return Question(option, f"Cell {cell} ({quoted(text)}) {fact}", choices, cell, text)


def _way(text: str) -> str:
    plain = text.replace("_", " ")
    if words.RELATIVE_WORD.search(plain):
        return "relative"
    return "absolute" if words.ABSOLUTE_WORD.search(plain) else ""
