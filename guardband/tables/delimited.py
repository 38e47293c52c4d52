"""From text to cells: CSV, TSV and their kin."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice

from guardband.errors import DocumentError
from guardband.tables.grid import Grid, Row, check_size, is_number, is_result, quoted
from guardband.tables.options import SEPARATORS
from guardband.tables.questions import Choice, Question
from guardband.tables.unit_labels import is_unit

SAMPLE_LINES = 300
DECLARED = re.compile(r'"?sep=([\t;|,])"?[\t;|,]*$', re.IGNORECASE | re.MULTILINE)
# A code fence, and the rule under the headings of a table that was copied from Markdown.
DECORATION = re.compile(r"^(?:```\w*|\|[-:| ]*---[-:| ]*)$", re.MULTILINE)
INVISIBLE = " \t\n\u00a0\u202f\u3000\u200b\u200e\u200f\ufeff"


def read_text(text: str, separator: str = "") -> tuple[Grid, str]:
    """The cells, and the name of the separator that parts them."""
    text = re.sub("\r+\n|\r", "\n", text) if "\r\n" in text[:100_000] else text.replace("\r", "\n")
    text = text.rstrip("\n")
    check_size(text.count("\n"), 0)
    if declared := DECLARED.match(text):
        names = {sign: name for name, sign in SEPARATORS.items()}
        separator, text = separator or names[declared[1]], text[declared.end() :]
    text = DECORATION.sub("", text)
    separator = separator or _separator_of(text)
    if separator not in ("none", "space"):
        check_size(0, text.count(SEPARATORS[separator]))
    rows: dict[int, Row] = {}
    index = width = 0
    try:
        for index, cells in enumerate(_split(text, separator), 1):
            if any(cells):
                rows[index - 1], width = cells, max(width, len(cells))
                check_size(0, len(rows) * width)
    except csv.Error:
        message = f"Row {index + 1} has a quotation mark out of place, or a very long cell."
        raise DocumentError.at(message=message) from None
    return Grid(rows), separator


def _split(text: str, separator: str, strict: bool = True) -> Iterator[list[str]]:
    sign = SEPARATORS[separator] or "\x1f"
    if separator == "space":
        text = "\n".join(line.strip(" ") for line in text.split("\n"))
    elif '" ' in text:
        text = re.sub(f'" +(?={re.escape(sign)}|$)', '"', text, flags=re.MULTILINE)
    lines = io.StringIO(text, newline="")
    for cells in csv.reader(lines, delimiter=sign, skipinitialspace=True, strict=strict):
        # A ditto or inch mark at the start of a cell swallows every row up to the next one.
        if strict and any("\n" in cell and _holds_rows(cell, sign) for cell in cells):
            raise csv.Error
        yield [cell.strip(INVISIBLE) for cell in cells]


def _holds_rows(cell: str, sign: str) -> bool:
    return any(sign in line and any(map(is_number, line.split(sign))) for line in cell.split("\n"))


def _separator_of(text: str) -> str:
    filled = (line for line in io.StringIO(text) if line.strip())
    lines = [line.rstrip("\n")[:5_000] for line in islice(filled, SAMPLE_LINES)]
    sample = "\n".join(lines)[:100_000]
    rows = {
        name: [cells for cells in _split(sample, name, strict=False) if len(cells) > 1]
        for name, sign in SEPARATORS.items()
        if sign
    }
    counts = {name: sum(any(map(is_result, cells)) for cells in rows[name]) for name in rows}
    alone = sum(is_number(line.strip('" ')) for line in lines)
    # Commas and spaces also stand inside numbers and names, so the other signs come first.
    for name in ("tab", "semicolon", "bar"):
        if counts[name] and 2 * counts[name] >= max(counts["comma"], alone):
            return name
        if not counts["comma"] and not alone and 2 * len(rows[name]) > len(lines):
            return name
    name = max(("comma", "space"), key=lambda name: _neatness(rows[name]))
    if alone and 2 * alone >= counts[name]:
        return _one_column_or(name, lines)
    return name if counts[name] else next((name for name in rows if rows[name]), "none")


def _neatness(rows: list[list[str]]) -> int:
    """Numbers count for a way of splitting, and cells that run numbers together against it."""
    cells = [cell for cells in rows for cell in cells]
    numbers = sum(is_number(cell) and not cell.endswith(",") for cell in cells)
    return numbers - sum(bool(re.search(r"\d[ ,]+\d", it)) for it in cells if not is_number(it))


def _one_column_or(separator: str, lines: list[str]) -> str:
    """For lines like 3,898, which are one number or two. The line above them may tell."""
    sign = SEPARATORS[separator]
    numbers = [index for index, line in enumerate(lines) if is_number(line.strip('" '))]
    parted = [
        lines[index].strip() for index in numbers if re.match(f'[^"]*\\d{sign}', lines[index])
    ]
    if not parted:
        return "none"
    if numbers[0]:
        heading, found, rest = lines[numbers[0] - 1].strip().partition(sign)
        if not found and len(heading.split()) <= 2:
            return "none"
        if sign == "," and found and not rest.startswith(" ") and not is_unit(rest):
            return separator
    choices = [Choice("none", "one number"), Choice(separator, "several cells")]
    words = f"Is the line {quoted(parted[0])} one number, or several cells?"
    raise Question("separator", words, choices, text=parted[0])
