import hashlib
import io
import os
import shutil
import subprocess

import pytest
from cryptography.hazmat.primitives.asymmetric import rsa
from PIL import Image
from pypdf import PdfReader

from compliance.models import Report
from compliance.sealing import keys
from compliance.sealing.signing import seal
from compliance.services import issuing
from lab import jobs
from lab.models import Laboratory
from lab.services import pictures
from tests.compliance.bench import text_of
from tests.compliance.sealing import keyring
from tests.compliance.sealing.tampering import UNSEALED, attached, faults


@pytest.fixture
def pdfsig(tmp_path):
    if not shutil.which("pdfsig"):
        reason = "Poppler's pdfsig was not found. Install poppler-utils."
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)

    def run(pdf):
        (tmp_path / "issued.pdf").write_bytes(pdf)
        command = ["pdfsig", "-nocert", tmp_path / "issued.pdf"]
        return subprocess.run(command, capture_output=True, text=True).stdout

    return run


@pytest.mark.once
def test_pdfsig_finds_the_seal_valid_with_a_generated_key_and_with_rsa(bench, pdfsig):
    pdf = bytes(bench.issued().certificate.pdf)
    own = keyring.certified("Lab", keyring.authority(), rsa.generate_private_key(65537, 2048))
    for each in (pdf, seal(UNSEALED, own)):
        said = pdfsig(each)
        assert "Signature is Valid" in said
        assert "Total document signed" in said
        assert "ETSI.CAdES.detached" in said
    assert "Digest Mismatch" in pdfsig(pdf.replace(b"/Lang (en", b"/Lang (de"))


def test_issued_file_is_archival_sealed_and_says_how_to_check_it(bench):
    logo = io.BytesIO()
    Image.new("RGB", (40, 20), "teal").save(logo, "PNG")
    Laboratory.objects.update(logo=pictures.keep(logo.getvalue()))
    report = bench.issued()
    pdf, signer = bytes(report.certificate.pdf), keys.current().identity
    assert faults(pdf, [signer]) == []
    assert report.certificate.sha256 == hashlib.sha256(pdf).hexdigest()
    assert report.certificate.key == keys.current()
    assert attached(pdf)["report"] == report.number

    reader = PdfReader(io.BytesIO(pdf))
    root, xmp = reader.root_object, reader.xmp_metadata
    assert (xmp.pdfaid_part, xmp.pdfaid_conformance) == ("3", "B")
    assert (reader.pdf_header, root.get("/Version")) == ("%PDF-1.7", None)
    assert root["/AF"][0]["/AFRelationship"] == "/Data"
    assert root["/AF"][0]["/EF"]["/F"]["/Subtype"] == "/application/json"
    assert b"/Interpolate false" in pdf
    assert b"/Interpolate true" not in pdf
    assert root["/Perms"]["/DocMDP"]["/Reference"][0]["/TransformParams"]["/P"] == 1

    text = text_of(pdf)
    assert "self-signed key" in text
    assert signer.fingerprint in text.replace(" ", "")
    assert f"/check/{report.token}/" in text


@pytest.mark.once
def test_preview_has_no_seal_attachment_or_address(bench):
    pdf = issuing.preview_pdf(bench.analyst, bench.submitted())
    assert "has no seal" in faults(pdf)[0]
    assert not PdfReader(io.BytesIO(pdf)).attachments
    assert "/check/" not in text_of(pdf)


def test_lost_secret_stops_issuing_until_the_key_is_replaced(bench, administrator, settings, pages):
    keys.generate(administrator)
    settings.SECRET_KEY = "another secret"
    report = bench.approve(bench.submitted())
    jobs.run(issuing.last_job(report).pk)
    assert "cannot be unlocked" in pages(bench.manager).get(report.get_absolute_url()).text

    root = keyring.authority()
    keys.upload(administrator, keyring.p12(keyring.certified("Lab", root)), keyring.PASSWORD)
    issuing.retry(bench.manager, report)
    jobs.run(issuing.last_job(report).pk)
    issued = Report.objects.get(pk=report.pk)
    assert issued.number == report.number
    assert faults(issued.certificate.pdf, [root.identity]) == []
    text = text_of(issued.certificate.pdf)
    assert "certified by Example Authority" in text
    assert "self-signed" not in text
