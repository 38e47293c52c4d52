"""Sorts the columns of a block whose components' names run down one of them."""

from collections import defaultdict
from collections.abc import Mapping
from functools import cached_property

from gas.tables.peaks import words
from gas.tables.peaks.blocks import Block
from gas.tables.peaks.found import Found
from gas.tables.peaks.words import Heading, Measure, heading_of, role_of
from gas.tables.sheet import COMPONENT, SLIPPED, spread
from guardband.tables.columns import Column
from guardband.tables.grid import cell_name, letter_of, listed, refusal
from guardband.tables.options import UNUSED
from guardband.tables.questions import Choice, Question

OFFERED = {it.key: it for it in (COMPONENT, words.RESPONSE, words.RUN, words.SAMPLE, words.CHANNEL)}
# Its heading is not known, but it changes from run to run.
REMARK = Column("remark", "")


class BlockColumns:
    def __init__(self, found: Found, block: Block, names: int, given: Mapping[int, str]) -> None:
        self.found, self.block, self.names, self.given = found, block, names, given
        self.roles: dict[int, Column] = {}
        # The columns of numbers that may be responses.
        self.measured: dict[int, Heading] = {}
        width = found.filled([*block.rows, *block.headings, *block.tags])[-1] + 1
        self.tags = {row: spread(found.rows[row], names + 1, width) for row in block.tags}

    def sort(self) -> None:
        found, block = self.found, self.block
        stacks = found.stacks(block.headings, block.rows, self.names + 1)
        for index, stack in stacks.items():
            found.headings.setdefault(index, " ".join(stack))
        self._check_headed()
        follows_summary = False
        for index, stack in stacks.items():
            texts = [" ".join(stack), *stack, *(row[index] for row in self.tags.values())]
            is_summary = any(words.is_summary(text, follows_summary) for text in texts)
            follows_summary |= is_summary and index > self.names
            if index in self.given:
                self._take_given(index, stack)
            elif index != self.names and not is_summary:
                self._sort_column(index, stack)
        found.roles |= self.roles

    @cached_property
    def responses(self) -> list[int]:
        """The columns that are likeliest to be read, of which each is a run."""
        usable = (Measure.AREA, Measure.RESPONSE, Measure.UNSTATED, Measure.HEIGHT)
        alike = ([at for at, it in self.measured.items() if it.measure == way] for way in usable)
        return next(filter(None, alike), [])

    def measure_of(self, row: int) -> Measure:
        """A cell like “Height” or “mol %” says what its row holds, unless a heading is for that."""
        headed = {it.measure for it in self.measured.values()}
        cells = (at for at in self.found.filled([row]) if at not in self.measured)
        said = (heading_of(self.found.text(row, at)) for at in cells)
        own = (it.measure for it in said if not it.name and it.measure not in headed)
        return next(own, Measure.UNSTATED)

    def holding(self, *roles: Column) -> list[int]:
        return [at for at, role in self.roles.items() if role in roles]

    def tag(self, index: int, role: Column) -> str:
        """What rows like “Sample, Gas A, Standard” say of a column."""
        texts = (self.tags[row][index] for row, it in self.block.tags.items() if it == role)
        return " / ".join(filter(None, texts))

    def _is_tagged(self, index: int) -> bool:
        return any(self.found.text(row, index) for row in self.tags)

    def _check_headed(self) -> None:
        found, rows = self.found, self.block.rows
        right = (at for at in found.filled(rows) if at > self.names and at not in self.given)
        free = [at for at in right if found.has_numbers(rows, at)]
        if self.block.headings or not free or (len(free) > 1 and all(map(self._is_tagged, free))):
            return
        ways = {"peak areas, a column for each run": free}
        if len(free) > 1:
            ways |= {f"only column {letter_of(at)} holds peak areas": [at] for at in free[:12]}
        choices = [
            Choice(
                ",".join(f"{letter_of(at)}={'response' if at in used else UNUSED}" for at in free),
                meaning,
            )
            for meaning, used in ways.items()
        ]
        letters = listed([letter_of(at) for at in free])
        question = f"The table has no headings. What are the numbers under {letters}?"
        cell = cell_name(rows[0], free[0])
        raise Question("columns", question, choices, cell, found.text(rows[0], free[0]))

    def _take_given(self, index: int, stack: list[str]) -> None:
        role = OFFERED.get(self.given[index])
        if role == words.RESPONSE:
            self.measured[index] = heading_of(" ".join(stack))
        elif role:
            self.roles[index] = role

    def _sort_column(self, index: int, stack: list[str]) -> None:
        heading = heading_of(" ".join(stack))
        has_numbers = self.found.has_numbers(self.block.rows, index)
        is_measure = heading.measure in (Measure.AREA, Measure.HEIGHT)
        is_stated = has_numbers and heading.measure != Measure.UNSTATED
        if is_measure or is_stated or words.run_number(heading.name) is not None:
            self.measured[index] = heading
        elif role := self._role(index, stack, has_numbers):
            self.roles[index] = role
        elif self._is_of_runs(index):
            self.roles[index] = REMARK if stack else words.RUN
        elif not has_numbers or (stack and words.is_numbering(" ".join(stack))):
            return
        elif stack or self._is_tagged(index):
            self.measured[index] = heading
        elif index > self.names:
            raise refusal(self.found.first_filled(self.block.rows, index), index, SLIPPED)

    def _role(self, index: int, stack: list[str], has_numbers: bool) -> Column | None:
        if stack and stack[-1].casefold() == "signal":
            return words.CHANNEL
        role = next(filter(None, map(role_of, stack)), None)
        # A “Time” may be a retention time, and a “Type” the peak's.
        if role in (words.TIME, words.TYPE, words.FILE):
            return role if self._is_of_runs(index) else words.ASIDE
        if role == COMPONENT:
            return REMARK if self._is_of_runs(index) else words.ASIDE
        # Beside “Standard”, a column headed “Sample” may hold the sample's areas.
        if role in (words.SAMPLE, words.RUN) and has_numbers and index > self.names:
            texts = [self.found.text(row, index) for row in self.block.rows]
            return role if len(set(texts)) < len(texts) else None
        return role

    def _is_of_runs(self, index: int) -> bool:
        """Whether the column parts the rows into groups that have much the same components."""
        groups, last = defaultdict[str, set[str]](set), ""
        for row in self.block.rows:
            last = self.found.text(row, index) or last
            if self.found.names_a_component(label := self.found.text(row, self.names)):
                groups[last].add(label)
        every, filled = len(set[str]().union(*groups.values())), sum(map(len, groups.values()))
        return len(groups) > 1 and every > 1 and 2 * filled > every * (len(groups) + 1)
