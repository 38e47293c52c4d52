"""A routine sample on an approved method: from “New report” to submitted, on one page."""

import pytest
from playwright.sync_api import expect

from tests.browser import steps
from tests.browser.steps import field, fill, press

pytestmark = [pytest.mark.browser, pytest.mark.once]

STUDY = "Ammonium in water, from a control chart and six proficiency tests"


def with_approved_method(window, server):
    analyst = window()
    steps.set_up(analyst, server)
    steps.add_person(analyst, "qa", "QA manager")
    steps.open_example(analyst, STUDY)
    steps.submit(analyst)
    manager = steps.log_in(window(), "qa")
    steps.approve(manager, STUDY)
    press(manager, "Use it for reports")
    fill(manager, {"What is measured": "Ammonium", "Matrix": "drinking water"})
    press(manager, "Save")
    expect(manager.get_by_text("Saved.")).to_be_visible()
    press(analyst, "Inbox")
    return analyst


def test_routine_samples_take_one_page_each_even_for_a_new_client(window, server):
    page = with_approved_method(window, server)
    page.wait_for_load_state()
    loads = []
    page.context.on(
        "response", lambda it: it.ok and it.request.is_navigation_request() and loads.append(it.url)
    )

    press(page, "New report")
    fill(page, {"Client's name": "Example Water", "Client's address": "2 Example Street"})
    press(page, "Add this client")
    fill(page, {"Identifier": "W-1", "Measured value (ug/L)": "200"})
    # Nordtest TR 537, 3.2, has U = 6.4 %.
    expect(page.locator("output")).to_contain_text("200 ± 13")
    assert len(loads) == 1
    steps.submit(page)
    assert loads == [page.url] * 2

    press(page, "Next sample")
    expect(field(page, "Identifier")).to_be_empty()
    fill(page, {"Identifier": "W-2", "Measured value (ug/L)": "100"})
    steps.submit(page)
    assert loads[2:] == [page.url] * 2
    for printed in ("Example Water", "2 Example Street", "Drinking water, W-2", "100.0 ± 6.4"):
        expect(page.get_by_role("region", name="The document")).to_contain_text(printed)
