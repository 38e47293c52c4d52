"""What a person does in the browser, by the labels that they see."""

import re

from playwright.sync_api import expect
from pypdf import PdfReader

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
    page.get_by_role("navigation").get_by_text("Laboratory", exact=True).click()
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
    example = page.get_by_role("button", name=title, include_hidden=True).first
    example.locator("xpath=ancestor::details").get_by_text("Worked examples").click()
    example.click()
    page.wait_for_url(re.compile(r"/studies/\d+/"))
    return page.url


def add_client(page, name, username):
    press(page, "Clients")
    press(page, "Add a client")
    fill(page, {"Name": name, "Address": "2 Example Street"})
    press(page, "Save")
    add_person(page, username, "Client", Client=name)


def add_specification(page, name, limit, conditions=None):
    press(page, "Specifications")
    press(page, "New specification")
    fill(page, {"Name": name})
    fill(page.get_by_role("group", name="Limit").first, limit)
    if conditions:
        page.get_by_text("Reference conditions, for natural gas").click()
        fill(page, conditions)
    press(page, "Save")
    expect(page.get_by_text("Saved.")).to_be_visible()


def add_rule(page, preset, client):
    press(page, "Decision rules")
    press(page, "New decision rule")
    fill(page, {"Name": "Our rule", "Client": client, "Agreed with the client on": "2026-01-15"})
    page.get_by_role("radio", name=preset).check()
    press(page, "Save")
    expect(page.get_by_text("Saved.")).to_be_visible()


def start_report(page, client, method):
    press(page, "Reports")
    press(page, "New report")
    fill(page, {"Client": client, "Tested on": "2026-02-02"})
    fill(page, {"Description": "Sample", "Identifier": "S-1", "Method": method})


def submit(page):
    press(page, "Submit for approval")
    if "/studies/" in page.url:
        press(page.get_by_role("dialog"), "Submit")
    expect(page.get_by_text("Submitted. A QA manager")).to_be_visible()


def approve(page, title):
    press(page, "Inbox")
    page.get_by_role("link", name=title).click()
    fill(page, {"Your password": PASSWORD})
    page.get_by_role("button", name="Approve").click()
    expect(page.get_by_role("status").first).to_contain_text("Approved")


def download_certificate(window, username):
    """The text of the client's one report, fetched on a phone as soon as it is there."""
    page = log_in(window(viewport={"width": 375, "height": 700}), username)
    link = page.get_by_role("link", name="Download PDF")
    for _ in range(120):
        if link.count():
            break
        page.wait_for_timeout(500)
        page.reload()
    assert page.evaluate("document.documentElement.scrollWidth") <= 375
    with page.expect_download() as download:
        link.first.click()
    pages = PdfReader(download.value.path()).pages
    return " ".join(" ".join(each.extract_text() for each in pages).split())


def paste(target, text):
    target.focus()
    target.page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    target.evaluate("(it, text) => navigator.clipboard.writeText(text)", text)
    target.press("ControlOrMeta+a")
    target.press("ControlOrMeta+v")
