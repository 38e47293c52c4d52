import json
from datetime import timedelta

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.db.models import F
from django.test.client import encode_multipart

from compliance.models import Report
from compliance.services import reports
from lab.api.idempotency import ApiView
from lab.models import AuditEntry, Client, Job, Person, RequestKey
from lab.services import audit, request_keys
from tests import making, reference
from tests.api.routes import ROOT, methods_of, routes
from tests.guardband.tables.reading import WIDE

CLIENTS, REPORTS = f"{ROOT}clients/", f"{ROOT}reports/"
MILL = {"name": "Example Mill", "contact": "The gatehouse"}


def post(token, url, body=None, key="key-1", **options):
    return token.post(url, body, HTTP_IDEMPOTENCY_KEY=key, **options)


def assert_same(again, first):
    assert "Idempotent-Replayed" not in first
    assert again["Idempotent-Replayed"] == "true"
    assert (again.status_code, again.content) == (first.status_code, first.content)
    for name in ("Content-Type", "ETag", "Location"):
        assert again.get(name) == first.get(name)


def test_every_route_that_takes_a_post_takes_a_key():
    posts = {
        name: view.cls
        for name, view in routes()
        if name.startswith("api:") and "POST" in methods_of(view)
    }
    assert "api:report-list" in posts
    assert [name for name, view in posts.items() if not issubclass(view, ApiView)] == []


def test_repeat_gets_the_first_answer_even_after_the_record_has_changed(bench, api):
    token = api(bench.analyst)
    first = post(token, REPORTS, bench.given())
    assert first.status_code == 201
    token.patch(f"{REPORTS}{first.json()['id']}/", {"remarks": "Later"})
    entries = AuditEntry.objects.count()
    assert_same(post(token, REPORTS, dict(reversed(bench.given().items()))), first)
    assert (Report.objects.count(), AuditEntry.objects.count()) == (1, entries)
    assert post(token, REPORTS, bench.given(), "key-2").json()["id"] != first.json()["id"]


def test_repeated_job_is_started_once(analyst, api):
    token, url = api(analyst), f"{ROOT}studies/{making.study(analyst).pk}/calculate/"
    first = post(token, url)
    assert first.status_code == 202
    assert_same(post(token, url), first)
    assert [job.status for job in Job.objects.all()] == ["waiting"]


def test_repeated_approval_is_answered_as_the_first_was(bench, api):
    report, token = bench.submitted(), api(bench.manager)
    url = f"{REPORTS}{report.pk}/approve/"
    signed = {"password": making.PASSWORD, "content_hash": report.submission.content_hash}
    assert post(token, url, signed | {"password": "wrong"}).status_code == 400
    first = post(token, url, signed)
    assert first.json()["status"] == "approved"
    assert_same(post(token, url, signed), first)
    assert post(token, url, signed, "key-2").status_code == 409


@pytest.mark.parametrize(
    ("url", "body", "headers"),
    [
        (CLIENTS, MILL | {"name": "Another Mill"}, {}),
        (f"{CLIENTS}?again", MILL, {}),
        (CLIENTS, MILL, {"If-Match": '"2"'}),
        (REPORTS, MILL, {}),
    ],
)
def test_key_is_refused_for_another_request(analyst, api, url, body, headers):
    token = api(analyst)
    post(token, CLIENTS, MILL)
    refused = post(token, url, body, headers=headers)
    assert (refused.status_code, refused.json()["errors"][0]["path"]) == (422, "Idempotency-Key")
    assert (Client.objects.count(), Report.objects.count()) == (1, 0)


def test_form_is_the_same_request_whatever_its_boundary(analyst, api):
    def send(boundary, table):
        body = encode_multipart(boundary, {"file": SimpleUploadedFile("t.csv", table.encode())})
        media_type = f"multipart/form-data; boundary={boundary}"
        return post(token, f"{ROOT}import/duplicates/", body, content_type=media_type)

    token = api(analyst)
    first = send("first-boundary", WIDE)
    assert first.status_code == 200
    assert_same(send("second-boundary", WIDE), first)
    assert send("third-boundary", WIDE + "\n").status_code == 422


def test_keys_belong_to_the_person_and_not_the_token(analyst, qa_manager, api):
    first = post(api(analyst), REPORTS, {})
    assert_same(post(api(analyst), REPORTS, {}), first)
    assert post(api(qa_manager), REPORTS, {}).json()["id"] != first.json()["id"]


def test_repeat_needs_the_role_as_it_is_now(analyst, api):
    token = api(analyst)
    post(token, REPORTS, {})
    Person.objects.update(role="auditor")
    assert post(token, REPORTS, {}).status_code == 403


def test_refusal_does_not_use_the_key(analyst, api):
    token = api(analyst)
    assert post(token, CLIENTS, {"name": ""}).status_code == 400
    assert not RequestKey.objects.exists()
    assert post(token, CLIENTS, MILL).status_code == 201


def test_key_is_rolled_back_with_its_change(analyst, api, monkeypatch):
    def record_then_fail(*args, **options):
        record(*args, **options)
        assert RequestKey.objects.exists()
        raise OSError

    token, record = api(analyst), audit.record
    with monkeypatch.context() as patch:
        patch.setattr(audit, "record", record_then_fail)
        with pytest.raises(OSError):  # noqa: PT011
            post(token, CLIENTS, MILL)
    assert (Client.objects.count(), RequestKey.objects.count()) == (0, 0)
    assert post(token, CLIENTS, MILL).status_code == 201


@pytest.fixture
def interrupted(monkeypatch):
    """Sends a request to a server that stops between the commit and the answer."""

    def stop(*args):
        raise InterruptedError

    def send(*args):
        with monkeypatch.context() as patch:
            patch.setattr(request_keys.Attempt, "keep", stop)
            with pytest.raises(InterruptedError):
                post(*args)
        RequestKey.objects.update(created_at=F("created_at") - request_keys.PATIENCE)

    return send


def test_creation_whose_answer_was_lost_is_answered_with_its_record(analyst, api, interrupted):
    token = api(analyst)
    interrupted(token, REPORTS, {})
    again = post(token, REPORTS, {})
    assert (again.status_code, again.json()["id"]) == (201, Report.objects.get().pk)


def test_step_whose_answer_was_lost_names_its_record(analyst, api, interrupted):
    token, url = api(analyst), f"{ROOT}studies/{making.study(analyst).pk}/calculate/"
    interrupted(token, url)
    again = post(token, url)
    assert again.status_code == 409
    assert f"carried out, on job {Job.objects.get().pk}" in again.json()["errors"][0]["message"]


def test_twin_that_commits_during_the_calculation_wins(bench, api, monkeypatch):
    def read_while_a_twin_finishes(*args):
        monkeypatch.undo()
        mine = request_keys.under_way.get()
        answers.append(post(twin, REPORTS, bench.given()))
        request_keys.under_way.set(mine)
        return reports.read(*args)

    token, twin, answers = api(bench.analyst), api(bench.analyst), []
    monkeypatch.setattr(reports, "read", read_while_a_twin_finishes)
    assert_same(post(token, REPORTS, bench.given()), answers[0])
    assert Report.objects.count() == 1


def test_results_are_worked_out_with_no_transaction_open(bench, api, monkeypatch):
    def read(*args):
        depths.append(len(connection.atomic_blocks))
        return real(*args)

    token, real, depths = api(bench.analyst), reports.read, []
    monkeypatch.setattr(reports, "read", read)
    monkeypatch.setattr("compliance.api.report_shapes.read", read)
    assert post(token, REPORTS, bench.given()).status_code == 201
    assert set(depths) == {len(connection.atomic_blocks)}


def test_nothing_stored_depends_on_a_password_or_shows_the_key(administrator, api):
    token, url = api(administrator), f"{ROOT}people/"
    given = {"username": "lims", "name": "The LIMS", "role": "analyst", "password": making.PASSWORD}
    first = post(token, url, given, "a key of my own")
    stored = RequestKey.objects.values().get()
    text = json.dumps(stored | {"content": bytes(stored["content"]).decode()}, default=str)
    assert "The LIMS" in text
    assert making.PASSWORD not in text
    assert "a key of my own" not in text
    assert_same(post(token, url, given | {"password": "another one"}, "a key of my own"), first)


def test_keys_expire_and_are_then_cleared_away(analyst, api):
    token = api(analyst)
    first = post(token, REPORTS, {})
    post(token, f"{ROOT}evaluate/", reference.document(making.CADMIUM), "key-2")
    RequestKey.objects.update(created_at=F("created_at") - timedelta(days=7, minutes=-1))
    assert_same(post(token, REPORTS, {}), first)
    RequestKey.objects.update(created_at=F("created_at") - timedelta(minutes=1))
    assert post(token, REPORTS, {}).json()["id"] != first.json()["id"]
    assert RequestKey.objects.count() == 1


@pytest.mark.parametrize("key", ["", " ", "x" * 256, "clé"])
def test_unusable_key_is_refused(analyst, api, key):
    refused = post(api(analyst), CLIENTS, MILL, key)
    assert (refused.status_code, refused.json()["errors"][0]["path"]) == (400, "Idempotency-Key")
    assert not Client.objects.exists()
