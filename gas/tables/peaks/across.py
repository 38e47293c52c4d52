"""Tables with the components' names across the top, and a row for each run."""

import re
from itertools import count, takewhile

from gas.tables.peaks import words
from gas.tables.peaks.found import (
    UNNAMED,
    Found,
    Origin,
    Parts,
    Peak,
    Run,
    is_counting,
)
from gas.tables.peaks.words import Heading, Measure, heading_of, role_of, sample_in
from gas.tables.sheet import COMPONENT, DASHES, SLIPPED
from guardband.tables.columns import Column
from guardband.tables.grid import cell_name, is_number, is_result, quoted, refusal, spans, text_of
from guardband.tables.options import UNUSED, Options
from guardband.tables.questions import Choice, Question
from guardband.tables.rows import REMARKED, SUMS_UP

OFFERED = {it.key: it for it in (words.RUN, words.SAMPLE)}


def find_across(found: Found, names_row: int, options: Options) -> None:
    found.is_across = True
    _Across(found, names_row, options).find()


class _Across:
    def __init__(self, found: Found, names_row: int, options: Options) -> None:
        self.found, self.names_row, self.options = found, names_row, options
        self.first = self._named(names_row)[0]
        above = [*takewhile(self._is_subheading, count(names_row - 1, -1))][::-1]
        below = [*takewhile(self._is_subheading, count(names_row + 1))]
        found.heading_rows = [*above, names_row, *below]
        found.title_rows = [at for at in found.rows if at < found.heading_rows[0]]
        self.body = [at for at in found.rows if at > found.heading_rows[-1]]
        self.data = [at for at in self.body if self._has_results(at) or options.rows.get(at)]
        self.columns: dict[int, Heading] = {}
        # Columns of text that is not known to be beside the point.
        self.remarks: list[int] = []

    def find(self) -> None:
        stacks = self.found.stacks(self.found.heading_rows, self.data, self.first)
        self.found.headings = {at: " ".join(stack) for at, stack in stacks.items()}
        self._check_for_second_table()
        for index, stack in stacks.items():
            self._sort_column(index, stack)
        self._check_above()
        self._take_rows()

    def _named(self, row: int) -> list[int]:
        found = self.found
        return [at for at in found.filled([row]) if found.names_a_component(found.text(row, at))]

    def _has_results(self, row: int) -> bool:
        """Numbers with remarks, like `9020*`, count, so that their cells are refused."""
        cells = self.found.rows[row][self.first :]
        remarked = sum(bool(REMARKED.match(text_of(cell))) for cell in cells)
        return any(map(is_result, cells)) or (remarked > 1 and not self._named(row))

    def _is_subheading(self, row: int) -> bool:
        """A row of words like Area, pA·s or FID, over or under the names."""
        if row not in self.found.rows:
            return False
        texts = [self.found.text(row, at) for at in self.found.filled([row]) if at >= self.first]
        rests = [words.split_detector(heading_of(text).name)[0] for text in texts]
        has_numbers = any(map(is_number, self.found.rows[row]))
        is_known = all(rest in ("", "min") or role_of(rest) for rest in rests)
        is_worded = is_known and not has_numbers and any(it.strip(DASHES) for it in texts)
        return is_worded or (row > self.names_row and self.found.holds_only_units(row))

    def _sort_column(self, index: int, stack: list[str]) -> None:
        found, text = self.found, " ".join(stack)
        heading, given = found.heading(text), self.options.columns.get(index)
        if given:
            if role := OFFERED.get(given):
                found.roles[index] = role
            elif given != UNUSED:
                self.columns[index] = heading
        elif any(map(found.names_a_component, [text, *stack])):
            self.columns[index] = heading
        elif role := self._role(index, stack):
            found.roles[index] = role
        elif not found.has_numbers(self.data, index):
            self.remarks.append(index)
        elif not stack and index > found.filled(found.heading_rows)[-1]:
            raise refusal(found.first_filled(self.data, index), index, SLIPPED)
        elif not words.is_summary(text):
            self.columns[index] = heading

    def _role(self, index: int, stack: list[str]) -> Column | None:
        role = next(filter(None, map(role_of, stack)), None)
        if role and role != COMPONENT:
            return role
        if index > self.first or not (role or words.is_numbering(" ".join(stack))):
            return None
        # With no heading of its own, a first column counts the runs or else names the samples.
        texts = [self.found.text(row, index) for row in self.data]
        numbers = [text for text in texts if is_number(text)]
        if not numbers or is_counting(numbers):
            return words.RUN
        return words.SAMPLE if all(map(str.isdecimal, numbers)) else None

    def _check_for_second_table(self) -> None:
        found, data = self.found, set(self.data)
        for row in (at for at in self.body if at not in data and at < max(data, default=0)):
            named = self._named(row)
            if len(named) < min(2, len(self._named(self.names_row))):
                continue
            choices = [
                Choice(f"{row + 1}-{max(found.rows) + 1}=skip", "only the table above it"),
                Choice(
                    f"1-{max(at for at in [*data, self.names_row] if at < row) + 1}=skip",
                    "only the table below it",
                ),
            ]
            same = [at for at in self.body if found.rows[at] == found.rows[self.names_row]]
            if row in same:
                skipping = ",".join(f"{span}=skip" for span in spans(same))
                choices.append(Choice(skipping, "both, as one table"))
            question = f"Row {row + 1} holds headings again. What is to be read?"
            cell = cell_name(row, named[0])
            raise Question("rows", question, choices, cell, found.text(row, named[0]))

    def _check_above(self) -> None:
        found = self.found
        for row in found.title_rows:
            is_full = all(is_number(found.cell(row, at)) for at in self.columns)
            if self.options.rows.get(row):
                self.data.insert(0, row)
            elif is_full and len(self.columns) > 1:
                question = f"Row {row + 1} ({quoted(*found.rows[row])}) stands above the names."
                choices = [Choice(f"{row + 1}=skip", "no"), Choice(f"{row + 1}=use", "yes")]
                cell, text = cell_name(row, self.first), found.text(row, self.first)
                raise Question("rows", f"{question} Is it a run?", choices, cell, text)

    def _holding(self, role: Column) -> list[int]:
        return [at for at, it in self.found.roles.items() if it == role]

    def _labels(self, row: int) -> list[str]:
        """A row's texts, outside the peaks and the comments."""
        columns = [*self.remarks, *(at for at, it in self.found.roles.items() if it != words.ASIDE)]
        first = self.found.filled([row])[0]
        return [text for at in sorted({first, *columns}) if (text := self.found.text(row, at))]

    def _run_rows(self) -> list[int]:
        rows, follows_summary = [], False
        for row in self.data:
            is_summary = any(words.is_summary(it, follows_summary) for it in self._labels(row))
            follows_summary = is_summary and not self.options.rows.get(row)
            if follows_summary:
                self.found.reasons[row] = SUMS_UP
            else:
                rows.append(row)
        return rows

    def _titles(self) -> dict[int, str]:
        """For each row, the last line of text alone above it, like “Standard”."""
        found, titles, title = self.found, {}, ""
        others = {*self.data, *found.heading_rows}
        for row in found.rows:
            if row not in others and len(filled := found.filled([row])) <= 2:
                said = sample_in(found.joined(row, filled))
                title = said if re.search(r"[^\W_]", said) else title
            titles[row] = title
        return titles

    def _take_rows(self) -> None:
        found, rows, titles, parts = self.found, self._run_rows(), self._titles(), Parts()
        names = {row: found.joined(row, self._holding(words.RUN)[-1:]) for row in rows}
        is_numbered = len(set(names.values())) > 1
        samples = found.repeated_down(rows, self._holding(words.SAMPLE))
        remarks = [] if any(samples.values()) else [*self._holding(words.FILE), *self.remarks]
        for row in self.data:
            if row not in names:
                parts.begin()
                continue
            origin = Origin(
                words.without_counter(samples[row]),
                found.joined(row, self._holding(words.TYPE)),
                self._said(row, self._holding(words.RUN)),
                self._said(row, remarks),
                titles[row],
            )
            number, own = words.run_number(names[row]) if is_numbered else None, self._measure(row)
            run = Run(names[row], parts.placed(origin, number, own), f"row {row + 1}")
            for at, heading in self.columns.items():
                given = "" if own else self.options.columns.get(at, "")
                label, measure = heading.name or UNNAMED, own or heading.measure
                named_at = (self.names_row, at)
                found.peaks.append(
                    Peak(run, label, named_at, (row, at), measure, heading.unit, given)
                )

    def _said(self, row: int, columns: list[int]) -> str:
        names = (heading_of(self.found.text(row, at)).name for at in columns)
        return " / ".join(filter(None, map(sample_in, names)))

    def _measure(self, row: int) -> Measure | None:
        """A row may have a measure of its own, like a row of retention times."""
        labels = (it for it in map(heading_of, self._labels(row)) if not sample_in(it.name))
        own = next((it.measure for it in labels if it.measure != Measure.UNSTATED), None)
        if not own or self.options.rows.get(row):
            return None
        self.found.reasons[row] = f"it holds {own.value}"
        return own
