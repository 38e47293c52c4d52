"""Cuts a table whose names run down a column into blocks, each under its titles and headings."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum, auto
from itertools import pairwise

from gas.tables.peaks import words
from gas.tables.peaks.found import Found, is_counting
from gas.tables.peaks.words import Measure, heading_of, role_of
from gas.tables.sheet import COMPONENT, DASHES
from guardband.tables.columns import Column
from guardband.tables.grid import is_result

ROWS_JUDGED = 500
TAGS = (words.RUN, words.SAMPLE, words.TYPE, words.TIME, words.FILE)


class _Line(Enum):
    TITLE = auto()
    HEADING = auto()
    # Like “Sample, Gas A, Gas A, Standard”, over runs in columns.
    TAG = auto()
    # Numbers beside a name that is not known.
    NUMBERS = auto()
    PEAK = auto()


@dataclass
class Block:
    titles: list[int] = field(default_factory=list)
    headings: list[int] = field(default_factory=list)
    tags: dict[int, Column] = field(default_factory=dict)
    rows: list[int] = field(default_factory=list)


def blocks_of(found: Found, names: int, given: Mapping[int, bool]) -> list[Block]:
    """A block without headings of its own has those of the one before."""
    lines = _Cutter(found, names, given).lines()
    blocks = [Block()]
    for row, line in lines.items():
        if line != _Line.PEAK and blocks[-1].rows:
            blocks.append(Block())
        block = blocks[-1]
        if line == _Line.TAG and (role := role_of(found.text(row, names))):
            block.tags[row] = role
        else:
            {_Line.PEAK: block.rows, _Line.HEADING: block.headings}.get(line, block.titles).append(
                row
            )
    if not blocks[-1].rows:
        foot = blocks.pop()
        if len(blocks) == 1:
            blocks[0].tags |= foot.tags
    for before, block in pairwise(blocks):
        block.headings = block.headings or before.headings
    return blocks


def stated_in_titles(found: Found, block: Block, role: Column) -> str:
    """From lines like “Sample name: Gas A”, in one cell or in two."""
    for row in sorted([*block.titles, *block.tags]):
        texts = [found.text(row, at) for at in found.filled([row])]
        parts = [
            it.strip() for text in texts for it in re.split("[:=](?!\\d\\d)", text, maxsplit=1)
        ]
        parts = list(filter(None, parts))
        for key, value in pairwise(parts):
            if role_of(key) == role:
                return value
    return ""


class _Cutter:
    def __init__(self, found: Found, names: int, given: Mapping[int, bool]) -> None:
        self.found, self.names, self.given = found, names, given
        named = [at for at in found.rows if found.names_a_component(found.text(at, names))]
        self.named, judged = set(named), (named or list(found.rows))[:ROWS_JUDGED]
        numbers = [at for at in found.filled(judged) if found.has_numbers(judged, at)]
        self.numbers = [at for at in numbers if at > names] or numbers

    def lines(self) -> dict[int, _Line]:
        """Numbers that stand before a heading, like “Vial, 3”, belong to the titles."""
        lines = {row: self._line(row) for row in self.found.rows}
        before_heading, upcoming = set(), _Line.PEAK
        for row, line in reversed(lines.items()):
            upcoming = line if line in (_Line.PEAK, _Line.HEADING) else upcoming
            if upcoming == _Line.HEADING:
                before_heading.add(row)
        for row in (at for at, line in lines.items() if line == _Line.NUMBERS):
            is_title = row in before_heading and lines.get(row - 1) != _Line.PEAK
            lines[row] = _Line.TITLE if is_title else _Line.PEAK
        return lines

    def _line(self, row: int) -> _Line:
        found = self.found
        if row in self.named or self.given.get(row):
            return _Line.PEAK
        name, filled = found.text(row, self.names), found.filled([row])
        over = [text for at in self.numbers if (text := found.text(row, at))]
        role = role_of(name)
        if not over:
            return _Line.TITLE
        if row - 1 not in self.named and not name.strip(DASHES) and found.holds_only_units(row):
            return _Line.HEADING
        if role == COMPONENT and not name.endswith(":"):
            return _Line.HEADING if self._may_head(over) else _Line.NUMBERS
        if role in TAGS and filled[0] == self.names:
            has_more_keys = any(it.endswith(":") or role_of(it) == words.ASIDE for it in over)
            is_heading = any(heading_of(it).measure != Measure.UNSTATED for it in over)
            return _Line.TITLE if has_more_keys else _Line.HEADING if is_heading else _Line.TAG
        if any(is_result(found.cell(row, at)) for at in self.numbers):
            is_first = not self.named or row < min(self.named)
            is_heading = is_first and len(over) > 1 and is_counting(over) and int(over[0]) <= 1
            return _Line.HEADING if is_heading else _Line.NUMBERS
        return _Line.HEADING if self._is_heading(name, over, filled[0]) else _Line.TITLE

    def _may_head(self, over: list[str]) -> bool:
        """A peak may be called “Peak”, but then it has numbers that are not whole."""
        return all(it.isdecimal() or not is_result(it) for it in over)

    def _is_heading(self, name: str, over: list[str], first: int) -> bool:
        if not name and first > self.names:
            return True
        if name.endswith(":") or role_of(name) == words.ASIDE:
            return False
        if any(not heading_of(it).name or words.run_number(it) is not None for it in over):
            return True
        return len(over) > 1 and 2 * len(over) > len(self.numbers)
