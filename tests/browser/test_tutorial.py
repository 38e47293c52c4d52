"""docs/tutorial.md, step by step. With RETAKE_PICTURES=1, this takes its pictures anew."""

import io
import os
import re
import subprocess
from pathlib import Path

import pytest
from PIL import Image
from playwright.sync_api import expect

from tests import live
from tests.browser import steps
from tests.browser.steps import fill, press, saved
from tests.making import PASSWORD

pytestmark = [pytest.mark.browser, pytest.mark.once]

DOCS = Path(__file__).parents[2] / "docs"
TUTORIAL = (DOCS / "tutorial.md").read_text(encoding="utf-8")
RETAKES = bool(os.environ.get("RETAKE_PICTURES"))
INPUT_ROW = re.compile(r"^\| `([mPV])` \|(.*)\|$", re.MULTILINE)


def keep(name, png):
    picture = Image.open(io.BytesIO(png)).convert("RGB")
    few_colours = picture.quantize(256, Image.Quantize.MEDIANCUT, dither=Image.Dither.NONE)
    few_colours.save(DOCS / "images" / f"{name}.png", optimize=True)


def photograph(page, name, down_to):
    """The page from its top to just below an element."""
    assert f"(images/{name}.png)" in TUTORIAL
    if RETAKES:
        page.mouse.move(0, 0)
        page.evaluate("document.activeElement.blur(); scrollTo(0, 0)")
        box = down_to.bounding_box()
        size = {"width": page.viewport_size["width"], "height": box["y"] + box["height"] + 14}
        keep(name, page.screenshot(full_page=True, clip={"x": 0, "y": 0, **size}))


def set_up(page, server):
    page.goto(server.setup_link)
    fill(page, {"Laboratory's name": "Example Laboratory", "Address": "1 Example Road"})
    fill(page, {"Your full name": "The analyst", "Username": "analyst"})
    fill(page, {"Password": PASSWORD, "Password again": PASSWORD})
    page.get_by_label("enter studies and reports (analyst)").check()
    press(page, "Create the laboratory")
    press(page, "Add a colleague.")
    fill(page, {"Full name": "The manager", "Username": "qa", "Role": "QA manager"})
    fill(page, {"First password": PASSWORD})
    press(page, "Save")
    expect(page.get_by_text("Saved.")).to_be_visible()
    press(page, "Inbox")
    photograph(page, "tutorial-inbox", page.locator("#first-steps"))


def type_inputs(page):
    """From the tutorial's own table."""
    for symbol, line in INPUT_ROW.findall(TUTORIAL):
        what, value, unit, source, stated_as, size = (it.strip() for it in line.split("|"))
        rows = steps.input_rows(page, symbol)
        if value:
            fill(rows, {f"Description of {symbol}": what, f"Value of {symbol}": value})
            fill(rows, {f"Unit of {symbol}": unit})
        else:
            press(rows, "+ Source")
        saved(page)
        last = rows.locator("tr.component").last
        fill(last, {"Source": source, "Stated as": stated_as})
        fill(last, {"Size": size})
        saved(page)


def build_budget(page):
    press(page, "New study")
    press(page, "Start Uncertainty budget")
    fill(page, {"Title": "Cadmium standard", "Equation": "c = m * P / V"})
    fill(page, {"Unit of c": "mg/L", "Description of c": "Concentration of cadmium"})
    type_inputs(page)
    expect(page.locator("#result")).to_contain_text("(1002.7 ± 1.7) mg/L")
    press(page, "Run Monte Carlo")
    expect(page.locator("#simulated")).to_contain_text("Report the stated result")
    photograph(page, "budget-editor", page.locator("#outcome"))
    press(page, "Submit for approval")
    press(page.get_by_role("dialog"), "Submit")
    expect(page.get_by_text("Submitted.")).to_be_visible()


def approve_and_make_method(page):
    press(page, "Cadmium standard, revision 1")
    fill(page, {"Your password": PASSWORD})
    press(page, "Approve")
    press(page, "Use it for reports")
    fill(page, {"What is measured": "Cadmium", "Matrix": "Standard solution"})
    page.get_by_role("group", name="Typed for each sample").get_by_label("m: ").check()
    press(page, "Save")
    expect(page.get_by_text("Saved.")).to_be_visible()


def add_criteria(page):
    press(page, "Specifications")
    press(page, "New specification")
    fill(page, {"Name": "Standards CS-1", "What is limited": "Cadmium", "Unit": "mg/L"})
    fill(page, {"Lower limit": "995", "Upper limit": "1005"})
    press(page, "Save")
    expect(page.get_by_text("Saved.")).to_be_visible()
    press(page, "Decision rules")
    press(page, "New decision rule")
    fill(page, {"Name": "Four outcomes", "Reference": "Contract 1"})
    page.get_by_role("radio", name="Four outcomes (guard band U)").check()
    press(page, "Save")
    expect(page.get_by_text("Saved.")).to_be_visible()


def write_report(page):
    press(page, "Reports")
    press(page, "New report")
    fill(page, {"Client's name": "Example Reagents", "Client's address": "2 Example Street"})
    press(page, "Add this client")
    fill(page, {"Identifier": "Lot 1"})
    mass, outcome = page.get_by_label("m: Mass of the metal"), page.locator("output")
    # 100.45 mg gives 1004.4 mg/L, which is within U = 1.7 mg/L of the upper limit.
    mass.fill("100.45")
    expect(outcome).to_contain_text("Conditional pass")
    mass.fill("100.28")
    expect(outcome.locator(".decision")).to_have_text("Pass")
    expect(outcome).to_contain_text("1002.7 ± 1.7 mg/L")
    photograph(page, "tutorial-report", page.locator("#more-items"))
    press(page, "Submit for approval")
    expect(page.get_by_role("button", name="Next sample")).to_be_visible()


def issue(page):
    press(page, "Inbox")
    press(page, "Standard solution, Lot 1")
    fill(page, {"Your password": PASSWORD})
    photograph(page, "tutorial-approval", page.get_by_text("is the expanded uncertainty with"))
    press(page, "Approve and issue")
    with page.expect_download(timeout=90_000) as download:
        page.get_by_role("link", name="Download PDF").click(timeout=90_000)
    return download.value.path()


def test_tutorial_leads_to_a_sealed_report(window, server):
    analyst = window(viewport={"width": 1200, "height": 1000})
    set_up(analyst, server)
    analyst.set_viewport_size({"width": 1440, "height": 1100})
    build_budget(analyst)
    analyst.set_viewport_size({"width": 1200, "height": 1000})
    manager = steps.log_in(window(viewport={"width": 1280, "height": 1000}), "qa")
    approve_and_make_method(manager)
    add_criteria(analyst)
    write_report(analyst)
    pdf = issue(manager)
    verified = live.command(os.environ, "verify", pdf)
    assert verified.returncode == 0, verified.stdout
    if RETAKES:
        first_page = ["pdftoppm", "-png", "-singlefile", "-r", "90", pdf]
        keep("tutorial-certificate", subprocess.check_output(first_page))


def test_every_label_in_the_tutorial_is_one_that_is_used_here():
    source = Path(__file__).read_text(encoding="utf-8")
    labels = {" ".join(it.split()) for it in re.findall(r"\*\*(.+?)\*\*", TUTORIAL, re.DOTALL)}
    assert labels
    assert [label for label in labels if f'"{label}' not in source] == []
