"""Having LibreOffice Calc work a workbook out afresh, and changing its cells first."""

import io
import os
import re
import shutil
import subprocess
import zipfile

import pytest

from tests.lab.exports.reading import members_of, sheets_in

FORMULAS_VALUE = re.compile(rb'(?: t="\w+")?(><f>[^<]*</f>)<v>[^<]*</v>')


def rewritten(content, change):
    """`change` takes a member's name and its bytes."""
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for name, data in members_of(content).items():
            archive.writestr(name, change(name, data))
    return file.getvalue()


def without_values(content):
    """With the formulas' stored values gone, no figure can come from the file itself."""

    def strip(name, data):
        stripped, count = FORMULAS_VALUE.subn(rb"\1", data)
        assert count == data.count(b"<f>")
        return stripped

    return rewritten(content, strip)


def typed_over(content, sheet, label, column, number):
    """Puts a number in the first row with this label, or in the row of this index."""
    sheets = sheets_in(content)
    row = label if isinstance(label, int) else [it[0] for it in sheets[sheet]].index(label)
    cell = re.compile(rf'(<c r="{column}{row + 1}" s="\d+")[^>]*><v>[^<]*'.encode())
    member = f"xl/worksheets/sheet{list(sheets).index(sheet) + 1}.xml"

    def change(name, data):
        changed, count = cell.subn(rf"\1><v>{number!r}".encode(), data)
        assert count == 1 or name != member
        return changed if name == member else data

    return rewritten(content, change)


def recalculated(workbooks, folder):
    """The sheets of each workbook, by its key. All go through one run of the program."""
    program = shutil.which("soffice") or shutil.which("libreoffice")
    if not program:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("LibreOffice is not installed.")
    paths = {key: folder / f"{number}.xlsx" for number, key in enumerate(workbooks)}
    for key, path in paths.items():
        path.write_bytes(without_values(workbooks[key]))
    profile, done = f"-env:UserInstallation={(folder / 'profile').as_uri()}", folder / "done"
    command = [program, profile, "--headless", "--convert-to", "xlsx", "--outdir", done]
    subprocess.run([*command, *paths.values()], check=True, capture_output=True, timeout=600)
    return {key: sheets_in((done / path.name).read_bytes()) for key, path in paths.items()}
