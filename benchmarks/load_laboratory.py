"""The installation that `load.py` works on: who does what, and whether it is all there after."""

import secrets
import time
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import count

from django.contrib.auth.hashers import make_password
from django.test import Client as Browser
from load_users import Approver, Instrument, Log, Login, Reader, Typist, User, Writer

from budgets.qc import services as qc
from budgets.qc.entries import Batch, Entry
from budgets.qc.models import Control, ControlRow
from compliance.api.report_shapes import ReportSerializer
from compliance.demo.builder import ago
from compliance.demo.laboratory import build
from compliance.models import Report
from compliance.services import reports
from guardband import reference_cases
from lab import sheets
from lab.models import Job, Method, Person, Study
from lab.services import people, studies

BUDGET = "analytical/a1_cadmium_standard"
EARLIER_QC_ROWS = 1_000
DRAIN_SECONDS = 300


class Laboratory:
    """The example laboratory, with 50 more people."""

    def __init__(self) -> None:
        build()
        self.log, self.numbers, self.password = Log(), count(1), secrets.token_urlsafe(12)
        self.hashed, self.analyst = (
            make_password(self.password),
            Person.objects.get(username="analyst"),
        )
        self.users = [*self.typists(), *self.others()]
        self.earlier_rows = set(ControlRow.objects.values_list("pk", flat=True))
        self.earlier_numbers = set(Report.objects.values_list("number", flat=True))

    def login(self, role: str = "analyst") -> Login:
        name, browser = f"u{next(self.numbers)}", Browser()
        person = Person.objects.create(username=name, name=name, role=role, password=self.hashed)
        browser.force_login(person, "django.contrib.auth.backends.ModelBackend")
        cookies = {key: each.value for key, each in browser.cookies.items()}
        return Login(name, self.password, people.create_token(person), cookies)

    def typists(self) -> Iterator[User]:
        for _ in range(10):
            yield self.in_budget("Type in one's own budget", self.budget(), 0)
        budget = self.budget()
        for position in range(5):
            yield self.in_budget("Type in a shared budget", budget, position % 3)
        report = reports.create(self.analyst, {}).get_absolute_url()
        for name in ("remarks", "remarks", "remarks", "deviations", "conditions"):
            yield Typist(self.login(), self.log, "Type in a shared report", report, name, "")

    def budget(self) -> Study:
        return studies.create(self.analyst, reference_cases.load(BUDGET)["document"])

    def in_budget(self, what: str, study: Study, position: int) -> User:
        row = studies.sheet_of(study)["inputs"][position]
        place = study.get_absolute_url(), f"inputs.{row['key']}.description"
        return Typist(self.login(), self.log, what, *place, row["description"])

    def others(self) -> Iterator[User]:
        controls, report = [self.control("Cadmium"), self.control("Nickel")], water_report()
        yield from (Instrument(self.login(), self.log, controls[at % 2]) for at in range(6))
        yield from (Writer(self.login(), self.log, report) for _ in range(8))
        yield from (Approver(self.login("qa_manager"), self.log) for _ in range(4))
        yield from (Reader(self.login(role), self.log) for role in ["analyst", "auditor"] * 6)

    def control(self, metal: str) -> int:
        fields = {
            "method": Method.objects.get(name=f"{metal} by ICP-MS"),
            "name": "10",
            "unit": "µg/L",
        }
        control = qc.save_control(self.analyst, Control(), fields)
        rows = [Entry(ago(day), 9.8 + day * 7 % 5 / 10) for day in range(EARLIER_QC_ROWS, 0, -1)]
        qc.add_rows(self.analyst, [Batch(control, rows)], "the benchmark")
        return control.pk

    def wait_for_certificates(self) -> float:
        start, waiting = time.monotonic(), Job.objects.filter(status__in=Job.OPEN)
        while waiting.exists() and time.monotonic() - start < DRAIN_SECONDS:
            time.sleep(0.2)
        return time.monotonic() - start

    def findings(self) -> Iterator[tuple[str, int, bool]]:
        """Each claim, how many writes it is about, and whether it holds."""
        log = self.log
        yield (
            "Each saved word is in its draft once, and no refused one",
            len(log.words),
            self.words(),
        )
        rows = ControlRow.objects.exclude(pk__in=self.earlier_rows)
        same = sorted(rows.values_list("control", "run", "value")) == sorted(log.qc_rows)
        yield "The new QC rows are those acknowledged", len(log.qc_rows), same
        current = all(it.standing.count == it.rows.count() for it in Control.objects.all())
        yield "Each control's standing counts all its rows", Control.objects.count(), current
        frozen = set(Report.objects.values_list("pk", "submission__content_hash"))
        yield "Each submission has its hash", len(log.submitted), frozen >= set(log.submitted)
        issued = Report.objects.filter(status="issued", certificate__isnull=False)
        new = issued.exclude(number__in=self.earlier_numbers - {None}).values_list("pk", "number")
        same = sorted(new) == sorted(log.approved)
        yield "Each approval was issued once, under its number", len(log.approved), same
        series = defaultdict(list)
        for name, serial in Report.objects.exclude(number=None).values_list("series", "serial"):
            series[name].append(serial)
        in_order = all(sorted(it) == list(range(1, len(it) + 1)) for it in series.values())
        yield "Numbers have no gap and no repeat", sum(map(len, series.values())), in_order

    def words(self) -> bool:
        saved, names = defaultdict(Counter), {user.login.name for user in self.users}
        for draft, name, word in self.log.words:
            saved[draft, name][word] += 1
        return all(
            words == Counter(it for it in text_of(*place).split() if it.split(".")[0] in names)
            for place, words in saved.items()
        )


def text_of(draft: str, name: str) -> str:
    kind, pk = draft.strip("/").split("/")
    return sheets.find({"studies": Study, "reports": Report}[kind].objects.get(pk=pk).sheet, name)


def water_report() -> dict[str, object]:
    """The example's, as the API takes it."""
    report = ReportSerializer(Report.objects.get(subject__endswith="W-5531")).data
    item = {key: report["items"][0][key] for key in ("description", "identifier", "condition")}
    keys = ("method", "inputs", "limit", "rule")
    rows = [{key: row[key] for key in keys} for row in report["items"][0]["rows"]]
    given = {key: report[key] for key in ("client", "received_on", "tested_from", "tested_to")}
    return given | {"items": [item | {"rows": rows}]}
