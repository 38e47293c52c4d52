"""Schemathesis against the product's own OpenAPI schema, with the example laboratory."""

import json
from collections import Counter
from random import Random

import pytest
import schemathesis
from django.db import connection, transaction
from hypothesis import given
from schemathesis.checks import not_a_server_error
from schemathesis.core.failures import FailureGroup
from schemathesis.specs.openapi import checks

from compliance.demo.laboratory import build
from config.wsgi import application
from lab.api.calculations import JobSummarySerializer
from tests.api.routes import ROOT
from tests.security.api_requests import Requests
from tests.security.sizes import SCALE, examples
from tests.security.trees import places, with_value

CHECKS = [
    not_a_server_error,
    checks.status_code_conformance,
    checks.content_type_conformance,
    checks.response_schema_conformance,
]
ODD = [
    *(None, True, 0, -1, 1.5, 2**31, 2**63, 10**400, 1e308, -1e308, 5e-324, float("inf")),
    *(float("nan"), "", " ", "x", "²", "1" * 30, "x" * 201, "nan", "0001-01-01", "9999-12-31"),
    *("0001-01-01T00:00:00+23:00", "9999-12-31T23:59:59-23:00", [], [None], [[]], {}, {"": {}}),
]
MODES = list(schemathesis.GenerationMode)
ADMINISTERED = (f"{ROOT}people/", f"{ROOT}laboratory/", f"{ROOT}seal-keys/", f"{ROOT}selftests/")


class Caller:
    def __init__(self, tokens, requests):
        self.schema = schemathesis.openapi.from_wsgi(f"{ROOT}schema/?format=json", application)
        self.schema.config.generation.update(with_security_parameters=False)
        self.operations = [it.ok() for it in self.schema.get_all_operations()]
        self.accepted = {it.label: requests.accepted(it) for it in self.operations}
        self.tokens, self.statuses = tokens, Counter()

    def call(self, case, username):
        """Each request finds the laboratory as it was built."""
        headers, options = {"Authorization": f"Token {self.tokens[username]}"}, {}
        if case.media_type == "application/json" and isinstance(case.body, dict):
            options["data"] = json.dumps(case.body, default=str)
        with transaction.atomic():
            response = case.call(headers=headers, **options)
            transaction.set_rollback(True)
        case.validate_response(response, checks=CHECKS)
        self.statuses[response.status_code] += 1
        return response.status_code

    def send(self, operation, parameters, body):
        kind = "application/octet-stream" if isinstance(body, bytes) else "application/json"
        takes_it = kind in [it.media_type for it in operation.body]
        sent = {"body": body, "media_type": kind} if takes_it else {}
        return self.call(operation.Case(path_parameters=parameters, **sent), usual_user(operation))

    def fuzz(self, operation, mode):
        random = Random(f"{operation.label} {mode} {SCALE}")

        # Some operations have no invalid request, hence the second strategy.
        @examples(2)
        @given(operation.as_strategy(generation_mode=mode) | operation.as_strategy())
        def as_generated_and_on_a_real_record(case):
            self.call(case, random.choice(["analyst", "qa_manager", "admin", "client_water"]))
            parameters, body = random.choice(self.accepted[operation.label])
            body = body if isinstance(body, dict) else {}
            if body and isinstance(case.body, dict):
                case.body = body | dict(random.sample([*case.body.items()], len(case.body))[:1])
            if parameters or body:
                case.path_parameters = parameters
                self.call(case, usual_user(operation))
            if body:
                path, _value = random.choice(list(places(body)))
                self.send(operation, parameters, with_value(body, path, random.choice(ODD)))

        as_generated_and_on_a_real_record()


def usual_user(operation):
    if operation.path.startswith(ADMINISTERED):
        return "admin"
    is_decision = operation.path.endswith(("approve/", "return/", "retry/", "withdraw/"))
    return "qa_manager" if is_decision else "analyst"


@pytest.fixture
def caller(ids_from_one, printed, api, monkeypatch):
    # The end of a request would close the connection, which holds the test's transaction.
    monkeypatch.setattr(connection, "close_if_unusable_or_obsolete", lambda: None)
    return Caller({it.username: it.token for it in build()}, Requests(api))


@pytest.mark.once
def test_no_request_gets_a_server_error_or_an_answer_that_the_schema_lacks(caller, monkeypatch):
    for operation in caller.operations:
        for parameters, body in caller.accepted[operation.label]:
            caller.send(operation, parameters, body)
    for at, operation in enumerate(caller.operations):
        # The short run makes valid and invalid requests by turns.
        for mode in MODES if SCALE > 1 else [MODES[at % 2]]:
            caller.fuzz(operation, mode)
    print(dict(sorted(caller.statuses.items())))
    assert {200, 201, 202, 400, 403, 404, 409} <= set(caller.statuses)

    # The checks do notice an answer that is wrong.
    monkeypatch.setattr(JobSummarySerializer, "get_url", lambda serializer, job: None)
    with pytest.raises(FailureGroup) as noticed:
        caller.send(caller.schema[f"{ROOT}jobs/"]["GET"], {}, None)
    assert [it.title for it in noticed.value.exceptions] == ["Response violates schema"]
