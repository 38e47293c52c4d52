import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.core.exceptions import PermissionDenied
from django.db import connection
from django.urls import reverse
from django.utils import timezone

from compliance.models import Certificate, Report
from compliance.services import criteria, issuing, reports
from guardband.documents import Run
from guardband.errors import DocumentError
from lab import inbox, jobs
from lab.access import Role
from lab.models import Job, Laboratory
from lab.refusals import StaleError, WrongStateError
from lab.services import records
from tests.compliance.bench import budget, text_of
from tests.making import PASSWORD


def sections(person):
    return [section.title for section in inbox.sections_for(person)]


def post_approval(browser, report, password=PASSWORD):
    form = {"password": password, "content_hash": report.submission.content_hash}
    return browser.post(reverse("report-approve", args=[report.pk]), form, follow=True)


def test_incomplete_report_cannot_be_submitted(bench):
    with pytest.raises(DocumentError) as refusal:
        bench.submitted(bench.row(None, rule=None), tested_from=None)
    paths = [problem.path for problem in refusal.value.problems]
    assert paths == ["tested_from", "items.0.rows.0.inputs.x", "items.0.rows.0.rule"]


def test_submitting_a_draft_that_changed_unseen_is_refused(bench):
    seen = bench.draft()
    reports.change(bench.manager, seen, {"remarks": "Changed"}, None)
    with pytest.raises(StaleError):
        reports.submit(bench.analyst, seen, seen.version)


def test_approver_sees_the_document_what_was_typed_and_the_warnings(bench, pages):
    report = bench.submitted(bench.row(123.4))
    assert "Reports to approve" in sections(bench.manager)
    page = pages(bench.manager).get(report.get_absolute_url()).text
    for words in ("not issued", "= 123.4 µg/L", "above the method&#x27;s range", "Fail"):
        assert words in page


def test_approving_takes_the_password(bench, pages):
    report, browser = bench.submitted(), pages(bench.manager)
    assert "not your password" in post_approval(browser, report, "wrong").text
    assert f"{timezone.localdate().year}-0001" in post_approval(browser, report).text


def test_nobody_who_worked_on_a_report_may_approve_it(bench):
    draft = reports.change(bench.manager, bench.draft(), {"remarks": "Mine"}, None)
    with pytest.raises(PermissionDenied):
        bench.approve(reports.submit(bench.analyst, draft, None))
    assert "Reports to approve" not in sections(bench.manager)


def test_self_approval_is_printed(bench, work):
    Laboratory.objects.update(self_approval=True)
    bench.approve(reports.submit(bench.manager, bench.draft(), None))
    work()
    assert "Approved by its own author" in text_of(Certificate.objects.get().pdf)


def test_edit_between_viewing_and_approving_is_refused(bench, pages):
    seen = bench.submitted()
    draft = reports.take_back(bench.analyst, seen)
    draft = reports.change(bench.analyst, draft, bench.given(bench.row(2)), None)
    reports.submit(bench.analyst, draft, None)
    assert "changed after you opened it" in post_approval(pages(bench.manager), seen).text
    assert Report.objects.get().number is None


def test_only_an_author_takes_a_report_back_and_only_before_approval(bench, person):
    report = bench.submitted()
    with pytest.raises(PermissionDenied):
        reports.take_back(person(Role.ANALYST, "other"), report)
    bench.approve(report)
    with pytest.raises(WrongStateError):
        reports.take_back(bench.analyst, report)


def test_returned_report_is_edited_and_submitted_again(bench, pages):
    report = issuing.send_back(bench.manager, bench.submitted(), "Check the reading")
    assert "Reports returned to you" in sections(bench.analyst)
    assert "Check the reading" in pages(bench.analyst).get(report.get_absolute_url()).text
    report = reports.change(bench.analyst, report, bench.given(bench.row(2)), None)
    report = bench.approve(reports.submit(bench.analyst, report, None))
    values = [each.content.lines[0].measured.value for each in report.submissions.order_by("id")]
    assert values == pytest.approx([9.4, 2])


def test_later_edits_never_reach_a_submitted_report_but_the_approver_is_told(bench, pages, work):
    report = bench.submitted(bench.row(10))
    records.save(bench.analyst, bench.client, {"name": "Renamed"})
    criteria.save_rule(bench.analyst, bench.rule, {"rule": {"type": "simple_acceptance"}})
    lines = [{"measurand": "Lead", "upper": 1, "unit": "µg/L"}]
    criteria.save_specification(bench.analyst, bench.limit.specification, {"limits": lines})
    bench.move_method_to(budget("mg/L"))
    page = pages(bench.manager).get(report.get_absolute_url()).text
    for words in ("s details", "the method “", "the specification “", "the decision rule “"):
        assert words in page
    bench.approve(report)
    work()
    text = text_of(Certificate.objects.get().pdf)
    for words in ("Example Water Company", "10.0 ± 1.0", "≤ 10", "Conditional pass"):
        assert words in text


def test_failed_rendering_is_in_the_inbox_and_keeps_its_number(bench, pages, work, monkeypatch):
    report = bench.approve(bench.submitted())
    with monkeypatch.context() as broken:
        broken.setattr("compliance.sealing.issue.make_certificate", lambda *given: 1 / 0)
        work()
    assert sections(bench.manager) == ["Certificates that could not be made"]
    browser = pages(bench.manager)
    assert "Try again" in browser.get(report.get_absolute_url()).text
    browser.post(reverse("report-retry", args=[report.pk]))
    work()
    assert Report.objects.get(status="issued").number == report.number
    assert sections(bench.manager) == []


def test_job_run_twice_leaves_the_first_bytes(bench):
    report = bench.issued()
    first = bytes(report.certificate.pdf)
    jobs.TASKS[issuing.ISSUE].handler(issuing.last_job(report), Run())
    assert bytes(Certificate.objects.get().pdf) == first
    with pytest.raises(TypeError):
        report.certificate.save()


def test_revision_lists_its_issued_reports(bench, pages):
    bench.issued(bench.row(), bench.row(2))
    bench.submitted()
    browser, revision = pages(bench.analyst), bench.method.revision
    assert "1 issued report<" in browser.get(revision.get_absolute_url()).text
    listed = browser.get(reverse("reports"), {"revision": revision.pk, "status": "issued"})
    assert len(listed.context["page"]) == 1


@pytest.mark.django_db(transaction=True)
def test_approvals_at_once_give_each_report_one_number_with_no_gap(bench, monkeypatch):
    monkeypatch.setattr(jobs.deliver, "delay", lambda job: None)
    waiting = [bench.submitted() for _ in range(3)] * 2
    together = threading.Barrier(len(waiting))

    def approve(report):
        together.wait()
        try:
            return bench.approve(report).number
        except WrongStateError:
            return None
        finally:
            connection.close()

    with ThreadPoolExecutor(len(waiting)) as pool:
        numbers = sorted(filter(None, pool.map(approve, waiting)))
    assert numbers == [f"{timezone.localdate().year}-000{n}" for n in (1, 2, 3)]
    assert Job.objects.count() == 3
