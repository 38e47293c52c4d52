import pytest

from budgets.qc.models import Control
from tests.budgets.qc import making
from tests.budgets.qc.making import STEADY


@pytest.fixture
def browser(pages, analyst):
    return pages(analyst)


@pytest.mark.parametrize("count", [30, 1_200])
def test_a_chart_opens_with_a_fixed_number_of_queries(
    count, browser, analyst, method, django_assert_num_queries
):
    control = making.control(analyst, method, [*(STEADY * 60)[:count], 210.0])
    with django_assert_num_queries(10):
        page = browser.get(control.get_absolute_url()).text
    assert "<svg" in page
    assert "A result beyond an action limit" in page


def test_a_typed_result_is_added_once_and_a_refused_one_stays_typed(browser, control):
    url, typed = f"/qc/{control.pk}/add/", {"date": "2020-01-01", "value": "200,5"}
    assert "was added" in browser.post(url, typed, follow=True).text
    assert "stored already" in browser.post(url, typed, follow=True).text
    refused = browser.post(url, typed | {"value": "207"}).text
    assert 'value="207"' in refused
    assert "give it the replicate number 2" in refused
    browser.post(url, typed | {"value": "207", "replicate": "2"})
    assert [row.value for row in control.rows.all()] == [200.5, 207]


def test_a_stale_correction_is_refused_and_then_is_a_choice(browser, analyst, method):
    row = making.control(analyst, method, [200.0]).rows.get()
    url, typed = f"/qc/rows/{row.pk}/correct/", {"reason": "A slip", "seen_version": 1}
    assert "Corrected from 200" in browser.post(url, typed | {"value": "201"}, follow=True).text
    stale = browser.post(url, typed | {"value": "202"})
    assert "Someone changed this" in stale.text
    browser.post(url, stale.context["correction"].data)
    row.refresh_from_db()
    assert (row.value, row.entered_value) == (202, 200)


def test_duplicates_get_a_range_chart_and_the_method_shows_their_state(browser, analyst, method):
    typed = {"method": method.pk, "name": "Field pairs", "sampling_uncertainty": "3"}
    assert browser.post("/qc/new/?duplicates=yes", typed).status_code == 400
    browser.post("/qc/new/?duplicates=yes", typed | {"analysis_uncertainty": "4"})
    control = Control.objects.get()
    making.add(analyst, control, [(10.0, 12.0), (10.0, 30.0)])
    assert "Range chart" in browser.get(control.get_absolute_url()).text
    assert "Out of control" in browser.get(method.get_absolute_url()).text
    assert "Out of control" in browser.get("/qc/?q=field").text


def test_a_method_has_one_control_of_a_name(browser, control):
    response = browser.post("/qc/new/", {"method": control.method_id, "name": " nh4-n  200"})
    assert "already has a control of that name" in response.text
