"""Budgets evaluated and rendered, for the display tests."""

import copy
import html
import re

from django.template.loader import render_to_string

from budgets.display.budget.printing import pdf_context
from budgets.display.budget.view import budget_view
from guardband.documents import Run
from guardband.evaluation import prepare
from tests import reference

CADMIUM = "analytical/a1_cadmium_standard"
CASES = reference.names("budget", refused=False)


def result_of(document, simulate=False):
    return prepare(document).result(Run(simulate=simulate))


def view_of(document, simulate=False, **view):
    document = reference.document(document) if isinstance(document, str) else document
    return budget_view(document, result_of(document, simulate), view)


def simulated(name, trials=200_000):
    return view_of(reference.document(name) | {"monte_carlo": {"trials": trials}}, simulate=True)


def text_of(page):
    return " ".join(html.unescape(re.sub(r"<[^>]+>", "", page)).split())


def shown(template, budget):
    return text_of(render_to_string(f"budgets/{template}.html", {"budget": budget}))


def printed(document, simulate=False):
    context = pdf_context(document, result_of(document, simulate))
    return text_of(render_to_string("budgets/pdf.html", context))


def budget(model, inputs, **rest):
    measurands = [{"symbol": model.partition("=")[0].strip()}]
    return {"kind": "budget", "model": [model], "measurands": measurands, "inputs": inputs} | rest


def normal(symbol, value, uncertainty, **rest):
    component = {"name": "spread", "standard_uncertainty": uncertainty} | rest
    return {"symbol": symbol, "value": value, "components": [component]}


def crowded():
    """Fifteen inputs with long names, the first with eight sources of every kind."""
    inputs = [
        normal(f"f_recovery{n}", 1, (16 - n) / 500, name=f"Between-day reproducibility, run {n}")
        | {"description": f"Correction for the recovery of the internal standard at stage {n}"}
        for n in range(1, 16)
    ]
    first = copy.deepcopy(inputs[0])
    first["components"] += [
        {"name": "Calibration of the volumetric flask by its maker", "half_width": 0.01},
        {"name": "Wiederholstandardabweichungsschätzung", "half_width": 0.02},
        {"name": "display", "resolution": 0.001, "overlaps": first["components"][0]["name"]},
    ]
    first["sources"] = [
        {
            "name": "Homogeneity of the test portion",
            "status": "covered",
            "covered_by": "f_recovery2",
        },
        {"name": "Zero offset of the analytical balance", "status": "cancels"},
        {"name": "AIR BUOYANCY WHEN WEIGHING", "status": "negligible"},
        {"name": "Adsorption on the container wall during storage"},
    ]
    symbols = [entry["symbol"] for entry in inputs]
    model = f"w_total = {' * '.join(symbols[:9])} / ({' * '.join(symbols[9:])})"
    return budget(model, [first, *inputs[1:]], title="Fifteen inputs")
