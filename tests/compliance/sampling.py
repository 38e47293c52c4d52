"""The Eurachem guide's duplicates studies, set up as methods on the bench."""

from lab.models import Method
from lab.services import records
from tests import reference
from tests.compliance.bench import SAMPLED_BY_US

# From the guide's robust output for lettuce: each standard uncertainty over the mean.
LETTUCE_MEASUREMENT = 360.5506 / 4408.3237
LETTUCE_SAMPLING = 319.04834 / 4408.3237
# Standard deviations of the logarithm, for lead in topsoil.
TOPSOIL_MEASUREMENT = 0.4817189059
TOPSOIL_SAMPLING = 0.4783724405


def study(case, **changes):
    return reference.document(f"sampling/{case}") | changes


def lettuce(**changes):
    return study("a1_lettuce_robust", **changes)


def topsoil(**changes):
    return study("a2_lead_uncertainty_factor", **changes)


def pairs(*rows, **changes):
    targets = [{"name": f"T{at}", "samples": samples} for at, samples in enumerate(rows)]
    return {"kind": "duplicates", "title": "Pairs", "unit": "µg/L", "targets": targets, **changes}


def whole(bench, document, name="By duplicates", **fields):
    fields = {"name": name, "measurand": "Lead", **fields}
    revision = bench.approved_revision(document)
    return records.save(bench.analyst, Method(), {"revision": revision, **fields})


def add(bench, document, method=None):
    changes = {"sampling_revision": bench.approved_revision(document)}
    return records.save(bench.analyst, method or bench.method, changes)


def row(bench, method, value, upper=None, rule=None):
    """Judged against an upper limit in mg/kg, if one is given."""
    given = {"method": method.pk, "inputs": {"value": value}}
    if upper is None:
        return given
    limit = bench.new_limit(f"At most {upper} for {value}", upper=upper, unit="mg/kg")
    return given | {"limit": limit.pk, "rule": (rule or bench.rule).pk}


def line(bench, given):
    return bench.submitted(given, **SAMPLED_BY_US).submission.content.lines[0]


def codes(found):
    return [warning.code for warning in found.warnings]
