"""Result pages as a user reads them."""

import html
import re

from django.template.loader import render_to_string

from guardband import evaluate, reference_cases
from lab.study_kinds import KINDS


def case(name, **changes):
    return reference_cases.load(f"analytical/{name}")["document"] | changes


def markup(document):
    kind = KINDS[document["kind"]]
    return render_to_string(kind.template, kind.display(document, evaluate(document)))


def text(document):
    return " ".join(html.unescape(re.sub(r"<[^>]+>", " ", markup(document))).split())
