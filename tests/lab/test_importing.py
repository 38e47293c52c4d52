import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from lab.models import AuditEntry
from lab.services import studies
from tests.guardband.tables.reading import SAMPLES, WIDE

API = "/api/v1/import/duplicates/"
UNCLEAR = "Target\tS1A1\tS2A1\nA\t3,898\t4,139\nB\t3,910\t3,993\n"


def upload(text=WIDE):
    return SimpleUploadedFile("lettuce.csv", text.encode())


def samples_of(document):
    return [target["samples"] for target in document["targets"]]


@pytest.mark.parametrize("media_type", ["text/csv", "application/x-www-form-urlencoded", None])
def test_the_api_reads_a_body_or_an_upload_and_stores_nothing(api, analyst, media_type):
    client = api(analyst)
    entries = AuditEntry.objects.count()
    if media_type:
        reply = client.post(API, f"Lettuce\n{WIDE}", content_type=media_type).json()
    else:
        reply = client.post(API, {"file": upload(f"Lettuce\n{WIDE}")}, format="multipart").json()
    assert samples_of(reply["document"]) == SAMPLES
    assert reply["columns"][1] == {"column": "B", "heading": "S1A1", "holds": "S1A1"}
    assert "Lettuce" in reply["notes"][0]
    assert AuditEntry.objects.count() == entries


def test_the_api_names_the_cell_and_the_option_that_settles_it(api, analyst):
    client = api(analyst)
    refused = client.post(API, UNCLEAR, content_type="text/plain")
    assert (refused.status_code, refused.json()["question"]["cell"]) == (400, "B2")
    assert refused.json()["errors"][0]["path"] == "decimal"
    answered = client.post(API + "?decimal=comma", UNCLEAR, content_type="text/plain").json()
    assert samples_of(answered["document"])[0] == [[3.898], [4.139]]


def test_the_api_refuses_an_unknown_option_or_kind(api, analyst):
    client = api(analyst)
    assert client.post(API + "?decimals=comma", WIDE, content_type="text/csv").status_code == 400
    assert client.post("/api/v1/import/soup/", WIDE, content_type="text/csv").status_code == 404


@pytest.fixture
def study(analyst):
    return studies.create(analyst, {"kind": "duplicates"})


@pytest.fixture
def dialog(pages, analyst, study):
    """Posts the fields, with what the reply `after` left in the form."""

    def post(after=None, **fields):
        if after:
            form = after.context["form"]
            fields = {"source": form.source, "cut": form.cut, **form.answers, **fields}
        response = pages(analyst).post(f"/studies/{study.pk}/import/", fields)
        study.refresh_from_db()
        return response

    return post


def test_the_page_stores_a_table_only_once_it_has_been_seen(dialog, study):
    seen = dialog(file=upload())
    assert "3 rows were read" in seen.text
    assert not study.document.get("targets")
    stored = dialog(seen, file=upload(), use=seen.context["seen"])
    assert stored["HX-Redirect"] == study.get_absolute_url()
    assert samples_of(study.document) == SAMPLES
    assert AuditEntry.objects.filter(reason="lettuce.csv").exists()


def test_the_page_does_not_store_another_table_than_was_seen(dialog, study):
    seen = dialog(text=WIDE)
    reply = dialog(seen, text=WIDE.replace("11", "15"), use=seen.context["seen"])
    assert "Nothing was stored" in reply.text
    assert not study.document.get("targets")


def test_the_page_asks_and_keeps_the_answer_only_for_that_table(dialog):
    asked = dialog(text=UNCLEAR)
    assert 'type="radio" name="answer" value="decimal:comma"' in asked.text
    assert "Use this table" not in asked.text
    answered = dialog(asked, text=UNCLEAR, answer="decimal:comma")
    assert "3.898" in dialog(answered, text=UNCLEAR).text
    assert "question" in dialog(answered, text=UNCLEAR.replace("898", "899")).context


def test_the_page_changes_a_column(dialog):
    reply = dialog(dialog(text=WIDE), text=WIDE, **{"column-E": "none"})
    assert reply.context["reading"].preview[2] == ["A", "11", "12", "13"]


def test_what_a_table_says_stays_text(dialog):
    text = "<script>a</script>\n" + WIDE.replace("\nA,", "\nA<img src=x>,")
    page = dialog(text=text).text
    assert "A&lt;img src=x&gt;" in page
    assert "<script>" not in page


def test_the_api_completes_a_document_that_is_sent_with_the_table(api, analyst):
    into = SimpleUploadedFile("method.json", b'{"components": [{"name": "n-butane"}]}')
    files = {"file": upload("Run,C4\n1,31\n2,32"), "into": into}
    address = "/api/v1/import/gas_composition/?components=C4=nC4"
    document = api(analyst).post(address, files, format="multipart").json()["document"]
    assert document["components"] == [{"name": "n-butane", "responses": [31, 32]}]
