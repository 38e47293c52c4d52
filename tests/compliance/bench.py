"""A small laboratory for report tests.

Its method gives c = x / R, with u(x) = 0.3 µg/L and R = 1 ± 4 %. So a reading of 10 µg/L has
u = √(0.3² + 0.4²) = 0.5 and U = 1.
"""

import io
import json
import math
from datetime import date

from django.urls import reverse
from pypdf import PdfReader

from compliance.editor.sheet import ReportSheet
from compliance.models import DecisionRule, Report, Specification
from compliance.services import criteria, issuing, reports
from lab import jobs
from lab.models import Method
from lab.services import records, revisions, studies
from lab.services.approval import Signature
from tests import making

SAMPLED_BY_US = {
    "sampled_by": "laboratory",
    "sampled_on": "2025-12-16",
    "sampling_place": "Bay 4",
    "sampling_plan": "Ten heads on a W pattern, procedure S-2",
}
FOUR_OUTCOMES = {"type": "conditional", "guard_band": {"expanded_multiple": 1}}


def expanded(reading):
    return 2 * math.hypot(0.3, 0.04 * reading)


def budget(unit="µg/L", **reading):
    noise = [{"name": "noise", "standard_uncertainty": 0.3, "unit": "µg/L"}]
    recovery = [{"name": "recovery", "standard_uncertainty": 0.04}]
    return {
        "kind": "budget",
        "title": "Lead",
        "model": ["c = x / R"],
        "measurands": [{"symbol": "c", "unit": "µg/L"}],
        "inputs": [
            {"symbol": "x", "unit": unit, "components": noise, **(reading or {"value": 7.77})},
            {"symbol": "R", "value": 1, "components": recovery},
        ],
    }


def text_of(pdf):
    pages = PdfReader(io.BytesIO(bytes(pdf))).pages
    return " ".join(" ".join(page.extract_text() for page in pages).split())


class Bench:
    def __init__(self, analyst, manager, client):
        self.analyst, self.manager, self.client = analyst, manager, client
        self.method = self.new_method("Lead by ICP-MS", budget(), range_upper=100)
        self.limit = self.new_limit("DW-1", upper=10, unit="µg/L")
        self.rule = self.new_rule("Four outcomes", client=client, agreed_on=date(2025, 11, 2))

    def approved_revision(self, document):
        submitted = revisions.submit(self.analyst, studies.create(self.analyst, document), None)
        return making.approved(self.manager, submitted)

    def new_method(self, name, document, **fields):
        source = {"revision": self.approved_revision(document), "per_sample_inputs": ["x"]}
        fields = {"name": name, "measurand": "Lead", **source, **fields}
        return records.save(self.analyst, Method(), fields)

    def move_method_to(self, document):
        records.save(self.analyst, self.method, {"revision": self.approved_revision(document)})

    def new_limit(self, name, client=None, **line):
        fields = {"name": name, "client": client, "limits": [{"measurand": "Lead", **line}]}
        return criteria.save_specification(self.analyst, Specification(), fields).limits.get()

    def new_rule(self, name, rule=FOUR_OUTCOMES, **fields):
        fields = {"name": name, "rule": rule, **fields}
        return criteria.save_rule(self.analyst, DecisionRule(), fields)

    def row(self, x=9.4, **changes):
        chosen = {"method": self.method.pk, "limit": self.limit.pk, "rule": self.rule.pk}
        return {**chosen, "inputs": {"x": x}, **changes}

    def given(self, *rows, **changes):
        item = {"description": "Water", "identifier": "W-1", "rows": list(rows or [self.row()])}
        return {"client": self.client.pk, "tested_from": "2025-12-17", "items": [item], **changes}

    def draft(self, *rows, **changes):
        return reports.create(self.analyst, self.given(*rows, **changes))

    def submitted(self, *rows, **changes):
        return reports.submit(self.analyst, self.draft(*rows, **changes), None)

    def line(self, x=9.4, **changes):
        return self.submitted(self.row(x, **changes)).submission.content.lines[0]

    def approve(self, report, approver=None):
        signature = Signature(approver or self.manager, report.submission.content_hash)
        return issuing.approve(signature, report)

    def issued(self, *rows, **changes):
        return self.issue(self.draft(*rows, **changes))

    def issue(self, draft):
        report = self.approve(reports.submit(self.analyst, draft, None))
        jobs.run(issuing.last_job(report).pk)
        return Report.objects.get(pk=report.pk)


class Editor:
    """Types into a report as the page's script does."""

    def __init__(self, browser, report):
        self.browser, self.pk = browser, report.pk

    @property
    def sheet(self):
        return ReportSheet.model_validate(Report.objects.get(pk=self.pk).sheet)

    @property
    def row(self):
        return next(self.sheet.placed_rows())[1]

    @property
    def place(self):
        return next(self.sheet.placed_rows())[0]

    @property
    def entry(self):
        return f"{self.place}.entries.{next(iter(self.row.inputs()))}"

    def send(self, **change):
        url = reverse("report-sync", args=[self.pk])
        return self.browser.post(url, json.dumps(change), content_type="application/json")

    def type(self, field, now, was=""):
        edit = {"field": field, "was": str(was), "now": str(now)}
        return self.send(edits=[edit]).json()["html"]

    def press(self, name, target=""):
        return self.send(action={"name": name, "target": target}).json()
