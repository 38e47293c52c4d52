import pytest
from django.utils import timezone

from guardband.errors import DocumentError
from lab import jobs
from lab.models import Job
from lab.services import calculations


@pytest.fixture
def start(analyst, monkeypatch):
    def with_handler(handler):
        monkeypatch.setitem(jobs.TASKS, "test", jobs.Task(handler, cancellable=True))
        return jobs.start(analyst, "test", {})

    return with_handler


@pytest.fixture
def sent(monkeypatch):
    ids = []
    monkeypatch.setattr(jobs, "_send", ids.append)
    return ids


def after_running(job):
    jobs.run(job.pk)
    return Job.objects.get(pk=job.pk)


def fall_silent(**fields):
    Job.objects.update(updated_at=timezone.now() - 2 * jobs.LOST_AFTER, **fields)


def test_a_job_delivered_twice_runs_once(start):
    runs = []
    job = start(lambda job, run: runs.append(1) or {"answer": 42})
    jobs.run(job.pk)
    assert (after_running(job).result, runs) == ({"answer": 42}, [1])


def test_a_job_is_sent_only_after_commit(start, sent, django_capture_on_commit_callbacks):
    with django_capture_on_commit_callbacks(execute=True):
        job = start(lambda job, run: {})
        assert sent == []
    assert sent == [job.pk]


def test_progress_is_stored_and_cancelling_stops_the_work(start, analyst, monkeypatch):
    monkeypatch.setattr(jobs, "PROGRESS_SECONDS", 0)

    def handler(job, run):
        run.progress(0.25)
        calculations.cancel(analyst, job)
        run.progress(0.5)
        return {}

    job = after_running(start(handler))
    assert (job.status, job.progress, job.result) == ("cancelled", 0.25, None)


def test_a_refusal_becomes_the_jobs_errors(start):
    def handler(job, run):
        raise DocumentError.at("model", 0, message="No.")

    assert after_running(start(handler)).errors == [{"path": "model.0", "message": "No."}]


def test_a_crash_fails_the_job_without_showing_its_insides(start):
    job = after_running(start(lambda job, run: 1 / 0))
    assert job.status == "failed"
    assert "division" not in job.errors[0]["message"]


@pytest.mark.parametrize("status", Job.OPEN)
def test_a_lost_job_is_sent_again(start, sent, status):
    job = start(lambda job, run: {})
    jobs.rescue_lost()
    assert sent == []
    fall_silent(status=status)
    jobs.rescue_lost()
    assert (sent, after_running(job).status) == ([job.pk], "done")


def test_a_job_that_keeps_killing_its_worker_is_given_up(start, sent):
    start(lambda job, run: {})
    fall_silent(status="running", attempts=jobs.MOST_ATTEMPTS)
    jobs.rescue_lost()
    assert (sent, Job.objects.get().status) == ([], "failed")
