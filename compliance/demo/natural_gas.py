"""The example laboratory's gas method, one analysis, and a report that awaits approval."""

from datetime import datetime, time

from django.utils import timezone

from compliance.demo.builder import Builder, ago
from compliance.services import reports
from gas.analyses import services as analyses
from gas.standards.services import linked_study, save_composition
from guardband import reference_cases
from guardband.documents import Json
from lab.models import Client, Method
from lab.services import records

CASE = "gas/composition_type_2_mean_full"
LIMITS = [
    {"measurand": "Wobbe index", "lower": 47.2, "upper": 51.4, "unit": "MJ/m³"},
    {"measurand": "Relative density", "upper": 0.7},
    {"measurand": "Carbon dioxide", "upper": 2.5, "unit": "mol %"},
]


def analyse_gas(lab: Builder) -> None:
    document = reference_cases.load(CASE)["document"]
    responses = {each["name"]: each["responses"] for each in document["components"]}
    when = timezone.make_aware(datetime.combine(ago(1), time(9, 30)))
    analysis = analyses.record(lab.analyst, _method(lab, document), "G-1042", when, responses)
    named = {"name": "Example Gas Networks", "address": "4 Pipeline Way\nExampletown"}
    client = records.save(lab.analyst, Client(), named)
    conditions = {"combustion_temperature": 15, "metering_temperature": 15}
    gas = {
        "analysis": analysis.pk,
        "specification": lab.specification("Grid entry GE-1", client, LIMITS, **conditions).pk,
        "rule": lab.rule("Guarded acceptance for gas", client, "guarded_acceptance").pk,
    }
    item = {"description": "Natural gas", "identifier": analysis.sample, "gas": gas, "rows": []}
    given = {"client": client, "received_on": ago(2), "tested_from": ago(1), "items": [item]}
    reports.submit(lab.analyst, reports.create(lab.analyst, given), None)


def _method(lab: Builder, document: Json) -> Method:
    named = {"kind": "material", "identifier": "WS-01", "name": "Natural gas standard"}
    certificate = lab.certified(named, "EX-3", None).calibrations.get()
    certified = [
        {
            "name": each["name"],
            "fraction": standard["mole_fraction"],
            "unit": "mol/mol",
            "uncertainty": 2 * standard["standard_uncertainty"],
            "coverage_factor": 2,
        }
        for each in document["components"]
        if (standard := each.get("working_standard"))
    ]
    save_composition(lab.analyst, certificate, certified)
    fields = {
        "name": "Natural gas by chromatography",
        "code": "M-20",
        "measurand": "Composition and properties",
        "matrix": "Natural gas",
        "revision": lab.approved(linked_study(lab.analyst, document, certificate)),
    }
    return records.save(lab.analyst, Method(), fields)
