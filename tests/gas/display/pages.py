"""Gas results as a user reads them."""

import html
import re
from decimal import Decimal
from importlib import import_module

from django.template.loader import render_to_string

from guardband import evaluate, reference_cases

RAISED = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹−", "-0123456789-")


def case(name, **changes):
    return reference_cases.load(f"gas/{name}")["document"] | changes


def analysis(count, total=1.0, scatter=0.001, uncertainty=0.002):
    """Equal parts, each with the area of its working standard."""

    def component(row):
        standard = {
            "mole_fraction": total / count,
            "standard_uncertainty": uncertainty * total / count,
            "responses": [1000 - 1000 * scatter, 1000 + 1000 * scatter],
        }
        areas = [1000 + 1000 * scatter * ((row + run) % 3 - 1) for run in range(3)]
        return {"name": f"part {row}", "responses": areas, "working_standard": standard}

    return {"kind": "gas_composition", "components": [component(row) for row in range(count)]}


def line(scale=10.0, uncertainty=0.01, **options):
    points = [
        {
            "value": x,
            "standard_uncertainty": uncertainty,
            "response": scale * x,
            "response_uncertainty": scale * uncertainty,
        }
        for x in (1, 2, 3, 4)
    ]
    return {"kind": "gas_calibration", "points": points, **options}


def markup(document):
    page = document["kind"].removeprefix("gas_")
    context = import_module(f"gas.display.{page}").display(document, evaluate(document))
    return render_to_string(f"gas/results/{page}.html", context)


def words(fragment):
    return " ".join(html.unescape(re.sub(r"<[^>]+>", " ", fragment)).split())


def number(text):
    return Decimal(re.sub(r"\s×\s10", "e", text).translate(RAISED))


def section(page, name):
    return re.search(rf'id="{name}">(.*?)</section>', page, re.DOTALL)[1]


def rows(page, name):
    """The texts of the cells in a section, by the name of their row where it first stands."""
    found = re.findall(r'<th scope="row"[^>]*>(.*?)</th>(.*?)</tr>', section(page, name), re.DOTALL)
    return {
        words(label): [words(cell) for cell in re.findall(r"<td[^>]*>(.*?)</td>", cells, re.DOTALL)]
        for label, cells in reversed(found)
    }
