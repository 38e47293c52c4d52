"""A budget that has no equation goes out, and comes in again, as a table of sources."""

from dataclasses import replace
from pathlib import Path

import pytest

from budgets.classic.forms import FORMS
from budgets.classic.table import Source, Table, fields_of, table_in
from guardband.tables.importers import import_document
from guardband.tables.options import Options
from guardband.tables.reading import Reading
from lab.exports.delimited import csv_file
from lab.exports.study_tables import tables_of
from lab.exports.workbook import workbook_of
from tests.lab.exports.reading import subject_of

FILES = Path(__file__).parent.parent / "importing" / "files"
EVERY_FORM = [
    Source(f"Effect {at}", 0.3 + at, form, form.divisor or 2.0, "mg", -1.5, 8.0)
    for at, form in enumerate(FORMS.values())
]
DOCUMENTS = {
    name: import_document("budget", Reading((FILES / f"{name}.csv").read_bytes()))
    for name in ("ea", "plain", "ukas")
} | {"forms": {"kind": "budget", **fields_of(Table("y", "mg", -12.5, None, EVERY_FORM))}}


@pytest.mark.parametrize("name", DOCUMENTS)
def test_the_budget_table_imports_again(name):
    subject = subject_of(DOCUMENTS[name])
    tables, before = tables_of(subject), table_in(subject.document)
    [own] = [table for table in tables if table.name == "Budget table"]
    for reading in (
        Reading(csv_file("", own).content),
        Reading(workbook_of("", "", tables), Options(sheet=own.name)),
    ):
        again = import_document("budget", reading)
        after = table_in(again)
        assert replace(after, sources=[]) == replace(before, sources=[])
        assert [replace(it, remark="") for it in after.sources] == [
            replace(it, remark="") for it in before.sources
        ]
        statements = [
            subject_of(it).result["measurands"][0]["statement"] for it in (again, subject.document)
        ]
        assert statements[0] == statements[1]
