"""Studies to export, and reading their files."""

import csv
import io
import zipfile
from functools import cache

from python_calamine import CalamineWorkbook

from guardband.documents import Run
from guardband.evaluation import prepare
from lab.exports.layouts import Subject
from lab.study_kinds import KINDS
from tests import reference

STUDIES = [
    name for name in reference.names(refused=False) if reference.document(name)["kind"] in KINDS
]


def subject_of(document):
    result = prepare(document).result(Run(simulate=False))
    return Subject(document, result, "Draft", [("Status", "Draft")])


@cache
def subject(name):
    return subject_of(reference.document(name))


def sheets_in(content):
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    return {
        name: book.get_sheet_by_name(name).to_python(skip_empty_area=False)
        for name in book.sheet_names
    }


def members_of(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def rows_in(content, separator=","):
    text = io.StringIO(content.decode("utf-8-sig"), newline="")
    return list(csv.reader(text, delimiter=separator))


def numbers_in(node):
    if isinstance(node, dict | list | tuple):
        for each in node.values() if isinstance(node, dict) else node:
            yield from numbers_in(each)
    elif isinstance(node, int | float) and not isinstance(node, bool):
        yield node
