"""Finds a certificate's components, its headings and its remarks."""

from dataclasses import dataclass, field
from itertools import count, takewhile

from gas.tables.certificates import words
from gas.tables.certificates.words import FACTOR, FRACTION, UNCERTAINTY, figures_in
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
    refusal,
)
from guardband.tables.leftovers import check_even
from guardband.tables.options import UNUSED, check_key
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
    _sort_rows(layout, {} if names.is_across else dict(options.rows))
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


def _sort_rows(layout: Layout, given: dict[int, bool]) -> None:
    def is_entry(row: int) -> bool:
        cells = (at for at in layout.filled([row]) if at != layout.names)
        is_balance = words.BALANCE.search(layout.joined(row, layout.filled([row])))
        return bool(is_balance) or any(layout.has_figure(row, at) for at in cells)

    named = [at for at in layout.rows if is_name(layout.text(at, layout.names))]
    headed = (at for at in layout.rows if heads_names(layout.text(at, layout.names)))
    top = max((at for at in headed if not named or at < named[0]), default=None)
    # A title like “Balance gas: methane” is no entry, and “Pressure, 150” is not either.
    start = top + 1 if top is not None else min(named, default=0)
    while top is None and start - 1 in layout.rows and is_entry(start - 1):
        if layout.text(start - 1, layout.names).endswith(":"):
            break
        start -= 1
    for row in layout.rows:
        name = layout.text(row, layout.names)
        is_alone = len(layout.filled([row])) == 1
        if given.get(row) or row in named:
            layout.data.append(row)
        elif row >= start and likeness(name) == Likeness.SURE:
            layout.reasons[row] = SUMS_UP
        elif row >= start and is_entry(row) and not is_alone and not name.endswith(":"):
            is_factor = words.factors_in(layout.joined(row, layout.filled([row])))
            layout.data += [] if is_factor and name.casefold().startswith(("k", "cov")) else [row]
    if not layout.data:
        raise DocumentError.at(message="There are no components with fractions in this table.")
    _find_headings(layout, top)


def _find_headings(layout: Layout, top: int | None) -> None:
    def is_heading(row: int) -> bool:
        if row not in layout.rows or layout.text(row, layout.names).endswith(":"):
            return False
        over = [at for at in layout.filled([row]) if at > layout.names]
        return any(words.role_of(layout.text(row, at)) for at in over)

    above = [at for at in layout.rows if at < layout.data[0]]
    if top is None:
        rows = [*takewhile(is_heading, count(above[-1], -1))][::-1] if above else []
    else:
        is_upper = is_heading(top - 1) and not layout.text(top - 1, layout.names)
        rows = [top - 1] * is_upper + [top, *(at for at in above if at > top and is_heading(at))]
    layout.heading_rows = rows[-MOST_HEADING_ROWS:]
    stacks = layout.stacks(layout.heading_rows, layout.data, layout.names + 1)
    layout.headings = {at: " ".join(stack) for at, stack in stacks.items()}
