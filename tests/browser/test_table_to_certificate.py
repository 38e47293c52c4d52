"""A budget spreadsheet, from its upload to a calibration certificate."""

import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.browser import steps
from tests.browser.steps import field, fill, press, saved

pytestmark = [pytest.mark.browser, pytest.mark.once]

FILE = Path(__file__).parents[1] / "budgets/importing/files/ukas.csv"
STUDY = "Calibration of a 25 mm micrometer"


def test_spreadsheet_is_imported_extended_approved_and_used(server, window):
    analyst = window()
    steps.set_up(analyst, server)
    steps.add_person(analyst, "manager", "QA manager")
    steps.add_client(analyst, "Tool Works", "tools")
    analyst.goto("/laboratory/")
    fill(analyst, {"Country code": "GB"})
    press(analyst, "Save")
    analyst.goto("/studies/new/")
    press(analyst, "Import a file")
    field(analyst, "Choose a file").set_input_files(FILE)
    expect(analyst.locator("#import-notes")).to_contain_text("0.521 µm, agrees")
    press(analyst, "Open in the editor")

    expect(analyst.locator("#totals")).to_contain_text("1.04 µm")
    press(analyst, "+ Source")
    steps.paste(field(analyst, "Source, row 7"), "Expansion\t40\tppm of value\tR\t1,73")
    # √(0.5204² + (40e-6 × 25002 / √3)²) = 0.777
    expect(analyst.locator("#totals")).to_contain_text("0.777 µm")
    field(analyst, "What the result is").select_option("error")
    fill(analyst, {"both in": "mm", "Indication": "25.002", "less the reference value": "25"})
    fill(analyst, {"CMC, relative part, per cent": "0.001"})
    expect(analyst.locator("#result")).to_contain_text("(2.0 ± 1.6) µm")
    saved(analyst)
    steps.submit(analyst)
    manager = steps.log_in(window(), "manager")
    steps.approve(manager, STUDY)
    expect(manager.locator("#budget")).to_contain_text("Imported from a budget table")
    expect(manager.get_by_role("main")).not_to_contain_text(re.compile("Model|equation"))

    press(manager, "Use it for reports")
    fill(manager, {"Name": "Micrometers", "What is measured": "Length"})
    expect(field(manager, "Indication")).to_have_value("indication")
    press(manager, "Save")
    expect(manager.get_by_text("Saved.")).to_be_visible()

    press(analyst, "Reports")
    press(analyst, "New calibration certificate")
    fill(analyst, {"Client": "Tool Works", "Calibrated on": "2026-02-02", "Method": "Micrometers"})
    fill(analyst, {"Description": "Micrometer", "Identifier": "SN 9", "Conditions": "20 °C"})
    analyst.get_by_label("Statement of traceability").fill("Through gauge blocks, to the SI")
    steps.paste(field(analyst, "Paste a table of points"), "10\t10.001")
    press(analyst, "Add these points")
    # 2 √(0.5204² + (40e-6 × 10001 / √3)²) = 1.14
    expect(analyst.locator(".outcome")).to_contain_text("1.0 ± 1.1 µm")
    saved(analyst)
    steps.submit(analyst)
    steps.approve(manager, "Micrometer, SN 9")
    text = steps.download_certificate(window, "tools")
    assert "10.001" in text
    assert "x_1" not in text
