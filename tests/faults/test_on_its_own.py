"""Faults with nothing set: SQLite, and the queue in the data folder."""

import os
import signal
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from tests import live
from tests.faults import processes
from tests.faults.overtaking import check_long_runs_hold_up_nothing

pytestmark = pytest.mark.once


@pytest.fixture(scope="module")
def services():
    return {}


def status_and_attempts(site, job):
    path = Path(site.environment["GUARDBAND_DATA"], "guardband.sqlite3")
    with closing(sqlite3.connect(path)) as database:
        query = "SELECT status, attempts FROM lab_job WHERE id = ?"
        return database.execute(query, [job]).fetchone()


def assert_ends_alone(process, press_ctrl_c):
    started = processes.family(process.pid)
    press_ctrl_c()
    assert process.wait(live.START_SECONDS) == 0
    assert len(started) > 2
    assert not any(map(processes.is_alive, started))


def test_long_runs_hold_up_nothing(site, mail_server):
    check_long_runs_hold_up_nothing(site, mail_server)


def test_ctrl_c_in_mid_job_leaves_no_process_and_hands_the_job_back(site):
    server = site.server.process
    with site.long_jobs(1) as [job]:
        assert_ends_alone(server, lambda: server.send_signal(signal.SIGINT))
    assert status_and_attempts(site, job) == ("waiting", 0)
    assert not site.worker_is_healthy()

    with live.working(site.environment) as worker:
        live.wait_for(lambda: status_and_attempts(site, job) == ("running", 1))
        # A terminal signals the whole group.
        assert_ends_alone(worker, lambda: os.killpg(worker.pid, signal.SIGINT))
    assert status_and_attempts(site, job) == ("waiting", 0)
