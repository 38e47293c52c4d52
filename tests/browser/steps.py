"""What a person does in the browser, by the labels that they see."""

import re

from playwright.sync_api import expect

from tests.making import PASSWORD


def field(where, label):
    return where.get_by_label(re.compile(rf"^\s*{re.escape(label)}(\s+optional)?\s*$"))


def fill(where, texts):
    for label, text in texts.items():
        found = field(where, label)
        if found.evaluate("it => it.tagName") == "SELECT":
            found.select_option(label=text)
        else:
            found.fill(text)


def press(where, name):
    by_role = where.get_by_role
    by_role("button", name=name, exact=True).or_(
        by_role("link", name=name, exact=True)
    ).first.click()


def saved(page):
    expect(page.locator("#editor")).not_to_have_attribute("aria-busy", "true")


def set_up(page, server):
    page.goto(server.setup_link)
    fill(page, {"Laboratory's name": "Browser Laboratory", "Address": "1 Example Road"})
    fill(page, {"Your full name": "The analyst", "Username": "analyst"})
    fill(page, {"Password": PASSWORD, "Password again": PASSWORD})
    page.get_by_label("(analyst)").check()
    press(page, "Create the laboratory")


def add_person(page, username, role, **more):
    press(page, "People")
    press(page, "Add a person")
    fill(page, {"Full name": f"The {role}", "Username": username, "Role": role, **more})
    fill(page, {"First password": PASSWORD})
    press(page, "Save")
    expect(page.get_by_text("Saved.")).to_be_visible()


def log_in(page, username):
    page.goto("/")
    fill(page, {"Username": username, "Password": PASSWORD})
    press(page, "Log in")
    return page


def input_rows(page, symbol):
    return page.locator(f"tbody[data-symbol='{symbol}']")


def open_example(page, title):
    page.goto("/studies/new/")
    page.get_by_role("button", name=title).first.click()
    page.wait_for_url(re.compile(r"/studies/\d+/"))
    return page.url
