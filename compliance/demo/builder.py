"""Making the example laboratory's records, through the same services as a real one's."""

import secrets
from dataclasses import dataclass
from datetime import date, timedelta

from django.utils import timezone

from compliance.engine.conformity.presets import PRESETS
from compliance.models import DecisionRule, Report, Specification
from compliance.services import criteria, issuing, reports
from guardband.documents import Json
from guardband.errors import DocumentError
from lab import jobs
from lab.access import Role
from lab.models import Calibration, Client, Equipment, Laboratory, Method, Person, Revision, Study
from lab.services import installation, people, records, revisions, studies
from lab.services.approval import Signature

RULES = {each.key: each.rule.model_dump(exclude_defaults=True) for each in PRESETS}


@dataclass(frozen=True)
class Account:
    role: str
    username: str
    password: str
    token: str


class Builder:
    def __init__(self) -> None:
        self.accounts: list[Account] = []
        self.admin = self._set_up()
        self.analyst = self._person("analyst", "Example Analyst", Role.ANALYST)
        self.manager = self._person("qa_manager", "Example QA Manager", Role.QA_MANAGER)
        self._person("auditor", "Example Auditor", Role.AUDITOR)

    def certified(self, fields: Json, number: str, uncertainty: float | None) -> Equipment:
        equipment = records.save(self.analyst, Equipment(), fields)
        certificate = {
            "certificate_number": number,
            "expanded_uncertainty": uncertainty,
            "calibrated_on": ago(100),
            "due_on": ago(-265),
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

    def client(self, name: str, street: str, username: str) -> Client:
        fields = {"name": name, "address": f"{street}\nExampletown"}
        client = records.save(self.analyst, Client(), fields)
        self._person(username, f"Contact at {name}", Role.CLIENT, client)
        return client

    def submitted(self, document: Json, method: Method | None = None) -> Revision:
        return self._submit(studies.create(self.analyst, document, method))

    def approved(self, study: Study) -> Revision:
        submitted = self._submit(study)
        return revisions.approve(Signature(self.manager, submitted.content_hash), submitted)

    def _submit(self, study: Study) -> Revision:
        revision = revisions.submit(self.analyst, study, None)
        assert isinstance(revision, Revision)
        return revision

    def method(self, document: Json, fields: Json, *typed: str, **roles: str) -> Method:
        method = records.save(self.analyst, Method(), fields)
        revision = self.approved(studies.create(self.analyst, document, method))
        source = {"revision": revision, "per_sample_inputs": list(typed), **roles}
        return records.save(self.analyst, method, source)

    def specification(
        self, name: str, client: Client, limits: list[Json], **more: float
    ) -> Specification:
        fields = {"name": name, "client": client, "limits": limits, **more}
        return criteria.save_specification(self.analyst, Specification(), fields)

    def rule(self, name: str, client: Client, preset: str) -> DecisionRule:
        fields = {"name": name, "client": client, "rule": RULES[preset], "agreed_on": ago(49)}
        return criteria.save_rule(self.analyst, DecisionRule(), fields)

    def report(
        self, client: Client, description: str, identifier: str, condition: str, rows: list[Json]
    ) -> Report:
        item = {"description": description, "identifier": identifier, "condition": condition}
        dates = {"received_on": ago(5), "tested_from": ago(4), "tested_to": ago(3)}
        given = {"client": client, **dates, "items": [{**item, "rows": rows}]}
        return reports.create(self.analyst, given)

    def issue(self, draft: Report) -> None:
        report = reports.submit(self.analyst, draft, None)
        assert report.submission
        report = issuing.approve(Signature(self.manager, report.submission.content_hash), report)
        job = issuing.last_job(report)
        assert job
        jobs.run(job.pk)
        if issuing.has_failed(report):
            raise DocumentError.at(message="The example certificates could not be made.")


def ago(days: int) -> date:
    return timezone.localdate() - timedelta(days=days)
