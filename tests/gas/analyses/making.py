"""Gas methods and analyses for tests. The small case can be checked by hand."""

from datetime import UTC, datetime

from gas.analyses import services
from lab.models import Method
from lab.services import records, revisions, studies
from tests import making, reference

SMALL, PIPELINE = "gas/composition_by_hand", "gas/composition_type_2_mean_full"
NOON = datetime(2025, 6, 1, 12, tzinfo=UTC)
# Raw fractions of 0.85, 0.09 and 0.06, which the small method's own example does not have.
PEAKS = {"methane": [8490, 8510, 8500], "ethane": [1799, 1801, 1800], "nitrogen": [599, 600, 601]}
TABLE = "Run,CH4,C2,N2\n1,8490,1799,599\n2,8510,1801,600\n3,8500,1800,601\n"
# Ethane gives twice the method's response, which halves its raw fraction.
STANDARD = {"methane": [8995, 9005], "ethane": [1999, 2001], "nitrogen": [499, 501]}
STANDARD_TABLE = "Run,CH4,C2,N2\n1,8995,1999,499\n2,9005,2001,501\n"


def method_of(study, author, approver, name="Natural gas"):
    revision = making.approved(approver, revisions.submit(author, study, None))
    return records.save(author, Method(), {"name": name, "measurand": "Gas", "revision": revision})


def method(author, approver, case=SMALL, **options):
    return method_of(studies.create(author, reference.document(case)), author, approver, **options)


def responses_of(case):
    document = reference.document(case)
    parts = [*document["components"], *document.get("bridges", [])]
    return {each["name"]: each["responses"] for each in parts if "responses" in each}


def analysis(person, method, sample="S-1", moment=NOON, responses=PEAKS, standard=None, **options):
    return services.record(person, method, sample, moment, responses, standard, **options)


def fractions(analysis):
    return [each.value for each in analysis.quantities if each.kind == "component"]


def codes(analysis):
    return [caution.code for caution in analysis.cautions]
