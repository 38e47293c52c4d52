"""Sorts rows into data and the rest. A row that could be either is asked about."""

import re
from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise, takewhile
from statistics import median_low

from guardband.errors import DocumentError
from guardband.tables.columns import ANALYTE, UNIT, Holds
from guardband.tables.grid import (
    Grid,
    Row,
    cell_at,
    cell_name,
    is_number,
    is_result,
    listed,
    quoted,
    rough_number,
    spans,
    text_of,
)
from guardband.tables.headings import Layout
from guardband.tables.questions import Choice, Question
from guardband.tables.reading import Reading
from guardband.tables.summaries import Likeness, likeness, sums_up

# How many rows at the foot of a table are looked at closely, and how many get a note each.
FOOT = 6
NOTED = 10
SUMS_UP = "it sums up the others"
REMARKED = re.compile(r"[-+−~≈]?\d[\d.,]*(?:[ *(?]|[^\W\d])")
PROSE = re.compile(r"[*#†]|.*:(?!\d)|\S+ \S+ \S+")


def data_rows(reading: Reading, grid: Grid, layout: Layout) -> list[int]:
    """The rows to read. Every other row that is not blank is named in a note."""
    sorter = _Sorter(grid.rows, layout, reading.options.rows)
    data = sorter.data()
    note_rows(reading, grid, data, layout.heading_rows, sorter.reasons)
    return data


def note_rows(
    reading: Reading,
    grid: Grid,
    data: Sequence[int],
    headings: Iterable[int],
    reasons: Mapping[int, str],
) -> None:
    """Names the rows that are neither data nor headings, and the data that is hidden."""
    used = {*data, *headings}
    others = [index for index in grid.rows if index not in used]
    for index in others[:NOTED]:
        why = reasons.get(index, "it holds no results")
        why = why if reading.options.rows.get(index, True) else "you left it out"
        reading.notes.append(f"Row {index + 1} ({quoted(*grid.rows[index])}) is not used: {why}.")
    if rest := spans(others[NOTED:]):
        reading.notes.append(f"These rows are not used either: {', '.join(rest)}.")
    if hidden := spans(index for index in data if index in grid.hidden_rows):
        reading.notes.append(
            f"These rows are hidden in the sheet, and were read: {listed(hidden)}."
        )


class _Sorter:
    def __init__(self, rows: Mapping[int, Row], layout: Layout, given: Mapping[int, bool]) -> None:
        self.rows, self.layout, self.given = rows, layout, given
        self.numbers = layout.holding(Holds.NUMBER)
        self.labels = [
            index
            for index in layout.holding(Holds.NAME, Holds.TEXT, Holds.DATE)
            if layout.chosen[index] not in (UNIT, ANALYTE)
        ]
        self.reasons = dict[int, str]()
        self.counts = {
            index: sum(is_result(cell_at(row, at)) for at in self.numbers)
            for index, row in rows.items()
            if index not in layout.heading_rows
        }
        self.body = [at for at in self.counts if at >= layout.start and given.get(at, True)]

    def data(self) -> list[int]:
        self._check_above()
        self._check_for_second_table()
        results = self._without_summaries()
        if not results:
            raise DocumentError.at(message="There are no rows of results in this table.")
        self._check_names(results)
        self._check_foot(results)
        empty = [at for at in self.body if not self.counts[at] and self._is_data(at, results[-1])]
        data = sorted({*results, *empty, *(at for at in self.counts if self.given.get(at))})
        if self.layout.shape.is_series:
            self._check_series(data)
        return data

    def _check_above(self) -> None:
        above = [at for at in self.counts if at < self.layout.start and self.given.get(at, True)]
        for index in above:
            self.reasons[index] = "it stands above the table"
        self._ask((at for at in above if self._is_like_data(at)), "stands above the table")

    def _is_like_data(self, index: int) -> bool:
        """Above headings, `Batch, 12345` is a detail of the export. Without any, who can tell?"""
        row = self.rows[index]
        if self._remarked(index) > 1:
            return True
        if not self.counts[index] or not self.layout.heading_rows:
            return bool(self.counts[index])
        return sum(map(is_result, row)) > 1 or self.counts[index] == len(row) - row.count("")

    def _check_for_second_table(self) -> None:
        for index in (at for at in self.body if not self.counts[at] and at not in self.given):
            cells = (text_of(cell_at(self.rows[index], at)) for at in self.numbers)
            if all(map(self.layout.shape.match, cells)) and self._has_results_after(index):
                choices = [
                    Choice(f"{index + 1}-{max(self.rows) + 1}=skip", "only the table above it"),
                    Choice(f"1-{index}=skip", "only the table below it"),
                    Choice(f"{index + 1}=skip", "both, as one table"),
                ]
                words = f"Row {index + 1} holds headings again. What is to be read?"
                raise Question("rows", words, choices, *self._first_cell(index))

    def _has_results_after(self, index: int) -> bool:
        return any(self.counts[at] for at in self.body if at > index)

    def _without_summaries(self) -> list[int]:
        named = {
            at: self._likeness(at)
            for at, count in self.counts.items()
            if count and at >= self.layout.start
        }
        sure = [at for at, it in named.items() if it == Likeness.SURE and not self.given.get(at)]
        last_sure = sure[-1] if sure else max(self.rows)
        rows = [at for at in self.body if self.counts[at]]
        like = {
            at
            for at in rows
            if not self.given.get(at)
            and named[at] > (Likeness.NONE if at > last_sure else Likeness.LETTER)
        }
        foot = sorted(takewhile(like.__contains__, reversed(rows)))
        first = next((at for at in foot if named[at] == Likeness.SURE), max(self.rows) + 1)
        summaries = {at for at in foot if at >= first}
        self.reasons.update(dict.fromkeys(summaries, SUMS_UP))
        self._ask(sorted(like - summaries), "is named like a mean or a total")
        rest = [at for at in rows if at not in summaries]
        self._ask((at for at in rest if at > last_sure), "comes after a mean or a total")
        return rest

    def _likeness(self, index: int) -> Likeness:
        row = self.rows[index]
        names = [it for at in self.labels if isinstance(it := cell_at(row, at), str) and it]
        if not names or names[0][0].isdigit():
            before = row[: self.numbers[0]] if names or self.labels else row
            names += [it for it in before if isinstance(it, str) and it[:1].isalpha()][:1]
        return max(map(likeness, names), default=Likeness.NONE)

    def _check_names(self, results: list[int]) -> None:
        nameless = [at for at in results if not self._filled(at, self.labels)]
        if 2 * len(nameless) < len(results):
            self._ask(nameless, "has no name, unlike the others")

    def _check_foot(self, results: list[int]) -> None:
        """A limit or a mean under the table may go by any name."""
        usual = median_low(self.counts[at] for at in results)
        start = max(1, len(results) - FOOT)
        thin = takewhile(lambda at: self._is_thin(at, usual), reversed(results[start:]))
        self._ask(sorted(thin), "has fewer results than the others")
        columns = [self._column(results[:start], at) for at in self.numbers]
        for position, index in enumerate(results[start:], start):
            numbers = [rough_number(cell_at(self.rows[index], at)) for at in self.numbers]
            if index not in self.given and sums_up(numbers, columns):
                self._ask(results[position:], "equals the sum or the mean of the rows above it")
            if self._is_named_oddly(index, results[max(0, position - 50) : position]):
                self._ask([index], "is named unlike the rows above it")
            for column, number in zip(columns, numbers, strict=True):
                column += [] if number is None else [number]

    def _column(self, rows: list[int], index: int) -> list[float]:
        numbers = (rough_number(cell_at(self.rows[at], index)) for at in rows)
        return [number for number in numbers if number is not None]

    def _is_thin(self, index: int, usual: int) -> bool:
        count = self.counts[index]
        return 2 * count <= usual and (count == 1 or index - 1 not in self.rows)

    def _is_named_oddly(self, index: int, above: list[int]) -> bool:
        at, cell = next((at, it) for at, it in enumerate(self.rows[index]) if it != "")
        name = text_of(cell)
        if at in self.numbers or is_number(cell):
            return False
        others = [text_of(cell_at(self.rows[other], at)) for other in above]
        if name.endswith((":", "=")):
            return not others[0].endswith((":", "="))
        are_numbered = len(others) >= 3 and all(re.search(r"\d|^$", it) for it in others)
        return are_numbered and not re.search(r"\d", name)

    def _is_data(self, index: int, last: int) -> bool:
        """For a row without results. If it is data, its cells are then read as blank or refused."""
        row, has_text = self.rows[index], self._filled(index, self.numbers)
        if index > last:
            first = self._first_cell(index)[1]
            is_near = has_text and (index - 1 in self.rows or has_text > 1)
            if (is_near and not PROSE.match(first)) or (self._remarked(index) and first[-1] != ":"):
                self._ask([index], "has text where numbers belong")
            return False
        if self.layout.shape.is_series:
            return True
        if has_text:
            return len(row) - row.count("") > 1 or len(self.numbers) == 1
        return bool(self._filled(index, self.labels[1:]))

    def _check_series(self, data: list[int]) -> None:
        """In a bare column of numbers, an empty line is a missing result."""
        gaps = [at for a, b in pairwise(data) for at in range(a + 1, b) if at not in self.given]
        if gaps and not self.labels:
            skipping = ",".join(f"{span}=skip" for span in spans(gaps))
            words = (
                f"Row {gaps[0] + 1} is empty, and a series may have no gaps. "
                "If a result is missing, mend the table."
            )
            choices = [Choice(skipping, "no result is missing")]
            raise Question("rows", words, choices, cell_name(gaps[0], self.numbers[0]))

    def _remarked(self, index: int) -> int:
        """How many of a row's results have something written after them, like `3.9 (re-run)`."""
        cells = (text_of(cell_at(self.rows[index], at)) for at in self.numbers)
        return sum(bool(REMARKED.match(cell)) and not is_number(cell) for cell in cells)

    def _filled(self, index: int, columns: Sequence[int]) -> int:
        return sum(cell_at(self.rows[index], at) != "" for at in columns)

    def _first_cell(self, index: int) -> tuple[str, str]:
        at, cell = next((at, it) for at, it in enumerate(self.rows[index]) if it != "")
        return cell_name(index, at), text_of(cell)

    def _ask(self, rows: Iterable[int], what: str) -> None:
        doubtful = [index for index in rows if index not in self.given]
        if not doubtful:
            return
        first, runs = doubtful[0], spans(doubtful)
        words = f"Row {first + 1} ({quoted(*self.rows[first])}) {what}. "
        words += f"Are rows {listed(runs)} data?" if len(doubtful) > 1 else "Is it data?"
        choices = [
            Choice(",".join(f"{run}={verdict}" for run in runs), meaning)
            for verdict, meaning in (("skip", "no, not data"), ("use", "yes, data"))
        ]
        raise Question("rows", words, choices, *self._first_cell(first))
