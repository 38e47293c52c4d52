"""Every route, with the status that each role gets.

Requests have no useful body, so a role that is let in often gets 400 or 409 from the step itself.
Paths are filled from the example laboratory. `own` is the client's issued report, `foreign` is
another client's, and `draft` and `waiting` are the client's unissued ones.
"""

import re
from copy import deepcopy
from itertools import product

import pytest
from django.db import transaction
from django.test import Client as Browser
from django.urls import URLResolver, get_resolver, resolve

from compliance.demo.laboratory import build
from compliance.models import DecisionRule, Report, Specification
from gas.models import Analysis
from lab.models import AuditEntry, Job, Method, Person, Revision
from lab.services import equipment
from tests import making
from tests.budgets.qc import making as qc
from tests.compliance.sealing.tampering import UNSEALED
from tests.gas.standards import cylinders
from tests.selftest.making import empty_run

ROLES = ["anonymous", "client_water", "auditor", "admin", "analyst", "qa_manager"]
TABLE = """
                                                    anon client audit admin analyst QA
GET    /                                             302   302   200   200   200   200
GET    /health/                                      200   200   200   200   200   200
GET    /setup/guess/                                 404   404   404   404   404   404
GET    /login/                                       200   200   200   200   200   200
GET    /login/code/                                  302   302   302   302   302   302
POST   /session/                                     302   200   200   200   200   200
GET    /account/two-step/                            302   200   200   200   200   200
POST   /people/{person}/two-step/                    302   403   403   200   403   403
POST   /logout/                                      302   302   302   302   302   302
GET    /password/MQ/guess/                           200   200   200   200   200   200
GET    /password/                                    200   200   200   200   200   200
POST   /people/{person}/password-mail/               302   403   403   302   403   403
GET    /people/mail/                                 302   403   403   200   403   403
POST   /people/mail/{job}/retry/                     302   403   403   404   403   403
POST   /people/mail/{job}/give-up/                   302   403   403   404   403   403
GET    /audit/export/                                302   403   200   200   200   200
GET    /account/                                     302   200   200   200   200   200
POST   /account/tokens/                              302   200   200   200   200   200
POST   /account/tokens/{analysts_token}/revoke/      302   404   404   404   302   404
GET    /laboratory/                                  302   403   403   200   403   403
GET    /people/                                      302   403   200   200   200   200
POST   /people/new/                                  302   403   403   400   403   403
GET    /people/{person}/                             302   403   200   200   200   200
POST   /people/{person}/edit/                        302   403   403   400   403   403
POST   /people/{person}/password-link/               302   403   403   200   403   403
GET    /clients/                                     302   403   200   200   200   200
POST   /clients/new/                                 302   403   403   400   400   400
GET    /clients/{client}/                            302   403   200   200   200   200
POST   /clients/{client}/edit/                       302   403   403   400   400   400
GET    /methods/                                     302   403   200   200   200   200
POST   /methods/new/                                 302   403   403   403   400   400
GET    /methods/inputs/                              302   403   403   403   200   200
GET    /methods/{method}/                            302   403   200   200   200   200
POST   /methods/{method}/edit/                       302   403   403   403   400   400
GET    /equipment/                                   302   403   200   200   200   200
POST   /equipment/new/                               302   403   403   403   400   400
GET    /equipment/{equipment}/                       302   403   200   200   200   200
POST   /equipment/{equipment}/edit/                  302   403   403   403   400   400
POST   /equipment/{equipment}/calibrations/new/      302   403   403   403   400   400
GET    /equipment/{equipment}/dependents/            302   403   200   200   200   200
POST   /equipment/calibrations/{calibration}/        302   403   403   403   400   400
POST   /equipment/calibrations/{gas}/composition/    302   403   403   403   400   400
POST   /equipment/calibrations/{gas}/import/         302   403   403   403   200   200
GET    /equipment/files/{file}/                      302   403   200   200   200   200
GET    /studies/{study}/offers/                      302   403   403   403   200   200
GET    /revisions/{revision}/dependents/             302   403   200   200   200   200
GET    /studies/                                     302   403   200   200   200   200
GET    /studies/new/                                 302   403   403   403   200   200
GET    /studies/upload/                              302   403   403   403   200   200
POST   /studies/new/classic/                         302   403   403   403   302   302
GET    /studies/{study}/                             302   403   200   200   200   200
POST   /studies/{study}/sync/                        302   403   200   200   200   200
POST   /studies/{study}/import/                      302   403   403   403   404   404
POST   /studies/{study}/submit/                      302   403   403   403   302   302
GET    /studies/{study}/method/                      302   403   403   403   200   200
GET    /studies/{study}/history/                     302   403   200   200   200   200
GET    /studies/{study}/compare/                     302   403   200   200   200   200
GET    /studies/{study}/pdf/                         302   403   200   200   200   200
GET    /studies/{study}/download/json/               302   403   200   200   200   200
GET    /revisions/{revision}/download/json/          302   403   200   200   200   200
GET    /revisions/{revision}/                        302   403   200   200   200   200
POST   /revisions/{revision}/approve/                302   403   403   403   403   400
POST   /revisions/{revision}/return/                 302   403   403   403   403   400
POST   /revisions/{revision}/restore/                302   403   403   403   302   302
GET    /revisions/{revision}/pdf/                    302   403   200   200   200   200
GET    /qc/                                          302   403   200   200   200   200
POST   /qc/new/                                      302   403   403   403   400   400
POST   /qc/import/                                   302   403   403   403   200   200
GET    /qc/{control}/                                302   403   200   200   200   200
POST   /qc/{control}/edit/                           302   403   403   403   400   400
POST   /qc/{control}/add/                            302   403   403   403   400   400
POST   /qc/{control}/import/                         302   403   403   403   200   200
POST   /qc/{control}/validation/                     302   403   403   403   400   400
GET    /qc/rows/{qc_row}/                            302   403   200   200   200   200
POST   /qc/rows/{qc_row}/correct/                    302   403   403   403   400   400
POST   /qc/rows/{qc_row}/exclude/                    302   403   403   403   400   400
POST   /qc/rows/{qc_row}/include/                    302   403   403   403   400   400
GET    /gas-analyses/                                302   403   200   200   200   200
GET    /gas-analyses/new/                            302   403   403   403   200   200
POST   /gas-analyses/new/                            302   403   403   403   200   200
GET    /gas-analyses/{analysis}/                     302   403   200   200   200   200
GET    /gas-analyses/{analysis}/pdf/                 302   403   200   200   200   200
POST   /gas-analyses/{analysis}/void/                302   403   403   403   400   400
GET    /jobs/{job}/                                  302   403   302   302   302   302
GET    /selftests/                                   302   403   200   200   200   200
POST   /selftests/run/                               302   403   403   302   403   403
GET    /selftests/{selftest}/pdf/                    302   403   200   200   200   200
GET    /audit/                                       302   403   200   200   200   200
GET    /reports/                                     302   200   200   200   200   200
POST   /reports/new/                                 302   403   403   403   302   302
POST   /reports/new/gas/{analysis}/                  302   403   403   403   302   302
GET    /reports/{own}/                               302   200   200   200   200   200
GET    /reports/{foreign}/                           302   404   200   200   200   200
GET    /reports/{draft}/                             302   404   200   200   200   200
GET    /reports/{waiting}/                           302   404   200   200   200   200
POST   /reports/{draft}/sync/                        302   403   200   200   200   200
POST   /reports/{draft}/submit/                      302   403   403   403   302   302
POST   /reports/{waiting}/take-back/                 302   403   403   403   302   403
POST   /reports/{draft}/discard/                     302   403   403   403   302   403
POST   /reports/{waiting}/approve/                   302   403   403   403   403   302
POST   /reports/{waiting}/return/                    302   403   403   403   403   400
POST   /reports/{own}/retry/                         302   403   403   403   403   302
POST   /reports/{own}/amend/                         302   403   403   403   400   400
POST   /reports/{own}/withdraw/                      302   403   403   403   403   400
GET    /reports/{draft}/picture/                     302   403   404   404   404   404
POST   /reports/{draft}/picture/new/                 302   403   403   403   302   302
GET    /reports/{foreign}/dcc/                       302   404   404   404   404   404
GET    /check/{token}/                               200   200   200   200   200   200
GET    /seal/                                        302   403   200   200   200   200
POST   /seal/upload/                                 302   403   403   400   403   403
POST   /seal/generate/                               302   403   403   400   403   403
GET    /seal/{seal_key}/certificate/                 302   403   200   200   200   200
GET    /reports/{waiting}/preview/                   302   404   200   200   200   200
GET    /reports/{own}/preview/                       302   404   404   404   404   404
GET    /reports/{own}/certificate/                   302   200   200   200   200   200
GET    /reports/{foreign}/certificate/               302   404   200   200   200   200
GET    /reports/{waiting}/certificate/               302   404   404   404   404   404
GET    /specifications/                              302   403   200   200   200   200
GET    /specifications/new/                          302   403   403   403   200   200
GET    /specifications/line/                         302   403   403   403   200   200
GET    /specifications/{specification}/              302   403   200   200   200   200
GET    /specifications/{specification}/edit/         302   403   403   403   200   200
GET    /decision-rules/                              302   403   200   200   200   200
GET    /decision-rules/new/                          302   403   403   403   200   200
POST   /decision-rules/sentence/                     302   403   403   403   200   200
GET    /decision-rules/{rule}/                       302   403   200   200   200   200
GET    /decision-rules/{rule}/edit/                  302   403   403   403   200   200
POST   /decision-rules/{rule}/sentence/              302   403   403   403   200   200

GET    /api/v1/schema/                               200   200   200   200   200   200
GET    /api/v1/docs/                                 200   200   200   200   200   200
POST   /api/v1/evaluate/                             401   403   400   400   400   400
POST   /api/v1/import/duplicates/                    401   403   400   400   400   400
GET    /api/v1/laboratory/                           401   403   200   200   200   200
PATCH  /api/v1/laboratory/                           401   403   403   200   403   403
GET    /api/v1/laboratory/logo/                      401   403   404   404   404   404
POST   /api/v1/laboratory/logo/                      401   403   403   400   403   403
POST   /api/v1/laboratory/logo/remove/               401   403   403   200   403   403
GET    /api/v1/audit/                                401   403   200   200   200   200
GET    /api/v1/audit/{entry}/                        401   403   200   200   200   200
GET    /api/v1/audit/export/                         401   403   200   200   200   200
GET    /api/v1/selftests/                            401   403   200   200   200   200
POST   /api/v1/selftests/                            401   403   403   202   403   403
GET    /api/v1/selftests/standing/                   401   403   200   200   200   200
GET    /api/v1/selftests/{selftest}/                 401   403   200   200   200   200
GET    /api/v1/selftests/{selftest}/pdf/             401   403   200   200   200   200
GET    /api/v1/jobs/                                 401   403   200   200   200   200
GET    /api/v1/jobs/{job}/                           401   403   200   200   200   200
POST   /api/v1/jobs/{job}/cancel/                    401   403   403   403   403   403
POST   /api/v1/jobs/{job}/retry-mail/                401   403   403   404   403   403
POST   /api/v1/jobs/{job}/give-up-mail/              401   403   403   404   403   403
GET    /api/v1/people/                               401   403   200   200   200   200
POST   /api/v1/people/                               401   403   403   400   403   403
GET    /api/v1/people/me/                            401   200   200   200   200   200
GET    /api/v1/people/{person}/                      401   403   200   200   200   200
PUT    /api/v1/people/{person}/                      401   403   403   400   403   403
PATCH  /api/v1/people/{person}/                      401   403   403   200   403   403
GET    /api/v1/people/me/inbox/                      401   403   200   200   200   200
POST   /api/v1/people/{person}/password-mail/        401   403   403   409   403   403
GET    /api/v1/clients/                              401   403   200   200   200   200
POST   /api/v1/clients/                              401   403   403   400   400   400
GET    /api/v1/clients/{client}/                     401   403   200   200   200   200
PUT    /api/v1/clients/{client}/                     401   403   403   400   400   400
PATCH  /api/v1/clients/{client}/                     401   403   403   200   200   200
GET    /api/v1/methods/                              401   403   200   200   200   200
POST   /api/v1/methods/                              401   403   403   403   400   400
GET    /api/v1/methods/{method}/                     401   403   200   200   200   200
PUT    /api/v1/methods/{method}/                     401   403   403   403   400   400
PATCH  /api/v1/methods/{method}/                     401   403   403   403   200   200
GET    /api/v1/methods/{method}/inputs/              401   403   200   200   200   200
GET    /api/v1/equipment/                            401   403   200   200   200   200
POST   /api/v1/equipment/                            401   403   403   403   400   400
GET    /api/v1/equipment/{equipment}/                401   403   200   200   200   200
PUT    /api/v1/equipment/{equipment}/                401   403   403   403   400   400
PATCH  /api/v1/equipment/{equipment}/                401   403   403   403   200   200
GET    /api/v1/equipment/{equipment}/dependents/     401   403   200   200   200   200
GET    /api/v1/certified-compositions/               401   403   200   200   200   200
POST   /api/v1/certified-compositions/               401   403   403   403   400   400
GET    /api/v1/certified-compositions/{mixture}/     401   403   200   200   200   200
PUT    /api/v1/certified-compositions/{mixture}/     401   403   403   403   400   400
PATCH  /api/v1/certified-compositions/{mixture}/     401   403   403   403   200   200
GET    /api/v1/calibrations/                         401   403   200   200   200   200
POST   /api/v1/calibrations/                         401   403   403   403   400   400
GET    /api/v1/calibrations/{calibration}/           401   403   200   200   200   200
PUT    /api/v1/calibrations/{calibration}/           401   403   403   403   400   400
PATCH  /api/v1/calibrations/{calibration}/           401   403   403   403   200   200
GET    /api/v1/calibrations/{calibration}/file/      401   403   200   200   200   200
POST   /api/v1/calibrations/{calibration}/file/      401   403   403   403   200   200
POST   /api/v1/studies/{study}/link/                 401   403   403   403   400   400
GET    /api/v1/revisions/{revision}/dependents/      401   403   200   200   200   200
GET    /api/v1/studies/                              401   403   200   200   200   200
POST   /api/v1/studies/                              401   403   403   403   400   400
GET    /api/v1/studies/{study}/                      401   403   200   200   200   200
PUT    /api/v1/studies/{study}/                      401   403   403   403   400   400
PATCH  /api/v1/studies/{study}/                      401   403   403   403   200   200
POST   /api/v1/studies/{study}/submit/               401   403   403   403   409   409
POST   /api/v1/studies/{study}/calculate/            401   403   403   403   202   202
GET    /api/v1/studies/{study}/pdf/                  401   403   200   200   200   200
GET    /api/v1/studies/{study}/offers/               401   403   200   200   200   200
GET    /api/v1/studies/{study}/compare/              401   403   400   400   400   400
GET    /api/v1/revisions/                            401   403   200   200   200   200
GET    /api/v1/revisions/{revision}/                 401   403   200   200   200   200
POST   /api/v1/revisions/{revision}/approve/         401   403   403   403   403   400
POST   /api/v1/revisions/{revision}/return/          401   403   403   403   403   400
GET    /api/v1/studies/{study}/download/json/        401   403   200   200   200   200
GET    /api/v1/revisions/{revision}/download/json/   401   403   200   200   200   200
GET    /api/v1/revisions/{revision}/pdf/             401   403   200   200   200   200
POST   /api/v1/revisions/{revision}/restore/         401   403   403   403   200   200
GET    /api/v1/controls/                             401   403   200   200   200   200
POST   /api/v1/controls/                             401   403   403   403   400   400
GET    /api/v1/controls/{control}/                   401   403   200   200   200   200
PUT    /api/v1/controls/{control}/                   401   403   403   403   400   400
PATCH  /api/v1/controls/{control}/                   401   403   403   403   200   200
GET    /api/v1/controls/{control}/chart/             401   403   200   200   200   200
POST   /api/v1/controls/{control}/validation/        401   403   403   403   400   400
GET    /api/v1/qc-rows/                              401   403   200   200   200   200
POST   /api/v1/qc-rows/                              401   403   403   403   400   400
GET    /api/v1/qc-rows/{qc_row}/                     401   403   200   200   200   200
POST   /api/v1/qc-rows/{qc_row}/correct/             401   403   403   403   400   400
POST   /api/v1/qc-rows/{qc_row}/exclude/             401   403   403   403   400   400
POST   /api/v1/qc-rows/{qc_row}/include/             401   403   403   403   400   400
POST   /api/v1/qc-rows/table/                        401   403   403   403   400   400
GET    /api/v1/gas-analyses/                         401   403   200   200   200   200
POST   /api/v1/gas-analyses/                         401   403   403   403   400   400
POST   /api/v1/gas-analyses/table/                   401   403   403   403   400   400
GET    /api/v1/gas-analyses/{analysis}/              401   403   200   200   200   200
POST   /api/v1/gas-analyses/{analysis}/void/         401   403   403   403   400   400
GET    /api/v1/gas-analyses/{analysis}/pdf/          401   403   200   200   200   200
GET    /api/v1/specifications/                       401   403   200   200   200   200
POST   /api/v1/specifications/                       401   403   403   403   400   400
GET    /api/v1/specifications/{specification}/       401   403   200   200   200   200
PUT    /api/v1/specifications/{specification}/       401   403   403   403   400   400
PATCH  /api/v1/specifications/{specification}/       401   403   403   403   200   200
GET    /api/v1/decision-rules/                       401   403   200   200   200   200
POST   /api/v1/decision-rules/                       401   403   403   403   400   400
GET    /api/v1/decision-rules/{rule}/                401   403   200   200   200   200
PUT    /api/v1/decision-rules/{rule}/                401   403   403   403   400   400
PATCH  /api/v1/decision-rules/{rule}/                401   403   403   403   200   200
GET    /api/v1/reports/                              401   200   200   200   200   200
POST   /api/v1/reports/                              401   403   403   403   201   201
GET    /api/v1/reports/{own}/                        401   200   200   200   200   200
GET    /api/v1/reports/{foreign}/                    401   404   200   200   200   200
GET    /api/v1/reports/{draft}/                      401   404   200   200   200   200
GET    /api/v1/reports/{waiting}/                    401   404   200   200   200   200
PUT    /api/v1/reports/{own}/                        401   403   403   403   409   409
PATCH  /api/v1/reports/{draft}/                      401   403   403   403   200   200
POST   /api/v1/reports/{draft}/submit/               401   403   403   403   400   400
POST   /api/v1/reports/{waiting}/take-back/          401   403   403   403   200   403
POST   /api/v1/reports/{draft}/discard/              401   403   403   403   200   403
POST   /api/v1/reports/{waiting}/approve/            401   403   403   403   403   400
POST   /api/v1/reports/{waiting}/return/             401   403   403   403   403   400
POST   /api/v1/reports/{own}/retry/                  401   403   403   403   403   409
POST   /api/v1/reports/{own}/amend/                  401   403   403   403   400   400
POST   /api/v1/reports/{own}/withdraw/               401   403   403   403   403   400
GET    /api/v1/reports/{foreign}/dcc/                401   404   404   404   404   404
GET    /api/v1/reports/{own}/content/                401   404   200   200   200   200
GET    /api/v1/reports/{waiting}/preview/            401   404   200   200   200   200
GET    /api/v1/reports/{own}/certificate/            401   200   200   200   200   200
GET    /api/v1/reports/{foreign}/certificate/        401   404   200   200   200   200
GET    /api/v1/reports/{waiting}/certificate/        401   404   404   404   404   404
GET    /api/v1/reports/{own}/picture/                401   403   404   404   404   404
POST   /api/v1/reports/{draft}/picture/              401   403   403   403   400   400
POST   /api/v1/reports/{draft}/picture/remove/       401   403   403   403   200   200
GET    /api/v1/seal-keys/                            401   403   200   200   200   200
GET    /api/v1/seal-keys/{seal_key}/                 401   403   200   200   200   200
GET    /api/v1/seal-keys/{seal_key}/certificate/     401   403   200   200   200   200
POST   /api/v1/seal-keys/generate/                   401   403   403   201   403   403
POST   /api/v1/seal-keys/upload/                     401   403   403   415   403   403
"""
ROWS = [line.split() for line in TABLE.splitlines()[2:] if line]


@pytest.fixture
def tokens(db, monkeypatch):
    """Builds the example laboratory, and gives its tokens by username."""
    # Who may fetch a PDF does not depend on what is in it.
    monkeypatch.setattr("weasyprint.HTML.write_pdf", lambda self, **options: UNSEALED)
    return {account.username: account.token for account in build()}


def records():
    client = Person.objects.get(username="client_water").client
    analyst, revision = (
        Person.objects.get(username="analyst"),
        Revision.objects.get(status="submitted"),
    )
    reports = Report.objects.filter(client=client)
    control = qc.control(analyst, Method.objects.first(), [1.0, 2.0])
    calibration = making.calibration(analyst, making.balance(analyst))
    equipment.attach(analyst, calibration, "certificate.pdf", b"%PDF")
    gas = cylinders.certificate(analyst)
    found = {
        "gas": gas,
        "selftest": empty_run(),
        "mixture": gas.composition,
        "analysis": Analysis.objects.get(),
        "equipment": calibration.equipment,
        "calibration": calibration,
        "file": calibration.files.get(),
        "control": control,
        "qc_row": control.rows.first(),
        "person": analyst,
        "client": client,
        "revision": revision,
        "study": revision.study,
        "method": Method.objects.first(),
        "job": Job.objects.first(),
        "entry": AuditEntry.objects.first(),
        "specification": Specification.objects.first(),
        "rule": DecisionRule.objects.first(),
        "own": reports.get(status="issued"),
        "draft": reports.get(status="draft"),
        "waiting": reports.get(status="submitted"),
        "foreign": Report.objects.exclude(client=client).get(status="issued"),
    }
    ids = {name: record.pk for name, record in found.items()}
    ids |= {"token": found["own"].token, "seal_key": found["own"].certificate.key_id}
    return ids | {"analysts_token": analyst.auth_token_set.get().token_key}


def session_of(role):
    browser = Browser()
    if person := Person.objects.filter(username=role).first():
        browser.force_login(person, "django.contrib.auth.backends.ModelBackend")
    return browser.cookies


def ask(session, token, method, path):
    """From a new browser, with the token for the API or else a copy of the session's cookies."""
    browser = Browser()
    if token and path.startswith("/api/"):
        browser = Browser(HTTP_AUTHORIZATION=f"Token {token}")
    else:
        browser.cookies = deepcopy(session)
    return browser.generic(method, path, "{}" * (method != "GET"), "application/json")


def test_each_route_answers_each_role_as_the_table_says(tokens):
    ids, wrong = records(), []
    sessions = {role: session_of(role) for role in ROLES}
    for role, (method, path, *statuses) in product(ROLES, ROWS):
        with transaction.atomic():
            response = ask(sessions[role], tokens.get(role), method, path.format(**ids))
            transaction.set_rollback(True)
        if response.status_code != int(statuses[ROLES.index(role)]):
            wrong.append(f"{method} {path} gave {role} {response.status_code}")
        elif role == "anonymous" and response.status_code == 302:
            assert response.url.startswith("/login/")
    assert wrong == []


def views_in(patterns):
    for pattern in patterns:
        if isinstance(pattern, URLResolver):
            yield from views_in(pattern.url_patterns)
        else:
            yield pattern


def test_no_route_is_missing_from_the_table():
    listed = set()
    for method, path, *_ in ROWS:
        match = resolve(re.sub(r"\{\w+\}", "1", path))
        listed |= {(match.func, match.url_name, method), (match.func, match.url_name, "")}
    missing = [
        f"{method} {route.pattern}"
        for route in views_in(get_resolver().url_patterns)
        for method in map(str.upper, getattr(route.callback, "actions", [""]))
        if method != "HEAD" and (route.callback, route.name, method) not in listed
    ]
    assert missing == []


def test_a_clients_lists_hold_only_their_own_issued_report(tokens):
    own = Report.objects.get(pk=records()["own"])
    session = session_of("client_water")
    listed = ask(session, tokens["client_water"], "GET", "/api/v1/reports/").json()
    assert [report["id"] for report in listed["results"]] == [own.pk]
    page = ask(session, tokens["client_water"], "GET", "/reports/")
    assert list(page.context["page"]) == [own]
