"""The answers that settle what a file cannot: one list for the command, the API and the page."""

import codecs
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Self, TypeVar

from guardband.dates import ORDERS, Order
from guardband.errors import DocumentError
from guardband.numbers import Mark
from guardband.tables.grid import LINES, column_of

T = TypeVar("T")

MARKS: dict[str, Mark] = {"point": ".", "comma": ","}
SEPARATORS = {"tab": "\t", "semicolon": ";", "bar": "|", "comma": ",", "space": " ", "none": ""}
UNUSED = "none"
HELP = {
    "sheet": "the name of the sheet to read",
    "encoding": "a text file's encoding, like utf-8 or cp1250",
    "separator": f"what stands between cells: {', '.join(SEPARATORS)}",
    "decimal": "the decimal mark: point or comma",
    "dates": "the order of day, month and year: dmy, mdy or ymd",
    "first_column": "whether a first column of numbers without a heading is a label or a value",
    "columns": "which column is which, like A=target,B=S1A1,F=none",
    "rows": "rows to leave out or to read as data, like 1-3=skip,12=use",
    "unit": "the unit of the results, where the table does not say",
    "method": "for duplicates: the method to report",
}
# These are lists, and may be given several times. The last word on a column or row counts.
LISTS = ("columns", "rows")


@dataclass(frozen=True)
class Options:
    sheet: str = ""
    encoding: str = ""
    separator: str = ""
    decimal: Mark | None = None
    dates: Order | None = None
    first_is_label: bool | None = None
    # The key of what each column holds, in lower case.
    columns: Mapping[int, str] = field(default_factory=dict)
    # Whether each row is data.
    rows: Mapping[int, bool] = field(default_factory=dict)
    unit: str = ""
    method: str = ""

    @classmethod
    def read(cls, given: Mapping[str, str]) -> Self:
        if unknown := [name for name in given if name not in HELP]:
            message = f"There is no such option. There are: {', '.join(HELP)}."
            raise DocumentError.at(unknown[0][:40], message=message)
        if len(given.get("unit", "")) > 100 or not given.get("unit", "").isprintable():
            raise DocumentError.at("unit", message="This is not a unit.")
        return cls(
            sheet=given.get("sheet", ""),
            encoding=_encoding(given.get("encoding", "")),
            separator=_one_of(given, "separator", {name: name for name in SEPARATORS}) or "",
            decimal=_one_of(given, "decimal", MARKS),
            dates=_one_of(given, "dates", {order: order for order in ORDERS}),
            first_is_label=_one_of(given, "first_column", {"label": True, "value": False}),
            columns=_columns(given.get("columns", "")),
            rows=_rows(given.get("rows", "")),
            unit=given.get("unit", "").strip(),
            method=given.get("method", ""),
        )


def _one_of(given: Mapping[str, str], name: str, choices: Mapping[str, T]) -> T | None:
    word = given.get(name, "").strip().lower()
    if word and word not in choices:
        raise DocumentError.at(name, message=f"This must be one of: {', '.join(choices)}.")
    return choices.get(word)


def _encoding(name: str) -> str:
    if not name:
        return ""
    try:
        known = codecs.lookup(name).name
    except (LookupError, ValueError):
        known = ""
    # Python's other codecs are not character sets: they undo escapes, or unpack.
    if not re.match("utf-(8|16|32)|cp|iso8859|mac-|ascii|koi8|gb|big5|shift_jis|euc_", known):
        raise DocumentError.at("encoding", message="This encoding is not known.")
    return known


def _entries(text: str, name: str, pattern: str, example: str) -> list[tuple[str, ...]]:
    words = [word for word in text.lower().replace(" ", "").split(",") if word]
    found = [match.groups() for word in words if (match := re.fullmatch(pattern, word))]
    if len(found) < len(words):
        raise DocumentError.at(name, message=f"Write this like {example}.")
    return found


def _columns(text: str) -> dict[int, str]:
    entries = _entries(text, "columns", r"([a-z]{1,3})=(\w{1,50})", "A=target,F=none")
    return {column_of(letters): key for letters, key in entries}


def _rows(text: str) -> dict[int, bool]:
    pattern = r"([1-9][0-9]{0,6})(?:-([1-9][0-9]{0,6}))?=(skip|use)"
    runs = [
        (range(int(first) - 1, min(int(last or first), LINES)), verdict == "use")
        for first, last, verdict in _entries(text, "rows", pattern, "1-3=skip,12=use")
    ]
    if not all(rows for rows, _ in runs) or sum(len(rows) for rows, _ in runs) > 2 * LINES:
        raise DocumentError.at("rows", message="Give each run of rows once, from first to last.")
    return {row: is_data for rows, is_data in runs for row in rows}
