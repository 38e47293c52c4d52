"""A voltmeter's calibration, by the budget of the reference case with four points."""

from datetime import date

from guardband import reference_cases
from lab.models import Calibration, Equipment, Laboratory, Method
from lab.services import records

TEN_VOLTS = [10.0012, 10.0009, 10.0014, 10.0011, 10.001]
ROLES = {"reference_input": "V_ref", "indication_input": "V_ind"}


def voltmeter():
    return reference_cases.load("budgets/points_voltmeter")["document"]


def new_method(bench, document=None, **changes):
    Laboratory.objects.update(country="DE")
    fields = {
        "name": "DC voltage by calibrator",
        "code": "C-3",
        "measurand": "DC voltage",
        "revision": bench.approved_revision(document or voltmeter()),
        "per_sample_inputs": ["V_ind", "V_ref"],
        **ROLES,
    }
    return records.save(bench.analyst, Method(), fields | changes)


def new_standard(bench, identifier="K-1", **changes):
    named = {"identifier": identifier, "name": "Calibrator", "unit": "V"}
    equipment = records.save(bench.analyst, Equipment(), named)
    certify(bench, equipment, **changes)
    return equipment


def certify(bench, equipment, **changes):
    fields = {
        "certificate_number": "NMI-77",
        "calibrated_on": date(2025, 6, 1),
        "due_on": date(2045, 6, 1),
        "traceability": "The national voltage standard",
        "expanded_uncertainty": 1e-5,
    }
    return records.save(bench.analyst, Calibration(equipment=equipment), fields | changes)


def point(method, name="10 V", reference=10, indication=TEN_VOLTS, **changes):
    inputs = {"V_ind": indication, "V_ref": reference}
    return {"method": method.pk, "point": name, "inputs": inputs, **changes}


def given(bench, *rows, adjustment="", **changes):
    item = {"description": "Voltmeter", "identifier": "SN 4", "adjustment": adjustment}
    return {
        "type": "calibration",
        "conditions": "(23 ± 1) °C",
        "traceability": "To the SI through the calibrator",
        "items": [item | {"rows": list(rows)}],
        **changes,
    }
