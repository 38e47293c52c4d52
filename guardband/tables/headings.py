"""Finds the row of headings, and which column is which."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice, product, zip_longest

from guardband.tables.columns import UNIT, Column, Holds, Shape
from guardband.tables.grid import (
    Row,
    cell_at,
    cell_name,
    column_title,
    is_number,
    letter_of,
    text_of,
)
from guardband.tables.options import UNUSED
from guardband.tables.questions import Choice, Question

ROWS_SEARCHED = 200
CELLS_SEARCHED = 2_000


@dataclass
class Layout:
    shape: Shape
    # The first row that may hold data.
    start: int
    # The rows that the headings take up; none if there are no headings.
    heading_rows: Sequence[int] = ()
    headings: Sequence[str] = ()
    chosen: dict[int, Column] = field(default_factory=dict)
    # Headings that fit a column equally well as the one that was chosen for it.
    rivals: dict[int, Column] = field(default_factory=dict)
    # From a row of units under the headings.
    units: dict[int, str] = field(default_factory=dict)

    def heading(self, index: int) -> str:
        return self.headings[index] if index < len(self.headings) else ""

    def title(self, index: int) -> str:
        return column_title(index, self.heading(index))

    def holding(self, *holds: Holds) -> list[int]:
        return sorted(index for index, column in self.chosen.items() if column.holds in holds)

    @property
    def missing(self) -> list[Column]:
        found = self.chosen.values()
        return [column for column in self.shape.columns if column.required and column not in found]


def by_headings(
    rows: Mapping[int, Row], shapes: Sequence[Shape], given: Mapping[int, str]
) -> Layout | None:
    """The likeliest headings above the first numbers that they could head. Some may be missing."""
    best: Layout | None = None
    best_score = (False, 0, 0, 0, 0)
    for index, row in _top(rows):
        if best and not best.missing and _heads(best, row):
            break
        for (indices, headings), shape in product(_candidates(rows, index), shapes):
            layout = Layout(shape, index + 1, indices, headings)
            known = _choose(layout, given)
            # Of equals the lower row wins, since a title may well be one word like “Results”.
            score = (not layout.missing, known, -len(layout.missing), -len(indices), index)
            if known and score > best_score:
                best, best_score = layout, score
    return best


def by_options(layout: Layout, given: Mapping[int, str]) -> None:
    """Lets the columns that the user named take over from those that were found."""
    named = {index: layout.shape.named(key) for index, key in given.items()}
    for found in (layout.chosen, layout.rivals):
        for index in [it for it in found if it in named or found[it] in named.values()]:
            del found[index]
    layout.chosen.update({index: column for index, column in named.items() if column})


def check_choice(layout: Layout, given: Mapping[int, str]) -> None:
    """Asks about headings that are repeated, or that may mean something else."""
    for index, column in layout.rivals.items():
        both = [it for it, other in (layout.chosen | layout.rivals).items() if other == column]
        choices = [Choice(f"{letter_of(it)}={column.key}", layout.title(it)) for it in sorted(both)]
        raise _question(layout, index, f"Which column holds “{column.label}”?", choices)
    for index, column in layout.chosen.items():
        if (
            column.doubt
            and index not in given
            and re.search(column.doubt[0], layout.heading(index))
        ):
            words = f"Column {layout.title(index)} {column.doubt[1]}"
            fitting = filter(None, [column, layout.shape.named(column.instead)])
            letter = letter_of(index)
            choices = [Choice(f"{letter}={it.key}", f"it holds “{it.label}”") for it in fitting]
            choices.append(Choice(f"{letter}={UNUSED}", "leave it out"))
            raise _question(layout, index, words, choices)


def _heads(layout: Layout, row: Row) -> bool:
    return any(is_number(cell_at(row, index)) for index in layout.holding(Holds.NUMBER))


def _question(layout: Layout, index: int, words: str, choices: list[Choice]) -> Question:
    cell = cell_name(layout.heading_rows[-1], index)
    return Question("columns", words, choices, cell, layout.heading(index))


def _top(rows: Mapping[int, Row]) -> Iterator[tuple[int, Row]]:
    cells = 0
    for index, row in islice(rows.items(), ROWS_SEARCHED):
        cells += len(row) - row.count("")
        if cells > CELLS_SEARCHED:
            return
        yield index, row


def _candidates(rows: Mapping[int, Row], index: int) -> Iterator[tuple[list[int], list[str]]]:
    """A row that is mostly text, alone and under the one above."""
    texts = [text_of(cell) for cell in rows[index]]
    if 2 * sum(map(is_number, texts)) < sum(map(bool, texts)):
        yield [index], texts
        if index - 1 in rows and not any(map(is_number, rows[index - 1])):
            yield [index - 1, index], _joined([text_of(cell) for cell in rows[index - 1]], texts)


def _joined(above: list[str], below: list[str]) -> list[str]:
    """`Sample 1` over `Analysis 1` and `Analysis 2`: a merged cell has its text on the left."""
    group, joined = "", []
    for upper, lower in zip_longest(above, below, fillvalue=""):
        group = upper or (group if lower else "")
        joined.append(f"{group} {lower}".strip())
    return joined


def _choose(layout: Layout, given: Mapping[int, str]) -> int:
    """Fills in the layout's columns, and counts the headings that were known."""
    shape = layout.shape
    matches = {index: it for index, text in enumerate(layout.headings) if (it := shape.match(text))}
    # Two rows are joined only to name numbered columns; else a row of data could pass for one.
    if len(layout.heading_rows) > 1 and not any(
        shape.numbered(column.key.lower()) for column, _ in matches.values()
    ):
        return 0
    for index, (column, _) in sorted(matches.items(), key=lambda match: match[1][1]):
        if index in given:
            continue
        if column == UNIT or column not in layout.chosen.values():
            layout.chosen[index] = column
        elif column.holds != Holds.NAME:
            layout.rivals[index] = column
    by_options(layout, given)
    return len(matches)
