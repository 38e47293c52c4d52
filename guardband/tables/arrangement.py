"""Chooses a table's columns: by their headings, or else by their order and what they hold."""

import math
from collections.abc import Mapping, Sequence
from itertools import islice, pairwise
from statistics import fmean, median

from guardband.errors import DocumentError
from guardband.tables.columns import Column, Holds, Shape
from guardband.tables.grid import (
    Cell,
    Row,
    cell_at,
    cell_name,
    is_number,
    is_result,
    letter_of,
    quoted,
    rough_number,
    text_of,
)
from guardband.tables.headings import Layout, by_headings, by_options, check_choice
from guardband.tables.options import UNUSED, check_key
from guardband.tables.questions import Choice, Question
from guardband.tables.reading import Place, Reading

ROWS_JUDGED = 500
# Duplicate results that differ more than this from column to column are probably something else.
ALIKE_RATIO = 4
COUNTING_HEADINGS = ([1, 2], [1, 2, 3], [1, 2, 3, 4], [1, 2, 1], [1, 2, 1, 2], [1.1, 1.2, 2.1, 2.2])


def arrange(reading: Reading, rows: Mapping[int, Row], shapes: Sequence[Shape]) -> Layout:
    if not any(is_result(cell) for row in rows.values() for cell in row):
        raise DocumentError.at(message="There are no numbers in this table.")
    arranger = _Arranger(reading, rows, shapes)
    try:
        arranger.settle()
    finally:
        arranger.show()
    return arranger.layout


class _Arranger:
    def __init__(self, reading: Reading, rows: Mapping[int, Row], shapes: Sequence[Shape]) -> None:
        self.reading, self.rows, self.shapes = reading, rows, shapes
        self.given = reading.options.columns
        found = by_headings(rows, shapes, self.given)
        self.layout = found if found and not _is_poor(found) else self._by_position()
        self.body = {index: row for index, row in rows.items() if index >= self.layout.start}
        with_results = (row for row in self.body.values() if any(map(is_result, row)))
        self.sample = list(islice(with_results, ROWS_JUDGED))
        self.filled = sorted(
            {at for row in self.body.values() for at, cell in enumerate(row) if cell != ""}
            | set(self.layout.chosen)
        )

    def settle(self) -> None:
        layout = self.layout
        keys = dict.fromkeys(it.key for shape in self.shapes for it in shape.columns)
        for index, key in self.given.items():
            if not any(shape.named(key) for shape in self.shapes):
                check_key(index, key, keys)
        if layout.missing and not layout.holding(Holds.NUMBER):
            self._take_in_order()
        self._take_the_rest()
        self._check_given()
        check_choice(layout, self.given)
        self._take_names()

    def show(self) -> None:
        layout = self.layout
        shown = sorted({*self.filled, *layout.chosen})
        self.reading.places = [Place(at, layout.heading(at), layout.chosen.get(at)) for at in shown]
        known = [column for shape in self.shapes for column in shape.columns]
        by_key = {column.key: column for column in [*known, *layout.chosen.values()]}
        self.reading.offered = list(by_key.values())

    def _by_position(self) -> Layout:
        """Starts at the first row that has about as many results as most do."""
        counts = {at: sum(map(is_result, row)) for at, row in self.rows.items()}
        usual = median(islice(filter(None, counts.values()), ROWS_JUDGED))
        start = next(at for at, count in counts.items() if 2 * count > usual)
        above = max((at for at in self.rows if at < start), default=None)
        layout = Layout(self.shapes[0], start)
        if above is not None and _are_headings(self.rows[above], self.rows[start]):
            layout = Layout(self.shapes[0], above + 1, [above], [*map(text_of, self.rows[above])])
        keys = set(self.given.values()) - {UNUSED}
        layout.shape = max(self.shapes, key=lambda it: sum(bool(it.named(key)) for key in keys))
        by_options(layout, self.given)
        return layout

    def _cells(self, index: int) -> list[Cell]:
        return [cell for row in self.sample if (cell := cell_at(row, index)) != ""]

    def _free(self) -> list[int]:
        taken = {*self.layout.chosen, *self.layout.rivals, *self.given}
        return [index for index in self.filled if index not in taken and self._cells(index)]

    def _free_numbers(self) -> list[int]:
        return list(filter(self._has_numbers, self._free()))

    def _has_numbers(self, index: int) -> bool:
        cells = self._cells(index)
        return bool(cells) and 2 * sum(map(is_result, cells)) >= len(cells)

    def _take_in_order(self) -> None:
        layout, numbers = self.layout, self._free_numbers()
        if numbers and numbers[0] == self.filled[0] and self._first_is_label(numbers):
            self._name_by(numbers.pop(0))
        orders = layout.shape.in_order(len(numbers))
        if not orders:
            return
        is_plain = not layout.heading_rows and not self._is_odd(numbers)
        if len(numbers) in layout.shape.usual_counts and (is_plain or len(numbers) == 1):
            self._check_first_row(numbers)
            layout.chosen.update(zip(numbers, orders[0], strict=True))
            self.reading.notes.append(f"No headings were known: {_words(numbers, orders[0])}.")
            return
        choices = [Choice(_setting(numbers, order), _words(numbers, order)) for order in orders]
        words = "The table does not say which column is which. What do the columns hold?"
        raise Question("columns", words, choices, *self._first_cell(numbers[0]))

    def _first_is_label(self, numbers: list[int]) -> bool:
        shape, answer = self.layout.shape, self.reading.options.first_is_label
        if answer is not None or not shape.in_order(len(numbers) - 1):
            return bool(answer)
        found = [rough_number(cell) for cell in self._cells(numbers[0])]
        if not shape.in_order(len(numbers)) and found == [*range(1, len(found) + 1)]:
            return True
        cell, text = self._first_cell(numbers[0])
        words = f"Column {letter_of(numbers[0])} starts with {quoted(text)} in {cell}. What is it?"
        choices = [Choice("label", "the names of the rows"), Choice("value", "results")]
        raise Question("first_column", words, choices, cell, text)

    def _is_odd(self, numbers: list[int]) -> bool:
        """Whether columns have a gap, differ much in size, or end with the mean of the others."""
        if any(right != left + 1 for left, right in pairwise(numbers)):
            return True
        table = [[rough_number(cell_at(row, at)) for at in numbers] for row in self.sample]
        whole = [[it for it in row if it is not None] for row in table if None not in row]
        if not self.layout.shape.is_alike or not whole:
            return False
        sizes = [median(map(abs, column)) for column in zip(*whole, strict=True)]
        is_mean = len(numbers) > 2 and all(
            math.isclose(fmean(it / 8 for it in row[:-1]), row[-1] / 8, rel_tol=1e-3)
            for row in whole
        )
        return is_mean or max(sizes) > ALIKE_RATIO * min(sizes)

    def _check_first_row(self, numbers: list[int]) -> None:
        """Headings may be numbers themselves, as in `Target, 1, 2, 3, 4`."""
        index, row = next(iter(self.body.items()))
        is_counting = [rough_number(cell_at(row, at)) for at in numbers] in COUNTING_HEADINGS
        is_headed = any(self.layout.shape.match(it) for it in row if isinstance(it, str) and it)
        if (is_counting or is_headed) and index not in self.reading.options.rows:
            choices = [
                Choice(f"{index + 1}=skip", "headings"),
                Choice(f"{index + 1}=use", "results"),
            ]
            words = f"Does row {index + 1} ({quoted(*row)}) hold headings or results?"
            raise Question("rows", words, choices, *self._first_cell(numbers[0]))

    def _take_the_rest(self) -> None:
        """Takes the only column of numbers for the only one needed, and asks about any other."""
        layout = self.layout
        for column in layout.missing:
            free = self._free_numbers() if column.holds == Holds.NUMBER else self._free()
            if len(free) == 1 and self._is_only_number(column):
                layout.chosen[free[0]] = column
                self.reading.notes.append(
                    f"Column {layout.title(free[0])} was read as the results."
                )
                continue
            # A heading like “Sample” may stand over results as well as over names.
            free += [at for at in layout.holding(Holds.NAME) if self._has_numbers(at)]
            if not free:
                raise DocumentError.at("columns", message=f"No column holds “{column.label}”.")
            choices = [Choice(_setting([at], [column]), layout.title(at)) for at in free[:20]]
            words = f"Which column holds “{column.label}”?"
            raise Question("columns", words, choices, *self._first_cell(free[0]))

    def _is_only_number(self, column: Column) -> bool:
        needed = [
            it for it in self.layout.shape.columns if it.required and it.holds == Holds.NUMBER
        ]
        return needed == [column] == self.layout.missing

    def _check_given(self) -> None:
        layout, seen = self.layout, dict[str, int]()
        for index, key in self.given.items():
            if key == UNUSED:
                continue
            message = ""
            if index not in layout.chosen:
                message = f"What column {letter_of(index)} is set to does not go with the others."
            elif not any(cell_at(row, index) != "" for row in self.rows.values()):
                message = f"There is nothing in column {letter_of(index)}."
            elif seen.setdefault(key, index) != index:
                both = f"Columns {letter_of(seen[key])} and {letter_of(index)}"
                message = f"{both} cannot both hold “{layout.chosen[index].label}”."
            if message:
                raise DocumentError.at("columns", message=message)

    def _take_names(self) -> None:
        """Without a heading for names, the first column that tells the rows apart gives them."""
        first_number = min(self.layout.holding(Holds.NUMBER), default=0)
        for index in self._free():
            cells = self._cells(index)
            is_text = not any(map(is_result, cells))
            is_count = all((it := rough_number(cell)) is None or it % 1 == 0 for cell in cells)
            is_full = 2 * len(cells) > len(self.sample)
            is_distinct = len(set(cells)) == len(cells) or not self.layout.heading_rows
            is_placed = index < first_number and (is_count or is_text)
            if is_full and is_distinct and (is_placed or (is_text and self.layout.heading_rows)):
                self._name_by(index)

    def _name_by(self, index: int) -> None:
        for column in self.layout.shape.columns:
            if column.holds == Holds.NAME and column not in self.layout.chosen.values():
                self.layout.chosen[index] = column

    def _first_cell(self, index: int) -> tuple[str, str]:
        row = next(at for at, row in self.body.items() if cell_at(row, index) != "")
        return cell_name(row, index), text_of(self.body[row][index])


def _is_poor(layout: Layout) -> bool:
    """Whether headings like A1 and A2 fit a shape by chance, since it lacks its labels."""
    lacks_labels = any(column.holds == Holds.TEXT for column in layout.missing)
    is_numbered = any(layout.shape.numbered(it.key.lower()) for it in layout.chosen.values())
    return lacks_labels and (is_numbered or len(layout.chosen) < 2)


def _are_headings(above: Row, first: Row) -> bool:
    over = [cell_at(above, index) for index, cell in enumerate(first) if is_result(cell)]
    texts = [cell for cell in over if isinstance(cell, str) and cell and not is_number(cell)]
    return 2 * len(texts) > len(over) and not any(map(is_result, above))


def _setting(indices: Sequence[int], columns: Sequence[Column]) -> str:
    return ",".join(f"{letter_of(at)}={it.key}" for at, it in zip(indices, columns, strict=True))


def _words(indices: Sequence[int], columns: Sequence[Column]) -> str:
    pairs = zip(indices, columns, strict=True)
    return ", ".join(f"column {letter_of(at)} is “{it.label}”" for at, it in pairs)
