"""A script that prints the values of the workbook on its standard input, as JSON.

Its argument is the most characters that the cells may hold together.

Calamine reserves whatever memory a damaged file asks for, and ends the process if it cannot have
it. So it runs in a process of its own, which imports nothing of the product and starts quickly.
"""

import io
import json
import sys
from contextlib import suppress
from datetime import date

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

MEMORY_BYTES = 1_500_000_000
LONGEST_TEXT = 1_000
TOO_MUCH_TEXT = 3


def plain(cell: object) -> object:
    """A date is a list of year, month and day."""
    if isinstance(cell, date):
        return [cell.year, cell.month, cell.day]
    if isinstance(cell, bool):
        return str(cell).upper()
    return float(cell) if isinstance(cell, float | int) else str(cell).strip()[:LONGEST_TEXT]


def main() -> None:
    with suppress(ImportError, ValueError, OSError):
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (MEMORY_BYTES, MEMORY_BYTES))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    book = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
    sheets = []
    for index, sheet in enumerate(book.sheets_metadata):
        has_cells = sheet.typ == SheetTypeEnum.WorkSheet
        rows = book.get_sheet_by_index(index).to_python(skip_empty_area=False) if has_cells else []
        is_hidden = sheet.visible != SheetVisibleEnum.Visible
        sheets.append((sheet.name, is_hidden, [list(map(plain, row)) for row in rows]))
    # A file can store a text once, and use it in every cell.
    cells = (cell for _name, _is_hidden, rows in sheets for row in rows for cell in row)
    if sum(len(cell) for cell in cells if isinstance(cell, str)) > int(sys.argv[1]):
        sys.exit(TOO_MUCH_TEXT)
    sys.stdout.buffer.write(json.dumps(sheets, ensure_ascii=False).encode())


if __name__ == "__main__":
    main()
