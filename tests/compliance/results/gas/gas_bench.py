"""A gas method, an analysis and a specification, from the 11-component reference case.

The case gives a gross Wobbe index of 49.58846 MJ/m3 with u = 0.012822 at 15 °C, and 1.309299 mol %
of carbon dioxide with u = 0.003439.
"""

from datetime import UTC, datetime

from compliance.editor.reading import read
from compliance.models import Specification
from compliance.services import criteria, reports
from gas.analyses import services as analyses
from lab.models import Method
from lab.services import records
from tests import reference

CASE = "gas/composition_type_2_mean_full"
WOBBE, CARBON_DIOXIDE = "property:gross_wobbe_index", "component:carbon dioxide"
AT_15 = {"combustion_temperature": 15, "metering_temperature": 15}
LIMITS = [
    {"measurand": "Wobbe index", "lower": 47.2, "upper": 49.6, "unit": "MJ/m3"},
    {"measurand": "CO2", "upper": 2.5, "unit": "mol %"},
]


class GasBench:
    def __init__(self, bench):
        self.bench, self.count = bench, 0
        self.method = self.new_method(reference.document(CASE))
        self.analysis = self.new_analysis()
        self.specification = self.new_specification(LIMITS, **AT_15)

    def name(self, start):
        self.count += 1
        return f"{start}-{self.count}"

    def new_method(self, document):
        revision = self.bench.approved_revision(document)
        fields = {"name": self.name("GC"), "measurand": "Composition", "revision": revision}
        return records.save(self.bench.analyst, Method(), fields | {"matrix": "Natural gas"})

    def new_analysis(self, method=None, sample="G-1", day=17, **changed):
        method = method or self.method
        document = method.revision.document
        peaks = [*document["components"], *document.get("bridges", [])]
        responses = {it["name"]: it["responses"] for it in peaks if "responses" in it}
        when = datetime(2025, 12, day, 9, 30, tzinfo=UTC)
        return analyses.record(self.bench.analyst, method, sample, when, responses | changed)

    def new_specification(self, limits, **fields):
        fields = {"name": self.name("Grid"), "limits": limits, **fields}
        return criteria.save_specification(self.bench.analyst, Specification(), fields)

    def item(self, *rows, **chosen):
        usual = {"analysis": self.analysis, "specification": self.specification}
        gas = usual | {"rule": self.bench.rule} | chosen
        gas = {name: record and record.pk for name, record in gas.items()}
        return {"description": "Gas", "identifier": "G-1", "gas": gas, "rows": list(rows)}

    def draft(self, *rows, **chosen):
        return self.bench.draft(items=[self.item(*rows, **chosen)])

    def submitted(self, *rows, **chosen):
        return reports.submit(self.bench.analyst, self.draft(*rows, **chosen), None)

    def item_of(self, *rows, **chosen):
        return read(self.draft(*rows, **chosen).sheet).unsigned().items[0]


def line_of(item, key):
    return next(it for it in item.lines if f"{it.gas.kind}:{it.gas.name}" == key)
