import json
import re
from html import unescape

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from hypothesis import given, settings
from hypothesis import strategies as st

from gas.analyses import services
from gas.analyses.showing import table_text
from gas.models import Analysis
from gas.tables.peaks import read_peaks
from guardband.tables.reading import Reading
from lab.services import records
from tests.gas.analyses import making
from tests.gas.analyses.making import PEAKS, STANDARD, STANDARD_TABLE, TABLE, fractions
from tests.gas.standards import cylinders
from tests.tampering import tamper

NEW = "/gas-analyses/new/"


@pytest.fixture
def browser(pages, analyst):
    return pages(analyst)


class Entry:
    """The page for a new analysis, which posts what was typed and the last answer's fields."""

    def __init__(self, browser, method, table, **typed):
        self.browser, self.text = browser, ""
        self.typed = {"method": method.pk, "sample": "S-1", "analysed_at": "2025-06-01T12:00"}
        self.change({"peaks-text": table} | typed)

    def change(self, typed):
        self.typed |= typed
        return self.press({})

    def press(self, button):
        hidden = re.findall(r'type="hidden" name="([^"]+)" value="([^"]*)"', self.text)
        fields = {name: unescape(value) for name, value in hidden} | self.typed | button
        self.answer = self.browser.post(NEW, fields)
        self.text = self.answer.text
        return self.text

    @property
    def seen(self):
        found = re.search(r'name="use" value="(\w+)"', self.text)
        return found and found[1]

    def store(self):
        self.press({"use": self.seen})
        return Analysis.objects.get(pk=self.answer["HX-Redirect"].split("/")[-2])


def test_the_result_is_shown_first_and_only_what_was_seen_is_stored(browser, method):
    entry = Entry(browser, method, TABLE, **{"standard-text": STANDARD_TABLE})
    assert "ethane +100.0 %" in entry.text
    assert "no expiry is watched" in entry.text
    changed = {"use": entry.seen, "peaks-text": TABLE.replace("8490", "8491")}
    assert "Nothing was stored" in entry.press(changed)
    assert "in the future" in entry.change({"analysed_at": "2999-01-01T00:00"})
    assert not entry.seen
    assert "names no sample" in entry.change({"analysed_at": "2025-06-01T12:00", "sample": ""})
    entry.press({"use": ""})
    assert not Analysis.objects.exists()
    entry.change({"sample": "S-1"})
    stored = entry.store()
    assert (stored.responses, stored.standard_responses) == (PEAKS, STANDARD)
    assert "This analysis is stored already" in entry.change({})
    assert "Is this the right table?" in entry.change({"sample": "S-2"})
    assert "was rerun that day" in entry.change({"standard-text": ""})
    assert "void that analysis first" in entry.change({"sample": "S-1", "standard-text": ""})
    assert not entry.seen


def test_a_standards_table_that_cannot_be_read_is_not_passed_over(browser, method):
    entry = Entry(browser, method, TABLE, **{"standard-text": "Run,CH4,C2\n1,8995,999\n2,9005,998"})
    assert 'name="standard-answer"' in entry.text
    assert not entry.seen
    empty = SimpleUploadedFile("empty.csv", b"")
    entry.press({"standard-text": "", "standard-file": empty})
    assert not entry.seen


def test_answers_come_back_visibly_but_none_that_drops_data_by_itself(browser, method):
    table = "Run,CH4,Second,N2\n1,8490,1799,599\n2,8510,1801,601\n3,8500,1800,\n"
    entry = Entry(browser, method, table)
    entry.press({"peaks-answer": "components:Second=ethane"})
    entry.press({"peaks-answer": "missing:nitrogen=skip"})
    assert fractions(entry.store()) == pytest.approx([85, 9, 6])
    entry = Entry(browser, method, table, sample="S-2")
    assert "Answered as last time" in entry.text
    assert 'value="missing:nitrogen=skip" checked' in entry.text
    assert not entry.seen
    assert 'value="components:Second=ethane" checked' in entry.press({"peaks-ask": "yes"})
    assert "Answered as last time" not in Entry(browser, method, TABLE).text


def test_a_voided_analysis_is_entered_again_from_its_table(browser, analyst, method):
    old = making.analysis(analyst, method, "<b>S</b>", standard=STANDARD)
    assert browser.post(f"{old.get_absolute_url()}void/", {"reason": ""}).status_code == 400
    page = browser.post(f"{old.get_absolute_url()}void/", {"reason": "Wrong name"}, follow=True)
    assert f"{NEW}?again={old.pk}" in page.text
    assert "<b>S" not in page.text
    sample, standard = re.findall(
        r"<textarea[^>]*>([^<]*)", browser.get(NEW, {"again": old.pk}).text
    )
    new = Entry(browser, method, sample, **{"standard-text": standard}).store()
    assert (new.figures, new.is_void) == (old.figures, False)


AREAS = st.floats(200, 1e9) | st.integers(200_000, 999_999).map(lambda it: it / 1000)


@settings(max_examples=25)
@given(st.lists(st.tuples(AREAS, AREAS, AREAS), min_size=1, max_size=4))
def test_a_stored_table_reads_back_exactly(runs):
    names = ["methane", "2,2-dimethylbutane", 'Channel "B"']
    responses = dict(zip(names, map(list, zip(*runs, strict=True)), strict=True))
    assert read_peaks(Reading(table_text(responses).encode()), names).responses == responses


def test_other_figures_than_those_on_record_are_owned_up_to(browser, stored):
    page = browser.get(stored.get_absolute_url()).text
    assert "the method's own are used" in unescape(page)
    assert "on record</h2>" not in page
    stored.figures[0][2] = 85.5
    tamper("UPDATE gas_analysis SET figures = %s", json.dumps(stored.figures))
    page = browser.get(stored.get_absolute_url()).text
    assert "gives other figures" in page
    assert re.search(r"\(85\.500 ± .*\s.*\(85\.000 ± ", page)
    tamper("UPDATE gas_analysis SET responses = %s", json.dumps(PEAKS | {"ethane": [1]}))
    assert "cannot repeat this calculation" in browser.get(stored.get_absolute_url()).text


def test_the_printout_of_a_void_analysis_says_so(browser, analyst, stored, monkeypatch):
    def text_only(page, **options):
        return " ".join(page.etree_element.itertext()).encode()

    monkeypatch.setattr("weasyprint.HTML.write_pdf", text_only)
    services.void(analyst, stored, "A leak")
    printed = browser.get(f"{stored.get_absolute_url()}pdf/").text
    assert all(words in printed for words in ("is void", "A leak", "85.000", "8490"))


def test_the_list_appears_with_a_method_and_takes_a_fixed_number_of_queries(
    browser, analyst, qa_manager, django_assert_num_queries
):
    assert "Gas analyses" not in browser.get("/").text
    assert "need a gas method" in browser.get("/gas-analyses/").text
    pipeline = making.method(analyst, qa_manager, making.PIPELINE, name="Pipeline")
    assert "Gas analyses" in browser.get("/").text
    assert f'<option value="{pipeline.pk}" selected>' in browser.get(NEW).text
    making.analysis(analyst, pipeline, "P-1", responses=making.responses_of(making.PIPELINE))
    with django_assert_num_queries(11):
        page = browser.get("/gas-analyses/").text
    assert all(words in page for words in ("(39.432 ± 0.028)", "(49.588 ± 0.026)", "100.25"))
    assert "P-1" in browser.get(pipeline.get_absolute_url()).text
    small = making.method(analyst, qa_manager)
    for number in range(3):
        making.analysis(analyst, small, f"S-{number}")
    with django_assert_num_queries(11):
        browser.get("/gas-analyses/")
    for query, count in {f"method={small.pk}": 3, "q=p-": 1, "since=1.6.2025": 0}.items():
        assert len(browser.get(f"/gas-analyses/?{query}").context["page"]) == count


def test_runs_of_an_earlier_cylinder_are_not_carried_over_silently(
    browser, analyst, qa_manager, method
):
    old = making.analysis(analyst, method, standard=STANDARD)
    assert "another working standard" not in browser.get(NEW, {"again": old.pk}).text
    study = cylinders.study(analyst, cylinders.certificate(analyst), making.SMALL)
    other = making.method_of(study, analyst, qa_manager, "Other")
    records.save(analyst, method, {"revision": other.revision})
    assert "another working standard" in browser.get(NEW, {"again": old.pk}).text
