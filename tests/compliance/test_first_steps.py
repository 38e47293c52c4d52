"""The inbox's list for a new laboratory."""

from compliance.templatetags.first_steps import first_steps
from tests.compliance.bench import Bench

HEADING = "From here to a first report"


def test_one_person_is_not_enough_to_approve(qa_manager):
    assert not any(first_steps().values())


def test_steps_are_ticked_off_and_go_with_the_first_report(pages, analyst, qa_manager, customer):
    browser = pages(analyst)
    assert browser.get("/").text.count("badge done") == 1
    bench = Bench(analyst, qa_manager, customer)
    report = bench.submitted()
    page = browser.get("/").text
    assert HEADING in page
    assert page.count("badge done") == 4
    bench.approve(report)
    assert HEADING not in browser.get("/").text
