import pytest

from tests.guardband.tables.reading import imported, question, refusal

BIAS = "CRM,Certified value,Found,u(x),u(y)\na,10,11,0.2,0.3\nb,25,26,0.4,0.5\nc,75,77,0.9,1.1\n"
SERIES = "Time,Value,Flow\n08:00,5.2,101\n09:00,5.4,99\n10:00,4.9,104\n11:00,5.1,98\n"


def test_reads_control_pairs():
    text = "Well;Original (µg/L);Duplicate (ug/l)\nP1;322,5;350\nP2;332;358,2\n"
    assert imported(text, "sampling_control")[0] == {
        "kind": "sampling_control",
        "unit": "µg/L",
        "pairs": [{"name": "P1", "values": [322.5, 350]}, {"name": "P2", "values": [332, 358.2]}],
    }


def test_half_a_pair_is_refused_by_cell():
    assert "Cell B2: It is blank" in refusal("x1,x2\n1.5,\n2.5,3\n3,4", "sampling_control")


def test_reads_paired_results_with_their_uncertainties():
    assert imported(BIAS, "paired_bias")[0]["pairs"][2] == {
        "name": "c",
        "reference": 75,
        "value": 77,
        "reference_standard_uncertainty": 0.9,
        "standard_uncertainty": 1.1,
    }


def test_uncertainties_on_only_some_pairs_are_refused_by_cell():
    assert refusal(BIAS.replace("0.4", ""), "paired_bias").startswith("Cell D3: Give both")


@pytest.mark.parametrize("heading", ["U(y)", "uy (k=2)"])
def test_an_uncertainty_that_may_be_expanded_is_asked_about(heading):
    assert question(BIAS.replace("u(y)", heading), "paired_bias").cell == "E1"


def test_a_relative_uncertainty_is_not_taken_for_an_absolute_one():
    assert "is in %" in refusal(BIAS.replace("u(y)", "u(y) (%)"), "paired_bias")


def test_asks_which_of_two_bare_columns_is_the_reference():
    text = "a\t10\t11\nb\t25\t26\nc\t75\t77\n"
    swapped = question(text, "paired_bias").choices[1].value
    pair = imported(text, "paired_bias", columns=swapped)[0]["pairs"][0]
    assert pair == {"name": "a", "reference": 11, "value": 10}


def test_reads_a_series_with_its_masses():
    document = imported(SERIES, "variogram")[0]
    assert (document["values"], document["masses"]) == ([5.2, 5.4, 4.9, 5.1], [101, 99, 104, 98])


@pytest.mark.parametrize("head", ["", "Nitrate\n", "Results\n\nResult\n"])
def test_reads_a_bare_series(head):
    assert imported(head + "5.2\n5.4\n4.9\n5.1", "variogram")[0]["values"] == [5.2, 5.4, 4.9, 5.1]


def test_a_gap_in_a_series_is_never_closed_in_silence():
    assert "Cell B3: It is blank" in refusal(SERIES.replace("5.4,99", ","), "variogram")
    assert question("5.2\n5.4\n\n4.9\n5.1", "variogram").cell == "A3"
    assert "Cell A1" in refusal("<0.1\n5.4\n4.9\n5.1", "variogram")


def test_a_named_figure_under_a_series_is_asked_about():
    assert question(SERIES + "Permitted,50,100", "variogram").cell == "A6"


def test_stages_are_converted_to_grams_and_centimetres():
    text = "Step,Lot mass (kg),Sample mass,d95 [mm]\nPrimary,25,500,1\nSecondary,,2,0.5\n"
    document, notes = imported(text, "sampling_theory")
    assert document["stages"] == [
        {"name": "Primary", "lot_mass": 25_000, "sample_mass": 500, "particle_size": 0.1},
        {"name": "Secondary", "sample_mass": 2, "particle_size": 0.05},
    ]
    assert "from kg to g" in notes
    assert "taken to be in g" in notes


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Sample mass,Particle size (mesh)\n5,100", "no unit that is known"),
        ("Sample mass (mL),Particle size\n5,1", "Column A"),
        ("Sample mass,Particle size,Unit\n5,1,kg", "in its column's heading"),
        ("Lot mass,Sample mass,Particle size\n5,50,1", "Cell B2: A sample cannot weigh more"),
    ],
)
def test_refuses_stages_that_cannot_be_read(text, cause):
    assert cause in refusal(text, "sampling_theory")


def test_reads_headings_in_capitals_or_with_wide_brackets():
    stage = imported("SAMPLE MASS (KG),Particle size （mm）\n2,5", "sampling_theory")[0]["stages"][
        0
    ]
    assert (stage["sample_mass"], stage["particle_size"]) == (2000, 0.5)


def test_a_column_headed_sample_may_hold_results():
    text = "Sample,Duplicate\n10.5,11\n20.5,21\n"
    answer = question(text, "sampling_control").choices[0].value
    assert imported(text, "sampling_control", columns=answer)[0]["pairs"][0]["values"] == [10.5, 11]


def series_at(positions):
    rows = (f"{position},{5 + at / 10}" for at, position in enumerate(positions.split("|")))
    return "\n".join(["Time,Result", *rows])


@pytest.mark.parametrize(
    ("positions", "cell"),
    [
        ("1|5|2|6|3|4", "A3"),
        ("1|2|3|5|6|7", "A5"),
        ("08:00|09:00|10:00|12:00|13:00", "A5"),
        ("2025-01-01|2025-01-02|2025-01-04|2025-01-05|2025-01-06", "A4"),
    ],
)
def test_a_series_out_of_order_or_with_a_gap_is_refused(positions, cell):
    assert f"Cell {cell}: The step" in refusal(series_at(positions), "variogram")


@pytest.mark.parametrize(
    "positions",
    [
        "22:00|23:00|00:00|01:00",
        "01/01/2025|01/02/2025|01/03/2025|01/04/2025",
        "2025-01-01 18:00|2025-01-02 00:00|2025-01-02 06:00|2025-01-02 12:00",
        "4|3|2|1",
        "north|east|south|west",
    ],
)
def test_an_evenly_spaced_series_is_read(positions):
    assert imported(series_at(positions), "variogram")[0]["values"] == [5, 5.1, 5.2, 5.3]
