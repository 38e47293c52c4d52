import io
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

import pytest

from guardband.tables.workbooks import sheets
from tests.guardband.tables.reading import imported, question, refusal, samples

FILES = Path(__file__).with_name("files")
FORMATS = ["xlsx", "xls", "ods"]
_read_workbook = sheets.read_workbook
_grids = {}


def book(format):
    """Each sheet has two targets, and is named for what cell C2 holds."""
    return (FILES / f"cells.{format}").read_bytes()


def changed(format, member, old, new):
    packed = io.BytesIO()
    with ZipFile(io.BytesIO(book(format))) as source, ZipFile(packed, "w", ZIP_DEFLATED) as target:
        assert old in source.read(member)
        for name in source.namelist():
            content = source.read(name)
            target.writestr(name, content.replace(old, new, 1) if name == member else content)
    return packed.getvalue()


@pytest.fixture(autouse=True)
def each_book_is_opened_once(monkeypatch):
    def remembered(data):
        if data not in _grids:
            _grids[data] = _read_workbook(data)
        return _grids[data]

    monkeypatch.setattr("guardband.tables.reading.read_workbook", remembered)


@pytest.mark.parametrize("format", FORMATS)
class TestEachFormat:
    def test_several_tables_are_asked_about(self, format):
        asked = question(book(format))
        assert (asked.option, asked.choices[0].value) == ("sheet", "error")
        assert "The sheets are" in refusal(book(format), sheet="absent")

    @pytest.mark.parametrize(
        ("sheet", "cause"),
        [("error", "#DIV/0!"), ("date", "2 May 2026"), ("limit", "<0.1"), ("truth", "TRUE")],
    )
    def test_what_is_not_a_number_is_refused_by_cell(self, format, sheet, cause):
        message = refusal(book(format), sheet=sheet)
        assert message.startswith("Cell C2")
        assert cause in message

    def test_a_blank_is_missing(self, format):
        assert samples(book(format), sheet="blank")[0] == [[1.5, None], [3.5, 4.5]]

    def test_only_a_number_kept_as_text_needs_a_decimal_mark(self, format):
        assert question(book(format), sheet="text").cell == "C2"
        assert samples(book(format), sheet="text", decimal="comma")[0] == [[1.5, 2.5], [3.5, 4.5]]

    def test_per_cent_is_read_as_it_is_shown(self, format):
        document = imported(book(format), sheet="percent")[0]
        assert (document["unit"], document["targets"][0]["samples"]) == (
            "%",
            [[5.1, 5.2], [7, 5.4]],
        )

    def test_hidden_rows_are_read_and_named(self, format):
        document, notes = imported(book(format), sheet="hidden")
        assert len(document["targets"]) == 2
        assert "hidden in the sheet, and were read: 3." in notes

    def test_half_a_file_is_refused(self, format):
        assert "damaged" in refusal(book(format)[:1500])


@pytest.mark.parametrize("format", ["xlsx", "ods"])
def test_a_formula_needs_a_stored_value(format):
    assert samples(book(format), sheet="formula")[0][0] == [1.5, 2.5]
    assert "C2: Its formula has no stored value" in refusal(book(format), sheet="uncalculated")


SHEET = "xl/worksheets/sheet1.xml"
ROW, CELL = b"<table:table-row", b"<table:table-cell"


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (("xlsx", SHEET, b'r="E3"', b'r="XFD100000"'), "more cells than the limit"),
        (("xlsx", SHEET, b'r="E3"', b'r="E1048576"'), "limit of 200,000"),
        (("ods", "content.xml", ROW, ROW + b' table:number-rows-repeated="999999999"'), "200,000"),
        (("ods", "content.xml", CELL, CELL + b' table:number-columns-repeated="9999999"'), "cells"),
        (("xlsx", SHEET, b"<worksheet", b'<!DOCTYPE a [<!ENTITY b "c">]><worksheet'), "damaged"),
    ],
)
def test_a_small_file_for_a_huge_grid_is_refused_before_it_is_opened(change, cause, monkeypatch):
    monkeypatch.delattr(sheets, "_values")
    assert cause in refusal(changed(*change))


def test_a_far_cell_in_an_old_workbook_is_refused_before_it_is_opened(monkeypatch):
    monkeypatch.delattr(sheets, "_values")
    assert "more cells than the limit" in refusal((FILES / "far_cell.xls").read_bytes())


def test_a_file_that_unpacks_too_far_is_refused():
    packed = io.BytesIO()
    with ZipFile(packed, "w", ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/workbook.xml", bytes(100_000_001))
    assert "limit of 100 MB" in refusal(packed.getvalue())


def test_a_workbook_that_asks_for_all_memory_does_not_end_the_process():
    data = book("xls")
    dimensions = data.index(bytes.fromhex("00020e00")) + 4
    huge = bytes.fromhex("00000000ffffff7f0000ff00")
    with pytest.raises(ValueError, match=r"damaged|Several sheets"):
        imported(data[:dimensions] + huge + data[dimensions + len(huge) :])
