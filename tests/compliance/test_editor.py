import pytest
from django.urls import reverse

from compliance.models import Report
from compliance.services import reports
from guardband import limits
from lab.access import Role
from tests.compliance.bench import Editor, budget


@pytest.fixture
def editor(bench, pages):
    """A new report, with its client and method picked."""
    browser = pages(bench.analyst)
    browser.post(reverse("report-new"))
    editor = Editor(browser, Report.objects.get())
    editor.type("client", bench.client.pk)
    editor.type(f"{editor.place}.method", bench.method.pk)
    return editor


def test_inputs_start_blank_and_the_only_limit_and_rule_are_picked(bench, editor):
    assert list(editor.row.entries.values()) == [""]
    assert (editor.row.limit, editor.row.rule) == (str(bench.limit.pk), str(bench.rule.pk))


def test_result_and_decision_follow_typing(editor):
    page = editor.type(editor.entry, "10,0")
    assert "10.0 ± 1.0 µg/L" in page
    assert "Conditional pass" in page


def test_ambiguous_number_is_kept_and_gives_no_result(editor):
    page = editor.type(editor.entry, "9,400")
    assert "could mean 9.4 or 9400" in page
    assert 'value="9,400"' in page
    assert 'class="figure"' not in page


def test_choosing_no_limit_is_respected(bench, editor):
    editor.type(f"{editor.place}.limit", "", was=bench.limit.pk)
    editor.type(editor.entry, "5")
    assert editor.row.limit == ""


def test_no_limit_is_picked_when_two_fit(bench, editor):
    bench.new_limit("DW-2", upper=5, unit="µg/L")
    editor.press("add_row", editor.place.partition(".rows")[0])
    place = list(editor.sheet.placed_rows())[1][0]
    editor.type(f"{place}.method", bench.method.pk)
    assert editor.sheet.items[0].rows[1].limit == ""


def test_later_revision_in_another_unit_never_reinterprets_a_number(bench, editor):
    editor.type(editor.entry, "10")
    bench.move_method_to(budget("mg/L"))
    page = editor.send().json()["html"]
    assert "10.0 ± 1.0 µg/L" in page
    assert "The method has changed" in page
    page = editor.press("update_method", editor.place)["html"]
    assert 'class="figure"' not in page
    assert "you had x = 10 µg/L" in page
    assert "10.0 ± 1.0 µg/L" in editor.type(editor.entry, "0.01")


def test_update_keeps_a_number_whose_unit_is_the_same(bench, editor):
    editor.type(editor.entry, "10")
    bench.move_method_to(budget() | {"coverage": {"factor": 3}})
    assert "10.0 ± 1.5 µg/L" in editor.press("update_method", editor.place)["html"]


def test_another_method_starts_blank_and_going_back_loses_nothing(bench, editor):
    nickel, field = bench.new_method("Ni", budget(), measurand="Nickel"), f"{editor.place}.method"
    editor.type(editor.entry, "10")
    assert 'class="figure"' not in editor.type(field, nickel.pk, was=bench.method.pk)
    assert editor.row.limit == ""
    assert "Conditional pass" in editor.type(field, bench.method.pk, was=nickel.pk)


def test_repeated_item_has_the_tests_but_not_the_numbers(editor):
    editor.type(editor.entry, "10")
    editor.press("repeat_item", editor.place.partition(".rows")[0])
    copy = editor.sheet.items[1].rows[0]
    assert (copy.method, copy.limit) == (editor.row.method, editor.row.limit)
    assert list(copy.entries.values()) == [""]


def test_removed_row_can_be_put_back(editor):
    editor.type(editor.entry, "10")
    editor.press("remove", editor.place)
    assert "10.0 ± 1.0" in editor.press("undo")["html"]


def test_colleagues_number_is_not_overwritten(editor):
    editor.type(editor.entry, "10")
    reply = editor.send(edits=[{"field": editor.entry, "was": "", "now": "3"}])
    assert (reply.status_code, reply.json()["conflicts"][0]["theirs"]) == (412, "10")


@pytest.mark.parametrize("field", ["client", "tested_from", "{}.method", "{}.limit", "{}.rule"])
def test_nonsense_in_a_choice_stops_submitting_and_breaks_nothing(bench, pages, api, field):
    report = bench.draft()
    editor = Editor(pages(bench.analyst), report)
    edit = {"field": field.format(editor.place), "was": "?", "now": "<nonsense>"}
    edit["was"] = editor.send(edits=[edit]).json()["conflicts"][0]["theirs"]
    assert "<nonsense>" not in editor.send(edits=[edit]).json()["html"]
    assert api(bench.analyst).get(f"/api/v1/reports/{report.pk}/").json()["problems"]


def test_dates_must_be_in_order_and_past(editor):
    editor.type("received_on", "2025-12-18")
    today = editor.sheet.tested_from
    assert "before the items were received" in editor.type("tested_from", "2025-12-17", today)
    assert "in the future" in editor.type("tested_to", "2999-01-01")


def test_rows_are_capped(editor, monkeypatch):
    monkeypatch.setattr(limits, "REPORT_ROWS", 1)
    assert "limit of 1" in editor.press("add_item")["refusal"]


def test_submitted_report_takes_no_more_typing(bench, pages):
    editor = Editor(pages(bench.analyst), bench.submitted())
    reply = editor.send(edits=[{"field": "remarks", "was": "", "now": "late"}])
    assert (reply.status_code, editor.sheet.remarks) == (400, "")


def test_auditor_reads_a_draft_but_cannot_type(bench, pages, person):
    editor = Editor(pages(person(Role.AUDITOR)), bench.draft())
    assert "Conditional pass" in editor.send().json()["html"]
    assert editor.send(edits=[{"field": "remarks", "was": "", "now": "x"}]).status_code == 403


def test_discarded_draft_leaves_the_list_and_can_be_restored(bench, pages):
    browser, report = pages(bench.analyst), reports.discard(bench.analyst, bench.draft())
    assert "W-1" not in browser.get(reverse("reports")).text
    assert "Restore the draft" in browser.get(report.get_absolute_url()).text
    browser.post(reverse("report-take-back", args=[report.pk]))
    assert "W-1" in browser.get(reverse("reports")).text


def test_long_report_is_edited_a_page_of_items_at_a_time(bench, pages):
    (item,) = bench.given()["items"]
    items = [item | {"identifier": f"W-{number}"} for number in range(1, 22)]
    editor = Editor(pages(bench.analyst), bench.draft(items=items))
    first = editor.send().json()["html"]
    assert ('"W-20"' in first, '"W-21"' in first) == (True, False)
    last = f"items.{editor.sheet.items[-1].key}.identifier"
    for view in ({"items": "2"}, {"find": last}):
        second = editor.send(view=view).json()["html"]
        assert ('"W-20"' in second, "Item 21" in second) == (False, True)
