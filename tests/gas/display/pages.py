"""Gas results as a user reads them."""

import html
import re
from importlib import import_module

from django.template.loader import render_to_string

from guardband import evaluate, reference_cases


def case(name, **changes):
    return reference_cases.load(f"gas/{name}")["document"] | changes


def markup(document):
    page = document["kind"].removeprefix("gas_")
    context = import_module(f"gas.display.{page}").display(document, evaluate(document))
    return render_to_string(f"gas/results/{page}.html", context)


def words(fragment):
    return " ".join(html.unescape(re.sub(r"<[^>]+>", " ", fragment)).split())


def section(page, name):
    return re.search(rf'id="{name}">(.*?)</section>', page, re.DOTALL)[1]


def rows(page, name):
    """The texts of the cells in a section's tables, by the name of their row."""
    found = re.findall(r'<th scope="row"[^>]*>(.*?)</th>(.*?)</tr>', section(page, name), re.DOTALL)
    return {
        words(label): [words(cell) for cell in re.findall(r"<td[^>]*>(.*?)</td>", cells, re.DOTALL)]
        for label, cells in found
    }
