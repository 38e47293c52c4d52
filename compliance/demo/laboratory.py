"""An example laboratory, built through the same services as a real one."""

import secrets
from dataclasses import dataclass
from datetime import date, timedelta

from django.db import transaction
from django.utils import timezone

from budgets.examples import EXAMPLES
from budgets.qc import services as qc
from budgets.qc.entries import Batch, Entry
from budgets.qc.models import Control
from compliance.demo.documents import COPPER, LEAD_CONTROL, METALS, Metal, water_budget
from compliance.engine.presets import PRESETS
from compliance.models import DecisionRule, Report, Specification
from compliance.services import criteria, issuing, reports
from guardband.documents import Json
from guardband.errors import DocumentError
from lab import jobs
from lab.access import Role
from lab.models import Calibration, Client, Equipment, Laboratory, Method, Person, Revision
from lab.services import installation, people, records, revisions, studies
from lab.services.approval import Signature

RULES = {each.key: each.rule.model_dump(exclude_defaults=True) for each in PRESETS}
LETTUCE = "sampling/a1_lettuce_robust"


@dataclass(frozen=True)
class Account:
    role: str
    username: str
    password: str
    token: str


@transaction.atomic
def build() -> list[Account]:
    """All or nothing. The certificates are made here, so no worker is needed."""
    builder = _Builder()
    builder.test_water()
    builder.test_standard()
    builder.calibrate()
    builder.study_sampling()
    builder.keep_watch()
    return builder.accounts


class _Builder:
    def __init__(self) -> None:
        self.accounts: list[Account] = []
        self.admin = self._set_up()
        self.analyst = self._person("analyst", "Example Analyst", Role.ANALYST)
        self.manager = self._person("qa_manager", "Example QA Manager", Role.QA_MANAGER)
        self._person("auditor", "Example Auditor", Role.AUDITOR)

    def test_water(self) -> None:
        """An issued report, one that awaits approval, a draft, and a study that awaits approval."""
        client = self._client("Example Water Company", "2 Reservoir Road", "client_water")
        limits = [{"measurand": it.name, "upper": it.limit, "unit": "µg/L"} for it in METALS]
        specification = self._specification("Drinking water DW-1", client, limits)
        rule = self._rule("Four outcomes for water", client, "conditional")
        tests = [
            {"method": self._water_method(metal, code).pk, "limit": limit.pk, "rule": rule.pk}
            for code, (metal, limit) in enumerate(
                zip(METALS, specification.limits.all(), strict=True), 7
            )
        ]

        def report(identifier: str, *readings: float | None) -> Report:
            pairs = zip(tests, readings, strict=True)
            rows = [test | {"inputs": {"c_0": reading}} for test, reading in pairs]
            return self._report(client, "Drinking water", identifier, "Sealed, 4 °C", rows)

        self._issue(report("W-5531", 3.42, 9.4, 22.6))
        reports.submit(self.analyst, report("W-5532", 0.31, 10.4, 12.1), None)
        report("W-5533", 1.27, None, None)
        self._submitted(water_budget(COPPER))

    def test_standard(self) -> None:
        """The cadmium standard of the Eurachem/CITAC guide, with limits in another unit."""
        client = self._client("Example Reagents Ltd", "3 Works Lane", "client_reagents")
        fields = {"name": "Cadmium standard by weighing", "code": "M-01", "measurand": "Cadmium"}
        document = next(it.document for it in EXAMPLES if "cadmium_standard" in it.name)
        method = self._method(document, fields, "m")
        limit = {"measurand": "Cadmium", "lower": 0.995, "upper": 1.005, "unit": "g/L"}
        specification = self._specification("Calibration standards CS-2", client, [limit])
        row = {
            "method": method.pk,
            "inputs": {"m": 100.28},
            "limit": specification.limits.get().pk,
            "rule": self._rule("Guarded acceptance for standards", client, "guarded_acceptance").pk,
        }
        self._issue(self._report(client, "Cadmium calibration standard", "Lot 0417", "", [row]))

    def calibrate(self) -> None:
        """A voltmeter's certificate that awaits approval, with the study's own readings."""
        document = next(it.document for it in EXAMPLES if "voltmeter" in it.name)
        named = {"name": "DC voltage by calibrator", "code": "C-03", "measurand": "DC voltage"}
        roles = {"reference_input": "V_ref", "indication_input": "V_ind"}
        method = self._method(document, named, *roles.values(), **roles)
        client = Client.objects.get(name="Example Reagents Ltd")
        limit = {"measurand": "DC voltage", "lower": -2.5, "upper": 2.5, "unit": "mV"}
        test = {
            "method": method.pk,
            "limit": self._specification("Voltmeter VM-3", client, [limit]).limits.get().pk,
            "rule": self._rule("Four outcomes for meters", client, "conditional").pk,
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
            "tested_from": _ago(2),
            "conditions": "(23 ± 1) °C, (45 ± 10) % relative humidity",
            "standards": [self._certified(calibrator, "EX-2", 0.0001).pk],
            "items": [{"description": "Voltmeter", "identifier": "SN 20481", "rows": rows}],
        }
        reports.submit(self.analyst, reports.create(self.analyst, given), None)

    def study_sampling(self) -> None:
        """The lettuce duplicates of the Eurachem sampling guide, as a method's uncertainty."""
        fields = {
            "name": "Nitrate in lettuce, with sampling",
            "code": "M-12",
            "measurand": "Nitrate",
            "matrix": "Lettuce",
        }
        self._method(studies.example_document("duplicates", LETTUCE), fields, "value")

    def keep_watch(self) -> None:
        """Made-up QC results for the lead method, and a balance with its certificate."""
        fields = {"method": Method.objects.get(measurand="Lead"), "name": "Pb 10", "unit": "µg/L"}
        control = qc.save_control(self.analyst, Control(), fields)
        entries = [
            Entry(_ago(2 * (len(LEAD_CONTROL) - at)), value)
            for at, value in enumerate(LEAD_CONTROL)
        ]
        qc.add_rows(self.analyst, [Batch(control, entries)], "the example laboratory")
        named = {"identifier": "B-01", "name": "Analytical balance", "unit": "mg"}
        self._certified(named | {"resolution": 0.01}, "EX-1", 0.1)

    def _certified(self, fields: Json, number: str, uncertainty: float) -> Equipment:
        equipment = records.save(self.analyst, Equipment(), fields)
        certificate = {
            "certificate_number": number,
            "expanded_uncertainty": uncertainty,
            "calibrated_on": _ago(100),
            "due_on": _ago(-265),
            "traceability": "Example Metrology Institute",
        }
        records.save(self.analyst, Calibration(equipment=equipment), certificate)
        return equipment

    def _set_up(self) -> Person:
        laboratory = Laboratory(
            name="Example Laboratory",
            address="1 Example Street\nExampletown",
            country="GB",
            is_example=True,
        )
        admin = Person(username="admin", name="Example Administrator", role=Role.ADMIN)
        password = secrets.token_urlsafe(12)
        return self._noted(installation.set_up(laboratory, admin, password), password)

    def _person(self, username: str, name: str, role: Role, client: Client | None = None) -> Person:
        password = secrets.token_urlsafe(12)
        fields = {"username": username, "name": name, "role": role.value, "client": client}
        made = people.save(self.admin, Person(), fields | {"password": password})
        return self._noted(made, password)

    def _noted(self, person: Person, password: str) -> Person:
        token = people.create_token(person)
        self.accounts.append(Account(str(person.role), person.username, password, token))
        return person

    def _client(self, name: str, street: str, username: str) -> Client:
        fields = {"name": name, "address": f"{street}\nExampletown"}
        client = records.save(self.analyst, Client(), fields)
        self._person(username, f"Contact at {name}", Role.CLIENT, client)
        return client

    def _submitted(self, document: Json, method: Method | None = None) -> Revision:
        study = studies.create(self.analyst, document, method)
        revision = revisions.submit(self.analyst, study, None)
        assert isinstance(revision, Revision)
        return revision

    def _method(self, document: Json, fields: Json, *typed: str, **roles: str) -> Method:
        method = records.save(self.analyst, Method(), fields)
        submitted = self._submitted(document, method)
        revision = revisions.approve(Signature(self.manager, submitted.content_hash), submitted)
        source = {"revision": revision, "per_sample_inputs": list(typed), **roles}
        return records.save(self.analyst, method, source)

    def _water_method(self, metal: Metal, code: int) -> Method:
        fields = {
            "name": f"{metal.name} by ICP-MS",
            "code": f"M-{code:02d}",
            "measurand": metal.name,
            "matrix": "Drinking water",
            "range_lower": 0.5,
            "range_upper": 100,
        }
        return self._method(water_budget(metal), fields, "c_0")

    def _specification(self, name: str, client: Client, limits: list[Json]) -> Specification:
        fields = {"name": name, "client": client, "limits": limits}
        return criteria.save_specification(self.analyst, Specification(), fields)

    def _rule(self, name: str, client: Client, preset: str) -> DecisionRule:
        fields = {"name": name, "client": client, "rule": RULES[preset], "agreed_on": _ago(49)}
        return criteria.save_rule(self.analyst, DecisionRule(), fields)

    def _report(
        self, client: Client, description: str, identifier: str, condition: str, rows: list[Json]
    ) -> Report:
        item = {"description": description, "identifier": identifier, "condition": condition}
        dates = {"received_on": _ago(5), "tested_from": _ago(4), "tested_to": _ago(3)}
        given = {"client": client, **dates, "items": [{**item, "rows": rows}]}
        return reports.create(self.analyst, given)

    def _issue(self, draft: Report) -> None:
        report = reports.submit(self.analyst, draft, None)
        assert report.submission
        report = issuing.approve(Signature(self.manager, report.submission.content_hash), report)
        job = issuing.last_job(report)
        assert job
        jobs.run(job.pk)
        if issuing.has_failed(report):
            raise DocumentError.at(message="The example certificates could not be made.")


def _ago(days: int) -> date:
    return timezone.localdate() - timedelta(days=days)
