import json

import pytest

from tests import making, reference

EVALUATE = "/api/v1/evaluate/"


@pytest.fixture
def program(api, analyst):
    return api(analyst)


@pytest.fixture
def budget():
    return reference.document(making.CADMIUM)


def post_text(program, url, text):
    return program.post(url, text, content_type="application/json")


def test_evaluate_gives_the_result(program, budget):
    measurand = program.post(EVALUATE, budget).json()["measurands"][0]
    assert measurand["value"] == pytest.approx(100.28 * 0.9999 / 0.1)


def test_heavy_work_is_a_job_to_poll(program, budget, work):
    response = program.post(
        EVALUATE,
        budget
        | {"monte_carlo": {"adaptive": True, "trials": 1e7}}
        | {"points": [{"name": str(number)} for number in range(2)]},
    )
    assert (response.status_code, response.json()["status"]) == (202, "waiting")
    work()
    job = program.get(response["Location"]).json()
    simulated = job["result"]["points"][0]["measurands"][0]["monte_carlo"]
    assert simulated["mean"] == pytest.approx(1002.7, abs=0.02)


@pytest.mark.parametrize(
    ("changes", "path"),
    [
        ({"model": "c = m"}, "model"),
        ({"modle": []}, "modle"),
        ({"inputs": [{"symbol": "m", "value": "1,5"}]}, "inputs.0.value"),
        ({"inputs": [{"symbol": "m", "value": float("nan")}]}, "inputs.0.value"),
        ({"inputs": [{"symbol": "m", "value": 10**400}]}, "inputs.0.value"),
        ({"inputs": [{"symbol": f"x{n}", "value": 1} for n in range(501)]}, "inputs"),
        ({"points": [{"name": str(n)} for n in range(10_001)]}, "points"),
        ({"monte_carlo": {"trials": 10**8}}, "monte_carlo.trials"),
        ({"title": "\x00"}, "title"),
        ({"kind": ["budget"]}, "kind"),
    ],
)
def test_a_malformed_document_names_the_field(program, budget, changes, path):
    response = post_text(program, EVALUATE, json.dumps(budget | changes))
    assert (response.status_code, response.json()["errors"][0]["path"]) == (400, path)
    response = post_text(program, "/api/v1/studies/", json.dumps({"document": budget | changes}))
    assert response.status_code == 400
    assert response.json()["errors"][0]["path"].startswith("document")


@pytest.mark.parametrize("text", ["", "null", "[]", "{", '"budget"', "[" * 5000], ids=range(6))
@pytest.mark.parametrize("url", [EVALUATE, "/api/v1/studies/", "/api/v1/methods/"])
def test_what_is_not_an_object_is_refused(program, url, text):
    response = post_text(program, url, text)
    assert response.status_code == 400
    assert response.json()["errors"][0]["message"]


def test_an_oversized_request_names_the_limit(program):
    response = post_text(program, EVALUATE, " " * 10_000_001)
    assert response.status_code == 413
    assert "10 MB" in response.json()["errors"][0]["message"]


@pytest.mark.parametrize(
    "value", ["Infinity", "1.5", "1e30", "10000000000000000000000", "[]", "true"]
)
def test_a_wrong_id_is_refused_at_its_field(program, value):
    text = f'{{"name": "M", "measurand": "Lead", "revision": {value}}}'
    assert post_text(program, "/api/v1/methods/", text).json()["errors"][0]["path"] == "revision"


@pytest.mark.parametrize("query", ["search=%00", "method=x", "page=0", "method=" + "9" * 30])
def test_a_wrong_query_is_an_error_in_the_usual_shape(program, query):
    response = program.get(f"/api/v1/studies/?{query}")
    assert response.status_code in (400, 404)
    assert response.json()["errors"]


@pytest.mark.parametrize("header", ["Token nope", "Token \xff", "Token", "Bearer x"])
def test_a_wrong_token_is_401(client, db, header):
    assert client.get("/api/v1/methods/", HTTP_AUTHORIZATION=header).status_code == 401


def test_a_stale_write_is_412(program, customer):
    url = f"/api/v1/clients/{customer.pk}/"
    seen = program.get(url)
    assert program.patch(url, {"contact": "A"}, HTTP_IF_MATCH=seen["ETag"]).status_code == 200
    assert program.patch(url, {"contact": "B"}, HTTP_IF_MATCH=seen["ETag"]).status_code == 412
    assert program.put(url, seen.json()).status_code == 412
    assert program.get(url).json()["contact"] == "A"


def test_a_study_goes_from_draft_to_a_method(program, api, qa_manager, budget):
    study = program.post("/api/v1/studies/", {"title": "By API", "document": budget}).json()
    revision = program.post(f"/api/v1/studies/{study['id']}/submit/", {"note": "First"}).json()
    signed = {"password": making.PASSWORD, "content_hash": revision["content_hash"]}
    decided = api(qa_manager).post(f"/api/v1/revisions/{revision['id']}/approve/", signed)
    assert decided.json()["status"] == "approved"
    fields = {
        "name": "M",
        "measurand": "Cd",
        "revision": revision["id"],
        "per_sample_inputs": ["m"],
    }
    method = program.post("/api/v1/methods/", fields).json()
    assert (method["symbol"], method["unit"]) == ("c_Cd", "mg/L")
    listed = program.get("/api/v1/studies/?search=api").json()["results"]
    assert [it["latest_revision"]["status"] for it in listed] == ["approved"]
    pdf = program.get(f"/api/v1/revisions/{revision['id']}/pdf/", HTTP_ACCEPT="application/pdf")
    assert pdf.content.startswith(b"%PDF")
