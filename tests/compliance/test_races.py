"""Steps taken at the same moment, from threads with connections of their own."""

import hashlib
import secrets
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import connection
from django.test import Client as Browser
from django.urls import reverse

from compliance.models import Certificate, Report
from compliance.services import after_issue, issuing, reports
from guardband.documents import Run
from guardband.errors import DocumentError
from lab import jobs
from lab.access import Role
from lab.models import Job
from lab.services import audit
from lab.services.approval import Signature
from tests.making import PASSWORD

pytestmark = pytest.mark.django_db(transaction=True)


@pytest.fixture(autouse=True)
def no_broker(monkeypatch, blank_certificates):
    monkeypatch.setattr(jobs, "call_worker", lambda lane: None)


def at_once(*steps):
    """Each step's result, or the refusal that it met."""
    start = threading.Barrier(len(steps))

    def take(step):
        try:
            connection.ensure_connection()
            start.wait(30)
            return step()
        except DocumentError as refusal:
            return refusal
        finally:
            connection.close()

    with ThreadPoolExecutor(len(steps)) as pool:
        return list(pool.map(take, steps))


def done(outcomes):
    return [each for each in outcomes if not isinstance(each, DocumentError)]


def test_several_managers_approving_one_report_give_one_number(bench, person):
    managers = [person(Role.QA_MANAGER, f"manager{at}") for at in range(6)]
    report = bench.submitted()
    [approved] = done(at_once(*(lambda it=it: bench.approve(report, it) for it in managers)))
    assert (approved.serial, Job.objects.filter(task=issuing.ISSUE).count()) == (1, 1)
    assert audit.history(report).filter(action="approved").count() == 1


def test_reports_approved_together_are_numbered_without_gap_or_repeat(bench):
    waiting = [bench.submitted() for _ in range(8)]
    approved = done(at_once(*(lambda it=it: bench.approve(it) for it in waiting)))
    assert sorted(each.number[-4:] for each in approved) == [f"{at:04d}" for at in range(1, 9)]


def test_double_click_on_approve_gives_one_certificate(bench, work):
    report, browsers = bench.submitted(), [Browser(), Browser()]
    for browser in browsers:
        browser.force_login(bench.manager, "django.contrib.auth.backends.ModelBackend")
    url = reverse("report-approve", args=[report.pk])
    form = {"password": PASSWORD, "content_hash": report.submission.content_hash}
    answers = at_once(*(lambda it=it: it.post(url, form).status_code for it in browsers))
    work()
    assert answers == [302, 302]
    assert [each.report.serial for each in Certificate.objects.all()] == [1]


def test_task_that_runs_several_times_at_once_stores_one_certificate(bench, monkeypatch):
    def make(report):
        pdf = secrets.token_bytes()
        return Certificate(report=report, pdf=pdf, sha256=hashlib.sha256(pdf).hexdigest())

    monkeypatch.setattr("compliance.sealing.issue.make_certificate", make)
    report = bench.approve(bench.submitted())
    job = issuing.last_job(report)
    handler = jobs.TASKS[issuing.ISSUE].handler
    outcomes = at_once(lambda: jobs.run(job.pk), *[lambda: handler(job, Run())] * 2)
    assert len(done(outcomes)) == 3
    [entry] = audit.history(report).filter(action="issued")
    assert entry.after["sha256"] == Certificate.objects.get().sha256


def test_edit_that_races_an_approval_is_never_approved_unseen(bench):
    def edit(report):
        draft = reports.take_back(bench.analyst, report)
        draft = reports.change(bench.analyst, draft, bench.given(bench.row(20)), None)
        return reports.submit(bench.analyst, draft, None)

    for _ in range(5):
        seen = bench.submitted()
        assert len(done(at_once(lambda it=seen: edit(it), lambda it=seen: bench.approve(it)))) == 1
        now = Report.objects.get(pk=seen.pk)
        assert now.submission.content.lines[0].measured.value == (9.4 if now.number else 20)
    seen = bench.submitted()
    at_once(lambda: edit(seen))
    [refusal] = at_once(lambda: bench.approve(seen))
    assert "changed after you opened it" in str(refusal)


def test_two_people_amending_at_once_start_one_amendment(bench):
    report = bench.issued()
    people = (bench.analyst, bench.manager)
    started = done(
        at_once(*(lambda it=it: after_issue.amend(it, report, "A slip") for it in people))
    )
    assert list(report.amendments.all()) == started
    assert len(started) == 1


def test_withdrawal_that_races_the_issue_always_ends_withdrawn(bench):
    report = bench.approve(bench.submitted())
    job, signature = issuing.last_job(report), Signature(bench.manager, "")
    at_once(lambda: jobs.run(job.pk), lambda: after_issue.withdraw(signature, report, "Wrong"))
    assert Report.objects.get(pk=report.pk).status == "withdrawn"
