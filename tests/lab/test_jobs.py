import pytest
from celery import current_app
from django.conf import settings
from django.db import OperationalError
from django.utils import timezone

from guardband.errors import DocumentError
from lab import jobs, lost_jobs
from lab.lanes import Lane
from lab.models import Job
from lab.services import calculations, draft_results, revisions, studies
from tests.compliance.bench import budget


@pytest.fixture
def start(analyst, monkeypatch):
    def with_handler(handler, lane=Lane.QUICK):
        monkeypatch.setitem(jobs.TASKS, "test", jobs.Task(handler, cancellable=True))
        return jobs.start(analyst, "test", {}, lane=lane)

    return with_handler


@pytest.fixture
def sent(monkeypatch):
    """Stands in for the broker: the lanes that a worker has been called to."""
    lanes = []
    monkeypatch.setattr(jobs, "call_worker", lanes.append)
    monkeypatch.setattr(lost_jobs, "_lanes_without_message", lambda: set(Lane) - set(lanes))
    return lanes


def after_running(job):
    jobs.run(job.pk)
    return Job.objects.get(pk=job.pk)


def fall_silent(**fields):
    Job.objects.update(updated_at=timezone.now() - 2 * settings.JOB_SILENCE, **fields)


def test_a_job_delivered_twice_runs_once(start):
    runs = []
    job = start(lambda job, run: runs.append(1) or {"answer": 42})
    jobs.run(job.pk)
    assert (after_running(job).result, runs) == ({"answer": 42}, [1])


def test_a_job_is_sent_only_after_commit(start, sent, django_capture_on_commit_callbacks):
    with django_capture_on_commit_callbacks(execute=True):
        start(lambda job, run: {})
        assert sent == []
    assert sent == [Lane.QUICK]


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


def test_a_database_outage_does_not_fail_the_job(start):
    def handler(job, run):
        raise OperationalError

    with pytest.raises(OperationalError):
        jobs.run(start(handler).pk)
    assert Job.objects.get().status == "running"


def test_one_message_gets_a_lanes_jobs_done_oldest_first(start):
    done = []

    def handler(job, run):
        done.append(job.pk)
        return {}

    first, _, last = (start(handler, lane) for lane in (Lane.LONG, Lane.QUICK, Lane.LONG))
    jobs.work_through(Lane.LONG)
    assert done == [first.pk, last.pk]


def test_a_job_whose_worker_falls_silent_is_sent_again(start, sent):
    job = start(lambda job, run: {})
    Job.objects.update(status="running")
    lost_jobs.rescue()
    assert sent == []
    fall_silent()
    lost_jobs.rescue()
    assert (sent, after_running(job).status) == ([Lane.QUICK], "done")


def test_a_job_that_keeps_killing_its_worker_is_given_up(start, sent):
    start(lambda job, run: {})
    fall_silent(status="running", attempts=lost_jobs.MOST_ATTEMPTS)
    lost_jobs.rescue()
    assert (sent, Job.objects.get().status) == ([], "failed")


def test_a_long_queue_is_not_sent_again_and_again(start, settings):
    settings.CELERY_TASK_DEFAULT_QUEUE += "_long_queue"
    for _ in range(20):
        start(lambda job, run: {}, Lane.LONG)
    for _ in range(5):
        fall_silent()
        lost_jobs.rescue()
    with current_app.connection_for_read() as broker:
        channel, queue = broker.default_channel, jobs.queue_of(Lane.LONG)
        assert len(list(iter(lambda: channel.basic_get(queue, no_ack=True), None))) == 1
    assert set(Job.objects.values_list("status", "attempts")) == {("waiting", 0)}


@pytest.mark.parametrize(("points", "lane"), [(1, Lane.QUICK), (200, Lane.LONG)])
def test_only_heavy_drafts_take_the_long_lane(analyst, points, lane):
    document = budget() | {
        "points": [{"name": str(number)} for number in range(points)],
        "monte_carlo": {"trials": 1_000_000},
    }
    study = studies.create(analyst, document)
    assert draft_results.follow(analyst, study).lane == lane
    assert draft_results.calculate(analyst, study).lane == lane
    if lane == Lane.LONG:
        assert revisions.submit(analyst, study, None).lane == lane


@pytest.mark.parametrize(
    ("lane", "advice"), [(Lane.QUICK, "Nothing is lost"), (Lane.LONG, "take turns")]
)
def test_the_page_explains_a_long_wait(start, analyst, pages, lane, advice):
    url = start(lambda job, run: {}, lane).get_absolute_url()
    assert advice not in pages(analyst).get(url).text
    fall_silent()
    assert advice in pages(analyst).get(url).text
