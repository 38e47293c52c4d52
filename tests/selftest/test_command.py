import csv
import io
import os
import re
from pathlib import Path

import numpy
import pytest
from pypdf import PdfReader

from config import cli, startup
from guardband import __version__, reference_cases
from lab.models import SelfTest
from tests import live


def page_texts(pdf):
    return [" ".join(page.extract_text().split()) for page in PdfReader(io.BytesIO(pdf)).pages]


@pytest.fixture
def selftest(cases, db, capsys, monkeypatch, settings, tmp_path):
    """Runs the command on four cases, and gives its status and all it said."""
    monkeypatch.setattr(startup, "start_django", lambda: None)
    settings.DATA_FOLDER = tmp_path

    def run(*words):
        return cli.main(["selftest", *map(str, words)]), "".join(capsys.readouterr())

    return run


@pytest.mark.once
def test_a_fresh_machine_passes_every_case_and_gets_its_report(tmp_path):
    environment = os.environ | {"GUARDBAND_DATA": str(tmp_path / "new")}
    environment.pop("DATABASE_URL", None)
    done = live.command(environment, "selftest")
    count = len(reference_cases.names())
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout.startswith(f"PASSED: {count} of {count} reference cases hold")
    assert "not set up yet" in done.stdout
    path = Path(done.stdout.rpartition("Wrote ")[2].strip())
    assert path.parent == tmp_path / "new" / "selftests"
    assert re.fullmatch(r"guardband-selftest-\d{4}-\d\d-\d\d-\d{6}\.pdf", path.name)

    first, *rest = page_texts(path.read_bytes())
    for words in (f"Passed: all {count}", f"NumPy {numpy.__version__}", "does not show"):
        assert words in first
    assert "c_Cd, standard uncertainty 0.9 0.835 0.835 0.000008 Source's rounding" in " ".join(rest)
    assert len(rest) < 20
    (attached,) = PdfReader(path).attachments["checks.csv"]
    rows = list(csv.DictReader(io.StringIO(attached.decode("utf-8-sig"))))
    assert {row["Case"] for row in rows} == set(reference_cases.names())
    assert {row["Holds"] for row in rows} == {"yes"}


@pytest.mark.once
def test_a_wrong_and_a_missing_case_fail_the_run_on_page_one(selftest, cases, laboratory, tmp_path):
    cases.make_wrong()
    cases.file("budgets/refused_cycle").unlink()
    status, said = selftest("--output", tmp_path / "report.pdf")
    assert status == 1
    assert f"FAILED: 2 of 4 reference cases hold on Guardband {__version__}" in said
    first, *rest = page_texts((tmp_path / "report.pdf").read_bytes())
    for words in (
        "Test Laboratory",
        "FAILED: 2 of 4 reference cases did not hold",
        "1 case is missing",
        "c_Cd, value: 1002.69972, where the case expects 1003.7 ± 0.0001",
    ):
        assert words in first
    assert "Passed" not in first
    assert "Second-hand: read in a secondary source" in " ".join(rest)
    kept = SelfTest.objects.get()
    assert (kept.passed, kept.person) == (False, None)
    assert bytes(kept.pdf) == (tmp_path / "report.pdf").read_bytes()


def test_a_file_is_overwritten_only_when_that_is_asked(selftest, blank_pdf, tmp_path):
    path = tmp_path / "report.pdf"
    path.write_bytes(b"earlier")
    for target, words in [(path, "--overwrite"), (tmp_path, "folder"), (path / "x", "no such")]:
        status, said = selftest("--output", target)
        assert (status, path.read_bytes()) == (2, b"earlier")
        assert words in said
    assert selftest("--output", path, "--overwrite")[0] == 0
    assert path.read_bytes() == b"%PDF"
    assert not SelfTest.objects.exists()


def test_without_pango_the_verdict_is_still_given(selftest, cases, monkeypatch):
    def fail(*arguments, **options):
        raise OSError("cannot load library")

    monkeypatch.setattr("lab.selftest_report.render_pdf", fail)
    status, said = selftest()
    assert status == 2
    assert "PASSED" in said
    assert "PDFs need Pango" in said
    cases.make_wrong()
    assert selftest()[0] == 1


def test_the_pdf_is_written_even_if_the_trail_cannot_be(
    selftest, blank_pdf, laboratory, monkeypatch, tmp_path
):
    monkeypatch.setattr("lab.services.audit.has_its_key", lambda: False)
    status, said = selftest()
    assert (status, SelfTest.objects.count()) == (0, 0)
    assert "not kept in the records" in said
    assert len(list((tmp_path / "selftests").iterdir())) == 1
