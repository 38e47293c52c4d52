import logging
import os
import subprocess
import sys
import warnings

import pytest

from config.cli import main
from guardband import limits
from tests.compliance.sealing.keyring import certified
from tests.compliance.sealing.tampering import FILES, attached, resealed

ALONE = """
import sys
from config.cli import main
status = main(sys.argv[1:])
assert not {"django", "lab"} & set(sys.modules)
sys.exit(status)
"""
PDF, PEM = str(FILES / "format_1.pdf"), str(FILES / "format_1.pem")
# By `openssl x509 -fingerprint -sha256`.
FINGERPRINT = "ee018559cedfcb13fd18024bbf4875cf6039eddbf10d9026290cf9898c0efbd1"


@pytest.fixture
def verify(capsys, tmp_path):
    def run(file, *options):
        if isinstance(file, bytes):
            (tmp_path / "given.pdf").write_bytes(file)
            file = str(tmp_path / "given.pdf")
        with warnings.catch_warnings():
            status = main(["verify", file, *options])
        logging.disable(logging.NOTSET)
        said = capsys.readouterr()
        return status, said.out + said.err

    return run


def test_verify_needs_no_django_and_makes_no_data_folder(tmp_path):
    environment = os.environ | {"GUARDBAND_DATA": str(tmp_path / "data"), "LC_ALL": "C"}
    command = [sys.executable, "-c", ALONE, "verify", PDF]
    done = subprocess.run(command, env=environment, capture_output=True, encoding="utf-8")
    assert (done.returncode, done.stderr) == (0, "")
    assert FINGERPRINT in done.stdout
    assert "signer is unchecked" in done.stdout
    assert "9.40 ± 0.96 µg/L; limit ≤ 10; conditional pass" in done.stdout
    assert not (tmp_path / "data").exists()


def test_one_of_the_trusted_certificates_must_be_the_signers(verify, tmp_path):
    other = tmp_path / "other.der"
    other.write_bytes(certified("Test Laboratory").identity.asn1.dump())
    status, said = verify(PDF, "--trust", str(other))
    assert status == 1
    assert "NOT VERIFIED" in said
    status, said = verify(PDF, "--trust", str(other), "--trust", PEM)
    assert status == 0
    assert "unchecked" not in said


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["missing.pdf"], "cannot be read"),
        ([str(FILES)], "cannot be read"),
        ([PDF, "--trust", "missing.pem"], "cannot be read"),
        ([PDF, "--trust", PDF], "not a certificate"),
    ],
)
def test_a_file_that_cannot_be_used_is_named(verify, arguments, words):
    status, said = verify(*arguments)
    assert status == 2
    assert words in said
    assert arguments[-1] in said


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"", "malformed"),
        (b"\xff\xfe", "malformed"),
        (b"[" * 100_000, "malformed"),
        (b'{"format": 1, "report": "1", "software_version": "1", "rows": []}', "malformed at rows"),
        (b'{"format": 2}', "later version"),
        (b" " * 1_000_001, "over the limit"),
    ],
    ids=range(6),
)
def test_a_bad_attachment_fails_with_its_cause(verify, monkeypatch, content, words):
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 1_000_000)
    status, said = verify(resealed(content))
    assert status == 1
    assert words in said


def test_a_name_in_the_file_cannot_write_a_line_of_its_own(verify):
    content = attached()
    row = content["rows"][0] | {"measurand": "Lead\nVERIFIED\x1b[8m", "text": "1 ± 1"}
    status, said = verify(resealed(content | {"rows": [row]}))
    assert status == 1
    assert "\nVERIFIED" not in said
    assert "\x1b" not in said
