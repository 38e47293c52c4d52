"""Settles which of a certificate's columns holds what."""

from collections.abc import Sequence

from gas.tables.certificates import words
from gas.tables.certificates.layout import OFFERED, Layout
from gas.tables.certificates.words import FACTOR, FRACTION, UNCERTAINTY, figures_in
from gas.tables.fractions import other_basis
from gas.tables.sheet import COMPONENT, DASHES, SLIPPED
from guardband.errors import DocumentError
from guardband.tables.columns import UNIT, Column
from guardband.tables.grid import (
    column_title,
    letter_of,
    quoted,
)
from guardband.tables.options import UNUSED
from guardband.tables.questions import Choice, Question
from guardband.tables.reading import Reading


class ColumnSorter:
    def __init__(self, layout: Layout, reading: Reading) -> None:
        self.layout = layout
        self.given = {} if layout.is_turned else reading.options.columns
        self.free = [
            at for at in layout.filled(layout.data) if at != layout.names and at not in self.given
        ]

    def sort(self) -> None:
        layout = self.layout
        layout.roles[layout.names] = COMPONENT
        for index, key in self.given.items():
            if key != UNUSED and index != layout.names:
                self._take_given(index, OFFERED[key])
        for index in self.free:
            if self._is_of_units(index):
                layout.roles[index] = UNIT
        self._check_slips()
        for role in (FACTOR, UNCERTAINTY, FRACTION):
            self._take(role, [at for at in self._numbers() if self._role(at) == role])
        self._take_unknown()

    def _take_given(self, index: int, role: Column) -> None:
        layout = self.layout
        if index not in layout.headings:
            message = f"There is nothing in column {letter_of(index)}."
            raise DocumentError.at("columns", message=message)
        if role != UNIT and (other := layout.column(role)) is not None:
            both = f"Columns {letter_of(other)} and {letter_of(index)}"
            raise DocumentError.at("columns", message=f"{both} cannot both hold “{role.label}”.")
        layout.roles[index] = role

    def _role(self, index: int) -> Column | None:
        return words.role_of(self.layout.headings[index])

    def _texts(self, index: int) -> list[str]:
        return [text for row in self.layout.data if (text := self.layout.text(row, index))]

    def _is_of_units(self, index: int) -> bool:
        texts = [
            it for it in self._texts(index) if it.strip(DASHES) and not words.BALANCE.match(it)
        ]
        are_units = (
            not figures_in(it)
            and (other_basis(it) or (words.unit_in(it) and words.is_only_a_unit(it)))
            for it in texts
        )
        return self._role(index) == UNIT or (bool(texts) and all(are_units))

    def _numbers(self) -> list[int]:
        layout = self.layout
        return [
            at
            for at in self.free
            if at not in layout.roles and any(layout.has_figure(row, at) for row in layout.data)
        ]

    def _check_slips(self) -> None:
        layout = self.layout
        last = max(layout.filled(layout.heading_rows), default=None)
        for index in self._numbers():
            if last is not None and index > last and not layout.is_turned:
                raise layout.refusal(layout.first_filled(layout.data, index), index, SLIPPED)

    def _take(self, role: Column, fitting: list[int]) -> None:
        layout = self.layout
        if layout.column(role) is not None or not fitting:
            return
        fitting = [at for at in fitting if not other_basis(layout.headings[at])] or fitting
        if len(fitting) > 1:
            raise self._which(role, fitting)
        layout.roles[fitting[0]] = role

    def _take_unknown(self) -> None:
        """Figures under a heading that is not known, or under none."""
        layout = self.layout
        unknown = [at for at in self._numbers() if not self._role(at) and at > layout.names]
        if layout.column(FRACTION) is None:
            if len(unknown) != 1:
                raise self._which(FRACTION, unknown or self._numbers())
            layout.roles[unknown.pop()] = FRACTION
        if unknown and layout.column(UNCERTAINTY) is None:
            raise self._which(UNCERTAINTY, unknown)

    def _which(self, role: Column, columns: Sequence[int]) -> DocumentError:
        layout = self.layout
        if not columns:
            return DocumentError.at(message="There are no fractions beside the components' names.")
        row = layout.first_filled(layout.data, columns[0])
        cell, text = layout.name(row, columns[0]), layout.text(row, columns[0])
        if layout.is_turned:
            return self._which_row(role, columns, cell, text)
        choices = [
            Choice(f"{letter_of(at)}={role.key}", column_title(at, layout.headings[at]))
            for at in columns[:20]
        ]
        if role != FRACTION:
            unused = ",".join(f"{letter_of(at)}={UNUSED}" for at in columns)
            choices.append(Choice(unused, "none of these"))
        return Question("columns", f"Which column holds “{role.label}”?", choices, cell, text)

    def _which_row(self, role: Column, rows: Sequence[int], cell: str, text: str) -> Question:
        choices = [
            Choice(
                ",".join(f"{at + 1}=skip" for at in rows if at != kept),
                f"only row {kept + 1} ({quoted(self.layout.headings[kept] or 'no heading')})",
            )
            for kept in (rows[:20] if len(rows) > 1 and role == FRACTION else ())
        ] or [Choice(",".join(f"{at + 1}=skip" for at in rows), "leave it out")]
        question = f"It is unclear which row holds “{role.label}”. Name the rows, or choose."
        return Question("rows", question, choices, cell, text)
