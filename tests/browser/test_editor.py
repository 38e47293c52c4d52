import pytest
from playwright.sync_api import expect

from tests.browser import steps
from tests.browser.steps import field, fill, paste, press, saved
from tests.making import PASSWORD

pytestmark = [pytest.mark.browser, pytest.mark.once]


@pytest.fixture(scope="module")
def people(window, server):
    first = window()
    steps.set_up(first, server)
    steps.add_person(first, "qa", "QA manager")
    return first, steps.log_in(window(), "qa")


@pytest.fixture
def page(people):
    steps.open_example(people[0], "Cadmium calibration standard")
    return people[0]


def test_typing_keeps_focus_and_caret_while_rows_come_and_go(page):
    equation = field(page, "Equation")
    equation.click()
    equation.press("End")
    for _ in "/ V":
        equation.press("ArrowLeft")
    page.keyboard.type("* recovery ", delay=170)
    saved(page)
    expect(equation).to_have_value("c_Cd = m * P * recovery / V")
    expect(equation).to_be_focused()
    expect(page.locator("tbody[data-symbol]")).to_have_count(4)


def test_what_is_typed_during_a_slow_save_is_kept(page):
    held = []
    page.route("**/sync/", lambda route: held.append(route), times=1)
    with page.expect_request("**/sync/"):
        fill(page, {"Value of m": "5"})
    page.keyboard.type("0.14")
    fill(page, {"Value of V": "50"})
    held[0].continue_()
    saved(page)
    page.reload()
    expect(field(page, "Value of m")).to_have_value("50.14")
    expect(field(page, "Value of V")).to_have_value("50")


def test_typing_outlasts_a_server_that_is_away(page):
    page.route("**/sync/", lambda route: route.abort(), times=1)
    fill(page, {"Value of m": "50.14"})
    expect(page.get_by_text("the server is not answering")).to_be_visible()
    expect(page.locator("#save-state")).to_have_text("Saved")
    expect(page.locator("#outcome")).to_contain_text("501.3")


def test_two_people_in_one_draft_lose_nothing(page, people):
    other = people[1]
    other.goto(page.url)
    fill(page, {"Value of m": "50", "Description of P": "Purity, lot 7"})
    saved(page)
    fill(other, {"Value of m": "60"})
    expect(other.get_by_text("someone else changed this")).to_be_visible()
    expect(field(other, "Value of m")).to_have_value("60")
    expect(field(other, "Description of P")).to_have_value("Purity, lot 7")
    press(other, "Use mine")
    saved(other)
    fill(page, {"Value of V": "50"})
    expect(field(page, "Value of m")).to_have_value("60")
    expect(page.locator("#outcome")).to_contain_text("1199.9")


def test_a_column_pasted_as_a_value_becomes_readings(page):
    paste(field(page, "Value of m"), "100,2\n100,3\n100,4\n")
    expect(steps.input_rows(page, "m")).to_contain_text("3 readings")
    expect(steps.input_rows(page, "m")).to_contain_text("Mean 100.3")


def test_cells_pasted_into_one_field_do_not_become_one_number(page):
    rows = steps.input_rows(page, "m")
    paste(field(rows, "Size"), "100\n200")
    expect(rows).to_contain_text("“100; 200” is not a number")


def test_a_source_is_picked_from_the_catalogue(page):
    rows = steps.input_rows(page, "m")
    press(rows, "+ From the catalogue")
    page.get_by_role("button", name="Balance linearity, tare").click()
    expect(rows).to_contain_text("A typical figure")
    expect(page.locator("#fishbone")).to_contain_text("Balance linearity")


def test_a_table_of_points_is_pasted(page):
    page.get_by_text("Table of points").click()
    fill(page, {"What changes from point to point": "m: value"})
    press(page, "+ Column")
    paste(field(page, "Name of the point").first, "low\t10\nhigh\t200")
    expect(page.locator("#points")).to_contain_text("1999.8")


def test_leaving_at_once_still_saves(page):
    address = page.url
    fill(page, {"Title": "Typed in haste"})
    press(page, "Inbox")
    expect(page.get_by_role("link", name="Typed in haste")).to_have_attribute(
        "href", address[address.index("/studies") :]
    )


def test_what_is_typed_before_the_script_loads_is_saved(page):
    held = []
    page.route("**/js/editor.js", lambda route: held.append(route), times=1)
    with page.expect_request("**/js/editor.js"):
        page.reload(wait_until="commit")
    fill(page, {"Value of m": "50.14"})
    held[0].continue_()
    expect(page.locator("#outcome")).to_contain_text("501.3")


def log_in_anew(page, link, username):
    with page.context.expect_page() as opened:
        page.get_by_role("link", name=link).click()
    fill(opened.value, {"Username": username, "Password": PASSWORD})
    press(opened.value, "Log in")
    expect(opened.value.get_by_text("Close this tab")).to_be_visible()
    opened.value.close()


def test_typing_outlasts_the_session_and_is_saved_in_no_other_name(page):
    page.context.clear_cookies(name="sessionid")
    fill(page, {"Value of m": "50.14"})
    log_in_anew(page, "Log in again", "qa")
    with page.expect_response(lambda it: it.url.endswith("/sync/") and it.status == 403):
        expect(page.locator("#save-state")).to_have_text("Not saved")
    log_in_anew(page, "Log in again", "analyst")
    expect(page.locator("#save-state")).to_have_text("Saved")
    page.reload()
    expect(field(page, "Value of m")).to_have_value("50.14")


def test_a_form_waits_for_its_typist_to_log_in_again(window, people):
    page = steps.log_in(window(), "analyst")
    expect(page.get_by_role("link", name="Clients")).to_be_visible()
    page.clock.install()
    page.goto("/clients/new/")
    fill(page, {"Name": "Typed before lunch", "Address": "3 Example Lane"})
    page.context.clear_cookies(name="sessionid")
    page.clock.fast_forward("02:00:00")
    page.get_by_role("button", name="Save").evaluate("it => it.click()")
    log_in_anew(page, "Log in and carry on", "analyst")
    press(page, "Save")
    expect(page.get_by_role("heading", name="Typed before lunch")).to_be_visible()
