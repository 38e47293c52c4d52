import io
import random
import socket
from datetime import UTC, datetime, timedelta

import pytest
from cryptography import x509
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.x509.oid import AuthorityInformationAccessOID as Access
from hypothesis import given, settings
from hypothesis import strategies as st
from pyhanko.sign.signers import pdf_signer
from pypdf import PdfWriter

from compliance.sealing.integrity import FaultError, intact_seal, open_pdf
from compliance.sealing.signing import seal
from compliance.sealing.trust import read_certificates
from compliance.sealing.verification import verify
from tests.compliance.sealing.keyring import authority, certified
from tests.compliance.sealing.tampering import FILES, ISSUED, UNSEALED, attached, faults, updated

SIGNER = (FILES / "format_1.pem").read_bytes()


def is_intact(pdf):
    try:
        intact_seal(pdf, open_pdf(pdf))
    except FaultError:
        return False
    return True


def test_a_file_of_the_first_format_still_verifies():
    assert faults(ISSUED, read_certificates(SIGNER)) == []


def test_any_one_changed_byte_breaks_the_seal():
    places = random.Random(1).sample(range(len(ISSUED)), 60)
    for at in [*places, 0, 7, *range(len(ISSUED) - 12, len(ISSUED))]:
        assert not is_intact(ISSUED[:at] + bytes([ISSUED[at] ^ 1]) + ISSUED[at + 1 :]), at


def test_the_bytes_that_no_signature_covers_cannot_change_either():
    """They are the signature's own: its structure, its issuers' certificates and its padding."""
    pdf = seal(UNSEALED, certified("Lab", authority()))
    _, start, end, _ = open_pdf(pdf).embedded_signatures[0].byte_range
    letter = pdf.index(b"A", start)
    changes = [(letter, b"a"), (end - 2, b" "), (end - 2, b"1")]
    places = [*range(start + 1, start + 110, 4), *range(start + 110, end - 1, 53)]
    changes += [(at, b"3" if pdf[at : at + 1] == b"1" else b"1") for at in places]
    assert is_intact(pdf)
    for at, byte in changes:
        assert not is_intact(pdf[:at] + byte + pdf[at + 1 :]), at - start


def saved_anew():
    written = io.BytesIO()
    PdfWriter(clone_from=io.BytesIO(ISSUED)).write(written)
    return written.getvalue()


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda: ISSUED + b"\n", "does not cover the whole file"),
        (lambda: ISSUED + b"more" * 1000, "added to"),
        (lambda: updated(ISSUED, b"{}"), "does not cover the whole file"),
        (lambda: ISSUED[:-1], "changed after it was sealed"),
        (lambda: ISSUED[: len(ISSUED) // 2], "cut short"),
        (lambda: UNSEALED, "has no seal"),
        (saved_anew, "changed after it was sealed"),
        (lambda: b"", "not a PDF"),
        (lambda: b"Lead,9.4\n", "not a PDF"),
    ],
)
def test_a_spoilt_file_fails_with_its_cause(spoil, words):
    assert words in next(each.text for each in verify(spoil()) if each.is_fault)


def test_an_appended_update_fails_and_its_changed_row_is_named():
    content = first_row()
    content["rows"][0]["text"] = "8.40 ± 0.96"
    of_seal, of_row = faults(updated(ISSUED, content))
    assert of_seal.startswith("Seal:")
    assert of_row.startswith("Row 1:")


def test_a_file_whose_revisions_run_in_a_circle_is_refused():
    last = ISSUED.split(b"startxref")[-1].split()[0]
    before, _, after = ISSUED.rpartition(b"/Prev ")
    assert not is_intact(before + b"/Prev " + last + after[len(last) :])


@settings(max_examples=40)
@given(st.integers(0, 9000), st.integers(1, 3000), st.binary(max_size=30))
def test_damage_gives_a_message_and_never_an_exception(from_end, lost, put):
    at = len(ISSUED) - from_end - 1
    damaged = ISSUED[:at] + put + ISSUED[at + lost :]
    assert is_intact(damaged) == (damaged == ISSUED)


def test_trust_takes_the_signer_or_any_of_its_issuers_and_nobody_else():
    root = authority("Root")
    issuer = authority("Issuer", root)
    own = certified("Lab", issuer, ec.generate_private_key(ec.SECP384R1()))
    pdf = seal(updated(UNSEALED, first_row()), own)
    for each in (own, issuer, root):
        assert faults(pdf, [authority("Other").identity, each.identity]) == []
    for each in (certified("Lab"), authority("Root"), certified("Lab", issuer)):
        assert "not one of the trusted" in faults(pdf, [each.identity])[0]


def first_row():
    content = attached()
    return content | {"rows": content["rows"][:1]}


def test_a_trusted_signer_cannot_vouch_for_another():
    lab = certified("Lab")
    assert faults(seal(updated(UNSEALED, first_row()), certified("Other", lab)), [lab.identity])


def test_a_seal_outlives_its_certificate_but_cannot_be_made_after_it(monkeypatch):
    root, unsealed = authority(), updated(UNSEALED, first_row())
    expired = certified("Lab", root, days=(-400, -30))
    assert "not valid when" in faults(seal(unsealed, expired), [root.identity])[0]

    class Earlier(datetime):
        @classmethod
        def now(cls, tz=None):
            return datetime.now(UTC) - timedelta(days=100)

    monkeypatch.setattr(pdf_signer, "datetime", Earlier)
    for trusted in (root, expired):
        assert faults(seal(unsealed, expired), [trusted.identity]) == []


def test_addresses_in_a_certificate_are_never_fetched(monkeypatch):
    asked = []
    monkeypatch.setattr(socket, "getaddrinfo", lambda *where, **_: asked.append(where) or [])
    address = x509.UniformResourceIdentifier("http://authority.invalid/")
    access = [x509.AccessDescription(each, address) for each in (Access.OCSP, Access.CA_ISSUERS)]
    lists = x509.CRLDistributionPoints([x509.DistributionPoint([address], None, None, None)])
    root = authority("Root")
    own = certified(
        "Lab",
        authority("Issuer", root),
        extensions=[x509.AuthorityInformationAccess(access), lists],
    )
    unsealed = updated(UNSEALED, first_row())
    assert faults(seal(unsealed, own), [root.identity]) == []
    own.chain.clear()
    assert faults(seal(unsealed, own), [root.identity])
    assert asked == []


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be"])
def test_a_trusted_certificate_is_read_however_its_text_was_saved(encoding):
    (signer,) = read_certificates(SIGNER)
    text = f"Our séal:\r\n{SIGNER.decode()}".replace("\n", " \r\n  ")
    assert read_certificates(text.encode(encoding)) == [signer]
    assert read_certificates(signer.asn1.dump()) == [signer]
