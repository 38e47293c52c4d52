"""From a cylinder's certificate and a peak table to a certificate that judges the Wobbe index."""

import re

import pytest
from playwright.sync_api import expect

from tests import reference
from tests.browser import steps
from tests.browser.steps import field, fill, press
from tests.gas.standards.cylinders import CERTIFIED

pytestmark = [pytest.mark.browser, pytest.mark.once]

COMPONENTS = reference.document("gas/composition_type_2_mean_full")["components"]
FORMULAS = ["N2", "CO2", "C1", "C2", "C3", "iC4", "nC4", "neoC5", "iC5", "nC5", "C6+"]


def cells(rows, separator="\t"):
    return "".join(separator.join(map(str, row)) + "\r\n" for row in rows)


def runs_in_rows(peaks):
    runs = zip(*peaks.values(), strict=True)
    return [["Run", *peaks], *([number, *run] for number, run in enumerate(runs, 1))]


def paste_table(page, opener, rows, use="Use this table"):
    press(page, opener)
    dialog = page.get_by_role("dialog")
    fill(dialog, {"Or paste cells, with their headings": cells(rows)})
    press(dialog, use)
    expect(dialog).to_be_hidden()


def add_standard(page):
    press(page, "Equipment")
    press(page, "Add equipment")
    fill(page, {"Kind": "Reference material", "Identifier": "WS-1", "Name": "Working standard"})
    press(page, "Save")
    press(page, "Record a certificate")
    fill(page, {"Certificate number": "C-77", "Date of the certificate": "2026-01-05"})
    fill(page, {"Due again, or expires, on": "2099-01-05"})
    press(page, "Save")
    press(page, "Enter a gas composition C-77")
    rows = [["Component", "Fraction (mol %)", "U (mol %)", "k"]]
    rows += [[name, *figures, 2] for name, figures in CERTIFIED.items()]
    paste_table(page, "Import a file or paste a table", rows, "Record this composition")


def set_up_study(page):
    press(page, "Inbox")
    press(page, "New study")
    press(page, "Start Gas composition")
    fill(page, {"Title": "Pipeline gas"})
    # The study's example is a leaner gas than the day's sample, so the two cannot be mistaken.
    example = {each["name"]: each["responses"] for each in COMPONENTS}
    example["ethane"] = [0.9 * area for area in example["ethane"]]
    paste_table(page, "Import or paste a peak table", runs_in_rows(example))
    press(page, "Take from a reference material")
    page.get_by_role("dialog").get_by_role("button", name="WS-1").click()
    press(page, "Use response factors")
    for each in (it for it in COMPONENTS if "reference" in it):
        row = page.locator("#gas-factors tr", has=page.locator("th", has_text=each["name"]))
        row.get_by_label("Reference").select_option(label=each["reference"])
        row.get_by_label("Response factor").fill(str(each["response_factor"]))
        row.get_by_label("Detector").select_option(label="TCD (10 %)")
    steps.saved(page)
    standard = {it["name"]: it["working_standard"] for it in COMPONENTS if "reference" not in it}
    runs = {name: it["responses"] for name, it in standard.items()}
    paste_table(page, "Import or paste its runs", runs_in_rows(runs))
    expect(page.locator("#gas-properties")).to_contain_text("Gross Wobbe index")
    steps.submit(page)


def test_from_a_peak_table_to_a_certificate_that_judges_the_wobbe_index(window, server, tmp_path):
    analyst = window()
    steps.set_up(analyst, server)
    steps.add_person(analyst, "qa", "QA manager")
    add_standard(analyst)
    set_up_study(analyst)
    manager = steps.log_in(window(), "qa")
    steps.approve(manager, "Pipeline gas, revision 1")
    press(manager, "Use it as a method")
    fill(manager, {"What is measured": "Composition and properties", "Matrix": "Natural gas"})
    press(manager, "Save")

    steps.add_client(analyst, "Example Gas Networks", "networks")
    limit = {"What is limited": "Wobbe index", "Lower limit": "47.2", "Upper limit": "51.4"}
    conditions = {"Combustion temperature": "15 °C", "Metering temperature": "15 °C"}
    steps.add_specification(analyst, "Grid entry", limit | {"Unit": "MJ/m3"}, conditions)
    steps.add_rule(analyst, "Four outcomes (guard band U)", "Example Gas Networks")

    peaks = {name: it["responses"] for name, it in zip(FORMULAS, COMPONENTS, strict=True)}
    (tmp_path / "peaks.csv").write_text(cells(runs_in_rows(peaks), ";"))
    press(analyst, "Gas analyses")
    press(analyst, "New analysis")
    fill(analyst, {"Sample": "G-1042"})
    field(analyst, "Choose a file").first.set_input_files(tmp_path / "peaks.csv")
    press(analyst, "Store this analysis")
    press(analyst, "Write the report")
    fill(analyst, {"Client": "Example Gas Networks"})
    fill(analyst, {"Specification": "Grid entry"})
    expect(analyst.locator("output")).to_contain_text("Pass")
    steps.submit(analyst)
    steps.approve(manager, "Natural gas, G-1042")

    text = steps.download_certificate(window, "networks")
    # The reference case also has 0.05 mol % of helium and argon, which this method leaves out:
    # its 88.4794 mol % of methane is then 88.4794 / 0.9995.
    assert "methane 88.524 ±" in text
    # Likewise its 49.5885 MJ/m³, which a molar mass that is 0.02 % higher brings back to 49.609.
    assert re.search(r"Gross Wobbe index 49\.609 ± \S+ MJ/m³ ≥ 47\.2, ≤ 51\.4 .*? % Pass", text)
    assert "certificate C-77" in text
    assert "by full propagation" in text
