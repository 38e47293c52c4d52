from concurrent.futures import ThreadPoolExecutor, wait
from datetime import date, datetime, time, timedelta
from importlib import import_module

import pytest
from django.apps import apps
from django.db import connection, transaction
from django.urls import reverse
from django.utils import timezone

from budgets.qc import services as qc
from compliance.demo.laboratory import build
from compliance.models import Report, Specification
from compliance.services import after_issue, criteria, issuing, reports
from gas.analyses import services as analyses
from gas.models import Analysis
from gas.standards import services as standards
from lab import jobs, turns, waiting
from lab.models import Client, Equipment, Job, Method, Person, Revision, Study
from lab.services import draft_results, records, revisions, studies
from lab.services.approval import Signature
from tests import making
from tests.api.routes import ROOT, lists
from tests.budgets.qc import making as controls
from tests.gas.standards import cylinders

LONG_AGO = "2000-01-01T00:00:00Z"
CLIENTS = f"{ROOT}clients/"


class Mirror:
    """A copy of a list that is kept by polling alone."""

    def __init__(self, token, url, size=500):
        self.token, self.url, self.size = token, url, size
        self.since, self.rows = LONG_AGO, {}

    def poll(self, between_pages=lambda: None):
        found = []
        page = self.token.get(
            self.url, {"changed_since": self.since, "page_size": self.size}
        ).json()
        while found.extend(page["results"]) or page["next"]:
            between_pages()
            page = self.token.get(page["next"]).json()
        self.since = page["changed_until"]
        self.rows |= {row["id"]: row for row in found}
        return [row["id"] for row in found]

    def assert_current(self, after=""):
        self.poll()
        listed = self.token.get(self.url, {"page_size": 500}).json()["results"]
        assert self.rows == {row["id"]: row for row in listed}, f"{self.url} after {after}"


def steps(analyst, manager):
    """Changes of every sort, above all those that a record shows but does not hold."""
    yield "the example laboratory"
    revision = making.revision(analyst)
    yield "a submission"
    making.approved(manager, revision)
    yield "an approval"
    revisions.send_back(manager, Revision.objects.get(status="submitted"), "Why?")
    job = draft_results.calculate(analyst, revision.study)
    material = cylinders.material(analyst)
    yield "a return, and a new job"
    draft_results.calculate(analyst, revision.study)
    assert Job.objects.get(pk=job.pk).status == "cancelled"
    certificate = making.calibration(analyst, material, due_on=date(2025, 5, 1))
    yield "a job that is replaced, and a certificate"
    jobs.run(Job.objects.first().pk)
    standards.save_composition(analyst, certificate, cylinders.lines())
    analyses.void(analyst, Analysis.objects.get(), "Wrong cylinder")
    control = controls.control(analyst, Method.objects.get(code="M-12"), [1.0, 2.0])
    yield "a job's end, a composition and a void analysis"
    qc.set_excluded(analyst, control.rows.first(), True, "Spilt")
    specification = Specification.objects.get(name="Voltmeter VM-3")
    same = list(specification.limits.values("measurand", "lower", "upper", "unit"))
    criteria.save_specification(analyst, specification, {"limits": same})
    yield "an exclusion, and the same limits under new ids"
    superseded, withdrawn = Report.objects.filter(status="issued")
    after_issue.withdraw(Signature(manager, ""), withdrawn, "Wrong sample")
    yield "a withdrawal"
    for original in (superseded, withdrawn):
        draft = after_issue.amend(analyst, original, "A typing mistake")
        draft = reports.change(analyst, draft, {"remarks": "Corrected"}, None)
        sent = reports.submit(analyst, draft, None)
        issuing.approve(Signature(manager, sent.submission.content_hash), sent)
        yield "an amendment's approval"
        jobs.run(issuing.last_job(sent).pk)
        assert Report.objects.get(pk=original.pk).replacement == sent
        yield "an amendment's issue"


def test_polling_alone_keeps_a_true_copy_of_every_list(db, api, blank_certificates):
    build()
    analyst, manager = (Person.objects.get(username=it) for it in ("analyst", "qa_manager"))
    token, client = api(analyst), api(Person.objects.get(username="client_water"))
    mirrors = [Mirror(token, reverse(name)) for name in lists()]
    mirrors.append(Mirror(client, f"{ROOT}reports/"))
    for step in steps(analyst, manager):
        for mirror in mirrors:
            mirror.assert_current(step)
    assert len(mirrors) > 15
    assert [mirror.poll() for mirror in mirrors] == [[]] * len(mirrors)
    for row in (row for mirror in mirrors for row in mirror.rows.values()):
        assert datetime.fromisoformat(row.get("updated_at") or row["at"]).tzinfo


def test_equipment_shows_up_on_the_days_that_it_falls_due_and_overdue(analyst, api, monkeypatch):
    due = timezone.localdate() + timedelta(days=40)
    balance = making.calibration(analyst, making.balance(analyst), due_on=due).equipment
    mirror = Mirror(api(analyst), f"{ROOT}equipment/")
    mirror.poll()
    seen = {}
    for days in (-31, -30, -29, 0, 1, 2):
        now = timezone.make_aware(datetime.combine(due + timedelta(days=days), time(6)))
        ticks = (now + timedelta(seconds=at) for at in range(1000))
        monkeypatch.setattr(timezone, "now", ticks.__next__)
        if mirror.poll():
            seen[days] = mirror.rows[balance.pk]["standing"]
    assert seen == {-30: "due", 1: "overdue"}
    assert Equipment.objects.get().version == 1


def test_nothing_is_skipped_when_records_change_between_pages(analyst, api):
    made = [records.save(analyst, Client(), {"name": f"Client {at}"}) for at in range(7)]
    Client.objects.update(updated_at=timezone.now())
    mirror, changed = Mirror(api(analyst), CLIENTS, size=2), iter(made[:2])

    def change_one_already_read():
        if client := next(changed, None):
            records.save(analyst, client, {"contact": "New"})

    assert mirror.poll(change_one_already_read) == [it.pk for it in (*made, *made[:2])]
    assert mirror.poll() == []


def test_poll_that_stops_early_can_go_on_from_its_page(analyst, api):
    made = [records.save(analyst, Client(), {"name": f"Client {at}"}).pk for at in range(5)]
    token = api(analyst)
    first = token.get(CLIENTS, {"changed_since": LONG_AGO, "page_size": 2}).json()
    assert (first["count"], first["previous"]) == (5, None)
    rest = token.get(CLIENTS, {"changed_since": first["changed_until"]}).json()
    assert [row["id"] for row in rest["results"]] == made[1:]


def test_filters_and_offsets_apply(analyst, api):
    early, late, _other = (
        records.save(analyst, Client(), {"name": it}) for it in ("A1", "A2", "B")
    )
    Client.objects.filter(pk=early.pk).update(updated_at="2025-03-04T11:59:59Z")
    Client.objects.filter(pk=late.pk).update(updated_at="2025-03-04T12:00:00Z")
    # The plus sign, left unescaped, arrives as a space.
    found = api(analyst).get(f"{CLIENTS}?search=A&changed_since=2025-03-04T13:00:00+01:00").json()
    assert [row["id"] for row in found["results"]] == [late.pk]


@pytest.mark.parametrize(
    ("query", "path", "words"),
    [
        ("changed_since=2025-03-04T12:00:00", "changed_since", "no zone"),
        ("changed_since=2025-03-04", "changed_since", "no zone"),
        ("changed_since=03/04/2025", "changed_since", "Give the time like"),
        ("changed_since=", "changed_since", "Give the time like"),
        ("changed_since=0001-01-01T00:00:00%2B23:00", "changed_since", "outside the calendar"),
        ("after=3", "changed_since", "required"),
        (f"changed_since={LONG_AGO}&after={2**63}", "after", "less than"),
        (f"changed_since={LONG_AGO}&page=2", "page", "Follow its `next`"),
    ],
)
def test_unclear_position_is_refused(analyst, api, query, path, words):
    answer = api(analyst).get(f"{CLIENTS}?{query}")
    (error,) = answer.json()["errors"]
    assert (answer.status_code, error["path"]) == (400, path)
    assert words in error["message"]


def test_a_revision_changes_its_study_without_making_it_an_unsent_draft(analyst, qa_manager):
    revision = making.revision(analyst)
    assert Study.objects.get().updated_at >= revision.created_at
    assert waiting._drafts(analyst) == []
    studies.change(analyst, revision.study, {"title": "Edited since"}, None)
    making.approved(qa_manager, revision)
    assert len(waiting._drafts(analyst)) == 1


def test_upgrade_gives_existing_records_the_time_of_what_they_show(bench, blank_certificates):
    """With the triggers in force, although an upgrade lifts them."""
    material = cylinders.certificate(bench.analyst)
    balance = making.calibration(bench.analyst, making.balance(bench.analyst))
    withdrawn = after_issue.withdraw(Signature(bench.manager, ""), bench.issued(), "Wrong sample")
    draft = after_issue.amend(bench.analyst, withdrawn, "The right sample")
    replacement = bench.issue(reports.change(bench.analyst, draft, {"remarks": "Right"}, None))
    for model in (Study, Equipment, Report):
        model.objects.update(updated_at=LONG_AGO)
    for app, number in (("lab", 10), ("gas", 4), ("compliance", 7)):
        import_module(f"{app}.migrations.{number:04d}_times_of_change").catch_up(apps, None)
    long_ago = datetime.fromisoformat(LONG_AGO)
    assert Study.objects.values_list("edited_at", "updated_at").get() == (
        long_ago,
        bench.method.revision.decided_at,
    )
    assert dict(Equipment.objects.values_list("pk", "updated_at")) == {
        material.equipment_id: material.composition.updated_at,
        balance.equipment_id: balance.updated_at,
    }
    assert dict(Report.objects.values_list("pk", "updated_at")) == {
        withdrawn.pk: replacement.certificate.created_at,
        replacement.pk: long_ago,
    }


def in_a_thread(work):
    def then_close():
        try:
            return work()
        finally:
            connection.close()

    return ThreadPoolExecutor(1).submit(then_close)


@pytest.mark.django_db(transaction=True)
def test_change_that_is_not_yet_committed_is_waited_for(analyst, api):
    mirror = Mirror(api(analyst), CLIENTS)
    mirror.poll()
    with transaction.atomic():
        slow = records.save(analyst, Client(), {"name": "Slow"})
        polling = in_a_thread(mirror.poll)
        wait([polling], timeout=0.5)
    assert polling.result() + mirror.poll() == [slow.pk]


@pytest.mark.django_db(transaction=True)
def test_time_of_a_change_is_read_after_the_wait_for_its_turn(analyst):
    with transaction.atomic():
        turns.take()
        saving = in_a_thread(transaction.atomic(lambda: Client.objects.create(name="Waiting")))
        wait([saving], timeout=0.5)
        polled_until = turns.now()
    assert saving.result().updated_at >= polled_until
