"""A request that each operation accepts, so that generated ones get past the first check."""

from datetime import date

from django.urls import reverse

from budgets.qc import services as qc
from budgets.qc.models import Control, ControlRow
from gas.models import Analysis
from lab.models import Calibration, Person
from lab.services import equipment, exporting, people
from tests import making, reference
from tests.api.routes import ROOT, lists
from tests.guardband.tables.reading import WIDE


class Requests:
    """Made from the example laboratory's own records."""

    def __init__(self, api):
        analyst = Person.objects.get(username="analyst")
        people.change_password(Person.objects.get(username="qa_manager"), making.PASSWORD)
        for calibration in Calibration.objects.all():
            equipment.attach(analyst, calibration, "certificate.pdf", b"%PDF")
        making.study(analyst)
        qc.set_excluded(analyst, ControlRow.objects.first(), True, "A reason", None)
        reader = api(analyst)
        self.read = lambda path: reader.get(path).json()
        self.collections = {"laboratory/", *(reverse(it).removeprefix(ROOT) for it in lists())}

    def accepted(self, operation):
        """Pairs of path parameters and body, one for each record that the route can name."""
        collection, has_id, step = operation.path.removeprefix(ROOT).partition("{id}/")
        if "{what}" in collection:
            return [({"what": "duplicates"}, WIDE.encode())]
        if "{what}" in step:
            first = self._records(collection, whole=False)[0]
            return [({"id": first["id"], "what": what}, {}) for what in exporting.FORMATS]
        if collection == "selftests/":
            # A real run takes too long to have one in the list.
            return [({"id": 1} if has_id else {}, {})]
        route = collection + step
        given = _bodies().get(route, {})
        if not has_id and collection not in self.collections:
            return [({}, given)]
        if operation.method == "get" or (given and not has_id):
            records = self._records(collection, whole=False) if has_id else [{}]
            return [({"id": it["id"]} if has_id else {}, given) for it in records]
        return [
            (
                {"id": record["id"]} if has_id else {},
                _for_step(record, given) if step else _writable(record, operation, not has_id),
            )
            for record in self._records(collection)
        ]

    def _records(self, collection, whole=True):
        found = self.read(ROOT + collection)
        if "results" not in found:
            return [found]
        listed = found["results"][:8]
        return [self.read(f"{ROOT}{collection}{it['id']}/") if whole else it for it in listed]


def _for_step(record, given):
    is_signed = isinstance(given, dict) and "content_hash" in given
    return given | {"content_hash": record["content_hash"]} if is_signed else given


def _writable(record, operation, is_new):
    shape = operation.definition.raw.get("requestBody", {}).get("content", {})
    name = shape.get("application/json", {}).get("schema", {}).get("$ref", "").rpartition("/")[2]
    keys = operation.schema.raw_schema["components"]["schemas"].get(name, {}).get("properties", ())
    body = {key: record[key] for key in keys if key in record}
    if is_new:
        unique = ("name", "username", "identifier", "code", "certificate_number")
        body |= {key: f"{body[key]}2" for key in unique if key in body}
    return body


def _bodies():
    signed = {"password": making.PASSWORD, "content_hash": ""}
    reason, day, analysis = (
        {"reason": "A reason"},
        date.today().isoformat(),
        Analysis.objects.first(),
    )
    return {
        "evaluate/": reference.document(making.CADMIUM),
        "studies/link/": {"symbol": "m", "source": "equipment:2:calibration"},
        "revisions/approve/": signed | {"comment": "", "adopt": True},
        "revisions/return/": {"comment": "A comment"},
        "controls/validation/": {"first": "2000-01-01", "last": day, "scale": "relative"},
        "qc-rows/": {
            "rows": [{"control": Control.objects.first().pk, "date": day, "value": 10, "run": "1"}]
        },
        "qc-rows/correct/": reason | {"value": 10.5},
        "qc-rows/exclude/": reason,
        "qc-rows/include/": reason,
        "gas-analyses/": {
            "method": analysis.method_id,
            "sample": "G-2",
            "analysed_at": analysis.analysed_at.isoformat(),
            "responses": analysis.responses,
        },
        "gas-analyses/table/": b"Component,Run 1\nmethane,100\n",
        "qc-rows/table/": b"Date,Control,Result\n2025-04-03,Pb 10,10.1\n",
        "calibrations/file/": b"%PDF",
        "gas-analyses/void/": reason,
        "reports/approve/": signed | reason | {"seen_warnings": []},
        "reports/return/": {"comment": "A comment"},
        "reports/amend/": reason,
        "reports/withdraw/": reason | {"password": making.PASSWORD},
    }
