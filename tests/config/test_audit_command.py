import hashlib
import json
import re
from argparse import Namespace

import pytest
from django.core.exceptions import ImproperlyConfigured
from django.core.management import call_command

from compliance.services import after_issue, issuing, reports
from config import environment, startup
from config.commands import audit
from guardband.json_text import content_hash
from lab.models import AuditEntry, Picture
from lab.protection import triggers
from lab.services import revisions
from lab.services.approval import Signature
from tests import live, making
from tests.compliance.bench import Bench
from tests.tampering import tamper

EMPTY_HASH = hashlib.sha256(b"").hexdigest()
NOTHING = json.dumps({})
FORGED = content_hash({"document": {}, "result": {}})


@pytest.fixture
def run(db, capsys, monkeypatch):
    monkeypatch.setattr(audit, "start_django", lambda: None)

    def with_head(head=None):
        status = audit.run(Namespace(head=head))
        return status, "".join(capsys.readouterr())

    return with_head


@pytest.fixture
def bench(analyst, qa_manager, customer, blank_certificates):
    return Bench(analyst, qa_manager, customer)


@pytest.fixture
def issued(bench):
    Picture.objects.create(sha256=hashlib.sha256(b"logo").hexdigest(), content=b"logo")
    return bench.issued()


def test_every_legitimate_step_passes(run, bench, issued, work):
    def amended(report):
        draft = after_issue.amend(bench.analyst, report, "A slip")
        draft = reports.change(bench.analyst, draft, {"remarks": report.number}, None)
        draft = issuing.send_back(bench.manager, reports.submit(bench.analyst, draft, None), "No")
        return bench.approve(reports.submit(bench.analyst, draft, None))

    second = amended(issued)
    work()
    for report in (amended(second), second):
        after_issue.withdraw(Signature(bench.manager, ""), report, "Wrong")
    revisions.send_back(bench.manager, making.revision(bench.analyst), "No")
    making.revision(bench.analyst)
    status, said = run()
    assert status == 0, said
    assert "numbered reports (3)" in said


def test_the_head_that_it_prints_is_found_again_until_the_tail_is_cut(run, issued, analyst, api):
    api(analyst)
    status, said = run()
    last = AuditEntry.objects.first()
    head = re.search(r"Head: (\S+)", said)[1]
    assert (status, head, run(head.upper())[0]) == (0, f"{last.pk}:{last.digest}", 0)
    tamper("DELETE FROM lab_auditentry WHERE id = %s", last.pk)
    status, said = run(head)
    assert (status, "cut off" in said, "Head:" in said) == (1, True, False)


@pytest.mark.parametrize(
    ("sql", "values", "words"),
    [
        ("lab_auditentry SET reason = 'x' WHERE id = 3", [], "Entry 3 .* was changed"),
        ("lab_revision SET result = %s", [NOTHING], r"Revision \d+: its content"),
        ("lab_revision SET result = 'not JSON'", [], "cannot be read"),
        ("lab_revision SET status = 'returned'", [], r"Revision \d+: its status"),
        (
            "lab_revision SET document = %s, result = %s, content_hash = %s",
            [NOTHING, NOTHING, FORGED],
            r"Revision \d+: its hash is not the one in the trail",
        ),
        ("lab_picture SET content = %s", [b""], r"Picture \w+: its content"),
        ("compliance_submission SET snapshot = %s", [NOTHING], r"Submission \d+: its content"),
        (
            "compliance_submission SET snapshot = %s, content_hash = %s",
            [NOTHING, content_hash({})],
            r"Submission \d+: its hash",
        ),
        ("compliance_certificate SET pdf = %s", [b""], r"Certificate \d+: its content"),
        ("compliance_certificate SET pdf = %s, sha256 = %s", [b"", EMPTY_HASH], "was issued"),
        ("compliance_report SET number = 'X'", [], "its number"),
        ("compliance_report SET number = NULL", [], "the trail has it, but it is gone"),
        ("compliance_report SET status = 'withdrawn'", [], r"report \d+: its status"),
        ("compliance_report SET submission_id = NULL", [], "its submission"),
    ],
)
def test_it_names_what_was_changed_behind_the_products_back(run, issued, sql, values, words):
    tamper(f"UPDATE {sql}", *values)
    status, said = run()
    assert status == 1
    assert re.search(words, said)


def test_a_noted_head_is_not_confirmed_by_a_broken_chain(run, issued):
    head = re.search(r"Head: (\S+)", run()[1])[1]
    tamper("UPDATE lab_auditentry SET reason = 'x' WHERE id = 1")
    assert "FAILED  head noted earlier" in run(head)[1]


def test_it_misses_a_certificate(run, issued):
    tamper("DELETE FROM compliance_certificate")
    assert "its certificate is gone" in run()[1]


def test_missing_triggers_fail_it_and_putting_them_back_goes_on_record(run, laboratory):
    triggers.remove()
    status, said = run()
    assert (status, "guardband_lab_auditentry_delete is missing" in said) == (1, True)
    call_command("migrate", verbosity=0)
    assert run()[0] == 0
    assert "guardband_lab_auditentry_delete" in AuditEntry.objects.get().after["missing"]


@pytest.mark.parametrize("head", ["", "12", "12:abc", "f" * 64])
def test_a_mistyped_head_is_refused(run, head):
    status, said = run(head)
    assert (status, said.startswith("A head is")) == (2, True)


def test_an_empty_database_does_not_pass(tmp_path):
    with live.installation(tmp_path, blank=True) as variables:
        done = live.command(variables, "audit")
    assert (done.returncode, done.stdout, "is empty" in done.stderr) == (2, "", True)


def test_nothing_starts_with_the_wrong_key(transactional_db, analyst, api, settings):
    api(analyst)
    startup.migrate()
    settings.AUDIT_KEY = "x" * 32
    with pytest.raises(SystemExit, match="replace_audit_key"):
        startup.migrate()


def test_the_key_is_shared_with_the_secret_key_and_outlasts_it(tmp_path_factory, monkeypatch):
    monkeypatch.delenv("GUARDBAND_AUDIT_KEY", raising=False)
    here, there, elsewhere = (tmp_path_factory.mktemp("data") for _ in range(3))
    key = environment.audit_key(here, "one secret")
    assert key == environment.audit_key(there, "one secret") == environment.audit_key(here, "new")
    assert key != environment.audit_key(elsewhere, "new")
    assert (here / "audit-key").stat().st_mode & 0o077 == 0
    monkeypatch.setenv("GUARDBAND_AUDIT_KEY", "k" * 32)
    assert environment.audit_key(here, "one secret") == "k" * 32
    monkeypatch.setenv("GUARDBAND_AUDIT_KEY", "short")
    with pytest.raises(ImproperlyConfigured, match="32 characters"):
        environment.audit_key(here, "one secret")
