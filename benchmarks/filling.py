"""Ten years of work, added to the example laboratory in bulk.

The reports are copies of the example's, with their sheets, result rows and audit entries at full
width, and the trail's chain holds. Only the newest reports have a real frozen content: the others
and all PDFs have a stand-in, since no list reads them. So `audit` fails on those.
"""

import json
import random
from datetime import datetime, timedelta
from itertools import accumulate
from typing import Any

from bulk import Row, Table, stored, without_indexes
from django.utils import timezone

from budgets.qc.charting import keep_standing
from budgets.qc.models import Control, ControlRow
from compliance.models import Certificate, Report, ResultRow, SealKey, Submission
from compliance.notices import NOTICE
from lab.mail.sending import SEND
from lab.models import AuditEntry, Calibration, Client, Equipment, Job, Method, Person
from lab.trail import chain, checking

CLIENTS, ANALYSTS, MANAGERS, METHODS, INSTRUMENTS = 500, 20, 4, 60, 200
ENTRIES_A_REPORT = 10
SPAN = timedelta(days=3650)
UNFINISHED, WITH_CONTENT = 400, 600
# Of each hundred reports, those like the example's water report, standard and voltmeter.
PATTERNS = {"W-5531": 70, "Lot 0417": 22, "SN 20481": 8}
TOWNS = ["Ashby", "Birch", "Colne", "Dunmore", "Elm", "Fairholm", "Glen", "Harwell", "Ivel", "Jar"]
TRADES = ["Water", "Dairy", "Foods", "Brewery", "Farms", "Paints", "Gas", "Town", "Clinic", "Fish"]


class Pattern:
    def __init__(self, identifier: str) -> None:
        reports = Report.objects.filter(subject__endswith=identifier)
        self.identifier, self.report = identifier, stored(reports)[0]
        self.client, frozen = str(reports.get().client), self.report["submission_id"]
        self.submission = stored(Submission.objects.filter(pk=frozen))[0]
        self.rows = stored(ResultRow.objects.filter(submission=frozen))
        created = AuditEntry.objects.filter(record_type="report", action="created")
        self.words = stored(created.filter(record_id=self.report["id"]))[0]["after"]


class Filler:
    def __init__(self, count: int) -> None:
        self.count, self.random = count, random.Random(17025)
        self.patterns = [Pattern(identifier) for identifier in PATTERNS]
        self.analysts = staff("analyst", ANALYSTS)
        self.managers = staff("qa_manager", MANAGERS)
        self.clients = clients()
        # A few clients order most of the work: the first has about one report in seven.
        self.shares = list(accumulate(1 / rank for rank in range(1, CLIENTS + 1)))
        self.control = Control.objects.all()[0]
        self.approval = Report.objects.exclude(number=None)[0].approval
        self.job = stored(Job.objects.all())[0]
        self.key, self.key_id = SealKey.objects.all()[0].pk, chain.key_id()
        self.previous = checking.head().digest
        kinds = (Report, Submission, ResultRow, Certificate, Job, AuditEntry)
        self.tables = {model: Table(model) for model in (*kinds, Report.contributors.through)}
        self.now = timezone.now() - SPAN

    def run(self) -> None:
        with without_indexes([*self.tables, ControlRow, Calibration]):
            catalogue()
            for position in range(1, self.count + 1):
                self.now += SPAN / self.count
                self.add_report(position)
            for table in self.tables.values():
                table.load()

    def status_of(self, position: int) -> str:
        if position > self.count - UNFINISHED:
            return self.random.choice(["draft", "draft", "submitted", "submitted", "returned"])
        # The report after a superseded one is its amendment.
        return {0: "discarded", 10: "superseded", 20: "withdrawn"}.get(position % 60, "issued")

    def add_report(self, position: int) -> None:
        pattern = self.random.choices(self.patterns, list(PATTERNS.values()))[0]
        if position % 60 != 11:
            self.client = self.random.choices(self.clients, cum_weights=self.shares)[0]
        identifier = f"{pattern.identifier[0]}-{200_000 + position}"
        status, pk, at = self.status_of(position), self.tables[Report].last_id + 1, text(self.now)
        report = pattern.report | {
            "id": pk,
            "status": status,
            "client_id": self.client.pk,
            "subject": pattern.report["subject"].replace(pattern.identifier, identifier),
            "sheet": pattern.report["sheet"].replace(pattern.identifier, identifier),
            "edited_by_id": self.random.choice(self.analysts),
            "series": "",
            **dict.fromkeys(("created_at", "updated_at"), at),
            **dict.fromkeys(("first_tested", "last_tested"), at[:10]),
            **dict.fromkeys(("submission_id", "number", "serial", "token", "approval")),
            **dict.fromkeys(("decided_by_id", "decided_at")),
        }
        words = pattern.words.replace(pattern.identifier, identifier)
        self.note(report, "created", "{}", words.replace(pattern.client, self.client.name))
        self.note(report, "edited")
        if status == "returned":
            report |= {"decided_by_id": self.managers[0], "comment": "Check the dilution."}
        elif status not in ("draft", "discarded"):
            self.submit(report, pattern, position)
        self.tables[Report].add(report)
        contributors = self.tables[Report.contributors.through]
        contributors.add({}, report_id=pk, person_id=report["edited_by_id"])
        while self.tables[AuditEntry].last_id < position * ENTRIES_A_REPORT:
            self.note_other_work(report["edited_by_id"])

    def submit(self, report: Row, pattern: Pattern, position: int) -> None:
        frozen = pattern.submission | {"report_id": report["id"], "content_hash": self.hash()}
        if position <= self.count - WITH_CONTENT:
            frozen["snapshot"] = "{}"
        report["submission_id"] = self.tables[Submission].add(frozen)
        for row in pattern.rows:
            self.tables[ResultRow].add(row, submission_id=report["submission_id"])
        after = {"content_hash": frozen["content_hash"]}
        self.step(report, "draft", "submitted", after)
        if report["status"] != "submitted":
            self.issue(report, position, after)

    def issue(self, report: Row, position: int, after: Row) -> None:
        pk, at, sha256 = report["id"], report["updated_at"], self.hash()
        number = f"TR-{self.now.year}-{position:06d}"
        report |= {"number": number, "series": f"TR-{self.now.year}-#", "serial": position}
        report |= {"decided_by_id": self.random.choice(self.managers), "decided_at": at}
        report["approval"] = json.dumps(self.approval | {"number": number, "day": at[:10]})
        report["token"] = self.hash()[:22]
        if position % 60 == 11:
            report["amends_id"] = pk - 1
        if report["status"] != "issued":
            report["ended_at"] = at
        self.step(report, "submitted", "approved", after)
        self.step(report, "approved", "issued", {"sha256": sha256, **after})
        pdf = {"pdf": b"%PDF", "sha256": sha256, "key_id": self.key, "created_at": at}
        self.tables[Certificate].add(pdf, report_id=pk)
        self.tables[Job].add(self.job, subject=f"report:{pk}", payload=f'{{"report": {pk}}}')
        notice = {"title": f"Test report {number} is ready", "report": pk}
        self.tables[Job].add(self.job, task=SEND, subject=NOTICE, payload=json.dumps(notice))

    def step(self, report: Row, was: str, now: str, details: Row) -> None:
        self.note(report, now, f'{{"status": "{was}"}}', json.dumps({"status": now, **details}))

    def note(self, report: Row, action: str, before: str = "{}", after: str = "{}") -> None:
        by = {"approved": report["decided_by_id"], "issued": None}
        person, name = by.get(action, report["edited_by_id"]), report["number"] or report["subject"]
        self.append(person, action, "report", report["id"], name, before, after, "")

    def note_other_work(self, person: int) -> None:
        day = str(self.now.date())
        after = json.dumps({"rows added": 2, "first date": day, "last date": day})
        about = ("control", self.control.pk, self.control.name)
        self.append(person, "added rows to", *about, "{}", after, "sent through the API")

    def append(self, *facts: Any) -> None:
        entries = self.tables[AuditEntry]
        link = chain.Link(self.previous, entries.last_id + 1, chain.time_text(self.now), *facts)
        self.previous = link.digest()
        entries.add(vars(link), at=text(self.now), digest=self.previous, key_id=self.key_id)

    def hash(self) -> str:
        return self.random.randbytes(32).hex()


def text(moment: datetime) -> str:
    """Django's connections to both databases read this as UTC."""
    return str(moment.replace(tzinfo=None))


def staff(role: str, count: int) -> list[int]:
    names = (f"{TOWNS[at % 10]}son {role.replace('_', ' ')} {at}" for at in range(1, count))
    Person.objects.bulk_create(
        Person(username=name.replace(" ", "_").lower(), name=name, role=role) for name in names
    )
    return list(Person.objects.filter(role=role).order_by("pk").values_list("pk", flat=True))


def clients() -> list[Client]:
    Client.objects.bulk_create(
        Client(name=f"{TOWNS[at % 10]} {TRADES[at // 10 % 10]} {at}", address=f"{at} High Street")
        for at in range(Client.objects.count(), CLIENTS)
    )
    return list(Client.objects.order_by("pk"))


def catalogue() -> None:
    """Methods with ten years of QC results, and instruments with ten certificates each."""
    lead, control = Method.objects.get(measurand="Lead"), Control.objects.get()
    balance = Equipment.objects.get(identifier="B-01")
    certificate, row = stored(balance.calibrations.all())[0], stored(control.rows.all())[0]
    rows, calibrations, chance = Table(ControlRow), Table(Calibration), random.Random(1)
    days = [timezone.localdate() - timedelta(ago) for ago in range(SPAN.days)]
    for at in range(METHODS):
        lead.pk, lead.name, lead.code, lead.measurand = None, f"Method {at}", f"N-{at}", "Zinc"
        lead.save()
        control.pk, control.method = None, lead
        control.save()
        for day in (str(it) for it in days if it.weekday() < 5):
            value = dict.fromkeys(("value", "entered_value"), round(chance.gauss(10, 0.1), 2))
            rows.add(row | value, control_id=control.pk, date=day)
        rows.load()
        keep_standing(Control.objects.get(pk=control.pk))
    for at in range(INSTRUMENTS):
        balance.pk, balance.identifier = None, f"E-{at}"
        balance.save()
        for day in days[::365]:
            dates = {"calibrated_on": str(day), "due_on": str(day + timedelta(365))}
            calibrations.add(certificate | dates, equipment_id=balance.pk)
    calibrations.load()
