"""Records for tests, made through the services that users' actions go through."""

from datetime import date

from lab.models import Calibration, Equipment, Method
from lab.services import records, revisions, studies
from lab.services.approval import Signature
from tests import reference

PASSWORD = "a long test password"
CADMIUM = "analytical/a1_cadmium_standard"


def study(author, case=CADMIUM):
    return studies.create(author, reference.document(case))


def revision(author, case=CADMIUM):
    return revisions.submit(author, study(author, case), None)


def approved(approver, submitted, **options):
    return revisions.approve(Signature(approver, submitted.content_hash), submitted, **options)


def method(author, approver, case=CADMIUM, **fields):
    fields = {
        "name": "Cadmium by weighing",
        "measurand": "Cadmium",
        "per_sample_inputs": ["m"],
    } | fields
    source = approved(approver, revision(author, case))
    return records.save(author, Method(), {"revision": source, **fields})


def balance(author, **fields):
    fields = {"identifier": "B-02", "name": "Balance", "unit": "g", "resolution": 1e-5} | fields
    return records.save(author, Equipment(), fields)


def calibration(author, equipment, number="C-1", **fields):
    usual = {"calibrated_on": date(2025, 4, 1), "expanded_uncertainty": 0.0001}
    fields = {"equipment": equipment, "certificate_number": number, **usual, **fields}
    return records.save(author, Calibration(), fields)
