import hashlib
from datetime import UTC, datetime

import pytest
from django.template.loader import render_to_string

from compliance.models import Certificate, Report
from compliance.sealing import keys

PDF = b"%PDF as issued"
HASH = hashlib.sha256(PDF).hexdigest()
ENDED = datetime(2031, 3, 4, 12, tzinfo=UTC)


@pytest.fixture
def issue(bench):
    """With a few bytes for a PDF, since these pages never open it."""

    def issued(**fields):
        report = bench.approve(bench.submitted())
        Certificate.objects.create(report=report, pdf=PDF, sha256=HASH, key=keys.key_for_sealing())
        Report.objects.filter(pk=report.pk).update(status="issued", **fields)
        return Report.objects.get(pk=report.pk)

    return issued


def address(report):
    return report.approval["status_url"].removeprefix("http://127.0.0.1:8000")


def test_anyone_sees_the_status_but_no_result_item_or_client(issue, client):
    report = issue()
    response = client.get(address(report))
    for words in ("Current", "Test Laboratory", report.number, report.approval["day"]):
        assert words in response.text
    assert keys.current().identity.fingerprint in response.text.replace(" ", "")
    assert "Self-signed" in response.text
    for words in ("Water", "W-1", "Lead", "9.4", "pass", "analyst", HASH):
        assert words not in response.text
    assert "noindex" in response["X-Robots-Tag"]
    assert not response.cookies


def test_a_superseded_report_names_its_replacement_but_not_that_ones_address(issue, client):
    old = issue()
    new = issue(amends=old)
    Report.objects.filter(pk=old.pk).update(status="superseded", ended_at=ENDED)
    page = client.get(address(old)).text
    assert f"replaced by No. {new.number} on 2031-03-04" in page
    assert new.token not in page


def test_a_withdrawn_report_does_not_say_why_and_its_true_copy_is_no_comfort(issue, client):
    report = issue()
    ended = {"status": "withdrawn", "ended_at": ENDED, "withdrawal_reason": "Samples mixed up"}
    Report.objects.filter(pk=report.pk).update(**ended)
    page = client.get(address(report), {"hash": HASH}).text
    assert "withdrew it on 2031-03-04" in page
    assert "no longer current" in page
    assert "mixed up" not in page


def test_an_unknown_token_and_a_report_with_no_certificate_are_not_found(bench, client):
    assert client.get(address(bench.approve(bench.submitted()))).status_code == 404
    assert client.get("/check/guess/").status_code == 404


def test_a_pasted_hash_is_read_from_any_tools_output(issue, client):
    url, pairs = address(issue()), " ".join(HASH[at : at + 2] for at in range(0, 64, 2))
    answers = {
        f" {HASH.upper()} ": "is the file that was issued",
        f"{HASH}  2026-0001.pdf": "is the file that was issued",
        f"SHA256 hash of report.pdf: {pairs} CertUtil: done": "is the file that was issued",
        hashlib.sha256(b"other").hexdigest(): "is not the file",
        keys.current().identity.fingerprint: "fingerprint of the seal",
        HASH[:-1]: "Paste one SHA-256 hash",
        f"{HASH} {'0' * 64}": "Paste one SHA-256 hash",
        "<script>": "&lt;script&gt;",
    }
    for typed, words in answers.items():
        assert words in client.get(url, {"hash": typed}).text


def test_the_staffs_card_has_the_seal_the_hash_and_the_public_page(issue):
    report = issue()
    card = render_to_string("reports/_seal.html", {"report": report})
    for words in (HASH, address(report), "Self-signed"):
        assert words in card
