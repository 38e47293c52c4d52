"""Published validations and level dependences, set up as methods on the bench."""

from tests import reference
from tests.compliance.bench import SAMPLED_BY_US
from tests.compliance.sampling import whole

# u(x) = √(0.3² + (0.04 x)²) µg/L, as in the bench's budget.
LEVELS = {"kind": "level_dependence", "unit": "µg/L", "constant": 0.3, "proportional": 0.04}


def case(name, **changes):
    return reference.document(f"analytical/{name}") | changes


def stated(size, scale="relative", dof=None, **changes):
    item = {"name": "control", "method": "stated", "standard_uncertainty": size}
    precision = [item | ({"dof": dof} if dof else {})]
    return {"kind": "validation", "unit": "µg/L", "scale": scale, "precision": precision, **changes}


def method_from(bench, document, **fields):
    return whole(bench, {"title": "Performance", **document}, "Top-down", **fields)


def row(bench, method, value, judged=False):
    """If judged, against the bench's limit of 10 µg/L."""
    criteria = {"limit": bench.limit.pk, "rule": bench.rule.pk} if judged else {}
    return {"method": method.pk, "inputs": {"value": value}, **criteria}


def line(bench, method, value, judged=False):
    report = bench.submitted(row(bench, method, value, judged), **SAMPLED_BY_US)
    return report.submission.content.lines[0]
