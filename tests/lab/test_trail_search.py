import csv
import io

import pytest

from lab.models import AuditEntry, Client
from lab.services import records
from lab.trail import export
from tests import making
from tests.tampering import tamper


@pytest.fixture
def trail(analyst, qa_manager, settings):
    """Entries 1 and 2 are of 4 March in Berlin, though 2 is of 3 March in UTC."""
    settings.TIME_ZONE = "Europe/Berlin"
    client = records.save(analyst, Client(), {"name": "=Works", "address": 'The "Mühle" 5%'})
    records.save(qa_manager, client, {"address": "Quay"})
    making.study(analyst)
    tamper("UPDATE lab_auditentry SET at = '2025-03-04 22:30:00' WHERE id = 1")
    tamper("UPDATE lab_auditentry SET at = '2025-03-03 23:30:00' WHERE id = 2")


def rows_of(response):
    text = b"".join(response.streaming_content).decode("utf-8-sig")
    return list(csv.DictReader(io.StringIO(text, newline="")))


def test_an_entry_leads_to_its_record(trail, qa_manager, pages):
    link = f'<a href="{Client.objects.get().get_absolute_url()}">=Works</a>'
    assert link in pages(qa_manager).get("/audit/").text


def test_the_page_its_export_and_the_api_find_the_same_entries(trail, qa_manager, pages, api):
    browser, program = pages(qa_manager), api(qa_manager)
    second = AuditEntry.objects.get(pk=2)
    for words, filters, expected in [
        ("QUAY works", {}, [2]),
        ('"Mühle"', {}, [1, 2]),
        ("e%5", {}, []),
        (f"2:{second.digest}", {}, [2]),
        ("", {"person": qa_manager.pk}, [2, 4]),
        ("", {"action": "created"}, [1, 3]),
        ("", {"action": "created", "record_type": "study"}, [3]),
        ("", {"record_type": "client", "record_id": second.record_id}, [1, 2]),
        ("", {"since": "2025-03-04", "until": "2025-03-04"}, [1, 2]),
        ("", {"until": "2025-03-03"}, []),
        ("", {"since": "2025-03-05"}, [3, 4]),
    ]:
        shown = browser.get("/audit/", filters | {"q": words}).context["page"]
        saved = rows_of(browser.get("/audit/export/", filters | {"q": words}))
        listed = program.get("/api/v1/audit/", filters | {"search": words}).json()["results"]
        assert [entry.pk for entry in shown][::-1] == expected, (words, filters)
        assert [int(row["Entry"]) for row in saved] == expected
        assert [entry["id"] for entry in listed][::-1] == expected


def test_all_three_give_the_chain(trail, analyst, pages, api):
    listed = api(analyst).get("/api/v1/audit/").json()["results"]
    saved = rows_of(pages(analyst).get("/audit/export/"))
    stored = list(AuditEntry.objects.values_list("previous", "digest"))
    assert [(each["previous"], each["digest"]) for each in listed] == stored
    assert [(row["Previous chain value"], row["Chain value"]) for row in saved] == stored[::-1]
    assert f'value="4:{stored[0][1]}"' in pages(analyst).get("/audit/?q=Quay").text


def test_the_export_is_in_words_and_holds_no_formula(trail, analyst, pages):
    _, changed, study = rows_of(pages(analyst).get("/audit/export/"))
    assert (changed["Record"], changed["After"]) == ("'=Works", "Address: Quay")
    assert changed["Before"] == 'Address: The "Mühle" 5%'
    assert "100.28" in study["After"]
    assert "{" not in study["After"]


def test_a_cell_too_long_for_a_spreadsheet_says_that_it_is_cut():
    cell = export.fitting_a_cell("x" * 40_000)
    assert (len(cell) < 32_767, "cut short" in cell) == (True, True)


@pytest.mark.parametrize(
    ("filters", "words"),
    [
        ({"since": "03/04/2025"}, "year-month-day"),
        ({"since": "2025-03-05", "until": "2025-03-04"}, "before the first day"),
        ({"person": "0"}, "valid choice"),
        ({"record_id": "x"}, "Enter a"),
    ],
)
def test_a_filter_that_is_not_understood_finds_nothing(analyst, pages, api, filters, words):
    refused, shown = (
        api(analyst).get("/api/v1/audit/", filters),
        pages(analyst).get("/audit/", filters),
    )
    assert (words in shown.text, list(shown.context["page"])) == (True, [])
    assert (words in refused.text, refused.status_code) == (True, 400)
    assert pages(analyst).get("/audit/export/", filters).status_code == 400


@pytest.mark.parametrize(
    "filters", [{"record_id": "1e40"}, {"since": "0001-01-01", "until": "9999-12-31", "q": "zz"}]
)
def test_far_fetched_filters_do_not_fail(trail, analyst, pages, filters):
    assert list(pages(analyst).get("/audit/", filters).context["page"]) == []
