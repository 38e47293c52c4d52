import io
import re

import pytest
from pypdf import PdfReader

from compliance.display.figure_text import isolated, quoted, with_mark
from compliance.sealing.issue import preview_pdf
from lab.models import Client


def pages_of(report):
    return PdfReader(io.BytesIO(preview_pdf(report.submission.content))).pages


@pytest.mark.once
def test_long_report_repeats_its_headings_and_splits_no_row(bench):
    items = [
        {"description": "Water", "identifier": f"W-{at}", "rows": [bench.row(3)] * 3}
        for at in range(20)
    ]
    texts = [" ".join(it.extract_text().split()) for it in pages_of(bench.submitted(items=items))]
    whole_row = r"(\d+) Lead W-\d+ Lead by ICP-MS 3.00 ± 0.65 µg/L ≤ 10 .{20,60}? Pass"
    rows = [re.findall(whole_row, text) for text in texts]
    assert [int(it) for page in rows for it in page] == list(range(1, 61))
    assert sum(map(bool, rows)) >= 3
    for number, (text, found) in enumerate(zip(texts, rows, strict=True), 1):
        assert ("No. Measurand Result" in text) == bool(found)
        assert f"page {number} of {len(texts)}" in text
        assert not re.search(r"Water, W-\d+ (PREVIEW|The results relate)", text)


@pytest.mark.once
def test_persian_is_set_in_the_products_own_typeface(bench):
    Client.objects.update(name="Ύδρευση Łódź", address="شرکت آب پژوهش", contact="מים")
    page = pages_of(bench.submitted())[0]
    fonts = " ".join(str(it["/BaseFont"]) for it in page["/Resources"]["/Font"].values())
    assert "Noto-Sans-Arabic" in fonts
    assert "Ύδρευση Łódź" in page.extract_text()


def test_name_cannot_turn_round_the_figures_after_it():
    assert isolated("Lab \u202e") == "Lab "
    assert isolated("آب\u2069 12") == "\u2068آب 12\u2069"
    assert with_mark(f"{quoted('R 1.5')} gave 1.5", ",") == "R 1.5 gave 1,5"


def test_approver_is_warned_of_characters_that_no_font_has(bench, pages, monkeypatch):
    monkeypatch.setattr("lab.typefaces._installed", lambda: [range(0x590, 0x600)])
    report = bench.submitted(remarks="Ύδωρ, آب, מים, 水")
    assert "no font for 水, which" in pages(bench.manager).get(report.get_absolute_url()).text
