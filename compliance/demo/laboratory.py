"""An example laboratory, and the work that it has done."""

from django.db import transaction

from budgets.qc import services as qc
from budgets.qc.entries import Batch, Entry
from budgets.qc.models import Control
from budgets.studies.examples import EXAMPLES
from compliance.demo.builder import Account, Builder, ago
from compliance.demo.documents import COPPER, LEAD_CONTROL, METALS, Metal, water_budget
from compliance.demo.natural_gas import analyse_gas
from compliance.models import Report
from compliance.services import reports
from lab.models import Client, Method
from lab.services import studies

LETTUCE = "sampling/a1_lettuce_robust"


@transaction.atomic
def build() -> list[Account]:
    """All or nothing. The certificates are made here, so no worker is needed."""
    lab = Builder()
    for work in (
        _test_water,
        _test_standard,
        _calibrate,
        _study_sampling,
        _keep_watch,
        analyse_gas,
    ):
        work(lab)
    return lab.accounts


def _test_water(lab: Builder) -> None:
    """An issued report, one that awaits approval, a draft, and a study that awaits approval."""
    client = lab.client("Example Water Company", "2 Reservoir Road", "client_water")
    limits = [{"measurand": it.name, "upper": it.limit, "unit": "µg/L"} for it in METALS]
    specification = lab.specification("Drinking water DW-1", client, limits)
    rule = lab.rule("Four outcomes for water", client, "conditional")
    tests = [
        {"method": _water_method(lab, metal, code).pk, "limit": limit.pk, "rule": rule.pk}
        for code, (metal, limit) in enumerate(
            zip(METALS, specification.limits.all(), strict=True), 7
        )
    ]

    def report(identifier: str, *readings: float | None) -> Report:
        pairs = zip(tests, readings, strict=True)
        rows = [test | {"inputs": {"c_0": reading}} for test, reading in pairs]
        return lab.report(client, "Drinking water", identifier, "Sealed, 4 °C", rows)

    lab.issue(report("W-5531", 3.42, 9.4, 22.6))
    reports.submit(lab.analyst, report("W-5532", 0.31, 10.4, 12.1), None)
    report("W-5533", 1.27, None, None)
    lab.submitted(water_budget(COPPER))


def _test_standard(lab: Builder) -> None:
    """The cadmium standard of the Eurachem/CITAC guide, with limits in another unit."""
    client = lab.client("Example Reagents Ltd", "3 Works Lane", "client_reagents")
    fields = {"name": "Cadmium standard by weighing", "code": "M-01", "measurand": "Cadmium"}
    document = next(it.document for it in EXAMPLES if "cadmium_standard" in it.name)
    method = lab.method(document, fields, "m")
    limit = {"measurand": "Cadmium", "lower": 0.995, "upper": 1.005, "unit": "g/L"}
    specification = lab.specification("Calibration standards CS-2", client, [limit])
    row = {
        "method": method.pk,
        "inputs": {"m": 100.28},
        "limit": specification.limits.get().pk,
        "rule": lab.rule("Guarded acceptance for standards", client, "guarded_acceptance").pk,
    }
    lab.issue(lab.report(client, "Cadmium calibration standard", "Lot 0417", "", [row]))


def _calibrate(lab: Builder) -> None:
    """A voltmeter's certificate that awaits approval, with the study's own readings."""
    document = next(it.document for it in EXAMPLES if "voltmeter" in it.name)
    named = {"name": "DC voltage by calibrator", "code": "C-03", "measurand": "DC voltage"}
    roles = {"reference_input": "V_ref", "indication_input": "V_ind"}
    method = lab.method(document, named, *roles.values(), **roles)
    client = Client.objects.get(name="Example Reagents Ltd")
    limit = {"measurand": "DC voltage", "lower": -2.5, "upper": 2.5, "unit": "mV"}
    test = {
        "method": method.pk,
        "limit": lab.specification("Voltmeter VM-3", client, [limit]).limits.get().pk,
        "rule": lab.rule("Four outcomes for meters", client, "conditional").pk,
    }
    rows = []
    for point in document["points"]:
        indication, reference = point["inputs"]
        readings = indication.get("readings") or [indication["value"]]
        inputs = {"V_ind": readings, "V_ref": reference["value"]}
        rows.append(test | {"point": point["name"], "inputs": inputs})
    calibrator = {"identifier": "K-01", "name": "DC calibrator", "unit": "V"}
    given = {
        "type": "calibration",
        "client": client,
        "tested_from": ago(2),
        "conditions": "(23 ± 1) °C, (45 ± 10) % relative humidity",
        "standards": [lab.certified(calibrator, "EX-2", 0.0001).pk],
        "items": [{"description": "Voltmeter", "identifier": "SN 20481", "rows": rows}],
    }
    reports.submit(lab.analyst, reports.create(lab.analyst, given), None)


def _study_sampling(lab: Builder) -> None:
    """The lettuce duplicates of the Eurachem sampling guide, as a method's uncertainty."""
    fields = {
        "name": "Nitrate in lettuce, with sampling",
        "code": "M-12",
        "measurand": "Nitrate",
        "matrix": "Lettuce",
    }
    lab.method(studies.example_document("duplicates", LETTUCE), fields, "value")


def _keep_watch(lab: Builder) -> None:
    """Made-up QC results for the lead method, and a balance with its certificate."""
    fields = {"method": Method.objects.get(measurand="Lead"), "name": "Pb 10", "unit": "µg/L"}
    control = qc.save_control(lab.analyst, Control(), fields)
    entries = [
        Entry(ago(2 * (len(LEAD_CONTROL) - at)), value) for at, value in enumerate(LEAD_CONTROL)
    ]
    qc.add_rows(lab.analyst, [Batch(control, entries)], "the example laboratory")
    named = {"identifier": "B-01", "name": "Analytical balance", "unit": "mg"}
    lab.certified(named | {"resolution": 0.01}, "EX-1", 0.1)


def _water_method(lab: Builder, metal: Metal, code: int) -> Method:
    fields = {
        "name": f"{metal.name} by ICP-MS",
        "code": f"M-{code:02d}",
        "measurand": metal.name,
        "matrix": "Drinking water",
        "range_lower": 0.5,
        "range_upper": 100,
    }
    return lab.method(water_budget(metal), fields, "c_0")
