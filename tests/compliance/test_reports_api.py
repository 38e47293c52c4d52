import json

import pytest

from compliance.models import Report
from guardband import limits
from guardband.json_text import content_hash
from tests.compliance.bench import budget, text_of
from tests.making import PASSWORD

REPORTS = "/api/v1/reports/"


@pytest.fixture
def token(bench, api):
    return api(bench.analyst)


def first_row(answer):
    return answer.json()["items"][0]["rows"][0]


def paths(answer):
    assert answer.status_code == 400, answer.content
    return [error["path"] for error in answer.json()["errors"]]


def test_report_goes_from_json_to_a_certificate(bench, token, api, work):
    created = token.post(REPORTS, bench.given(bench.row(10)))
    result = first_row(created)["result"]
    assert (result["value"], result["expanded_uncertainty"]) == pytest.approx((10, 1))
    assert result["decision"] == "conditional_pass"
    url = f"{REPORTS}{created.json()['id']}/"
    seen = token.post(f"{url}submit/", {}, HTTP_IF_MATCH=created["ETag"]).json()["content_hash"]
    assert content_hash(token.get(f"{url}content/").json()) == seen
    signed = {"password": PASSWORD, "content_hash": seen}
    assert token.post(f"{url}approve/", signed).status_code == 403
    manager = api(bench.manager)
    assert manager.post(f"{url}approve/", signed | {"content_hash": "0"}).status_code == 412
    assert manager.post(f"{url}approve/", signed).json()["status"] == "approved"
    assert manager.post(f"{url}approve/", signed).status_code == 409
    assert token.get(f"{url}certificate/").status_code == 404
    work()
    (listed,) = token.get(REPORTS, {"status": "issued", "rule": bench.rule.pk}).json()["results"]
    assert listed["number"] in text_of(token.get(listed["certificate"]).content)
    assert token.patch(url, {"remarks": "Late"}).status_code == 409


def test_returned_report_carries_the_comment(bench, api):
    url = f"{REPORTS}{bench.submitted().pk}/return/"
    answer = api(bench.manager).post(url, {"comment": "Why 9.4?"}).json()
    assert (answer["status"], answer["comment"]) == ("returned", "Why 9.4?")


def test_stale_write_is_refused(bench, token):
    url = f"{REPORTS}{bench.draft().pk}/"
    seen = token.get(url)["ETag"]
    assert token.patch(url, {"remarks": "One"}, HTTP_IF_MATCH=seen).status_code == 200
    assert token.patch(url, {"remarks": "Two"}, HTTP_IF_MATCH=seen).status_code == 412


def test_report_sent_back_whole_keeps_its_revision(bench, token):
    url = f"{REPORTS}{bench.draft(bench.row(10)).pk}/"
    whole = token.get(url).json()
    bench.move_method_to(budget("mg/L"))
    assert first_row(token.put(url, whole))["result"]["text"] == "10.0 ± 1.0"
    assert paths(token.post(REPORTS, whole)) == ["items.0.rows.0.revision"]


def test_faulty_row_is_refused_at_its_field(bench, token):
    faults = [
        ({"inputs": {"x": value}}, "inputs.x")
        for value in ("9.4", True, [1, 2], {}, 10**400, float("nan"))
    ] + [
        ({"inputs": {"R": 1}}, "inputs.R"),
        ({"inputs": []}, "inputs"),
        ({"method": 10**30}, "method"),
        ({"limit": 999}, "limit"),
        ({"limit": None}, "limit"),
        ({"rule": "strict"}, "rule"),
        ({"limits": 1}, "limits"),
    ]
    for fault, path in faults:
        text = json.dumps(bench.given(bench.row(**fault)))
        answer = token.post(REPORTS, text, content_type="application/json")
        assert paths(answer) == [f"items.0.rows.0.{path}"]
    assert not Report.objects.exists()


def test_faulty_report_is_refused_at_its_field(bench, token):
    url = f"{REPORTS}{bench.draft().pk}/"
    for fault, path in [
        ({"items": [{}]}, "items.0.rows"),
        ({"items": [None]}, "items.0"),
        ({"items": "all"}, "items"),
        ({"items": [{"rows": [{}] * (limits.REPORT_ROWS // 2 + 1)}] * 2}, "items"),
        ({"tested_from": "2999-01-01"}, "tested_from"),
        ({"received_on": "2025-12-30"}, "tested_from"),
        ({"client": 10**30}, "client"),
    ]:
        assert paths(token.patch(url, fault)) == [path]


@pytest.mark.parametrize("name", ["client", "revision"])
def test_filter_by_an_impossible_id_is_no_fault(token, name):
    assert token.get(REPORTS, {name: 10**30}).status_code in (200, 400)
