import math

import pytest

from budgets.editor import catalogue
from guardband import evaluate
from guardband.errors import DocumentError
from lab.models import AuditEntry, Study
from lab.services import revisions

SOURCE = "inputs.x.components.0"


def symbols(typist, rows="inputs"):
    return [row["_symbol"] for row in typist.sheet[rows]]


def result():
    return evaluate(Study.objects.get().document)


@pytest.fixture
def simple(blank):
    blank.type({"model": "y = x"})
    return blank.type({"measurands.y.unit": "g", "inputs.x.value": "200", "inputs.x.unit": "g"})


def test_inputs_appear_and_blank_ones_go_as_the_equation_is_typed(blank):
    assert symbols(blank.type({"model": "c = m / Vo"})) == ["m", "Vo"]
    assert symbols(blank.type({"model": "c = m / ("})) == ["m", "Vo"]
    assert "character 10" in blank.error_at("model")
    assert symbols(blank.type({"model": "c = pi * m / Vol"})) == ["m", "Vol"]


def test_a_filled_input_outlives_its_symbol_and_can_be_renamed(cadmium):
    cadmium.type({"model": "c = m * P / V_flask"})
    assert "No equation uses V" in cadmium.html
    cadmium.press("rename", "inputs.V", "V_flask")
    assert result()["measurands"][0]["statement"] == "c = (1002.7 ± 1.7) mg/L, k = 2.00"


def test_a_name_that_feeds_another_equation_is_not_reported(blank):
    blank.type({"model": "m = gross - tare"}).type({"model": "m = gross - tare\nc = m / V"})
    assert [row["reported"] for row in blank.sheet["measurands"]] == ["", "on"]
    blank.type({"measurands.m.reported": "on"})
    assert [it["symbol"] for it in Study.objects.get().document["measurands"]] == ["m", "c"]


@pytest.mark.parametrize(
    ("typed", "uncertainty"),
    [
        ({"stated_as": "certificate", "size": "0,3", "coverage_factor": "2"}, 0.15),
        (
            {"stated_as": "confidence", "size": "1.96", "coverage_probability": "95"},
            1.96 / 1.959964,
        ),
        ({"stated_as": "rectangular", "size": "0.5", "basis": "relative"}, 1 / math.sqrt(3)),
        ({"stated_as": "triangular", "size": "60", "basis": "other", "unit": "mg"}, 0.06 / 6**0.5),
        ({"stated_as": "resolution", "size": "0.01"}, 0.01 / math.sqrt(12)),
        ({"stated_as": "deviation", "size": "0.3", "count": "9"}, 0.1),
        ({"stated_as": "u_shaped", "size": "1"}, math.sqrt(0.5)),
        (
            {
                "stated_as": "specification",
                "reading_percent": "0.1",
                "digits": "2",
                "resolution": "0.05",
            },
            0.3 / math.sqrt(3),
        ),
    ],
)
def test_a_source_is_stated_in_the_labs_own_terms(simple, typed, uncertainty):
    simple.type({f"{SOURCE}.{name}": text for name, text in typed.items()})
    assert not simple.findings
    assert result()["measurands"][0]["standard_uncertainty"] == pytest.approx(uncertainty)


def test_the_divisor_shows_before_the_budget_is_complete(blank):
    blank.type({"model": "y = x * z"})
    blank.type({"inputs.x.value": "1", f"{SOURCE}.stated_as": "triangular", f"{SOURCE}.size": "1"})
    assert ">2.45<" in blank.html
    assert list(blank.findings.missing.values()) == ["the value of z"]


@pytest.mark.parametrize(
    ("place", "text", "cause"),
    [
        ("inputs.V.value", "1,000", "could mean 1 or 1000"),
        ("inputs.V.unit", "furlongs", "furlongs"),
        ("inputs.V.components.0.size", "-1", "at least 0"),
        ("inputs.V.components.0.size", "5 %", "% of value"),
        ("inputs.V.components.1.dof", "nine", "not a number"),
        ("measurands.c_Cd.unit", "mg", "c_Cd"),
        ("coverage_factor", "0", "greater than 0"),
    ],
)
def test_a_mistake_stands_at_its_field_is_kept_and_blocks_the_result(
    cadmium, analyst, place, text, cause
):
    cadmium.type({place: text}).send()
    assert cause in cadmium.error_at(place)
    assert cadmium.text(place) == text
    assert "1002.7" not in cadmium.html
    with pytest.raises(DocumentError):
        revisions.submit(analyst, Study.objects.get(), None)


def test_a_source_without_a_size_makes_the_result_provisional(cadmium, analyst):
    cadmium.type({"inputs.V.components.0.size": ""})
    assert "The result below is not complete" in cadmium.html
    with pytest.raises(DocumentError, match="the size of “calibration” under V"):
        revisions.submit(analyst, Study.objects.get(), None)


def test_cells_pasted_as_a_value_become_readings(simple):
    simple.press("paste", "inputs.x.value", "100\r\n200\r\n300\r\n")
    measurand = result()["measurands"][0]
    assert (measurand["value"], measurand["effective_dof"]) == (200, 2)
    assert measurand["standard_uncertainty"] == pytest.approx(100 / math.sqrt(3))


@pytest.mark.parametrize("number", range(len(catalogue.ENTRIES)))
def test_each_catalogue_entry_gives_an_uncertainty(simple, number):
    unit = "L" if catalogue.ENTRIES[number].unit == "mL" else "g"
    simple.type({"inputs.x.unit": unit, "measurands.y.unit": unit})
    simple.press("add_from_catalogue", "inputs.x", str(number))
    assert "A typical figure" in simple.html
    assert 0 < result()["measurands"][0]["relative_standard_uncertainty"] < 0.005


def test_class_a_tolerance_follows_from_the_volume(simple):
    number = next(at for at, entry in enumerate(catalogue.ENTRIES) if not entry.size)
    assert "volume" in simple.press("add_from_catalogue", "inputs.x", str(number)).reply["refusal"]
    simple.type({"inputs.x.value": "0.01", "inputs.x.unit": "L"})
    simple.press("add_from_catalogue", "inputs.x", str(number))
    assert (simple.text(f"{SOURCE}.size"), simple.text(f"{SOURCE}.unit")) == ("0.02", "mL")


def test_a_precision_factor_multiplies_the_whole_sum(blank):
    blank.type({"model": "y = a - b"}).press("add_factor", "measurands.y", "precision")
    assert blank.text("model") == "y = (a - b) * f_precision"


def test_a_removed_row_can_be_put_back(cadmium):
    cadmium.press("remove", "inputs.V.components.2")
    assert "1002.7 ± 1.4" in result()["measurands"][0]["statement"]
    cadmium.press("undo")
    assert "1002.7 ± 1.7" in result()["measurands"][0]["statement"]


def test_a_correlation_is_typed_in(blank):
    blank.type({"model": "y = x + z"}).press("add_correlation")
    for symbol in "xz":
        blank.type({f"inputs.{symbol}.value": "1", f"inputs.{symbol}.components.0.size": "1"})
    members = {f"correlations.0.between.{at}.symbol": symbol for at, symbol in enumerate("xz")}
    blank.type(members | {"correlations.0.coefficient": "0,5"})
    assert result()["measurands"][0]["standard_uncertainty"] == pytest.approx(math.sqrt(3))


def add_column(typist, part):
    typist.type({"new_column": f"{typist.text('inputs.x.key')}/{part}"}).press("add_column")


def test_points_are_pasted_from_a_spreadsheet(simple):
    simple.type({f"{SOURCE}.size": "0.5"})
    add_column(simple, "value")
    add_column(simple, simple.text(f"{SOURCE}.key"))
    simple.press(
        "paste", "points.0.name", "".join(f"P{n}\t{n},5\t{n % 2 or ''}\n" for n in range(30))
    )
    found = [it["measurands"][0] for it in result()["points"]]
    assert [it["value"] for it in found] == [n + 0.5 for n in range(30)]
    assert [it["standard_uncertainty"] for it in found[:2]] == [0.5, 1]
    simple.view["page"] = "2"
    assert "(29.5 ± 2.0) g" in simple.send().html


def test_a_paste_that_does_not_fit_drops_no_cell(simple):
    add_column(simple, "value")
    assert (
        "Nothing was pasted" in simple.press("paste", "points.0.name", "A\t1\t2").reply["refusal"]
    )
    assert simple.text("points.0.name") == ""


def test_monte_carlo_shows_only_while_it_is_the_drafts(cadmium, work):
    cadmium.type({"trials": "10 000"}).press("calculate")
    assert "Waiting for a worker" in cadmium.html
    work()
    assert 'id="simulated"' in cadmium.type({"title": "Renamed"}).html
    assert "changed since the last run" in cadmium.type({"inputs.m.value": "50"}).html


def test_a_sitting_is_one_audit_entry(cadmium):
    cadmium.type({"title": "A"}).type({"title": "AB"})
    assert AuditEntry.objects.filter(action="edited").count() == 1


def test_markup_stays_text(cadmium):
    markup = '"><script>alert(1)</script>'
    places = ["title", "description", "inputs.m.description", "inputs.m.components.0.name"]
    assert "<script" not in cadmium.type(dict.fromkeys(places, markup)).html
    assert "<script" not in cadmium.type({"model": markup, "inputs.m.unit": markup}).html
