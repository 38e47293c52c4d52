"""What is typed is worked out before the transaction, and so may be overtaken."""

import pytest

from compliance.models import Report
from compliance.services import reports
from lab import sheets
from lab.refusals import WrongStateError


def typing(bench, report, field, now):
    change = sheets.Change(edits=[sheets.Edit(field=field, was="", now=now)])
    return reports.edit(bench.analyst, report, change)[1]


@pytest.fixture
def meanwhile(monkeypatch):
    """Takes a step just after the next edit is worked out."""

    def plan(step):
        apply = sheets.apply

        def apply_then_step(*arguments):
            monkeypatch.setattr(sheets, "apply", apply)
            outcome = apply(*arguments)
            step()
            return outcome

        monkeypatch.setattr(sheets, "apply", apply_then_step)

    return plan


def test_an_edit_to_another_field_in_between_is_kept(bench, meanwhile):
    report = bench.draft()
    meanwhile(lambda: typing(bench, report, "deviations", "Theirs"))
    assert not typing(bench, report, "remarks", "Mine").conflicts
    sheet = Report.objects.get().sheet
    assert (sheet["deviations"], sheet["remarks"]) == ("Theirs", "Mine")


def test_an_edit_to_the_same_field_in_between_is_a_conflict(bench, meanwhile):
    report = bench.draft()
    meanwhile(lambda: typing(bench, report, "remarks", "Theirs"))
    assert typing(bench, report, "remarks", "Mine").conflicts == [
        sheets.Conflict("remarks", "Theirs")
    ]
    assert Report.objects.get().sheet["remarks"] == "Theirs"


def test_a_report_submitted_in_between_stays_as_submitted(bench, meanwhile):
    report = bench.draft()
    meanwhile(lambda: reports.submit(bench.analyst, report, None))
    with pytest.raises(WrongStateError):
        typing(bench, report, "remarks", "Mine")
    report = Report.objects.get()
    assert (report.status, report.sheet["remarks"]) == ("submitted", "")
