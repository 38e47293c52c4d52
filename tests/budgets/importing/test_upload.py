import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from config.cli import main
from lab.models import Study
from lab.services import revisions
from tests.budgets.importing.reading import FILES, Imported

SAMPLES = {"suncal": "suncal.yaml", "nist": "nist.um", "budget": "ukas.csv"}


@pytest.fixture
def post(pages, analyst):
    def send(data, **fields):
        file = SimpleUploadedFile("From the bench.txt", data)
        return pages(analyst).post("/studies/upload/", {"file": file, **fields})

    return send


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize("what", SAMPLES)
def test_a_file_is_recognised_shown_and_then_stored(post, what, encoding):
    data = (FILES / SAMPLES[what]).read_text().encode(encoding)
    shown = post(data)
    assert not Study.objects.exists()
    stored = post(data, use=shown.context["seen"])
    study = Study.objects.get()
    assert stored["HX-Redirect"] == study.get_absolute_url()
    assert study.document == {"title": "From the bench"} | Imported(what, data).document


def test_the_approver_sees_what_was_not_carried_over(post, pages, analyst, qa_manager):
    data = b"variable0=x;5;3;0.5\nexpression=2*x"
    shown = post(data)
    assert "the gamma distribution is not carried over" in shown.text
    post(data, use=shown.context["seen"])
    study = Study.objects.get()
    revision = revisions.submit(analyst, study, version=study.version, note="")
    page = pages(qa_manager).get(revision.get_absolute_url())
    assert "the gamma distribution is not carried over" in page.text


def test_a_refusal_stays_text_and_a_changed_file_is_not_stored(post):
    assert "“&lt;i&gt;” is not known" in post(b"Source,Value,Distribution\nA,1,<i>").text
    assert "Nothing was stored" in post(b"Source,Value,Divisor\nA,1,2", use="other").text
    assert not Study.objects.exists()


@pytest.mark.parametrize("what", SAMPLES)
def test_the_command_and_the_api_give_the_same_document(api, analyst, capsys, what):
    file = FILES / SAMPLES[what]
    assert main(["import", what, str(file)]) == 0
    out, error = capsys.readouterr()
    address, kind = f"/api/v1/import/{what}/", "application/octet-stream"
    answer = api(analyst).post(address, file.read_bytes(), content_type=kind).json()
    assert answer["document"] == json.loads(out)
    assert error.splitlines() == [f"Note: {note}" for note in answer["notes"]]


def test_a_refused_file_exits_with_2(capsys):
    assert main(["import", "suncal", str(FILES / "nist.um")]) == 2
    assert capsys.readouterr().out == ""
