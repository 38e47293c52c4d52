import pytest
from playwright.sync_api import expect

from tests.browser import steps
from tests.browser.steps import field, fill, press

pytestmark = [pytest.mark.browser, pytest.mark.once]


def test_ratios_become_a_rule_whose_zones_follow_the_typing(window, server):
    page = window()
    steps.set_up(page, server)
    press(page, "Decision rules")
    press(page, "Find a guard band from a risk")
    fill(page, {"Title": "Gauges", "Share in tolerance %": "90"})
    fill(page, {"Test uncertainty ratio (TUR)": "2", "Largest consumer's risk %": "2"})
    press(page, "Make this a decision rule")
    size = page.locator("#id_size")
    expect(size).to_have_value("0.0537")

    size.fill("")
    size.press_sequentially("0.5", delay=250)
    expect(page.locator("#sentence")).to_contain_text("0.5 times the expanded")
    expect(page.locator("#trial")).to_contain_text("Acceptance limit 75")
    expect(size).to_be_focused()

    press(page, "Save")
    expect(page.get_by_text("Saved.")).to_be_visible()
    fill(page, {"Result": "25"})
    expect(page.locator("#trial")).to_contain_text("gives: Fail")
    expect(field(page, "Result")).to_be_focused()
