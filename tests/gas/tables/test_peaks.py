import pytest

from gas.tables.peaks import read_peaks
from guardband.tables.questions import Question
from guardband.tables.reading import Reading
from tests.gas.tables.peak_reading import (
    ACROSS,
    DOWN,
    LONG,
    RESPONSES,
    WANTED,
    question,
    read,
    refusal,
    responses,
    values,
)

BLOCK = "Peak,RetTime,Type,Area,Height,Area %,Name\n#,[min],,[pA*s],[pA],%,\n"
LAYOUTS = {
    "across": ACROSS,
    "down": DOWN,
    "long": LONG,
    "names alone": "CH4,C2,nC4\n9010,501,31\n9020,502,32",
    "across, no corner": ",CH4,C2,nC4\n1,9010,501,31\n2,9020,502,32\nMean,9015,501.5,31.5",
    "across, with all around it": (
        "GC 3 report\nOperator:,JS\nVial,4\n\n"
        "Inj. No.,Sample name,Injection time,CH4 (pA*s),C2 [pA·s],nC4 area,Total,Comment\n"
        "1,Gas A,2026-03-04 10:01,9010,501,31,9542,ok\n"
        "2,Gas A,2026-03-04 10:09,9020,502,32,9554,\n"
        "Mean,,,9015,501.5,31.5\nSD,,,7.1,0.71,0.71\n%RSD,,,0.08,0.14,2.2\nn,,,2,2,2"
    ),
    "across, measures under names": (
        ",CH4,,,C2,,,nC4,,\nRun,RT,Area,Area %,RT,Area,Area %,RT,Area,Area %\n"
        "1,1.1,9010,94,2.2,501,5,3.3,31,1\n2,1.1,9020,94,2.2,502,5,3.3,32,1"
    ),
    "across, measures over names": (
        "No.,Height,,,Area,,\n,pA,pA,pA,pA*min,pA*min,pA*min\n,CH4,C2,nC4,CH4,C2,nC4\n"
        "1,7,8,9,9010,501,31\n2,7,8,9,9020,502,32"
    ),
    "across, measures in names": (
        "CH4_RT,CH4_Area,Area C2,C2 mol%,nC4Area\n1.1,9010,501,5,31\n1.1,9020,502,5,32"
    ),
    "across, a row of retention times": (
        "Run,CH4,C2,nC4\nRT (min),1.1,2.2,3.3\n1,9010,501,31\n2,9020,502,32"
    ),
    "across, a row for each measure": (
        "Run,Quantity,CH4,C2,nC4\n1,Area,9010,501,31\n1,Height,7,8,9\n"
        "2,Area,9020,502,32\n2,Height,7,8,9"
    ),
    "across, dashes and whole numbers with a point": (
        "Run,CH4,C2,nC4\n-,-,-,-\n1.0,9010,501,31\n2.0,9020,502,32"
    ),
    "long, dashes for units": LONG.replace("Area\n", "Area\n-,,-\n"),
    "across, by time": "Time,CH4,C2,nC4\n10:01,9010,501,31\n10:09,9020,502,32",
    "across, last run first": "Run,CH4,C2,nC4\n2,9020,502,32\n1,9010,501,31",
    "across, an empty run": ACROSS + "3,,,\n",
    "down, numbered": "Gas 12\n,1,2\nCH4,9010,9020\nC2,501,502\nnC4,31,32\nTotal,9542,9554",
    "down, with statistics": (
        "No.,Compound,RT (min),Area 1,Area 2,Mean area,SD,RSD %,n\n"
        "1,CH4,1.1,9010,9020,9015,7,0.1,2\n"
        "2,C2,2.2,501,502,501.5,0.7,0.1,2\n3,nC4,3.3,31,32,31.5,0.7,2,2"
    ),
    "down, measures under runs": (
        ",Run 1,,Run 2,\nName,RT,Area,RT,Area\n,min,µV·s,min,µV·s\n"
        "CH4,1.1,9010,1.1,9020\nC2,2.2,501,2.2,502\nnC4,3.3,31,3.3,32"
    ),
    "down, tagged": (
        "Sample,Gas A,Gas A\nInjection time,10:01,10:09\nRun,1,2\nCH4,9010,9020\n"
        "C2,501,502\nnC4,31,32"
    ),
    "down, an empty run": DOWN.replace("Run 2", "Run 2,Run 3"),
    "long, by component": (
        "Peak,Injection,Time,Height,Area,Amount\nCH4,1,1.1,7,9010,94\nCH4,2,1.1,7,9020,94\n"
        "C2,2,2.2,8,502,5\nC2,1,2.2,8,501,5\nnC4,1,3.3,9,31,1\nnC4,2,3.3,9,32,1\n"
        "nC4,Mean,3.3,9,31.5,1"
    ),
    "long, merged runs": (
        "Run,Component,Area\n1,CH4,9010\n,C2,501\n,nC4,31\n,Total,9542\n2,CH4,9020\n"
        ",C2,502\n,nC4,32\n"
        "Mean,CH4,9015\n,C2,501.5\n,nC4,31.5"
    ),
    "long, by time": LONG.replace("Run", "Time").replace("\n1", "\n9:01").replace("\n2", "\n9:09"),
    "long, a row for each measure": "Run,Component,Parameter,Value\n"
    + "".join(
        f"{key},Height,7\n{key},Area,{area}\n"
        for key, area in (line.rsplit(",", 1) for line in LONG.splitlines()[1:])
    ),
    "long, no runs": "Name,Area\nCH4,9010\nC2,501\nnC4,31\nCH4,9020\nC2,502\nnC4,32",
    "long, in sections": (
        "Name,Area\nRun 1\nCH4,9010\nC2,501\nnC4,31\nRun 2\nCH4,9020\nC2,502\nnC4,32"
    ),
    "a report for each run and detector": "".join(
        f"Sample Name: Gas A\nVial,{run}\nSignal 1: TCD\n{BLOCK}1,1.1,BB,{c1},7,94,CH4\n"
        f"2,2.2,BV,{c2},8,5,C2\nTotals :,,,9999\n\n"
        f"Signal 2: FID\n{BLOCK}1,3.3,BB,{c4},9,100,nC4\n\n"
        for run, c1, c2, c4 in [(1, 9010, 501, 31), (2, 9020, 502, 32)]
    ),
}
MIXED = {
    "across": "Sample,CH4,C2,nC4\nStd,8000,400,20\nGas A,9010,501,31\nGas A,9020,502,32",
    "across, in the runs' names": (
        "Run,CH4,C2,nC4\nStd run 1,8000,400,20\nGas A run 1,9010,501,31\nGas A run 2,9020,502,32"
    ),
    "across, any heading": (
        "Line up,CH4,C2,nC4\nStd,8000,400,20\nGas A,9010,501,31\nGas A,9020,502,32"
    ),
    "across, in sections": "CH4,C2,nC4\nStd\n8000,400,20\nGas A\n9010,501,31\n9020,502,32",
    "down": "Component,Std,Gas A,Gas A\nCH4,8000,9010,9020\nC2,400,501,502\nnC4,20,31,32",
    "down, merged": (
        "Sample,Std,Gas A,\nComponent,Run 1,Run 1,Run 2\nCH4,8000,9010,9020\n"
        "C2,400,501,502\nnC4,20,31,32"
    ),
    "down, two tables": f"Std\n{DOWN.replace('90', '80')}\nGas A\n{DOWN}",
    "long": "Sample,Run,Component,Area\nStd,1,CH4,8000\nStd,1,C2,400\nStd,1,nC4,20\n"
    + "".join(f"Gas A,{line}\n" for line in LONG.splitlines()[1:]),
    "reports": "".join(
        f"Sample name:,{name}\nName,Area\nCH4,{c1}\nC2,{c2}\nnC4,{c4}\n"
        for name, c1, c2, c4 in [
            ("Std", 8, 4, 2),
            ("Gas A", 9010, 501, 31),
            ("Gas A", 9020, 502, 32),
        ]
    ),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_layout_gives_the_responses_in_the_order_of_the_runs(layout):
    assert responses(LAYOUTS[layout]) == RESPONSES


def test_all_that_is_not_used_is_named():
    table, notes = read(LAYOUTS["across, with all around it"])
    assert (table.sample, table.runs, table.measure) == ("Gas A", ["1", "2"], "area")
    assert all(f"Row {row} (" in notes for row in (1, 2, 3, 8, 9, 10, 11))
    assert "Columns C (“Injection time”), G (“Total”), H (“Comment”) are not used." in notes
    assert "“C2” as ethane" in notes


@pytest.mark.parametrize("layout", MIXED)
def test_several_samples_are_asked_about_and_chosen_by_name(layout):
    asked = question(MIXED[layout])
    assert (asked.option, values(asked)) == ("sample", ["Std", "Gas A", "*"])
    table, notes = read(MIXED[layout], sample="gas a")
    assert table.responses == RESPONSES
    assert "The runs of these are not used: “Std”." in notes


def test_numbered_names_can_be_chosen_together():
    text = "Name,CH4,C2,nC4\nStd-1,8,4,2\nStd-2,8,4,2\nGas 7-1,9010,501,31\nGas 7-2,9020,502,32"
    assert values(question(text))[:2] == ["Std-*", "Gas 7-*"]
    assert responses(text, sample="Gas 7-*") == RESPONSES
    assert "No run is of the sample “Gas 8”" in question(text, sample="Gas 8").words


@pytest.mark.parametrize(
    "text",
    [
        ACROSS + "1,8000,400,20\n2,8000,400,20",
        ACROSS + "Mean,9015,501.5,31.5\n3,8000,400,20",
        "Sample,Type,CH4,C2,nC4\nG,Unknown,9010,501,31\nG,Unknown,9020,502,32\nG,Cal,8000,400,20",
        "Component,Sample,Standard\nCH4,9010,8000\nC2,501,400\nnC4,31,20",
        DOWN + DOWN.replace("90", "80"),
        LONG + LONG.replace("90", "80"),
    ],
)
def test_other_signs_of_a_second_sample_are_asked_about(text):
    asked = question(text)
    assert asked.option == "sample"
    assert responses(text, sample=values(asked)[0])["methane"] in ([9010, 9020], [9010])


def test_runs_without_names_that_differ_much_get_a_note():
    assert "The runs differ much" in read(ACROSS + "3,8000,900,31")[1]
    assert "differ" not in read(ACROSS)[1]


def test_a_second_table_under_the_first_is_asked_about():
    text = ACROSS + "\nStandard\nRun,nC4,C2,CH4\n1,20,400,8000"
    above, below = values(question(text))
    assert responses(text, rows=above) == RESPONSES
    assert responses(text, rows=below) == {"methane": [8000], "ethane": [400], "n-butane": [20]}


@pytest.mark.parametrize(("text", "cell"), [(ACROSS, "D1"), (DOWN, "A4"), (LONG, "B4")])
def test_an_ambiguous_name_is_asked_about(text, cell):
    text = text.replace("nC4", "C4")
    asked = question(text)
    assert (asked.option, asked.cell, asked.text) == ("components", cell, "C4")
    assert values(asked) == ["C4=n-butane", "C4=none"]
    assert responses(text, components="C4=n-butane") == RESPONSES


def test_unknown_peaks_are_left_out_only_when_that_is_said():
    text = LONG + "2,H2S,7\n2,,5\n"
    assert values(question(text)) == ["H2S=none", "*=none"]
    table, notes = read(text, components="*=none")
    assert table.responses == RESPONSES
    assert "These peaks are left out: “H2S”, “Unnamed peak”." in notes


def test_a_component_that_the_method_does_not_measure_is_left_out_with_a_note():
    table, notes = read(ACROSS, WANTED[1:], unmeasured=["methane"])
    assert list(table.responses) == ["ethane", "n-butane"]
    assert "left out: “CH4”" in notes


def test_names_with_commas_and_signs_can_be_answered():
    text, wanted = 'CH4,"2,2-X",C4=\n9000,20,30', ["methane", "2,2-dimethylbutane", "1-butene"]
    first = values(question(text, wanted))[0]
    second = values(question(text, wanted, components=first))[0]
    assert list(responses(text, wanted, components=f"{first},{second}").values()) == [
        [9000],
        [20],
        [30],
    ]
    assert "not one of the method's" in refusal(text, wanted, components="C4ene=argon")


def test_a_group_is_not_taken_for_its_alkane():
    assert responses("nC6,C6+\n5,7", ["C6+", "n-hexane"]) == {"C6+": [7], "n-hexane": [5]}
    assert question("CH4,C6+\n5,7", ["methane", "n-hexane"]).text == "C6+"


def test_two_columns_for_one_component_are_asked_about():
    text, wanted = "CH4,Propane,Propane\n9000,50,700", ["methane", "propane", "FID channel"]
    assert values(question(text, wanted)) == ["Propane=propane", "Propane (2nd)=propane"]
    assert (
        values(question(text, wanted, components="Propane=propane"))[0]
        == "Propane (2nd)=FID channel"
    )
    found = responses(text, wanted, components="Propane (2nd)=FID channel")
    assert found == {"methane": [9000], "propane": [50], "FID channel": [700]}
    assert responses(text, wanted, columns="B=fidchannel")["propane"] == [700]
    assert "cannot both hold" in refusal(text, wanted, columns="B=propane,C=propane")


@pytest.mark.parametrize(
    "text",
    [
        "C1 (TCD),C3 TCD,C3 (FID)\n9000,50,700",
        "C1,C3,C3\nTCD,TCD,FID\n9000,50,700",
        "Detector,Name,Area\nTCD,C1,9000\nTCD,C3,50\nFID1 A,C3,700",
    ],
)
def test_a_bridge_is_found_by_its_detector(text):
    found = responses(text, ["methane", "propane", "propane (FID)"])
    assert found == {"methane": [9000], "propane": [50], "propane (FID)": [700]}


@pytest.mark.parametrize("gap", ["", "n.d.", "<5", "-"])
@pytest.mark.parametrize(("text", "cell"), [(ACROSS, "D3"), (DOWN, "C4"), (LONG, "C7")])
def test_a_missing_peak_is_zero_only_when_that_is_said(text, cell, gap):
    text = text.replace("32", gap)
    asked = question(text)
    assert (asked.option, asked.cell) == ("missing", cell)
    assert values(asked) == ["n-butane=skip", "n-butane=zero"]
    table, notes = read(text, missing="nC4=zero")
    assert table.responses == RESPONSES | {"n-butane": [31, 0]}
    assert "taken as 0: n-butane" in notes
    assert responses(text, missing="n-butane=skip") == {it: RESPONSES[it][:1] for it in WANTED}


def test_unequal_runs_and_absent_components_are_asked_about():
    assert "no peak of ethane in run 1" in question(LONG.replace("1,C2,501\n", "")).words
    assert values(question(ACROSS, [*WANTED, "helium"])) == ["helium=zero"]
    assert responses(ACROSS, [*WANTED, "helium"], missing="He=zero")["helium"] == [0, 0]
    assert "Add a column headed Run" in refusal(LAYOUTS["long, no runs"].replace("C2,501\n", ""))


def test_heights_are_used_only_when_chosen():
    text = LONG.replace("Area", "Height")
    assert values(question(text)) == ["height"]
    table, _ = read(text, response="height")
    assert (table.responses, table.measure) == (RESPONSES, "height")
    assert responses(LAYOUTS["long, by component"], response="height")["ethane"] == [8, 8]
    assert "no peak heights" in refusal(LONG, response="height")


@pytest.mark.parametrize("heading", ["Area %", "Area (%)", "% Area", "Rel.Area", "Amount", "mol%"])
def test_percentages_and_amounts_are_refused(heading):
    assert "no peak areas" in refusal(LONG.replace("Area", heading))


@pytest.mark.parametrize(
    "text",
    ["Area %\n\n" + ACROSS, DOWN.replace("Component", "Heights"), "CH4,C2,nC4\n94.5,5.1,0.3"],
)
def test_numbers_that_may_not_be_areas_are_asked_about(text):
    assert question(text).option == "response"
    assert list(responses(text, response="area")) == list(WANTED)


def test_a_table_without_headings_is_asked_about():
    text = DOWN.partition("\n")[2]
    assert values(question(text))[:2] == ["B=response,C=response", "B=response,C=none"]
    assert responses(text, columns="B=response,C=response") == RESPONSES


def test_a_mean_without_a_name_is_asked_about():
    text = "CH4,C2,nC4\n9010,501,31.1\n9020,507,32.9\n9063,534,35.6\n9031,514,33.2"
    assert values(question(text)) == ["5=skip", "5=use"]
    assert question("CH4,C2,nC4\n9010,501,31.1\n9040,511,32.7\n9025,506,31.9").cell == "A4"
    assert responses(text, rows="5=skip")["ethane"] == [501, 507, 534]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (ACROSS.replace("502", "-502"), "Cell C3: A peak's response cannot be negative"),
        (ACROSS.replace("502", "5o2"), "Cell C3: “5o2” is not a number"),
        (ACROSS.replace("9020,502,32", "9020*,502*,32*"), "Cell B3"),
        ("Component,Value,Unit\nCH4,90,mol%\nC2,5,mol%\nnC4,31,ppm", "hold amounts"),
        (ACROSS.replace("502", "#REF!"), "Cell C3"),
        (ACROSS.replace("502", ">500"), "Cell C3"),
        (ACROSS.replace("502", "5%"), "Cell C3: This is a percentage"),
        (ACROSS.replace("502", "502,5"), "Cell E3: This stands beyond the last heading"),
        (ACROSS.replace("Run,", ""), "Cell D2: This stands beyond the last heading"),
        (DOWN.replace("501", "501,5"), "Cell D3: This stands beyond the last heading"),
        (DOWN.replace("Run 1,Run 2", "Area (pA*s),Area (pA*min)"), "The units of methane differ"),
        (ACROSS.replace(",", " ").replace(" 502", ""), "Row 3 has 3 cells"),
        pytest.param(ACROSS + ("1," * 999 + "\n") * 200, "limit of 200,000", id="too large"),
        ("a,b\n1,2", "No component's name was found"),
    ],
)
def test_faults_are_refused_by_place(text, words):
    assert words in refusal(text)


@pytest.mark.parametrize(
    "text",
    [
        ACROSS + ",9100,520,35",
        ACROSS.replace("nC4", "nC4,Comment") + "3,9100,520,35,outlier",
    ],
)
def test_a_row_that_may_be_no_run_is_asked_about(text):
    assert values(question(text)) == ["4=skip", "4=use"]
    assert responses(text, rows="4=skip") == RESPONSES
    assert len(responses(text, rows="4=use")["ethane"]) == 3


def test_what_was_understood_is_kept_beside_a_question():
    reading = Reading(ACROSS.replace("nC4", "C4").encode())
    with pytest.raises(Question):
        read_peaks(reading, WANTED)
    held = [place.column and place.column.label for place in reading.places]
    assert held == ["Run", "methane", "ethane", None]
    assert "n-butane" in [column.label for column in reading.offered]
