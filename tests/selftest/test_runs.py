"""The button, the records that it leaves, and what the page then says."""

import hashlib
from dataclasses import replace

import pytest
from django.db import IntegrityError, transaction

from guardband.documents import Run
from guardband.selftest import versions
from lab import inbox, jobs
from lab.access import Role
from lab.models import AuditEntry, Job, SelfTest
from lab.protection import triggers
from lab.services import selftests
from lab.trail import evidence

pytestmark = pytest.mark.usefixtures("cases", "blank_pdf")
PAGE = "/selftests/"


@pytest.fixture
def run(administrator, work):
    def once():
        selftests.start(administrator)
        work()
        return SelfTest.objects.first()

    return once


def notices(person):
    sections = inbox.sections_for(person)
    return [it.entries[0].detail for it in sections if it.title.startswith("Validation")]


def faults():
    (check,) = (it for it in evidence.checks() if it.name == "self-test")
    return list(check.faults())


def test_the_button_runs_one_job_and_staff_can_read_its_report(administrator, person, pages, work):
    browser = pages(administrator)
    assert "has not been validated here yet" in browser.get(PAGE).text
    for _press in range(2):
        assert "<progress" in browser.post(f"{PAGE}run/", follow=True).text
    assert Job.objects.count() == 1
    assert "HX-Refresh" not in browser.get(PAGE, headers={"HX-Trigger": "standing"})
    work()
    assert "HX-Refresh" in browser.get(PAGE, headers={"HX-Trigger": "standing"})
    kept = SelfTest.objects.get()
    assert (kept.passed, kept.cases, kept.person) == (True, 4, administrator)
    entry = AuditEntry.objects.get(record_type="self test", action="ran")
    assert entry.after["sha256"] == hashlib.sha256(b"%PDF").hexdigest()
    for role in (Role.QA_MANAGER, Role.AUDITOR):
        browser = pages(person(role))
        page = browser.get(PAGE).text
        assert "has passed the self-test" in page
        assert "Run the self-test" not in page
        assert browser.get(kept.get_absolute_url()).content == b"%PDF"


def test_a_failed_run_undoes_an_earlier_pass(run, cases, qa_manager, analyst, pages):
    assert notices(qa_manager) == []
    run()
    assert notices(qa_manager) == []
    cases.make_wrong()
    versions.at_start.cache_clear()
    assert selftests.standing().changes == ["the reference cases"]
    assert run().failed_cases == ["analytical/a1_cadmium_standard"]
    assert not selftests.standing().is_validated
    assert "failed its last self-test" in pages(analyst).get(PAGE).text
    assert "failed its last self-test" in notices(qa_manager)[0]
    assert notices(analyst) == []


def test_an_upgrade_calls_for_a_new_run_but_a_new_kernel_does_not(run, administrator, monkeypatch):
    before = run().ran_on
    for change, words in [
        ({"guardband": "9.0"}, f"Guardband 9.0 (was {before.guardband})"),
        ({"python": "3.99"}, "Python 3.99"),
        ({"libraries": before.libraries | {"SciPy": "9.9"}}, "SciPy 9.9"),
        ({"program": "0"}, "the program's files"),
    ]:
        with monkeypatch.context() as patch:
            patch.setattr(versions, "at_start", lambda change=change: replace(before, **change))
            (notice,) = notices(administrator)
        assert "has not been validated yet" in notice
        assert words in notice
    assert replace(before, platform="other").changes_since(before) == []


def test_a_worker_that_is_older_than_the_files_validates_nothing(run, monkeypatch):
    older = replace(versions.installed(), program="0")
    with monkeypatch.context() as patch:
        patch.setattr(versions, "at_start", lambda: older)
        assert run() is None
    assert "Restart it" in selftests.latest_job().errors[0]["message"]


def test_a_job_that_is_run_twice_leaves_one_record(run):
    kept = run()
    again = jobs.TASKS[selftests.TASK].handler(kept.job, Run())
    assert (again["selftest"], SelfTest.objects.count()) == (kept.pk, 1)


def test_a_job_that_breaks_is_shown_and_validates_nothing(run, administrator, pages, monkeypatch):
    monkeypatch.setattr("lab.selftest_report.Trial.pdf", lambda self, laboratory: 1 / 0)
    assert run() is None
    page = pages(administrator).get(PAGE).text
    assert "did not finish" in page
    assert "has not been validated here yet" in page


def test_a_run_cannot_be_changed_and_the_audit_finds_one_that_was(run):
    kept, rows = run(), SelfTest.objects.all()
    for change in (lambda: rows.update(passed=False), rows.delete):
        with pytest.raises(IntegrityError, match="never change"), transaction.atomic():
            change()
    assert faults() == []
    for change, words in [
        (lambda: rows.update(pdf=b"other"), "its content does not match its hash"),
        (lambda: rows.update(passed=False), "it is not as the trail has it"),
        (lambda: rows.update(ran_at="2001-01-01T00:00Z"), "it is not as the trail has it"),
        (rows.delete, "the trail has it, but it is gone"),
    ]:
        with transaction.atomic():
            with triggers.lifted():
                change()
            assert faults() == [f"Self-test {kept.pk}: {words}."]
            transaction.set_rollback(True)


def test_a_program_starts_a_run_and_fetches_its_report(administrator, api, work):
    client, route = api(administrator), "/api/v1/selftests/"
    standing = client.get(f"{route}standing/").json()
    assert (standing["is_validated"], standing["last"]) == (False, None)
    started = client.post(route)
    assert started.status_code == 202
    work()
    number = client.get(started["Location"]).json()["result"]["selftest"]
    (listed,) = client.get(route, {"changed_since": "2001-01-01T00:00:00Z"}).json()["results"]
    assert listed == client.get(f"{route}{number}/").json()
    assert (listed["passed"], listed["failed_cases"]) == (True, [])
    assert (
        hashlib.sha256(client.get(f"{route}{number}/pdf/").content).hexdigest() == listed["sha256"]
    )
    standing = client.get(f"{route}standing/").json()
    assert (standing["is_validated"], standing["last"]) == (True, number)
