import pytest

from config import cli, startup
from guardband import __version__
from lab.models import SelfTest
from tests.selftest.reading import page_texts


@pytest.fixture
def selftest(cases, db, capsys, monkeypatch, settings, tmp_path):
    """Runs the command on four cases, and gives its status and all it said."""
    monkeypatch.setattr(startup, "start_django", lambda: None)
    settings.DATA_FOLDER = tmp_path

    def run(*words):
        return cli.main(["selftest", *map(str, words)]), "".join(capsys.readouterr())

    return run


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
