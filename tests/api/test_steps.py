"""The routes for the pages' less usual steps."""

import csv
import io

import pytest
from cryptography import x509
from cryptography.hazmat.primitives.serialization import BestAvailableEncryption, pkcs12
from django.core.files.uploadedfile import SimpleUploadedFile
from PIL import Image

from compliance.demo.laboratory import build
from compliance.sealing import credentials
from gas.models import Analysis
from lab.models import Job, Person
from lab.services import equipment
from tests import making
from tests.api.routes import ROOT
from tests.budgets.qc import making as qc
from tests.compliance.bench import text_of

BYTES = "application/octet-stream"


def png(width):
    written = io.BytesIO()
    Image.new("RGB", (width, 3), "red").save(written, "PNG")
    return written.getvalue()


def width_of(answer):
    assert answer["Content-Type"] == "image/png"
    return Image.open(io.BytesIO(answer.content)).width


def test_study_is_compared_with_a_revision_and_restored_to_it(analyst, api):
    revision, token = making.revision(analyst), api(analyst)
    url, restore = f"{ROOT}studies/{revision.study_id}/", f"{ROOT}revisions/{revision.pk}/restore/"
    stale = token.get(url)["ETag"]
    fresh = token.patch(url, {"title": "Renamed"})["ETag"]
    (found,) = token.get(f"{url}compare/?old=1").json()["differences"]
    assert (found["before"], found["after"]) == (revision.document["title"], "Renamed")
    assert token.get(f"{url}compare/?old=2").json()["errors"] == [
        {"path": "old", "message": "This must be one of: draft, 1."}
    ]
    assert token.post(restore, HTTP_IF_MATCH=stale).status_code == 412
    assert token.post(restore, HTTP_IF_MATCH=fresh).json()["document"] == revision.document
    assert token.get(f"{url}compare/?old=1&new=draft").json() == {"differences": []}


def test_an_offer_that_is_found_can_be_linked(analyst, api):
    making.calibration(analyst, making.balance(analyst))
    token, url = api(analyst), f"{ROOT}studies/{making.study(analyst).pk}/"
    assert token.get(f"{url}offers/?words=pipette").json() == {"offers": [], "has_more": False}
    certificate, _resolution = token.get(f"{url}offers/?words=balance").json()["offers"]
    assert "certificate C-1" in certificate["label"]
    linked = token.post(f"{url}link/", {"symbol": "m", "source": certificate["source"]})
    assert certificate["label"] in linked.content.decode()


def test_method_names_its_inputs_and_their_units(bench, api):
    assert api(bench.analyst).get(f"{ROOT}methods/{bench.method.pk}/inputs/").json() == {
        "revision": bench.method.revision_id,
        "inputs": [{"symbol": "x", "description": "", "unit": "µg/L", "takes_readings": False}],
    }


def test_inbox_is_the_persons_own(bench, api):
    def pages_for(person):
        sections = api(person).get(f"{ROOT}people/me/inbox/").json()["sections"]
        return [entry["url"] for section in sections for entry in section["entries"]]

    page = bench.submitted().get_absolute_url()
    assert page in pages_for(bench.manager)
    assert page not in pages_for(bench.analyst)


def test_report_gets_and_loses_its_picture(bench, api):
    token, url = api(bench.analyst), f"{ROOT}reports/{bench.draft().pk}/picture/"
    assert token.post(url, b"GIF89a", content_type=BYTES).status_code == 400
    assert token.post(url, png(7), content_type="image/png").status_code == 200
    assert width_of(token.get(url)) == 7
    assert token.post(f"{url}remove/").status_code == 200
    assert token.get(url).status_code == 404
    frozen = f"{ROOT}reports/{bench.submitted().pk}/picture/"
    assert token.post(frozen, png(7), content_type=BYTES).status_code == 409


def test_laboratory_gets_and_loses_its_logo(administrator, api):
    token, url = api(administrator), f"{ROOT}laboratory/logo/"
    assert token.post(url, png(5), content_type=BYTES).json()["version"] == 2
    assert width_of(token.get(url)) == 5
    assert token.post(f"{url}remove/", HTTP_IF_MATCH='"1"').status_code == 412
    assert token.post(f"{url}remove/").status_code == 200
    assert token.get(url).status_code == 404


def test_older_copies_of_a_certificate_stay_within_reach(analyst, api):
    calibration = making.calibration(analyst, making.balance(analyst))
    for content in (b"first", b"second"):
        equipment.attach(analyst, calibration, "certificate.pdf", content)
    token, url = api(analyst), f"{ROOT}calibrations/{calibration.pk}/file/"
    assert [token.get(url + it).content for it in ("", "?older=1")] == [b"second", b"first"]
    assert token.get(f"{url}?older=2").status_code == 404


def test_table_of_qc_rows_is_stored_once_and_nothing_is_guessed(bench, api):
    def send(table, query=""):
        return token.post(f"{ROOT}qc-rows/table/{query}", table, content_type="text/csv")

    token, control = api(bench.analyst), qc.control(bench.analyst, bench.method, [])
    table = "Date,Result\n03/04/2025,1.5\n05/04/2025,2.5\n"
    assert send(table, f"?control={control.pk}").json()["question"]["option"] == "dates"
    assert send(table, "?dates=dmy").json()["errors"][0]["path"] == "control"
    assert (
        "“Other”"
        in send("Date,Control,Result\n2025-04-03,Other,1\n").json()["errors"][0]["message"]
    )
    query = f"?control={control.pk}&dates=dmy"
    assert send(table, query).json() == {"added": 2, "already_stored": 0}
    assert send(table, query).json() == {"added": 0, "already_stored": 2}
    stored = [(str(row.date), row.value) for row in control.rows.all()]
    assert stored == [("2025-04-03", 1.5), ("2025-04-05", 2.5)]


def test_trail_is_exported_as_the_page_does_it(bench, api, pages):
    query = "export/?record_type=method"
    ours = b"".join(api(bench.analyst).get(f"{ROOT}audit/{query}").streaming_content)
    assert ours == b"".join(pages(bench.analyst).get(f"/audit/{query}").streaming_content)
    assert len(list(csv.reader(ours.decode().splitlines()))) == 2


def test_password_link_is_mailed_and_a_failed_mail_dealt_with(person, api, outbox, work):
    token, invited = api(person("admin")), person("analyst", email="analyst@lab.example")
    assert token.post(f"{ROOT}people/{invited.pk}/password-mail/").status_code == 200
    url = f"{ROOT}jobs/{Job.objects.get().pk}/"
    assert token.post(f"{url}retry-mail/").status_code == 409
    Job.objects.update(status="failed")
    assert token.post(f"{url}retry-mail/").json()["status"] == "waiting"
    work()
    assert [message.to for message in outbox] == [["analyst@lab.example"]]
    Job.objects.update(status="failed")
    assert token.post(f"{url}give-up-mail/").json()["status"] == "cancelled"


def test_seal_keys_are_replaced_and_only_their_certificates_given(administrator, api):
    token, url = api(administrator), f"{ROOT}seal-keys/"
    made = token.post(f"{url}generate/").json()
    own = credentials.generate("Our own key")
    file = pkcs12.serialize_key_and_certificates(
        None, own.key, own.identity.certificate, None, BestAvailableEncryption(b"opens it")
    )
    for password, status in (("wrong", 400), ("opens it", 201)):
        form = {"file": SimpleUploadedFile("key.p12", file), "file_password": password}
        assert token.post(f"{url}upload/", form, format="multipart").status_code == status
    polled = token.get(url, {"changed_since": made["updated_at"]}).json()["results"]
    assert [it["is_current"] for it in polled] == [False, True]
    pem = token.get(f"{url}{polled[1]['id']}/certificate/").content
    assert x509.load_pem_x509_certificate(pem) == own.identity.certificate
    assert b"PRIVATE" not in pem


@pytest.mark.once
def test_gas_analysis_is_printed(db, api, blank_certificates):
    build()
    analysis, token = Analysis.objects.get(), api(Person.objects.get(username="analyst"))
    assert analysis.sample in text_of(token.get(f"{ROOT}gas-analyses/{analysis.pk}/pdf/").content)
