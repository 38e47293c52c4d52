import pytest

from tests.guardband.tables.reading import imported, question, refusal

QC = (
    "Date,Control,Result,Unit,Run\n"
    "2026-01-05,NH4-N 200,200.1,ug/L,R101\n"
    "2026-01-12,NH4-N 200,201.5,ug/L,R102\n"
    "2026-01-19,NH4-N 200,198.5,ug/L,R103\n"
)
POINTS = [{"x": 0.1, "y": [0.03, 0.04]}, {"x": 0.3, "y": [0.08, 0.09]}, {"x": 0.5, "y": [0.13]}]
BY_RUN = "Run,Result 1,Result 2\nR1,10.1,10.3\nR2,10.6,10.5\nR3,9.9,10.2\n"
ROWS = [[10.1, 10.3], [10.6, 10.5], [9.9, 10.2]]


def item(text, **options):
    [found] = imported(text, "validation", **options)[0]["precision"]
    return found


@pytest.mark.parametrize(
    "text",
    [
        "Concentration (mg/L),Abs 1,Abs 2\n0.1,0.03,0.04\n0.3,0.08,0.09\n0.5,0.13,\n",
        "Absorbance,Conc (mg/L)\n0.03,0.1\n0.08,0.3\n0.04,0.1\n0.09,0.3\n0.13,0.5\n",
    ],
)
def test_standards_are_read_wide_or_long(text):
    expected = {"kind": "calibration", "x_unit": "mg/L", "points": POINTS}
    assert imported(text, "calibration")[0] == expected


def test_a_mean_response_is_not_taken_for_a_replicate():
    text = "x,y1,y2,Mean\n1,10,12,11\n2,21,23,22\n4,39,43,41\n"
    assert "Mean" in question(text, "calibration").words
    assert imported(text, "calibration", columns="D=none")[0]["points"][0]["y"] == [10, 12]


def test_standards_without_headings_are_asked_about():
    assert question("0.1,0.03\n0.3,0.08\n0.5,0.13\n", "calibration")


def test_levels_are_read_and_an_expanded_uncertainty_is_doubted():
    body = "\n2.3,0.29\n5.4,0.39\n12.1,0.56\n"
    points = imported("Level,sR" + body, "level_dependence")[0]["points"]
    assert points[1] == {"level": 5.4, "standard_uncertainty": 0.39}
    assert "expanded" in question("Level,U" + body, "level_dependence").words


def test_a_qc_export_becomes_a_chart_or_a_series():
    readings = [200.1, 201.5, 198.5]
    expected = {"kind": "control_chart", "unit": "ug/L", "readings": readings}
    assert imported(QC, "control_chart")[0] == expected
    assert item(QC) == {"name": "NH4-N 200", "method": "series", "readings": readings}


def test_a_chart_exported_newest_first_is_put_in_order():
    head, *rows = QC.splitlines()
    document, notes = imported("\n".join([head, *rows[::-1]]), "control_chart")
    assert document["readings"] == [200.1, 201.5, 198.5]
    assert "order of date" in notes


@pytest.mark.parametrize("what", ["control_chart", "validation"])
@pytest.mark.parametrize(
    "text",
    [QC + "2026-01-26,NH4-N 20,19.8,ug/L,R104\n", "Sample,Result\nA,1.1\nA,1.2\nB,7.1\nB,7.4\n"],
)
def test_results_of_several_materials_are_not_pooled(what, text):
    assert "one material" in refusal(text, what)


def test_two_columns_are_duplicates():
    text = "First\tSecond\n10.1\t10.3\n10.6\t10.5\n9.9\t10.2\n"
    assert imported(text, "control_chart")[0]["pairs"] == item(text)["pairs"] == ROWS


def test_half_a_pair_is_refused():
    assert "B3" in refusal("First,Second\n1.1,1.2\n1.4,\n1.3,1.1\n2.0,2.2\n", "control_chart")


def test_replicates_beside_a_run_may_be_of_one_material_or_of_many():
    assert "same material" in question(BY_RUN, "validation").words
    assert item(BY_RUN, columns="A=run")["groups"] == ROWS
    assert item(BY_RUN, columns="A=none")["pairs"] == ROWS


def test_results_that_share_runs_are_grouped():
    text = "Day,Result\n1,10.1\n1,10.3\n2,10.6\n2,10.5\n3,9.9\n3,10.2\n"
    assert item(text)["groups"] == ROWS


@pytest.mark.parametrize(("heading", "spread"), [("sR", "20"), ("CV (%)", "10")])
def test_a_rounds_spread_becomes_an_uncertainty_in_the_unit_of_the_data(heading, spread):
    text = f"Round,Assigned value,Result,{heading},Labs\nA,200,203,{spread},25\nB,73,75,7,36\n"
    first = imported(text, "validation")[0]["bias"]["rounds"][0]
    assert first == {"result": 203, "reference_value": 200, "reference_uncertainty": 4}


def test_a_spread_in_per_cent_is_asked_about_since_results_may_be_too():
    text = "Assigned value,Result,sR (%),Labs\n81,83,10,31\n73,75,7,36\n"
    assert "per cent of the assigned value" in question(text, "validation").words


def test_a_spread_needs_the_number_of_laboratories():
    assert "their number" in refusal("Assigned value,Result,sR\n81,83,8\n73,75,5\n", "validation")


def test_a_robust_assigned_value_is_a_quarter_more_uncertain():
    text = "Assigned value,Result,sR,Labs,Robust\n200,203,20,25,yes\n73,75,6,36,no\n"
    rounds = imported(text, "validation")[0]["bias"]["rounds"]
    assert [it["reference_uncertainty"] for it in rounds] == [5, 1]


def test_a_column_that_numbers_the_duplicates_is_not_taken_for_results():
    text = "Sample,Duplicate,Result\nA,1,1.4\nA,2,1.5\nB,1,2.1\nB,2,2.3\n"
    assert "side by side" in refusal(text, "validation")
