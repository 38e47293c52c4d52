"""From uploaded QC data to a report, and then to the warning when the method drifts."""

from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.browser import steps
from tests.browser.steps import field, fill, press

pytestmark = [pytest.mark.browser, pytest.mark.once]

QC_RESULTS = Path(__file__).parents[1] / "budgets/qc/qc_results.csv"
METHOD = "Ammonium by photometry"


def upload_qc_data(page):
    press(page, "Methods")
    press(page, "New method")
    fill(page, {"Name": METHOD, "What is measured": "Ammonium"})
    press(page, "Save")
    press(page, "Quality control")
    press(page, "Import a file or paste a table")
    field(page, "Choose a file").set_input_files(QC_RESULTS)
    fill(page, {"Rows of “NH4-N 200” go to": f"A new control of the method {METHOD}"})
    press(page, "Store these rows")
    expect(page.get_by_text("25 rows were added.")).to_be_visible()
    return int(page.url.rstrip("/").rpartition("/")[2])


def submit_report(page):
    steps.start_report(page, "Example Water", METHOD)
    fill(page, {"Measured value (ug/L)": "150"})
    # The file's 25 results have a mean of 200.264 and a standard deviation of 3.085: U is 4.62.
    expect(page.locator("output")).to_contain_text("150.0 ± 4.6")
    steps.submit(page)


def post_drift(page, control):
    page.goto("/account/")
    press(page, "Make a token")
    headers = {"Authorization": f"Token {page.locator('#secret').input_value()}"}
    rows = [
        {"control": control, "date": f"2026-07-0{day}", "value": 201 + 3 * day}
        for day in range(1, 7)
    ]
    response = page.request.post("/api/v1/qc-rows/", headers=headers, data={"rows": rows})
    assert response.json() == {"added": 6, "already_stored": 0}


def test_from_qc_data_to_a_report_and_a_warning_of_drift(window, server):
    analyst = window()
    steps.set_up(analyst, server)
    steps.add_person(analyst, "qa", "QA manager")
    steps.add_client(analyst, "Example Water", "waterworks")
    control = upload_qc_data(analyst)
    press(analyst, "Use in a validation")
    press(analyst, "Copy the results")
    expect(analyst.locator("#result")).to_contain_text("3.1 %")
    steps.submit(analyst)

    manager = steps.log_in(window(), "qa")
    steps.approve(manager, f"Validation of {METHOD}, revision 1")
    press(manager, "Use it for reports")
    press(manager, "Save")
    submit_report(analyst)
    steps.approve(manager, "Sample, S-1")
    assert "150.0 ± 4.6" in steps.download_certificate(window, "waterworks")

    post_drift(analyst, control)
    submit_report(analyst)
    press(manager, "Inbox")
    expect(manager.locator("main")).to_contain_text("“NH4-N 200” is out of control")
    press(manager, "Sample, S-1")
    expect(manager.locator("#concerns")).to_contain_text("“NH4-N 200” is out of control")
    fill(manager, {"Your password": steps.PASSWORD})
    press(manager, "Approve and issue")
    expect(manager.get_by_text("Say why the results can be issued")).to_be_visible()
    reason = {"Reason for approving in spite of the warnings": "Tested before the drift."}
    fill(manager, reason | {"Your password": steps.PASSWORD})
    press(manager, "Approve and issue")
    expect(manager.locator("#concerns")).to_contain_text("Tested before the drift.")
