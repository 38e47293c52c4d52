"""From a pasted spreadsheet to a report whose uncertainty includes sampling."""

import pytest
from playwright.sync_api import expect

from tests import reference
from tests.browser import steps
from tests.browser.steps import field, fill, press

pytestmark = [pytest.mark.browser, pytest.mark.once]


def lettuce_cells():
    rows = [["Batch", "S1A1", "S1A2", "S2A1", "S2A2"]]
    for target in reference.document("sampling/a1_lettuce_robust")["targets"]:
        rows.append([target["name"], *target["samples"][0], *target["samples"][1]])
    return "".join("\t".join(map(str, row)) + "\r\n" for row in rows)


def test_from_a_pasted_table_to_a_report_with_sampling(window, server):
    analyst = window()
    steps.set_up(analyst, server)
    steps.add_person(analyst, "qa", "QA manager")

    press(analyst, "Inbox")
    press(analyst, "New study")
    press(analyst, "Start Duplicate samples")
    fill(analyst, {"Title": "Nitrate in lettuce", "Unit": "mg/kg"})
    fill(analyst, {"Method to report": "Robust ANOVA"})
    steps.paste(field(analyst, "Target, row 1"), lettuce_cells())
    expect(analyst.get_by_role("dialog")).to_contain_text("5903")
    press(analyst, "Use this table")
    expect(analyst.locator("#result")).to_contain_text("16.4 %")
    expect(analyst.locator("#results")).to_contain_text("Money is better spent on sampling")
    steps.submit(analyst)

    manager = steps.log_in(window(), "qa")
    steps.approve(manager, "Nitrate in lettuce, revision 1")
    press(manager, "Use it for reports")
    fill(manager, {"What is measured": "Nitrate"})
    press(manager, "Save")

    steps.add_client(analyst, "Example Growers", "grower")
    limit = {"What is limited": "Nitrate", "Upper limit": "4500", "Unit": "mg/kg"}
    steps.add_specification(analyst, "Nitrate limit", limit)
    steps.add_rule(analyst, "Four outcomes (guard band U)", "Example Growers")
    steps.start_report(analyst, "Example Growers", "Nitrate in lettuce")
    fill(analyst, {"Sampled by": "The laboratory", "Measured value (mg/kg)": "3898"})
    fill(analyst, {"Sampled on": "2026-02-01", "Place of sampling": "Bay 4"})
    fill(analyst, {"Sampling plan and method": "Ten heads on a W pattern"})
    # 16.358 % of 3898 is 638, which reaches past the limit.
    expect(analyst.locator("output")).to_contain_text("3900 ± 640 mg/kg")
    expect(analyst.locator("output")).to_contain_text("Conditional pass")
    steps.submit(analyst)
    steps.approve(manager, "Sample, S-1")

    text = steps.download_certificate(window, "grower")
    assert "3900 ± 640" in text
    assert "≤ 4500" in text
    assert "includes sampling and analysis" in text
