"""From a workbook's bytes to a grid for each sheet."""

import io
import json
import math
import struct
import subprocess
import sys
import zlib
from datetime import date
from decimal import Decimal
from xml.parsers.expat import ExpatError
from zipfile import BadZipFile, ZipFile

from guardband import limits
from guardband.errors import DocumentError
from guardband.json_text import UNSTORABLE
from guardband.tables.grid import Cell, Flaw, Grid, Row, check_size
from guardband.tables.workbooks import ods, values, xls, xlsx
from guardband.tables.workbooks.survey import (
    TOO_LARGE_UNPACKED,
    Look,
    Survey,
    check_unpacked,
    error_flaw,
)

Value = str | float | list[int]

SECONDS = 30
UNREADABLE = "This is damaged, or is not an xlsx, xls or ods workbook. Save it again as one."
# What the standard library's readers raise when a file is not what it claims to be.
DAMAGE = (
    *(BadZipFile, EOFError, ExpatError, OSError, struct.error, zlib.error),
    *(LookupError, OverflowError, RuntimeError, StopIteration, ValueError),
)


def is_workbook(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", xls.SIGNATURE))


def read_workbook(data: bytes) -> list[Grid]:
    try:
        surveys = _survey(data)
        return [_grid(*sheet, survey) for sheet, survey in zip(_values(data), surveys, strict=True)]
    except DocumentError:
        raise
    except (*DAMAGE, subprocess.SubprocessError):
        raise DocumentError.at(message=UNREADABLE) from None


def _survey(data: bytes) -> list[Survey]:
    if data.startswith(xls.SIGNATURE):
        return xls.survey(data)
    with ZipFile(io.BytesIO(data)) as archive:
        check_unpacked(archive)
        return xlsx.survey(archive) if xlsx.WORKBOOK in archive.namelist() else ods.survey(archive)


def _values(data: bytes) -> list[tuple[str, bool, list[list[Value]]]]:
    command = [sys.executable, "-P", values.__file__, str(limits.UNPACKED_BYTES)]
    done = subprocess.run(command, input=data, capture_output=True, timeout=SECONDS)
    if done.returncode == values.TOO_MUCH_TEXT:
        raise DocumentError.at(message=TOO_LARGE_UNPACKED)
    done.check_returncode()
    return [(name, is_hidden, rows) for name, is_hidden, rows in json.loads(done.stdout)]


def _grid(name: str, is_hidden: bool, filled: list[list[Value]], survey: Survey) -> Grid:
    check_size(len(filled), len(filled) * len(filled[0]) if filled else 0)
    cells = [[*map(_cell, row), *[""] * (survey.width - len(row))] for row in filled]
    cells += [[""] * survey.width for _ in range(survey.height - len(cells))]
    for (row, column), look in survey.looks.items():
        cells[row][column] = _as_shown(cells[row][column], look)
    for (row, column), flaw in survey.flaws.items():
        cells[row][column] = flaw
    rows: dict[int, Row] = {
        index: row for index, row in enumerate(cells) if row.count("") < len(row)
    }
    return Grid(rows, UNSTORABLE.sub("", name), is_hidden, frozenset(survey.hidden_rows))


def _cell(value: Value) -> Cell:
    if isinstance(value, float):
        return value if math.isfinite(value) else error_flaw("#NUM!")
    return date(*value) if isinstance(value, list) else UNSTORABLE.sub("", value)


def _as_shown(cell: Cell, look: Look) -> Cell:
    if not isinstance(cell, float):
        return cell
    if look == "%":
        # With an exponent, the text has only one reading, whatever the decimal mark.
        _, digits, exponent = Decimal(repr(cell)).as_tuple()
        return f"{'-' * (cell < 0)}{''.join(map(str, digits))}e{int(exponent) + 2}%"
    return Flaw(f"{look}{cell:g}", f"It is shown as “{look}{cell:g}”, a limit and not a number.")
