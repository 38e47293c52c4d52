"""Markup in any name or description stays text, wherever it is shown."""

import io
import re
from email import message_from_bytes, policy

import pytest
from django.apps import apps
from django.db import models
from django.urls import resolve
from lxml import etree
from pypdf import PdfReader
from weasyprint import HTML

from compliance.models import Report
from compliance.sealing.issue import make_certificate
from lab.models import Calibration, CertificateFile, Job, Laboratory, Person, Record, Study
from lab.services import people
from tests.security.marked_laboratory import MarkedLaboratory
from tests.security.marking import MARK
from tests.security.walking import Walk, faults_of_csv, faults_of_html
from tests.test_permissions import ROWS

# They refuse markup, or nobody types them.
NOT_FREE_TEXT = {
    *("Laboratory.country", "Laboratory.web_address"),
    *("Laboratory.report_numbers", "Laboratory.certificate_numbers"),
    *("Person.password", "Person.username", "Person.email", "Equipment.unit", "Control.unit"),
    *("Method.symbol", "Method.reference_input", "Method.indication_input", "Study.kind"),
    *("Report.number", "Report.series", "Report.token"),
}
TABLES = [
    f"{MARK}\tS1A1\tS1A2\tS2A1\tS2A2\t{MARK}\n{MARK}\t1\t2\t3\t4\nB\t1\t2\t3\t{cell}\n"
    for cell in ("5", MARK)
]


def unmarked_fields():
    for model in filter(lambda it: issubclass(it, Record), apps.get_models()):
        for field in model._meta.fields:
            is_text = isinstance(field, models.CharField | models.TextField) and not field.choices
            if is_text and not model.objects.filter(**{f"{field.name}__contains": "<x-y>"}):
                yield f"{model.__name__}.{field.name}"


def pages_without_an_id():
    """From the table of permissions, which has every route."""
    return [path for method, path, *_ in ROWS if method == "GET" and not re.search("/api/|{", path)]


def routes_of_records():
    paths = [path for method, path, *_ in ROWS if method == "GET" and "/api/" not in path]
    return {resolve(re.sub(r"\{\w+\}", "1", path)).route for path in paths if "{" in path}


def walk_everywhere(walk):
    walk.visit(Person.objects.get(username="client_water"), "/")
    starts = [path for path in pages_without_an_id() if not path.startswith("/setup/")]
    starts += [f"/jobs/{Job.objects.first().pk}/"]
    starts += [f"/equipment/{CertificateFile.objects.get().calibration.equipment_id}/"]
    walk.visit(Person.objects.get(username="analyst"), *starts)
    studies = {study.kind: study for study in Study.objects.all()}
    for draft in (*studies.values(), *Report.objects.filter(status__in=Report.EDITABLE)):
        walk.type_everywhere(draft)
    gas = Calibration.objects.get(composition__isnull=False)
    for place in ("qc", f"studies/{studies['duplicates'].pk}", f"equipment/calibrations/{gas.pk}"):
        for table in TABLES:
            walk.post(f"/{place}/import/", {"text": table})
    waiting = Report.objects.filter(status=Report.Status.SUBMITTED)
    walk.visit(
        Person.objects.get(username="qa_manager"),
        *(f"/reports/{it.pk}/" for it in waiting),
        follows=False,
    )


@pytest.fixture
def mail(settings, mailoutbox):
    settings.EMAIL_HOST, settings.DEFAULT_FROM_EMAIL = "127.0.0.1", "reports@lab.example"
    return mailoutbox


def assert_plain_letter(sent, laboratory):
    letter = message_from_bytes(sent.message().as_bytes(), policy=policy.default)
    assert letter.get_content_type() == "text/plain"
    assert not {"X-Z", "Bcc", "Cc"} & set(letter)
    (sender,), (_receiver,) = letter["From"].addresses, letter["To"].addresses
    assert sender.addr_spec == "reports@lab.example"
    assert sender.display_name == " ".join(laboratory.split())
    assert MARK in letter.get_content()


@pytest.mark.once
def test_markup_stays_text_everywhere(api, work, printed, mail, monkeypatch):
    MarkedLaboratory(api, work)
    assert set(unmarked_fields()) == NOT_FREE_TEXT

    walk_everywhere(walk := Walk(printed))
    assert walk.faults == []
    assert routes_of_records() - walk.views == {"reports/<int:pk>/picture/"}
    kinds = {"text/html", "text/csv", "application/json", "application/pdf", "application/xml"}
    assert kinds <= set(+walk.marked_types)
    assert [fault for page in printed for fault in faults_of_html(page)] == []

    assert mail
    for sent in mail:
        assert_plain_letter(sent, Laboratory.get().name)

    monkeypatch.setattr("weasyprint.HTML", HTML)
    pdf = PdfReader(io.BytesIO(make_certificate(Report.objects.get(status="superseded")).pdf))
    assert "<x-y>&copy;%s{0}" in pdf.pages[0].extract_text()
    assert not etree.fromstring(pdf.xmp_metadata.stream.get_data()).xpath("//x-y")


@pytest.mark.parametrize(
    "name",
    ["\r\nBcc: x@example.org", "\nX-Z: 1", "é\u2028X-Z: 1", "<x@example.org>, y@example.org"],
)
def test_a_name_adds_no_header_and_no_address_to_a_letter(name, administrator, outbox, work):
    Laboratory.objects.update(name=MARK + name)
    fields = {"username": "new", "name": MARK + name, "role": "analyst", "email": "a@example.org"}
    people.save(administrator, Person(), fields)
    work()
    (sent,) = outbox
    assert sent.recipients() == ["a@example.org"]
    assert_plain_letter(sent, MARK + name)


@pytest.mark.parametrize(
    "page",
    [
        f"<p>{MARK}</p>",
        '<p title="' + MARK.replace("<", "&lt;") + '">',
        f"<svg><text>{MARK}</text></svg>",
        "<p>&amp;lt;x-y&amp;gt;</p>",
        "<p onclick='x'>",
    ],
)
def test_the_walk_would_notice_a_page_that_lets_markup_through(page):
    assert faults_of_html(page)


def test_the_walk_would_notice_a_formula():
    assert faults_of_csv("a,'=1;=2") == ["the formula =2"]
