"""The answers that settle what a file cannot: one list for the command, the API and the page."""

import codecs
import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Self, TypeVar

from guardband.dates import ORDERS, Order
from guardband.errors import DocumentError, within
from guardband.numbers import Mark, read_number
from guardband.tables.grid import LINES, column_of, letter_of

T = TypeVar("T")

MARKS: dict[str, Mark] = {"point": ".", "comma": ","}
SEPARATORS = {"tab": "\t", "semicolon": ";", "bar": "|", "comma": ",", "space": " ", "none": ""}
UNUSED = "none"
LARGEST_COVERAGE = 20
HELP = {
    "sheet": "the name of the sheet to read, or of the calculation in a SUNCAL file",
    "encoding": "a text file's encoding, like utf-8 or cp1250",
    "separator": f"what stands between cells: {', '.join(SEPARATORS)}",
    "decimal": "the decimal mark: point or comma",
    "dates": "the order of day, month and year: dmy, mdy or ymd",
    "first_column": "whether a first column of numbers without a heading is a label or a value",
    "columns": "which column is which, like A=target,B=S1A1,F=none",
    "rows": "rows to leave out or to read as data, like 1-3=skip,12=use",
    "unit": "the unit of the results, where the table does not say",
    "method": "for duplicates: the method to report",
    "sample": "for a peak table: the sample whose runs to read; * stands for a number, or for all",
    "response": "for a peak table: area or height",
    "components": "which component a name stands for, like C4=n-butane,Air=none,*=none",
    "missing": "for a peak that is missing: helium=zero (not detected), or helium=skip (its run)",
    "uncertainty": "for a gas's uncertainties, or a budget's %: absolute, or relative to the value",
    "coverage": "for a gas's uncertainties: their coverage factor, or 1 for standard ones",
}
# These are lists, and may be given several times. The last word on a column or row counts.
LISTS = ("columns", "rows", "components", "missing")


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
    sample: str = ""
    response: str = ""
    # Each name and what was said of it, as typed and in that order.
    components: Sequence[tuple[str, str]] = ()
    # Each component, and whether its missing peaks are zero. If not, their runs are left out.
    missing: Sequence[tuple[str, bool]] = ()
    uncertainty: str = ""
    coverage: float | None = None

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
            separator=_word(given, "separator", SEPARATORS),
            decimal=_one_of(given, "decimal", MARKS),
            dates=_one_of(given, "dates", {order: order for order in ORDERS}),
            first_is_label=_one_of(given, "first_column", {"label": True, "value": False}),
            columns=_columns(given.get("columns", "")),
            rows=_rows(given.get("rows", "")),
            unit=given.get("unit", "").strip(),
            method=given.get("method", ""),
            sample=given.get("sample", "").strip(),
            response=_word(given, "response", ("area", "height")),
            components=_named(given, "components", "[^=]+", "C4=n-butane,Air=none"),
            missing=[
                (name, verdict.lower() == "zero")
                for name, verdict in _named(given, "missing", "zero|skip", "helium=zero")
            ],
            uncertainty=_word(given, "uncertainty", ("absolute", "relative")),
            coverage=_coverage(given.get("coverage", "")),
        )


def check_key(column: int, key: str, keys: Collection[str]) -> None:
    """Refuses what the option `columns` says of a column, unless it is one of the keys."""
    if key != UNUSED and key not in keys:
        message = f"Column {letter_of(column)} must be one of: {', '.join([*keys, UNUSED])}."
        raise DocumentError.at("columns", message=message)


def _one_of(given: Mapping[str, str], name: str, choices: Mapping[str, T]) -> T | None:
    word = given.get(name, "").strip().lower()
    if word and word not in choices:
        raise DocumentError.at(name, message=f"This must be one of: {', '.join(choices)}.")
    return choices.get(word)


def _word(given: Mapping[str, str], name: str, words: Collection[str]) -> str:
    return _one_of(given, name, {word: word for word in words}) or ""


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


def _named(
    given: Mapping[str, str], name: str, pattern: str, example: str
) -> list[tuple[str, str]]:
    entries = [entry.rpartition("=") for entry in given.get(name, "").split(",") if entry.strip()]
    pairs = [(left.strip(), right.strip()) for left, _sign, right in entries]
    if not all(left and re.fullmatch(pattern, right, re.IGNORECASE) for left, right in pairs):
        message = f"Write this like {example}. Leave out any comma within a name."
        raise DocumentError.at(name, message=message)
    return pairs


def _coverage(text: str) -> float | None:
    if not text.strip():
        return None
    with within("coverage"):
        factor = read_number(text)
    if not 1 <= factor <= LARGEST_COVERAGE:
        raise DocumentError.at("coverage", message=f"This must be from 1 to {LARGEST_COVERAGE}.")
    return factor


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
