"""The OpenAPI schema says what the API takes and gives."""

import json
import re
from functools import cache

import pytest
from jsonschema_rs import Draft202012Validator

from compliance.demo.laboratory import build
from guardband import evaluation
from guardband.documents import Run
from guardband.kinds import ENGINES
from lab.api.browsing import whole_schema
from lab.models import Person
from lab.services import studies
from tests import reference
from tests.api.routes import ROOT

JSON = "application/json"


@cache
def schema():
    return json.loads(json.dumps(whole_schema()))


def operations():
    return {
        (method.upper(), path): operation
        for path, item in schema()["paths"].items()
        for method, operation in item.items()
    }


def faults(value, shape):
    validator = Draft202012Validator(
        shape | {"components": schema()["components"]}, validate_formats=True
    )
    return [f"{it.instance_path}: {it.message[:200]}" for it in validator.iter_errors(value)]


def named(name):
    return {"$ref": f"#/components/schemas/{name}"}


def shape_of(operation, status):
    return operation["responses"][str(status)]["content"][JSON]["schema"]


def examples_of(body):
    return {name: it["value"] for name, it in body["content"][JSON].get("examples", {}).items()}


def test_every_reference_leads_somewhere_and_no_keyword_is_foreign():
    text = json.dumps(schema())
    assert set(re.findall(r'"#/components/schemas/([^"]+)"', text)) <= set(
        schema()["components"]["schemas"]
    )
    # Pydantic's own words for bounds, and OpenAPI 3.0's for null, which validators would ignore.
    assert re.findall(r'"(?:nullable|[lg][et]|m(?:in|ax)_length)": ', text) == []


@pytest.mark.parametrize("kind", ENGINES)
def test_each_kind_has_an_example_that_fits_and_evaluates(kind, analyst, api):
    operation = operations()["POST", f"{ROOT}evaluate/"]
    document = examples_of(operation["requestBody"])[kind]
    assert document["kind"] == kind
    assert faults(document, named("Document")) == []
    assert faults(document | {"mistyped": 1}, named("Document"))
    answer = api(analyst).post(f"{ROOT}evaluate/", document)
    assert answer.status_code == 200
    assert answer.json() == examples_of(operation["responses"]["200"])[kind]
    assert faults(answer.json(), shape_of(operation, 200)) == []
    assert faults(answer.json() | {"warnings": None}, shape_of(operation, 200))


@pytest.mark.once
def test_every_reference_case_and_its_result_fit_their_kinds_shapes():
    mapping = schema()["components"]["schemas"]["Document"]["discriminator"]["mapping"]
    assert set(mapping) == set(ENGINES)
    found = {}
    for name in reference.names(refused=False):
        document = reference.document(name)
        calculation, own = evaluation.prepare(document), mapping[document["kind"]]
        result = calculation.result(Run(simulate=not calculation.document.is_heavy()))
        found[name] = faults(document, {"$ref": own})
        found[name] += faults(result, {"$ref": own.replace("Document", "Result")})
    assert {name: it for name, it in found.items() if it} == {}


@pytest.fixture
def example_laboratory(ids_from_one, blank_certificates, api):
    build()
    return {it.username: api(it) for it in Person.objects.all()}


def test_each_example_of_a_record_fits_and_is_taken(example_laboratory):
    taken = []
    for (method, path), operation in operations().items():
        body = operation.get("requestBody", {})
        if method != "POST" or JSON not in body.get("content", ()) or "{" in path:
            continue
        token = example_laboratory["admin" if "people" in path else "analyst"]
        for example in examples_of(body).values() if "evaluate" not in path else ():
            assert faults(example, body["content"][JSON]["schema"]) == [], path
            answer = token.post(path, example)
            assert answer.status_code == 201, (path, answer.content)
            assert faults(answer.json(), shape_of(operation, 201)) == [], path
            taken.append(path.removeprefix(ROOT).rstrip("/"))
    assert {"reports", "studies", "methods", "specifications", "qc-rows", "clients"} <= set(taken)


@pytest.mark.once
def test_every_record_fits_its_shape(example_laboratory):
    studies.create(Person.objects.get(username="analyst"), {"kind": "duplicates"})
    token, checked = example_laboratory["analyst"], set()
    for (method, path), operation in operations().items():
        collection, has_id, step = path.partition("{id}/")
        if method != "GET" or JSON not in operation["responses"]["200"].get("content", ()):
            continue
        step += "?old=draft" if step == "compare/" else ""
        listed = token.get(collection).json()["results"] if has_id else []
        urls = [f"{collection}{it['id']}/{step}" for it in listed] if has_id else [path]
        for answer in map(token.get, urls):
            assert faults(answer.json(), shape_of(operation, answer.status_code)) == [], path
            checked |= {path.removeprefix(ROOT)} if answer.status_code == 200 else set()
    assert {"reports/{id}/content/", "controls/{id}/chart/", "gas-analyses/{id}/"} <= checked


def test_every_operation_describes_its_refusals_keys_and_polls():
    refusal = schema()["components"]["schemas"]["Refusal"]["properties"]["errors"]
    for (method, path), operation in operations().items():
        statuses = {it for it in operation["responses"] if it >= "400"}
        assert {"400", "401", "403", "404", "500", "503"} <= statuses
        for status in statuses:
            shape = schema()["components"]["schemas"][
                shape_of(operation, status)["$ref"].rpartition("/")[2]
            ]
            assert shape["properties"]["errors"] == refusal, path
        names = {it["name"] for it in operation.get("parameters", ())}
        assert ("Idempotency-Key" in names) == (method == "POST"), path
        assert ("changed_since" in names) == ("page_size" in names), path
