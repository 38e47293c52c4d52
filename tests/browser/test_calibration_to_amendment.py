"""A calibration, from its budget to a certificate that is then amended and withdrawn."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser import steps
from tests.browser.steps import field, fill, press, saved
from tests.making import PASSWORD

pytestmark = [pytest.mark.browser, pytest.mark.once]

STUDY = "Calibration of a voltmeter at four points"


def issue(analyst, manager):
    saved(analyst)
    steps.submit(analyst)
    steps.approve(manager, "Voltmeter, SN 4")
    expect(manager.get_by_role("link", name="Download DCC XML")).to_be_visible()


def test_calibration_is_issued_amended_and_withdrawn(server, window):
    analyst = window()
    steps.set_up(analyst, server)
    steps.add_person(analyst, "manager", "QA manager")
    steps.add_client(analyst, "Meter Works", "meters")
    analyst.goto("/laboratory/")
    fill(analyst, {"Country code": "DE", "Numbers of calibration certificates": "CC-###"})
    press(analyst, "Save")
    steps.open_example(analyst, STUDY)
    steps.submit(analyst)
    manager = steps.log_in(window(), "manager")
    steps.approve(manager, STUDY)

    press(manager, "Use it for reports")
    fill(manager, {"Name": "DC voltage", "What is measured": "DC voltage"})
    manager.get_by_text("For calibration certificates").click()
    field(manager, "Reference value").select_option("V_ref")
    field(manager, "Indication").select_option("V_ind")
    press(manager, "Save")
    expect(manager.get_by_text("Saved.")).to_be_visible()

    press(analyst, "Reports")
    press(analyst, "New calibration certificate")
    fill(analyst, {"Client": "Meter Works", "Calibrated on": "2026-02-02", "Method": "DC voltage"})
    fill(analyst, {"Description": "Voltmeter", "Identifier": "SN 4", "Conditions": "23 °C"})
    expect(analyst.locator("#to-do")).to_contain_text("statement of traceability")
    analyst.get_by_label("Statement of traceability").fill("Through the calibrator, to the SI")
    cells = "10\t10.0012\t10.0009\t10.0014\t10.0011\t10.001"
    steps.paste(field(analyst, "Paste a table of points"), cells)
    press(analyst, "Add these points")
    expect(analyst.locator(".outcome")).to_contain_text("1.12 ± 0.51 mV")
    issue(analyst, manager)
    public = window(viewport={"width": 375, "height": 700})
    public.goto(manager.locator(".status-address").inner_text())
    expect(public.get_by_role("main")).to_contain_text(re.compile("current", re.IGNORECASE))

    analyst.reload()
    analyst.get_by_text("Amend it").click()
    fill(analyst, {"Reason for the amendment": "The temperature was mistyped"})
    press(analyst, "Start the amendment")
    expect(analyst.locator("#to-do")).to_contain_text("nothing differs from report CC-001")
    fill(analyst, {"Conditions": "20 °C"})
    expect(analyst.get_by_text("One change so far")).to_be_visible()
    issue(analyst, manager)
    public.reload()
    expect(public.get_by_role("main")).to_contain_text("CC-002")
    text = steps.download_certificate(window, "meters")
    assert "This replaces No. CC-001" in text
    assert "Conditions 23 °C 20 °C" in text

    manager.get_by_text("Withdraw it", exact=True).click()
    fill(manager, {"Reason for withdrawing it": "The wrong meter", "Your password": PASSWORD})
    press(manager, "Withdraw")
    expect(manager.get_by_text("Do not use it.")).to_be_visible()
