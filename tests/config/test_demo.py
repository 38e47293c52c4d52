import json

import pytest
from rest_framework.test import APIClient

from budgets.qc.models import Control
from compliance.demo.laboratory import build
from compliance.models import Report
from lab.access import Role
from lab.models import Method, Revision
from tests import live
from tests.compliance.bench import text_of


@pytest.mark.once
def test_demo_prints_its_accounts_once_and_then_refuses(tmp_path):
    with live.installation(tmp_path, blank=True) as environment:
        first = live.command(environment, "demo", "--json")
        second = live.command(environment, "demo", "--json")
    accounts = json.loads(first.stdout)["accounts"]
    assert sorted(each["role"] for each in accounts) == sorted([*Role.values, "client"])
    assert {tuple(each) for each in accounts} == {("role", "username", "password", "token")}
    assert len({each["password"] for each in accounts}) == len(accounts)
    assert (second.returncode, second.stdout) == (2, "")
    assert "already set up" in second.stderr


def test_each_example_client_has_a_certificate_with_no_worker_running(db):
    texts = []
    for account in (each for each in build() if each.role == "client"):
        token = APIClient(HTTP_AUTHORIZATION=f"Token {account.token}")
        (report,) = token.get("/api/v1/reports/").json()["results"]
        texts.append(text_of(token.get(report["certificate"]).content))
    water, standard = texts
    for words in ("EXAMPLE", "3.42 ± 0.41", "9.4 ± 1.1", "Conditional pass", "22.6 ± 2.3"):
        assert words in water
    assert "1002.7 ± 1.7" in standard
    statuses = sorted(Report.objects.values_list("status", flat=True))
    assert statuses == ["draft", "issued", "issued", "submitted", "submitted", "submitted"]
    assert Revision.objects.filter(status="submitted").count() == 1
    assert Control.objects.get().health.state == "In control"
    lettuce = Method.objects.get(measurand="Nitrate")
    assert (lettuce.sampling, lettuce.revision.status) == ("measured", "approved")
