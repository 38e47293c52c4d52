"""Finds a certificate's components, its headings and its remarks."""

from dataclasses import dataclass, field
from functools import partial
from itertools import count, takewhile

from gas.tables.certificates import words
from gas.tables.certificates.words import FACTOR, FRACTION, UNCERTAINTY, figures_in
from gas.tables.fractions import other_basis
from gas.tables.names import candidates
from gas.tables.sheet import COMPONENT, Sheet, heads_names, names_in
from guardband import limits
from guardband.errors import DocumentError
from guardband.tables.columns import UNIT, Column
from guardband.tables.grid import (
    Row,
    cell_name,
    is_result,
    letter_of,
    quoted,
    refusal,
)
from guardband.tables.leftovers import check_even
from guardband.tables.options import UNUSED, check_key
from guardband.tables.questions import Choice, Question
from guardband.tables.reading import Reading
from guardband.tables.rows import SUMS_UP
from guardband.tables.summaries import Likeness, likeness

OFFERED = {it.key: it for it in (COMPONENT, FRACTION, UNCERTAINTY, FACTOR, UNIT)}
MOST_ROWS = 10 * limits.GAS_COMPONENTS
MOST_HEADING_ROWS = 3


@dataclass
class Layout(Sheet):
    """A row for each component. If the file has a column for each, it is held here turned."""

    names: int
    is_turned: bool = False
    heading_rows: list[int] = field(default_factory=list)
    data: list[int] = field(default_factory=list)
    headings: dict[int, str] = field(default_factory=dict)
    roles: dict[int, Column] = field(default_factory=dict)
    # Why a row is not used.
    reasons: dict[int, str] = field(default_factory=dict)
    # The titles and the footnotes.
    remarks: list[str] = field(default_factory=list)

    def place(self, row: int, column: int) -> tuple[int, int]:
        """In the file."""
        return (column, row) if self.is_turned else (row, column)

    def name(self, row: int, column: int) -> str:
        return cell_name(*self.place(row, column))

    def refusal(self, row: int, column: int, message: str) -> DocumentError:
        return refusal(*self.place(row, column), message)

    def has_figure(self, row: int, column: int) -> bool:
        return is_result(self.cell(row, column)) or bool(figures_in(self.text(row, column)))

    def column(self, role: Column) -> int | None:
        return next((at for at, it in self.roles.items() if it == role), None)

    def unit_column(self, column: int) -> int | None:
        """A column of units goes with the figures on its left, or else with the fractions."""
        figures = sorted(at for at, it in self.roles.items() if it in (FRACTION, UNCERTAINTY))
        units = [at for at, it in self.roles.items() if it == UNIT]
        if len(units) == 1 and not words.RELATIVE_WORD.search(self._column_text(units[0])):
            is_own = words.unit_in(self.headings[figures[0]]) and units[0] > figures[-1]
            if not is_own and "unc" not in self.headings[units[0]].casefold():
                return units[0] if self.roles[column] == FRACTION else None
        owners = {max((it for it in figures if it < at), default=figures[0]): at for at in units}
        return owners.get(column)

    def leaving_out(self, row: int) -> tuple[str, str]:
        """The option and its value that leave a component out."""
        if self.is_turned:
            return "columns", f"{letter_of(row)}={UNUSED}"
        return "rows", f"{row + 1}=skip"

    def _column_text(self, column: int) -> str:
        return " ".join(self.text(row, column) for row in self.data)


def is_name(text: str) -> bool:
    return bool(candidates(plain_name(text)))


def plain_name(text: str) -> str:
    """Without a word like “balance”, or a unit in brackets."""
    name, bracket, rest = text.replace("[", "(").rpartition("(")
    is_unit = bracket and words.unit_in(rest) and words.is_only_a_unit(rest)
    return words.BALANCE.sub("", name if is_unit else text).strip(" ,:*-")


def layout_of(reading: Reading, rows: dict[int, Row]) -> Layout:
    """The columns are still to be sorted."""
    options, sheet = reading.options, Sheet(rows)
    if len(rows) > MOST_ROWS:
        message = f"This has more rows than the limit of {MOST_ROWS:,} for one gas's composition."
        raise DocumentError.at(message=message)
    names = names_in(sheet, is_name, options)
    for index, key in options.columns.items():
        check_key(index, key, () if names.is_across else OFFERED)
    layout = Layout(rows, names.at, names.is_across)
    if names.is_across:
        layout.rows = _turned(sheet, names.at, set(options.columns))
    _join_balance(layout)
    _sort_rows(layout, {} if names.is_across else dict(options.rows))
    _check_sections(layout)
    used = {*layout.data, *layout.heading_rows}
    if names.is_across:
        first = layout.data[0]
        used = {at for at in rows if at >= names.at and sheet.filled([at])[-1] >= first}
    layout.remarks = [sheet.joined(at, sheet.filled([at])) for at in rows if at not in used]
    if reading.separator == "space":
        shown = sorted(at for at in used if at in rows)
        check_even({at: rows[at] for at in shown}, len(rows[shown[0]]))
    return layout


def _turned(sheet: Sheet, names: int, unused: set[int]) -> dict[int, Row]:
    body = [at for at in sheet.rows if at >= names]
    return {
        column: [sheet.cell(at, column) if at in body else "" for at in range(body[-1] + 1)]
        for column in sheet.filled(body)
        if column not in unused
    }


def _join_balance(layout: Layout) -> None:
    """“Balance gas, methane” in two cells becomes an entry like any other."""
    for row in layout.rows:
        first, *rest = (layout.text(row, at) for at in layout.filled([row]))
        if len(rest) == 1 and words.BALANCE.fullmatch(first.rstrip(":")) and is_name(rest[0]):
            layout.rows = {**layout.rows, row: [*[""] * layout.names, f"{rest[0]} (balance)"]}


def _top(layout: Layout, named: list[int]) -> int | None:
    """The row in which the column of names has its heading."""
    headed = [at for at in layout.rows if heads_names(layout.text(at, layout.names))]
    above = [at for at in headed if not named or at < named[len(named) // 2]]
    with_others = [at for at in above if _is_heading(layout, at)]
    return with_others[0] if with_others else max(above, default=None)


def _sort_rows(layout: Layout, given: dict[int, bool]) -> None:
    named = [at for at in layout.rows if is_name(layout.text(at, layout.names))]
    top = _top(layout, named)
    start = top + 1 if top is not None else min(named, default=0)
    while top is None and start - 1 in layout.rows and _is_entry(layout, start - 1):
        start -= 1
    for row in layout.rows:
        name = layout.text(row, layout.names)
        if row >= start and row not in named and likeness(name) == Likeness.SURE:
            layout.reasons[row] = SUMS_UP
        is_entry = row >= start and row not in layout.reasons and _is_entry(layout, row)
        is_named = row in named and (
            row >= start or words.marks_balance(name) or _is_entry(layout, row)
        )
        if given.get(row) or is_named or is_entry:
            layout.data.append(row)
    if not layout.data:
        raise DocumentError.at(message="There are no components with fractions in this table.")
    _find_headings(layout, top, min((at for at in layout.data if at >= start), default=start))


def _check_sections(layout: Layout) -> None:
    """Under a line like “Traces (ppm)”, the figures are not what the first headings say."""
    first = max([layout.data[0], *layout.heading_rows])
    known = [layout.rows[at] for at in layout.heading_rows]
    for row in (at for at in layout.rows if first < at < layout.data[-1]):
        if row in layout.data or row in layout.reasons or layout.rows[row] in known:
            continue
        for at in layout.filled([row]):
            text, cell = layout.text(row, at), layout.name(row, at)
            if words.role_of(text) in (FRACTION, UNCERTAINTY) and (
                at > layout.names or words.unit_in(text) or other_basis(text)
            ):
                option, value = layout.leaving_out(row)
                question = (
                    f"Cell {cell} ({quoted(text)}) may change the unit or the headings for the "
                    "components after it. If it does, give each figure its unit instead."
                )
                raise Question(option, question, [Choice(value, "it changes nothing")], cell, text)


def _is_entry(layout: Layout, row: int) -> bool:
    """Lines like “Pressure:, 150 bar” and “Coverage factor, 2” are remarks."""
    name, filled = layout.text(row, layout.names), layout.filled([row])
    if len(filled) == 1 or name.endswith(":") or words.role_of(name) == FACTOR:
        return False
    if layout.holds_only_units(row):
        return False
    texts = (layout.text(row, at) for at in filled)
    has_figure = any(layout.has_figure(row, at) for at in filled if at != layout.names)
    return has_figure or any(map(words.marks_balance, texts))


def _is_heading(layout: Layout, row: int) -> bool:
    if row not in layout.rows or layout.text(row, layout.names).endswith(":"):
        return False
    over = [at for at in layout.filled([row]) if at > layout.names]
    are_known = any(words.role_of(layout.text(row, at)) for at in over)
    return are_known and not any(
        layout.has_figure(row, at) and not words.is_only_a_unit(layout.text(row, at)) for at in over
    )


def _find_headings(layout: Layout, top: int | None, first: int) -> None:
    is_heading = partial(_is_heading, layout)
    above = [at for at in layout.rows if at < first and at not in layout.data]
    if top is None:
        rows = [*takewhile(is_heading, count(above[-1], -1))][::-1] if above else []
    else:
        is_upper = is_heading(top - 1) and not layout.text(top - 1, layout.names)
        rows = [top - 1] * is_upper + [top, *(at for at in above if at > top and is_heading(at))]
    layout.heading_rows = rows[-MOST_HEADING_ROWS:]
    stacks = layout.stacks(layout.heading_rows, layout.data, layout.names + 1)
    layout.headings = {at: " ".join(stack) for at, stack in stacks.items()}
