"""What a new report starts with, and a client who is added from within it."""

import pytest
from django.urls import reverse
from django.utils import timezone

from compliance.display.gathered_warnings import gather
from compliance.models import Report
from lab.models import Client, Method
from lab.services import audit, records
from tests.compliance import calibrating
from tests.compliance.bench import Editor, budget


@pytest.fixture
def start(client, bench):
    def post(**asked):
        client.post(reverse("report-new"), asked)
        return Editor(client, Report.objects.latest("pk"))

    client.force_login(bench.analyst)
    return post


def test_new_report_is_dated_today_and_takes_the_only_method(start, bench):
    records.save(bench.analyst, bench.method, {"matrix": "drinking water"})
    editor = start()
    assert editor.sheet.tested_from == timezone.localdate().isoformat()
    assert editor.sheet.items[0].description == "Drinking water"
    assert editor.row.pin.revision == bench.method.revision_id
    assert editor.sheet.client == ""


def test_one_of_several_methods_is_taken_only_when_asked_for(start, bench):
    other = bench.new_method("Lead by AAS", budget())
    assert start().row.method == ""
    assert start(method=other.pk).row.pin.method == other.pk
    assert start(type="calibration").row.method == ""


def test_next_sample_has_the_client_and_tests_but_nothing_of_the_earlier_sample(start, bench):
    earlier = bench.submitted(client_reference="PO-1", remarks="Cloudy", received_on="2025-12-16")
    editor = start(like=earlier.pk)
    sheet, row = editor.sheet, editor.row
    assert Report.objects.get(pk=editor.pk).client == bench.client
    assert (row.limit, row.rule) == (str(bench.limit.pk), str(bench.rule.pk))
    assert (sheet.items[0].description, sheet.items[0].identifier) == ("Water", "")
    assert list(row.entries.values()) == [""]
    assert (sheet.client_reference, sheet.remarks, sheet.received_on) == ("", "", "")
    assert sheet.tested_from == timezone.localdate().isoformat()


def test_next_sample_uses_the_method_as_it_is_now(start, bench):
    earlier = bench.submitted()
    bench.move_method_to(budget(value=5))
    bench.method.refresh_from_db()
    assert start(like=earlier.pk).row.pin.revision == bench.method.revision_id


def test_client_is_added_from_the_report_once(start, bench):
    editor = start()
    editor.type("client", "new")
    editor.type("new_client_address", "3 Example Lane")
    assert "Add the new client" in editor.type("new_client_name", " Example  Dairy ")
    assert [editor.press("add_client")["refusal"] for _press in range(2)] == ["", ""]
    added = Client.objects.get(name="Example Dairy")
    assert added.address == "3 Example Lane"
    assert Report.objects.get(pk=editor.pk).client == added
    assert audit.history(added).get().person == bench.analyst
    # The general limit is picked, and the other client's rule is not.
    assert (editor.row.limit, editor.row.rule) == (str(bench.limit.pk), "")


@pytest.mark.parametrize(
    ("name", "refusal"),
    [("", "name first"), ("{known}", "with this name already"), ("x" * 201, "at most 200")],
)
def test_client_that_cannot_be_added_is_refused_and_stays_typed(start, bench, name, refusal):
    editor, name = start(), name.format(known=bench.client.name.upper())
    editor.type("client", "new")
    editor.type("new_client_name", name)
    assert refusal in editor.press("add_client")["refusal"]
    assert (Client.objects.count(), editor.sheet.new_client_name) == (1, name)


def test_auditor_cannot_add_a_client_through_a_report(start, client, person):
    editor = start()
    editor.type("client", "new")
    editor.type("new_client_name", "Example Dairy")
    client.force_login(person("auditor"))
    assert editor.send(action={"name": "add_client"}).status_code == 403


def test_warning_about_every_result_is_said_once(client, bench):
    unagreed = bench.new_rule("Unagreed").pk
    rows = [bench.row(x, rule=unagreed) for x in (5, 150, 160)]
    client.force_login(bench.analyst)
    report = bench.submitted(*rows)
    general, own = gather(report.submission.content.lines)
    assert (general.numbers, general.is_general) == ((1, 2, 3), True)
    assert (own.numbers, own.is_general) == ((2, 3), False)
    assert "range" in own.messages[0]
    for each in (report, bench.draft(*rows)):
        page = client.get(each.get_absolute_url()).text
        assert page.count("Lead, every result") == page.count(general.messages[0][:30]) == 1


def test_calibration_method_needs_only_its_two_roles_named(start, client, bench):
    revision = bench.approved_revision(calibrating.voltmeter())
    form = {"name": "DC", "measurand": "DC voltage", "revision": revision.pk, "symbol": "E"}
    client.post(reverse("method-new"), form | calibrating.ROLES)
    method = Method.objects.get(name="DC")
    assert set(method.per_sample_inputs) == {"V_ref", "V_ind"}
    assert start(method=method.pk).sheet.is_calibration
