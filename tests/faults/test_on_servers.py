"""Faults on PostgreSQL and Redis. The database holds each process at the moment of its kill."""

import hashlib
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.faults import processes
from tests.faults.overtaking import check_long_runs_hold_up_nothing
from tests.live import wait_for

pytestmark = pytest.mark.once

FINISHING_A_JOB = ("UPDATE ON lab_job", "NEW.status = 'done' AND NEW.task <> 'send_mail'")
# The last steps of their transactions: the number is given, or the PDF is stored.
APPROVING = "INSERT ON lab_job"
ISSUING = ("UPDATE ON compliance_report", "NEW.status = 'issued'")


@pytest.fixture(scope="module")
def services(postgres, redis):
    return {"DATABASE_URL": postgres.url, "REDIS_URL": redis.url, "GUARDBAND_JOB_SILENCE": "3"}


def kill_when_held(postgres, find_victims):
    held = set(wait_for(postgres.held))
    processes.kill(find_victims())
    wait_for(lambda: held.isdisjoint(postgres.held()))


def assert_issued_once(site, postgres, report):
    status, pdf = site.request(f"/api/v1/reports/{report}/certificate/")
    stored = postgres.ask("SELECT sha256 FROM compliance_certificate WHERE report_id = %s", report)
    assert (status, stored) == (200, [(hashlib.sha256(pdf).hexdigest(),)])
    issued = postgres.ask("SELECT 1 FROM compliance_report WHERE status = 'issued'")
    for action in ("approved", "issued"):
        entries = "SELECT 1 FROM lab_auditentry WHERE action = %s AND record_type = 'report'"
        assert len(postgres.ask(entries, action)) == len(issued)


def test_a_job_whose_worker_is_killed_finishes_once(site, postgres):
    report = site.submitted_report()
    with postgres.holding(ISSUING):
        job = site.approve(report)
        kill_when_held(postgres, site.worker)
        assert site.report(report)["status"] == "approved"
        assert site.request(f"/api/v1/reports/{report}/certificate/")[0] != 200
    site.start()
    assert site.ended(job)["status"] == "done"
    assert_issued_once(site, postgres, report)


def test_a_server_killed_in_an_approval_leaves_it_whole_or_undone(site, postgres):
    whole, undone = site.submitted_report(), site.submitted_report()
    with postgres.holding(FINISHING_A_JOB):
        job = site.approve(whole)
        kill_when_held(postgres, site.everything)
    site.start()
    assert site.ended(job)["status"] == "done"

    with postgres.holding((APPROVING, f"NEW.subject = 'report:{undone}'")):
        with ThreadPoolExecutor() as browser:
            approval = browser.submit(site.approve, undone)
            kill_when_held(postgres, site.everything)
        assert isinstance(approval.exception(), OSError)
    site.start()
    assert site.report(undone)["status"] == "submitted"
    assert not site.report(undone)["number"]
    assert_issued_once(site, postgres, whole)

    assert site.ended(site.approve(undone))["status"] == "done"
    assert_issued_once(site, postgres, undone)
    serials = postgres.ask("SELECT serial FROM compliance_report WHERE serial > 0 ORDER BY 1")
    assert serials == [(number + 1,) for number in range(len(serials))]


def test_long_runs_hold_up_nothing(site, mail_server):
    check_long_runs_hold_up_nothing(site, mail_server)


def test_work_is_saved_and_waits_while_redis_is_away(site, redis):
    assert site.ended(site.quick_job())["status"] == "done"
    with redis.stopped():
        client = site.api("clients/", {"name": "Saved without Redis", "address": "3 Lane"})
        assert site.api(f"clients/{client['id']}/")["name"] == "Saved without Redis"
        wait_for(lambda: not site.worker_is_healthy())
        job = site.quick_job()
        assert "Waiting for a worker" in site.page(f"/jobs/{job}/")
    assert site.ended(job)["status"] == "done"
    wait_for(site.worker_is_healthy)


def test_a_job_outlives_its_message(site, redis):
    with processes.frozen(site.worker()):
        wait_for(lambda: redis.ask("INFO", "clients")["blocked_clients"] == 0)
        job = site.quick_job()
        assert redis.ask("LLEN", "guardband.quick") > 0
        redis.ask("FLUSHALL")
    assert site.ended(job)["status"] == "done"


def test_web_and_worker_recover_from_a_restart_of_the_database(site, postgres):
    before = site.everything()
    with postgres.holding(FINISHING_A_JOB):
        job = site.quick_job()
        wait_for(postgres.held)
        with postgres.stopped():
            assert site.request("/health/")[0] == 503
            assert site.request("/api/v1/reports/")[0] == 503
            assert "The database is not answering" in site.page("/reports/")
    assert site.request("/health/")[0] == 200
    assert site.ended(job)["status"] == "done"
    assert site.ended(site.quick_job())["status"] == "done"
    assert site.everything() == before


def test_a_job_that_kills_its_process_each_time_fails_with_a_message(site, postgres):
    with postgres.holding(FINISHING_A_JOB):
        job = site.quick_job()
        for _ in range(3):
            kill_when_held(postgres, lambda: site.worker()[1:])
        assert site.ended(job)["status"] == "failed"
    assert "interrupted each of the 3 times" in site.page(f"/jobs/{job}/")
    assert site.ended(site.quick_job())["status"] == "done"
