"""The cells of a budget table, where a number may stand with a ± and a unit."""

import re
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date

from budgets.classic.words import is_blank
from budgets.tables.classic.headings import Headings, key_of
from guardband.errors import DocumentError
from guardband.numbers import Mark, number_text, read_digits, readings_of
from guardband.tables.decimals import Written, settle_among
from guardband.tables.grid import Cell, Flaw, Row, cell_at, quoted, refusal, text_of
from guardband.tables.reading import Reading

AMOUNT = re.compile(
    r"(?:±|\+/[-−]|\+-)? ?"
    r"([-+−–]? ?[.,]?\d(?:[\d.,'’]|[ \u00a0\u202f\u2009](?=\d))*"
    r"(?:(?:[eE]| ?[×x*·] ?10\^)[-+−]?\d+)?)"
    r"\s*((?:[^\W\d]|[%‰°]|/ ?[^\W\d]|/ ?°).{0,40})?"
)
RAISED = re.compile("(?<=10)[⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+")
LOWERED = str.maketrans("⁻⁺⁰¹²³⁴⁵⁶⁷⁸⁹", "-+0123456789")
NARROW = {wide: wide - 0xFEE0 for wide in range(0xFF01, 0xFF5F)}
NUMERIC = ("value", "size", "standard", "sensitivity", "dof", "contribution", "estimate")


@dataclass(frozen=True)
class Amount:
    """`slack` is half a unit of its last written digit."""

    number: float
    unit: str = ""
    slack: float = 0.0

    def is_near(self, exact: float, share: float = 0.005) -> bool:
        """As near as rounding explains, its own and that of the figures behind it."""
        return abs(abs(self.number) - exact) <= self.slack + share * exact

    def __str__(self) -> str:
        return f"{number_text(float(f'{self.number:.6g}'))} {self.unit}".strip()


def split(cell: Cell) -> tuple[str, str] | None:
    """The text of the number and of its unit, if the cell holds an amount."""
    text = RAISED.sub(lambda run: "^" + run[0].translate(LOWERED), text_of(cell)[:200])
    text = text.translate(NARROW)
    found = AMOUNT.fullmatch(text) if isinstance(cell, str | float) else None
    if not found or not readings_of(found[1]):
        return None
    unit = (found[2] or "").strip()
    # In 2x10-6 or 0.5 to 0.7, what follows the number is not a unit.
    if re.match(r"[xX] ?\d|[eE]$|.*\s\d|.*\d[.,]\d", unit):
        return None
    return found[1], f"1{unit}" if unit.startswith("/") else unit


def amount_of(cell: Cell, mark: Mark | None) -> Amount:
    if isinstance(cell, Flaw):
        raise DocumentError.at(message=cell.reason)
    if isinstance(cell, date):
        raise DocumentError.at(message="This is a date, where a number belongs.")
    parts = split(cell)
    if not parts:
        raise DocumentError.at(message=f"{quoted(cell)} is not a number.")
    digits = read_digits(parts[0], "." if isinstance(cell, float) else mark)
    place = max(-300, min(300, int(digits.as_tuple().exponent)))
    return Amount(float(digits), parts[1], 0.5 * 10.0**place)


@dataclass
class Cells:
    """A table's cells by row and by the key of their column."""

    rows: Mapping[int, Row]
    headings: Headings
    mark: Mark | None = None

    def cell(self, row: int, key: str) -> Cell:
        places = self.headings.places
        return cell_at(self.rows[row], places[key]) if key in places else ""

    def text(self, row: int, key: str) -> str:
        """A workbook's own number is written with the table's decimal mark."""
        cell = self.cell(row, key)
        if isinstance(cell, Flaw):
            raise refusal(row, self.headings.places[key], cell.reason)
        if isinstance(cell, float) and key in NUMERIC:
            return number_text(cell).replace(".", self.mark or ".")
        return " ".join(text_of(cell).split())

    def is_filled(self, row: int, *keys: str) -> bool:
        return any(not is_blank(text_of(self.cell(row, key))) for key in keys)

    def amount(self, row: int, key: str) -> Amount | None:
        """With the unit of its cell, of a column of units, or of its heading."""
        if not self.is_filled(row, key):
            return None
        with self.at(row, key):
            amount = amount_of(self.cell(row, key), self.mark)
        unit = amount.unit or self._unit_beside(row, key) or self._unit_above(key)
        return Amount(amount.number, unit, amount.slack)

    def stated(self, row: int, key: str) -> Amount | None:
        """A figure that is only compared, and so may be anything."""
        return self.amount(row, key) if split(self.cell(row, key)) else None

    @contextmanager
    def at(self, row: int, *keys: str) -> Iterator[None]:
        """Refuses at the first of these columns that the table has."""
        try:
            yield
        except DocumentError as error:
            message, places = error.problems[0].message, self.headings.places
            if message.startswith("Cell "):
                raise
            for key in filter(places.__contains__, keys):
                raise refusal(row, places[key], message) from None
            raise DocumentError.at(message=f"Row {row + 1}: {message}") from None

    def settle_mark(self, reading: Reading, sources: list[int], totals: list[int]) -> None:
        """A total or the measured value may stand in any column."""

        def texts(columns: Collection[int]) -> Iterator[Written]:
            for row in (*sources, *totals):
                for at in range(len(self.rows[row])) if row in totals else sorted(columns):
                    cell = cell_at(self.rows[row], at)
                    if isinstance(cell, str) and (parts := split(cell)):
                        yield Written(row, at, parts[0])

        numeric = [at for key, at in self.headings.places.items() if key in NUMERIC]
        self.mark = reading.decimal = settle_among(reading, texts, numeric)

    def unit_place(self, key: str) -> int | None:
        """A column of units belongs to the column on its left, or else to the values."""
        places = self.headings.places
        if key not in places:
            return None
        if (
            key_of(self.headings.text(places[key] + 1)) == "unit"
            or places.get("unit") == places[key] + 1
        ):
            return places[key] + 1
        own = places.get("unit")
        is_of_input = own is not None and own - 1 not in map(
            places.get, ("sensitivity", "contribution")
        )
        is_input = key in ("value", "size", "estimate") or (
            key == "standard" and "value" not in places
        )
        return own if is_of_input and is_input else None

    def _unit_above(self, key: str) -> str:
        """A heading in capitals has ΜM for µm, so the table's other units give the spelling."""
        unit = self.headings.unit(key)
        if not (unit and self.headings.text(self.headings.places[key]).isupper()):
            return unit
        own = (self._unit_beside(row, "value") for row in self.rows)
        return next((it for it in own if it.upper() == unit), unit)

    def _unit_beside(self, row: int, key: str) -> str:
        at = self.unit_place(key)
        text = "" if at is None else " ".join(text_of(cell_at(self.rows[row], at)).split())
        return "" if is_blank(text) or text == "1" else text.strip("[]")
