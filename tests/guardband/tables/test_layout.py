import re
from datetime import date

import pytest

from guardband.errors import DocumentError
from guardband.tables.columns import OF_RESULTS, UNIT, Column, Holds, Shape
from guardband.tables.options import Options
from guardband.tables.questions import Question
from guardband.tables.reading import Reading
from guardband.tables.table import read_table
from tests.guardband.tables.reading import (
    BODY,
    HEAD,
    SAMPLES,
    WIDE,
    imported,
    question,
    refusal,
    samples,
)


def test_every_row_and_column_that_is_not_used_is_named():
    text = (
        "Lettuce study\nBatch,12345\n\n"
        ",Target,S1A1,S1A2,,S2A1,S2A2,Comment\n"
        ",A,11,12,,13,14,wet\n\n,B,21,25,,23,27\n,C,31,32,,36,34\n"
        ",Mean,21,23,,24,25\n,SD,10,10.1,,11.5,10.1\n,n,3,3,,3,3\n\n"
        ",Note: sampled at dawn, in May\n"
    )
    notes = imported(text)[1]
    assert samples(text) == SAMPLES
    assert re.findall(r"Row (\d+)", notes) == ["1", "2", "9", "10", "11", "13"]
    assert "Column H (“Comment”) is not used" in notes


@pytest.mark.parametrize("name", ["Mean", "TOTAL", "Mittelwert:", "Average (n=3)", "Écart-type"])
def test_a_summary_under_the_table_is_no_target(name):
    assert samples(f"{WIDE}{name},1,2,3,4\n") == SAMPLES


@pytest.mark.parametrize(
    ("foot", "row"),
    [
        (",21,23,24,25", 5),
        ("Keskiarvo,21,23,24,25", 5),
        ("Yhteensä,63,69,72,75", 5),
        ("\nPermitted,4500", 6),
        ("SD,10,10,11,10", 5),
        ("Total N,41,42,43,44", 5),
        ("Bay by the door,41 mg,42 (re-run)", 5),
        ("D,lost,lost,lost,lost", 5),
    ],
)
def test_a_row_that_may_or_may_not_be_data_is_asked_about(foot, row):
    asked = question(WIDE + foot)
    assert [choice.value for choice in asked.choices] == [f"{row}=skip", f"{row}=use"]
    assert samples(WIDE + foot, rows=f"{row}=skip") == SAMPLES


def test_an_answer_makes_a_doubtful_row_a_target():
    assert samples(WIDE + "SD,41,42,43,44", rows="5=use")[-1] == [[41, 42], [43, 44]]


def test_a_target_called_n_is_data():
    assert samples(WIDE.replace("\nC", "\nN")) == SAMPLES


def test_rows_after_a_mean_are_asked_about_even_once_it_is_left_out():
    text = WIDE + "Mean,21,23,24,25\nSpread,10,10,11,10\n"
    assert question(text).cell == "A5"
    assert question(text, rows="5=skip").cell == "A6"


def test_data_above_the_headings_is_asked_about():
    assert question("Z,1,2,3,4\n" + WIDE).cell == "A1"


def test_a_last_row_of_limits_is_refused_and_not_taken_for_a_note():
    assert "Cell B6" in refusal(WIDE + "\nD,<0.1,<0.1,n.d.,n.d.")


def test_a_second_table_is_asked_about():
    text = WIDE + "\n" + HEAD + "Z,5,6,7,8\n"
    above, below, both = (samples(text, rows=it.value) for it in question(text).choices)
    assert (above, below, both) == (SAMPLES, [[[5, 6], [7, 8]]], [*above, *below])


def test_a_repeated_heading_is_asked_about():
    text = "Target,Pb S1A1,Pb S2A1,Cd S1A1,Cd S2A1\nA,1,2,3,4\n"
    assert [choice.value for choice in question(text).choices] == ["B=S1A1", "D=S1A1"]
    assert samples(text, columns="D=S1A1,E=S2A1,B=none,C=none") == [[[3], [4]]]


@pytest.mark.parametrize(
    ("columns", "cause"),
    [
        ("B=S1A1,C=S1A1", "cannot both hold"),
        ("B=colour", "must be one of"),
        ("Z=S2A2", "nothing in column Z"),
        ("B", "Write this like"),
    ],
)
def test_refuses_columns_that_cannot_be(columns, cause):
    assert cause in refusal(WIDE, columns=columns)


@pytest.mark.parametrize(
    "head",
    [
        "target,s1a1 (mg/kg),s1a2 [mg/kg],s2a1 mg/kg,S2A2 / mg kg-1\n",
        "Nitrate in mg/kg\n" + HEAD,
        "Unit:,mg/kg\n" + HEAD,
        HEAD + ",mg/kg,(mg/kg),mg/kg,mg/kg\n",
    ],
)
def test_finds_the_unit(head):
    document = imported(head + BODY)[0]
    assert (document["unit"], samples(head + BODY)) == ("mg/kg", SAMPLES)


@pytest.mark.parametrize("title", ["Limit 4500 mg/kg", "At 95 % confidence", "Bays (A/B) in May"])
def test_a_quantity_in_a_title_is_not_the_unit(title):
    assert "unit" not in imported(f"{title}\n{WIDE}")[0]


@pytest.mark.parametrize(
    "text",
    [
        "S1A1 (mg/kg),S2A1 (g/kg)\n1,2\n",
        "Nitrate (g/kg)\nS1A1 (mg/kg),S2A1\n1,2\n",
        "target,sample,value,unit\nA,1,1,mg/kg\nA,2,2,µg/kg\n",
        "S1A1 (mg/kg),S2A1\n1,2%\n",
    ],
)
def test_differing_units_are_refused(text):
    assert "The units differ" in refusal(text)


def dated(*days, **options):
    shape = Shape(
        [
            Column("date", "Date", holds=Holds.DATE, required=True),
            Column("result", "Result", required=True, unit=OF_RESULTS),
            UNIT,
        ]
    )
    text = "Date;Result\n" + "".join(f"{day};{200 + at**2}\n" for at, day in enumerate(days))
    return read_table(Reading(text.encode(), Options.read(options)), shape).dates["date"]


def test_one_clear_date_settles_the_order_of_the_others():
    assert dated("03/04/2026", "25/04/2026") == [date(2026, 4, 3), date(2026, 4, 25)]
    assert dated("03/04/2026", "03/25/2026")[0] == date(2026, 3, 4)


def test_dates_that_read_two_ways_are_asked_about():
    with pytest.raises(Question, match=r"A2 .*dates=dmy .*3 April 2026.*dates=mdy .*4 March"):
        dated("03/04/2026", "2026-04-25")
    assert dated("03/04/2026", dates="mdy") == [date(2026, 3, 4)]


def test_dates_in_both_orders_are_refused():
    with pytest.raises(DocumentError, match="Cell A3"):
        dated("25/04/2026", "04/26/2026")
