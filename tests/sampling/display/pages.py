"""Result pages as a user reads them."""

import html
import re

from django.template.loader import render_to_string

from guardband import evaluate, reference_cases
from lab.study_kinds import KINDS


def case(name, **changes):
    return reference_cases.load(f"sampling/{name}")["document"] | changes


def markup(document):
    kind = KINDS[document["kind"]]
    return render_to_string(kind.template, kind.display(document, evaluate(document)))


def text(document):
    return " ".join(html.unescape(re.sub(r"<[^>]+>", " ", markup(document))).split())


def duplicates(*targets, **options):
    rows = [{"name": f"T{n}", "samples": samples} for n, samples in enumerate(targets, 1)]
    return {"kind": "duplicates", "targets": rows, **options}


def control(*pairs):
    """Its limits are 5 × 2.83 = 14.15 and 5 × 3.69 = 18.45."""
    return {
        "kind": "sampling_control",
        "sampling": {"standard_uncertainty": 4},
        "analysis": {"standard_uncertainty": 3},
        "pairs": [{"name": f"P{n}", "values": pair} for n, pair in enumerate(pairs, 1)],
    }


def paired(*pairs):
    rows = [{"name": f"P{n}", "reference": x, "value": y} for n, (x, y) in enumerate(pairs, 1)]
    return {"kind": "paired_bias", "pairs": rows}
