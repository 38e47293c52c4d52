import pytest

from compliance.editor.reading import read
from compliance.models import Report
from guardband import limits
from tests.compliance.bench import Editor
from tests.compliance.top_down import LEVELS, method_from, row


@pytest.fixture
def editor(bench, pages):
    """A report whose one item has two tests, and nothing typed for them."""
    rows = [bench.row(None), row(bench, method_from(bench, LEVELS), None)]
    item = {"description": "Water", "rows": rows}
    return Editor(pages(bench.analyst), bench.draft(items=[item]))


def paste(editor, cells):
    editor.type("batch", cells, was=editor.sheet.batch)
    return editor.press("add_batch")


def findings(editor):
    return read(Report.objects.get(pk=editor.pk).sheet).findings


def test_each_pasted_row_becomes_an_item_with_the_same_tests(bench, editor):
    paste(editor, "W-1\t1,5\t2,250\r\n\t\t\r\nW-2\t10\t-0,1\r\n")
    paste(editor, "W-3\t3.125\t4")
    content = read(Report.objects.get().sheet).content(bench.analyst)
    assert [(it.description, it.identifier) for it in content.items] == [
        ("Water", f"W-{number}") for number in (1, 2, 3)
    ]
    assert [it.measured.value for it in content.lines] == [1.5, 2.25, 10, -0.1, 3.125, 4]
    assert [bool(it.judged) for it in content.lines] == [True, False] * 3


def test_faulty_cell_is_named_and_nothing_is_added(editor):
    refusals = {
        "A\t1\t2\nB\t1,250\t2": "Row 2, column 2: “1,250” could mean 1.25 or 1250",
        "A\t1,5\t2\nB\t1.250\t2": "Row 2, column 2: “1.250” lacks the decimal mark",
        "A\t1\t>0.5": "Row 1, column 3: “>0.5” is a limit",
        "A\t1\t2\nB\t1": "Row 2, column 3: A number is needed",
        "A\t1\t2\t3": "Row 1, column 4: Item 1 has no test",
        "\t1\t2": "Row 1, column 1: An identifier is needed",
        "A\t1\t2\nA\t1\t2": "Row 2, column 1: Another item is already called",
        '"A\t1\t2\nB"\t1\t2': "Row 1, column 1: This runs over several",
        "Sample\tLead\tLead\nA\t1\t2": "Row 1, column 2: “Lead” is not a number",
        "A\t1.5\t2,5": "mix decimal points and commas",
        "A\t1\t2\n" * (limits.REPORT_ROWS // 2 + 1): "leaves room for 1000 rows",
    }
    for cells, words in refusals.items():
        paste(editor, cells)
        assert words in findings(editor).errors["batch"]
        assert ([it.identifier for it in editor.sheet.items], editor.sheet.batch) == ([""], cells)


def test_samples_left_in_the_box_stop_the_report_being_submitted(editor):
    paste(editor, "W-1\t1\t2")
    assert not findings(editor)
    editor.type("batch", "W-2\t1\t2")
    assert list(findings(editor).missing) == ["batch"]


def test_samples_keep_the_mark_of_the_clients_data_and_may_be_bounds(editor):
    editor.type(f"{editor.place}.uses_client_data", "on")
    editor.type("batch", "A\t1\t<0,50\nB\t2\t3")
    editor.press("add_batch")
    rows = [row for _place, row in editor.sheet.placed_rows()]
    assert [row.uses_client_data for row in rows] == ["on", "", "on", ""]
    assert list(rows[1].entries.values()) == ["<0.50"]
    assert editor.press("remove", "items.")["refusal"] == ""
