import pytest
from django.urls import reverse

from compliance.editor.reading import read
from compliance.models import Report
from compliance.services import after_issue, reports
from gas.analyses import services as analyses
from guardband.errors import DocumentError
from lab import inbox
from tests.compliance.bench import Editor
from tests.compliance.results.gas.gas_bench import CARBON_DIOXIDE, WOBBE


def rows_of(editor, item=0):
    return {row.quantity: row for row in editor.sheet.items[item].rows}


def test_an_analysis_page_starts_a_report_that_needs_only_a_client(gas, pages, analyst):
    browser = pages(analyst)
    browser.post(reverse("report-of-analysis", args=[gas.analysis.pk]))
    reading = read(Report.objects.get().sheet)
    assert list(reading.findings.missing) == ["client"]
    assert reading.sheet.items[0].label == "Natural gas, G-1"
    assert (reading.sheet.tested_from, len(reading.lines)) == ("2025-12-17", 25)


def test_rows_follow_the_choices_and_keep_what_was_changed(gas, bench, pages, analyst):
    editor = Editor(pages(analyst), reports.create(analyst, {"client": bench.client.pk}))
    item = f"items.{editor.sheet.items[0].key}"
    editor.press("add_gas", item)
    assert "49.588 ± 0.026" in editor.type(f"{item}.gas.analysis", gas.analysis.pk)
    assert "Conditional pass" in editor.type(f"{item}.gas.specification", gas.specification.pk)

    judged = rows_of(editor)[CARBON_DIOXIDE]
    editor.type(f"{item}.rows.{judged.key}.limit", "", judged.limit)
    editor.press("remove", f"{item}.rows.{rows_of(editor)['property:density'].key}")
    later = gas.new_analysis(sample="G-2", day=18)
    editor.type(f"{item}.gas.analysis", later.pk, gas.analysis.pk)
    assert (editor.sheet.items[0].identifier, editor.sheet.tested_from) == ("G-2", "2025-12-18")
    assert [key for key, row in rows_of(editor).items() if row.limit] == [WOBBE]
    assert len(rows_of(editor)) == 24

    editor.press("repeat_item", item)
    editor.type(f"items.{editor.sheet.items[1].key}.gas.analysis", gas.analysis.pk)
    assert list(rows_of(editor, 1)) == list(rows_of(editor))
    assert [key for key, row in rows_of(editor, 1).items() if row.limit] == [WOBBE]
    editor.press("list_gas", item)
    assert len(rows_of(editor)) == 25
    editor.press("remove_gas", item)
    assert rows_of(editor) == {}


def test_a_gas_method_is_not_offered_for_an_ordinary_row(gas, bench):
    with pytest.raises(DocumentError):
        bench.draft({"method": gas.method.pk})


def test_what_the_api_answers_can_be_sent_back(gas, bench, api, analyst):
    client, given = api(analyst), bench.given(items=[gas.item(bench.row())])
    made = client.post("/api/v1/reports/", given).json()
    rows = made["items"][0]["rows"]
    assert (len(rows), made["problems"]) == (26, [])
    (wobbe,) = (row["result"] for row in rows if row["quantity"] == WOBBE)
    assert wobbe["value"] == pytest.approx(49.5884636823)
    again = client.patch(f"/api/v1/reports/{made['id']}/", {"items": made["items"]}).json()
    assert again["items"] == made["items"]


@pytest.mark.parametrize(
    ("rows", "changes", "path"),
    [
        ([{"quantity": "component:xenon"}], {}, "rows.0.quantity"),
        ([{"quantity": WOBBE}] * 2, {}, "rows.1.quantity"),
        ([{"quantity": WOBBE}], {"gas": None}, "gas"),
        ([], {"gas": {"analysis": 10**6}}, "gas.analysis"),
    ],
)
def test_the_api_names_what_is_wrong(gas, bench, api, analyst, rows, changes, path):
    given = bench.given(items=[gas.item(*rows) | changes])
    refusal = api(analyst).post("/api/v1/reports/", given).json()
    assert refusal["errors"][0]["path"] == f"items.0.{path}"


def test_a_void_analysis_is_neither_submitted_nor_approved(gas, bench, pages, analyst):
    draft, waiting = gas.draft(), gas.submitted()
    analyses.void(analyst, gas.analysis, "The wrong cylinder")
    with pytest.raises(DocumentError, match="void"):
        reports.submit(analyst, draft, None)
    with pytest.raises(DocumentError, match="void"):
        bench.approve(waiting)
    assert "is now void" in pages(analyst).get(waiting.get_absolute_url()).text
    assert waiting.get_absolute_url() in pages(analyst).get(gas.analysis.get_absolute_url()).text


def test_a_report_on_a_void_analysis_waits_for_qa_until_it_is_replaced(
    gas, bench, analyst, qa_manager, blank_certificates
):
    def waiting():
        sections = [it for it in inbox.sections_for(qa_manager) if "void analysis" in it.title]
        return [entry.url for section in sections for entry in section.entries]

    issued = bench.issue(gas.draft())
    assert waiting() == []
    analyses.void(analyst, gas.analysis, "The wrong cylinder")
    draft = after_issue.amend(analyst, issued, "Analysed again")
    assert waiting() == [issued.get_absolute_url()]
    again = gas.new_analysis(**{"C6+": [21_000.0, 21_100.0, 21_050.0, 20_900.0, 21_000.0]})
    bench.issue(reports.change(analyst, draft, {"items": [gas.item(analysis=again)]}, None))
    assert waiting() == []


def test_an_amendment_with_another_analysis_says_so(gas, bench, analyst, blank_certificates):
    issued = bench.issue(gas.draft())
    assert list(Report.objects.using_record(revision=gas.method.revision)) == [issued]
    analyses.void(analyst, gas.analysis, "A peak was integrated wrongly")
    again = gas.new_analysis(**{"C6+": [21_000.0, 21_100.0, 21_050.0, 20_900.0, 21_000.0]})
    draft = after_issue.amend(analyst, issued, "Integrated again")
    draft = reports.change(analyst, draft, {"items": [gas.item(analysis=again)]}, None)
    subjects = [each.subject for each in read(draft.sheet).fields["amendment"].changes]
    assert {"Item G-1: gas analysis", "Result 11, C6+: result"} <= set(subjects)
