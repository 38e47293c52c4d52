"""CSV that a spreadsheet opens safely: no text in it is taken for a formula."""

import csv
import io
import re
from collections.abc import Iterable

from lab.exports.files import File
from lab.exports.tables import Table, Value

MEDIA_TYPE = "text/csv; charset=utf-8"
# Tells Excel that this is UTF-8.
BYTE_ORDER_MARK = "\ufeff"
# A spreadsheet that is set to split at semicolons or tabs starts cells inside ours.
FORMULA = re.compile(r"""(^\s*|[;\t\r\n][" ]*)(?=[-=+@＝＋－＠])""")


def as_text(text: str) -> str:
    guarded = FORMULA.sub(r"\1'", text)
    return f"'{guarded}" if guarded.startswith(("\t", "\r")) else guarded


def csv_text(rows: Iterable[Iterable[Value]]) -> str:
    """Numbers keep their sign and every digit."""
    text = io.StringIO()
    csv.writer(text).writerows(
        [as_text(cell) if isinstance(cell, str) else cell for cell in row] for row in rows
    )
    return text.getvalue()


def csv_file(stem: str, table: Table) -> File:
    text = BYTE_ORDER_MARK + csv_text([table.headings, *table.rows])
    return File(f"{stem}.csv", MEDIA_TYPE, text.encode())
