"""The example laboratory with markup in every free text, and a study and a report of every kind."""

from datetime import date
from types import SimpleNamespace

import pytest
from django.db import transaction
from django.utils import timezone

from compliance.demo import laboratory
from compliance.models import Report
from lab.models import Calibration, Laboratory, Person, Revision, Study
from lab.services import selftests, studies
from lab.study_kinds import KINDS
from tests.making import PASSWORD
from tests.security.marking import (
    MARK,
    field_of,
    marked,
    marked_document,
    text_places,
    varied_examples,
)
from tests.security.trees import places

ROOT = "/api/v1/"
# With markup in these, a result could not be judged, and no report be issued.
NEEDED_TO_JUDGE = ("unit",)
MARKED_APART = (f"{ROOT}studies/", f"{ROOT}reports/")
SIGNED = {"password": PASSWORD}


class MarkedLaboratory:
    """Built through the API, so that it holds only what users can put into one."""

    def __init__(self, api, work):
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(studies, "create", _marking(studies.create))
            patch.setattr(laboratory, "EXAMPLES", list(_examples_of_the_demonstration()))
            laboratory.build()
        manager = Person.objects.get(username="qa_manager")
        manager.set_password(PASSWORD)
        manager.gives_opinions = True
        manager.save()
        Person.objects.filter(username="analyst").update(administers=True)
        self.analyst, self.manager = api(Person.objects.get(username="analyst")), api(manager)
        self.schema, self.work = self.get("schema/?format=json"), work
        self.refused = {}
        self._add_records()
        self._mark_records(spared=NEEDED_TO_JUDGE)
        self._add_studies()
        self._issue_reports()
        self._mark_records()
        self._run_selftest()

    def _run_selftest(self):
        """Only its people's and its laboratory's words are users', so it needs no cases."""
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr("lab.selftest_report.run_cases", lambda progress: [])
            selftests.start(Person.objects.get(username="analyst"))
            self.work()

    def get(self, path):
        return self.analyst.get(ROOT + path).json()

    def post(self, path, body, who=None):
        response = (who or self.analyst).post(ROOT + path, body)
        assert response.status_code < 300, (path, response.json())
        return response.json()

    def listed(self, collection):
        found = self.get(collection)
        return [f"{collection}{it['id']}/" for it in found.get("results", ())] or [collection]

    def _mark_records(self, spared=()):
        for route, operations in self.schema["paths"].items():
            if "patch" in operations and not route.startswith(MARKED_APART):
                shape = operations["patch"]["requestBody"]["content"]["application/json"]["schema"]
                for path in self.listed(route.removeprefix(ROOT).removesuffix("{id}/")):
                    self._mark(path, shape, spared)

    def _mark(self, path, shape, spared=()):
        record = self.get(path)
        is_report = path.startswith("reports")

        def accepts(trial):
            changes = {key: it for key, it in trial.items() if it != record[key]}
            with transaction.atomic():
                response = self.analyst.patch(ROOT + path, changes)
                is_accepted = response.status_code == 200
                if is_accepted and is_report:
                    is_accepted = len(response.json()["problems"]) <= len(record["problems"])
                transaction.set_rollback(not is_accepted)
            return is_accepted

        found = [it for it in text_places(shape, record, self.schema) if it[-1] not in spared]
        # What the last such record refused is not tried again.
        refused = self.refused.setdefault(
            (path.split("/")[0], record.get("type"), record.get("sampled_by"), spared), set()
        )
        tried = [it for it in found if field_of(it) not in refused]
        texts = dict(places(marked(record, tried, accepts)))
        refused |= {field_of(it) for it in tried if MARK not in (texts.get(it) or "")}

    def _add_records(self):
        """Those that the example lacks, and those whose text is given with a step."""
        Person.objects.filter(username="client_water").update(email="water@example.org")
        Laboratory.objects.update(web_address="https://lab.example")
        row = {"control": self.get("controls/")["results"][0]["id"], "run": MARK, "value": 10}
        self.post("qc-rows/", {"rows": [row | {"date": date.today()}] * 2})
        first, second = (it["id"] for it in self.get("qc-rows/?search=x-y")["results"])
        self.post(f"qc-rows/{first}/exclude/", {"reason": MARK})
        self.post(f"qc-rows/{second}/correct/", {"reason": MARK, "value": 10.1})
        address = f"{ROOT}calibrations/{Calibration.objects.first().pk}/file/"
        self.analyst.post(address, MARK, content_type="text/html", query_params={"name": MARK})
        waiting = Revision.objects.get(status="submitted")
        self.post(f"revisions/{waiting.pk}/return/", {"comment": MARK}, self.manager)
        self.post(f"studies/{waiting.study_id}/submit/", {"note": MARK})

    def _add_studies(self):
        for kind in KINDS.values():
            for at, document in enumerate(varied_examples(kind)):
                revision = self._approved(marked_document(document))
                if kind.gives_uncertainty and kind.name != "budget" and not at:
                    self._report_with(revision)

    def _approved(self, document):
        if "monte_carlo" in document:
            document |= {"monte_carlo": {"trials": 10_000}}
        study = self.post("studies/", {"document": document})["id"]
        self.post(f"studies/{study}/submit/", {"note": MARK})
        self.work()
        revision = Study.objects.get(pk=study).latest
        decision = SIGNED | {"content_hash": revision.content_hash, "comment": MARK}
        self.post(f"revisions/{revision.pk}/approve/", decision, self.manager)
        return revision

    def _report_with(self, revision):
        named = {"name": f"{MARK}{revision.pk}", "measurand": MARK, "revision": revision.pk}
        method = self.post("methods/", named)
        item = {"rows": [{"method": method["id"], "inputs": {"value": 5}}]}
        if method["gives_several_results"]:
            item = {"rows": [], "gas": {"analysis": self._analysis(method, revision.document)}}
        outside = dict.fromkeys(("provider", "report", "measurand", "method", "unit"), MARK)
        outside |= {"value": "1.0", "uncertainty": "0.1", "coverage_factor": "2"}
        item["rows"] += [] if "gas" in item else [{"outside": outside}]
        heading = {"client": self.get("clients/")["results"][0]["id"], "sampled_by": "laboratory"}
        heading |= dict.fromkeys(("received_on", "tested_from", "sampled_on"), date.today())
        heading |= dict.fromkeys(("opinion", "opinion_basis"), MARK)
        self.post("reports/", heading | {"items": [item]})

    def _analysis(self, method, document):
        parts = [*document["components"], *document.get("bridges", ())]
        sent = {"method": method["id"], "analysed_at": timezone.now()}
        sent["responses"] = {it["name"]: it["responses"] for it in parts}
        wrong = self.post("gas-analyses/", sent | {"sample": f"{MARK} wrong"})
        self.post(f"gas-analyses/{wrong['id']}/void/", {"reason": MARK})
        return self.post("gas-analyses/", sent | {"sample": MARK})["id"]

    def _issue_reports(self):
        shape = {"$ref": "#/components/schemas/PatchedReportRequest"}
        for report in Report.objects.filter(status="submitted"):
            self.post(f"reports/{report.pk}/return/", {"comment": MARK}, self.manager)
        drafts = [f"reports/{it.pk}/" for it in Report.objects.filter(number=None)]
        for path in drafts:
            self._mark(path, shape, NEEDED_TO_JUDGE)
        ready = [path for path in drafts if not self.get(path)["problems"]]
        assert len(ready) == len(drafts) - 1, [self.get(it)["problems"] for it in drafts]
        for path in ready:
            self._issue(path)
        amended = [self.post(f"{path}amend/", {"reason": MARK})["id"] for path in ready[:3]]
        for draft in amended:
            self.analyst.patch(f"{ROOT}reports/{draft}/", {"client_reference": f"{MARK} anew"})
        self._issue(f"reports/{amended[0]}/")
        self.post(f"reports/{amended[1]}/submit/", {"note": MARK})
        self.post(f"reports/{amended[0]}/withdraw/", SIGNED | {"reason": MARK}, self.manager)
        self.post(f"reports/{amended[2]}/submit/", {"note": MARK})
        self.post(f"reports/{amended[2]}/return/", {"comment": MARK}, self.manager)
        self.work()

    def _issue(self, path):
        report = self.post(f"{path}submit/", {"note": MARK})
        decision = SIGNED | {"content_hash": report["content_hash"], "reason": MARK}
        decision["seen_warnings"] = [it["key"] for it in report["concerns"]]
        self.post(f"{path}approve/", decision, self.manager)
        self.work()
        assert self.get(path)["status"] == "issued"


def _examples_of_the_demonstration():
    """Marked beforehand, since a calibration's rows are named after its study's points."""
    for example in laboratory.EXAMPLES:
        if "voltmeter" in example.name or "cadmium_standard" in example.name:
            yield SimpleNamespace(name=example.name, document=marked_document(example.document))


def _marking(create):
    def create_marked(actor, document, method=None):
        # The example finds a gas's components by name.
        spared = ("name",) if document["kind"].startswith("gas") else ()
        return create(actor, marked_document(document, spared), method)

    return create_marked
