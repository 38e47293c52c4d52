from pathlib import Path

import pytest

from budgets.qc.models import Control, ControlRow
from tests.budgets.qc import making

SAMPLE = Path(__file__).with_name("qc_results.csv").read_text()


@pytest.fixture
def paste(pages, analyst):
    """Pastes a table, sends each unknown control to `to`, and confirms if it may and is asked."""
    browser = pages(analyst)

    def post(text, to=None, url="/qc/import/", confirm=True):
        fields = {"text": text}
        response = browser.post(url, fields)
        fields["source"] = response.context["form"].source
        if to:
            fields |= {source.field: to for source in response.context["sorting"].unsettled}
            response = browser.post(url, fields)
        if confirm and (seen := response.context.get("seen")):
            return browser.post(url, fields | {"use": seen})
        return response

    return post


def test_an_unknown_control_is_asked_about_and_nothing_is_stored_unconfirmed(paste, method):
    assert "Choose below where they go" in paste(SAMPLE).text
    assert "25 new rows" in paste(SAMPLE, f"new-{method.pk}", confirm=False).text
    assert not Control.objects.exists()
    paste(SAMPLE, f"new-{method.pk}")
    control = Control.objects.get()
    assert (control.name, control.rows.count(), control.rows.last().run) == (
        "NH4-N 200",
        25,
        "R125",
    )
    assert "25 are stored already" in paste(SAMPLE, confirm=False).text


def test_one_table_holds_several_controls_in_their_own_units(paste, analyst, method, control):
    making.control(analyst, method, name="Soil", unit="mg/kg")
    paste("Date;Control;Result;Unit\n25.03.2020;nh4-n 200;0,2;mg/L\n26.03.2020;Soil;4,5;mg/kg")
    assert list(ControlRow.objects.values_list("control__name", "value")) == [
        ("NH4-N 200", 200),
        ("Soil", 4.5),
    ]


def test_rows_of_another_analyte_do_not_join_a_control_unasked(paste, control):
    text = "Date,Control,Analyte,Result\n2020-01-01,NH4-N 200,Ammonium,200\n"
    response = paste(text + "2020-01-01,NH4-N 200,Nitrate,50")
    assert [source.measurand for source in response.context["sorting"].unsettled] == ["Nitrate"]


def test_on_a_controls_page_a_table_needs_no_names_and_unclear_dates_are_asked(paste, control):
    url = f"/qc/{control.pk}/import/"
    assert "How are the dates written?" in paste("Date\tResult\n03/04/2020\t200", url=url).text
    preview = paste("2020-04-03\t200\n2020-04-04\t201", url=url, confirm=False)
    assert "Which column holds “Date”?" in preview.text
    text = "Date\tResult\n2020-04-03\t200"
    assert "The table names no unit" in paste(text, url=url, confirm=False).text
    paste(text, url=url)
    assert control.rows.count() == 1


def test_a_refusal_names_its_row_or_cell(paste, control):
    paste(SAMPLE)
    assert "Row 3: “NH4-N 200” already has 201.5" in paste(SAMPLE.replace("201.5", "210.5")).text
    assert "Row 2: The unit does not suit" in paste(SAMPLE.replace("ug/L", "mg/kg")).text
    assert "Row 2: The unit is blank" in paste(SAMPLE.replace("ug/L", "", 1)).text
    assert "C3" in paste(SAMPLE.replace("201.5", "<5")).text
    assert control.rows.count() == 25


def test_duplicates_come_two_to_a_row(paste, analyst, method):
    figures = {"is_duplicates": True, "sampling_uncertainty": 3, "analysis_uncertainty": 4}
    control = making.control(analyst, method, **figures)
    paste("Date,Target,Sample 1,Sample 2\n2020-01-01,T1,10,12", url=f"/qc/{control.pk}/import/")
    assert list(control.rows.values_list("run", "value", "second")) == [("T1", 10, 12)]


def test_opening_the_dialogs_address_leads_to_its_page(pages, analyst, control):
    browser = pages(analyst)
    assert browser.get("/qc/import/").url == "/qc/"
    assert browser.get(f"/qc/{control.pk}/import/").url == f"/qc/{control.pk}/"
