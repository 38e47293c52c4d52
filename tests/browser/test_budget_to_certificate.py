"""The product's main job, from an empty installation, by pages alone."""

import pytest
from playwright.sync_api import expect

from tests import making, reference
from tests.browser import steps
from tests.browser.steps import field, fill, press, saved

pytestmark = pytest.mark.browser

STATED_AS = {
    "normal": "Standard uncertainty",
    "rectangular": "Tolerance, rectangular",
    "triangular": "Tolerance, triangular",
}
STATUSES = {"cancels": "Cancels", "negligible": "Negligible"}


def type_input(page, entry):
    symbol = entry["symbol"]
    rows = steps.input_rows(page, symbol)
    fill(
        rows,
        {f"Value of {symbol}": str(entry["value"]), f"Unit of {symbol}": entry.get("unit", "")},
    )
    fill(rows, {f"Description of {symbol}": entry["description"]})
    for number, component in enumerate(entry["components"]):
        if number:
            press(rows, "+ Source")
        row = rows.locator("tr.component").nth(number)
        size = component.get("half_width") or component["standard_uncertainty"]
        fill(row, {"Source": component["name"], "Stated as": STATED_AS[component["distribution"]]})
        fill(row, {"Size": str(size)})
        if "dof" in component:
            fill(row, {"Degrees of freedom": str(component["dof"])})
    for number, source in enumerate(entry.get("sources", [])):
        press(rows, "+ Effect without a figure")
        row = rows.locator("tr").filter(has=field(page, "Effect")).nth(number)
        fill(row, {"Effect": source["name"], "How it is dealt with": STATUSES[source["status"]]})
        fill(row, {"Reason": source["reason"]})


def type_budget(page):
    document = reference.document(making.CADMIUM)
    press(page, "Inbox")
    press(page, "New study")
    press(page, "Start Uncertainty budget")
    fill(page, {"Title": document["title"], "Equation": document["model"][0]})
    fill(page, {"Unit of c_Cd": "mg/L"})
    for entry in document["inputs"]:
        type_input(page, entry)
    saved(page)


def test_from_a_typed_budget_to_the_clients_certificate(window, server):
    analyst = window()
    steps.set_up(analyst, server)
    steps.add_person(analyst, "qa", "QA manager")

    type_budget(analyst)
    expect(analyst.locator("#result")).to_contain_text("(1002.7 ± 1.7) mg/L")
    expect(steps.input_rows(analyst, "V")).to_contain_text("2.45")
    expect(analyst.locator("#fishbone")).to_contain_text("air buoyancy")
    # To two digits the seed decides: the gap is 0.0047 mg/L, and the tolerance 0.005 mg/L.
    analyst.locator("#simulation-options summary").click()
    fill(analyst, {"Compare to": "One significant digit"})
    press(analyst, "Run Monte Carlo")
    expect(analyst.locator("#simulated svg")).to_be_visible()
    expect(analyst.locator("#simulated")).to_contain_text("Monte Carlo confirms")
    steps.submit(analyst)

    manager = steps.log_in(window(), "qa")
    steps.approve(manager, "Cadmium calibration standard, revision 1")
    press(manager, "Use it for reports")
    fill(manager, {"What is measured": "Cadmium"})
    manager.get_by_label("m: Mass of the cleaned metal").check()
    press(manager, "Save")

    steps.add_client(analyst, "Example Reagents", "buyer")
    limit = {"What is limited": "Cadmium", "Lower limit": "0.995", "Upper limit": "1.005"}
    steps.add_specification(analyst, "Standards CS-2", limit | {"Unit": "g/L"})
    steps.add_rule(analyst, "Guarded acceptance (guard band U)", "Example Reagents")
    steps.start_report(analyst, "Example Reagents", "Cadmium calibration standard")
    analyst.get_by_label("m: Mass of the cleaned metal").fill("100,28")
    expect(analyst.locator("output")).to_contain_text("1002.7 ± 1.7 mg/L")
    expect(analyst.locator("output")).to_contain_text("Pass")
    steps.submit(analyst)
    steps.approve(manager, "Sample, S-1")

    text = steps.download_certificate(window, "buyer")
    assert "1002.7 ± 1.7 mg/L" in text
    assert "Guarded acceptance, with a guard band equal to the expanded uncertainty U" in text
    assert "agreed with the client on 2026-01-15" in text
    assert "Pass" in text
