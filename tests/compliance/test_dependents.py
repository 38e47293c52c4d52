"""What a balance that is found out of tolerance has touched."""

import csv
from datetime import date

import pytest
from django.core.paginator import Paginator

from compliance import concerns
from compliance.dependents.finding import Dependents, dependents_of
from compliance.models import Certificate
from compliance.services import issuing, reports
from guardband.errors import DocumentError
from lab import inbox
from lab.models import Method
from lab.services import records, revisions, studies
from lab.services.approval import Signature
from tests import making

DILUTION = {
    "kind": "budget",
    "title": "=Dilution",
    "model": ["c = stock / f"],
    "measurands": [{"symbol": "c", "unit": "mg/L"}],
    "inputs": [{"symbol": "stock", "value": 1, "unit": "mg/L"}, {"symbol": "f", "value": 10}],
}


@pytest.fixture
def balance(analyst):
    return making.calibration(analyst, making.balance(analyst)).equipment


@pytest.fixture
def submit(analyst, qa_manager, customer, balance):
    """Submits a report on a dilution of a stock solution that was weighed on the balance."""

    def approved(study, symbol, source):
        study = studies.link(analyst, study, symbol, source, None)
        return making.approved(qa_manager, revisions.submit(analyst, study, None))

    stock = approved(making.study(analyst), "m", f"equipment:{balance.pk}:calibration")
    dilution = approved(studies.create(analyst, DILUTION), "stock", f"study:{stock.study_id}:c_Cd")
    fields = {"name": "Dilution", "measurand": "Cadmium", "per_sample_inputs": ["f"]}
    method = records.save(analyst, Method(), fields | {"revision": dilution})
    item = {"description": "Standard", "identifier": "S-1"}
    rows = [{"method": method.pk, "inputs": {"f": 20}}]
    given = {"client": customer, "tested_from": date(2025, 6, 2), "items": [item | {"rows": rows}]}
    return lambda: reports.submit(analyst, reports.create(analyst, given), None)


@pytest.fixture
def report(qa_manager, submit, work):
    report = submit()
    issuing.approve(Signature(qa_manager, report.submission.content_hash), report)
    work()
    report.refresh_from_db()
    return report


def test_recalibrating_names_the_issued_report_and_leaves_its_bytes(
    analyst, balance, report, pages
):
    before = bytes(Certificate.objects.get().pdf)
    making.calibration(analyst, balance, "C-2", expanded_uncertainty=0.002)

    found = {it.title: [entry.title for entry in it.entries] for it in inbox.sections_for(analyst)}
    assert found["Studies whose sources have changed"] == [
        "Cadmium calibration standard",
        "=Dilution",
    ]
    assert [(each.type, each.name) for each in dependents_of(balance) if each.type != "study"] == [
        ("report", f"{report.number}, Standard, S-1"),
        ("revision", "=Dilution, revision 1"),
        ("revision", "Cadmium calibration standard, revision 1"),
    ]
    page = pages(analyst).get(f"/equipment/{balance.pk}/dependents/?export=csv").content
    names = [row["Name"] for row in csv.DictReader(page.decode("utf-8-sig").splitlines())]
    assert "'=Dilution, revision 1" in names
    assert pages(analyst).get(f"/reports/{report.pk}/certificate/").content == before


def test_reports_are_found_by_their_dates_of_testing(analyst, balance, report, api):
    def found(query):
        listed = api(analyst).get(f"/api/v1/equipment/{balance.pk}/dependents/?{query}").json()
        return [each["id"] for each in listed if each["type"] == "report"]

    assert found("start=2025-06-02&end=2025-06-02") == [report.pk]
    assert found("start=2025-06-03") == found("end=2025-06-01") == []


def test_a_changed_source_stands_against_the_next_approval(analyst, qa_manager, balance, submit):
    making.calibration(analyst, balance, "C-2", due_on=date(2025, 5, 1))
    report = submit()
    found = concerns.of_report(report)
    assert [each.code for each in found] == [
        "source_changed",
        "calibration_overdue",
        "not_calibrated_when_tested",
    ]
    signature = Signature(qa_manager, report.submission.content_hash)
    with pytest.raises(DocumentError, match=r"^reason: "):
        issuing.approve(signature, report, seen_warnings=[each.key for each in found])


def test_pages_of_dependents_run_on_from_the_reports_to_the_rest(bench):
    reports = [bench.submitted() for _ in range(3)]
    found = dependents_of(bench.method.revision)
    found = Dependents(found.reports, list(found)[:2])
    pages = [[each.id for each in page] for page in Paginator(found, 2)]
    first, second, third = (each.pk for each in reports)
    assert pages == [[first, second], [third, first], [second]]
