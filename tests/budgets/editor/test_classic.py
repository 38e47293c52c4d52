import math
import random

import pytest

from guardband import evaluate
from guardband.errors import DocumentError
from lab.models import Study
from lab.services import studies
from lab.study_kinds import KINDS
from tests.budgets.importing.reading import FILES, Imported

BUDGET = KINDS["budget"]


def result():
    return evaluate(Study.objects.get().document)["measurands"][0]


@pytest.fixture
def table(pages, analyst, editing):
    pages(analyst).post("/studies/new/classic/", {"start": "classic"})
    typist = editing(analyst, Study.objects.get())
    first = {"rows.0.name": "Standard", "rows.0.size": "0,6", "rows.0.divisor": "2"}
    return typist.type({"measurands.0.unit": "µm", **first})


def test_a_table_with_no_source_is_not_finished(pages, analyst):
    pages(analyst).post("/studies/new/classic/", {"start": "classic"})
    with pytest.raises(DocumentError, match="a source of uncertainty"):
        studies.finished_document(Study.objects.get())


def test_a_normal_source_waits_for_its_divisor(table):
    table.type({"rows.1.name": "Drift", "rows.1.size": "0.4"})
    assert "the divisor of “Drift”" in table.findings.missing[table.name("rows.1.divisor")]
    assert "rectangular" in table.type({"rows.1.divisor": "√3"}).error_at("rows.1.divisor")
    table.type({"rows.1.dof": "2"})
    assert not table.findings
    assert result()["standard_uncertainty"] == pytest.approx(math.hypot(0.3, 0.4 / math.sqrt(3)))
    assert "Model" not in table.html


def test_another_unit_is_converted_or_needs_a_sensitivity(table):
    table.type({"rows.0.unit": "mm"})
    assert result()["standard_uncertainty"] == pytest.approx(300)
    assert "1 mm is 1000 µm" in table.type({"rows.0.sensitivity": "1"}).error_at(
        "rows.0.sensitivity"
    )
    table.type({"rows.0.unit": "K", "rows.0.sensitivity": ""})
    assert "needs a sensitivity" in table.error_at("rows.0.sensitivity")


def test_a_share_needs_the_reading_and_a_sensitivity_beside_per_cent_is_not_guessed(table):
    assert "reading" in table.type({"rows.0.unit": "%"}).findings.missing
    table.type({"reading": "50"})
    assert result()["standard_uncertainty"] == pytest.approx(0.15)
    assert "% of value" in table.type({"rows.0.sensitivity": "2"}).error_at("rows.0.unit")


def test_an_error_in_its_own_unit_keeps_shares_and_the_cmc_on_the_indication(table):
    table.type({"purpose": "error", "reading": "25.002", "reference": "25", "reading_unit": "mm"})
    table.type({"rows.0.unit": "ppm of value", "measurands.0.cmc_relative": "0.01"})
    found = result()
    assert (found["value"], found["cmc"]) == (pytest.approx(2), pytest.approx(2.5002))
    assert found["standard_uncertainty"] == pytest.approx(0.3e-6 * 25002)
    document = Study.objects.get().document
    assert BUDGET.sheet_of(document)["measurands"][0]["cmc_relative"] == "0.01"
    assert [it.symbol for it in BUDGET.inputs(document)] == ["indication", "reference"]


def test_pasted_cells_fill_rows_in_the_tables_order(table):
    table.press("paste", "rows.3.name", "Drift\t0,125\t\tR\t1,73\nScatter\t1,200\t\tN\t√4\t2\t3")
    assert result()["standard_uncertainty"] == pytest.approx(
        math.hypot(0.3, 0.125 / math.sqrt(3), 1.2)
    )
    table.press("paste", "rows.0.name", "Other\t1\t\tR\t2")
    assert "contradicts a rectangular" in table.reply["refusal"]
    assert table.text("rows.0.name") == "Standard"


def test_cells_with_headings_go_through_the_importer(table):
    cells = "Divisor\tSource\tValue\n1\tNoise\t0.4\n\tCombined uncertainty\t0.9"
    table.press("paste", "rows.1.size", cells)
    assert result()["standard_uncertainty"] == pytest.approx(0.5)
    assert "DIFFERS" in table.text("description")


@pytest.mark.parametrize("name", ["ukas.csv", "ea.csv", "plain.csv"])
def test_an_imported_table_opens_as_a_table_and_reads_back_the_same(name):
    document = Imported("budget", (FILES / name).read_bytes()).document
    sheet = BUDGET.sheet_of(document)
    assert len(sheet["rows"]) == len(document["inputs"]) - 1
    again, findings = BUDGET.read(BUDGET.settle(sheet))
    assert (again, bool(findings)) == (document, False)


def test_going_on_with_an_equation_keeps_the_result(table):
    before = result()
    table.press("to_equation")
    assert (table.text("model"), result()) == ("y = value + x_1", before)


def test_a_new_row_does_not_make_the_others_look_changed(table):
    table.type({"rows.2.name": "Last", "rows.2.size": "1", "rows.2.form": "triangular"})
    before = BUDGET.facts(Study.objects.get().document, None)
    table.type({"rows.1.name": "New", "rows.1.size": "1", "rows.1.form": "rectangular"})
    after = BUDGET.facts(Study.objects.get().document, None)
    assert [key for key in after if after[key] != before.get(key)] == [("Sources", "New")]


def test_odd_typing_never_breaks_the_editor(table):
    chance = random.Random(8)
    for _round in range(40):
        assert table.mash(chance, ["add_row", "paste", "remove", "undo"]).status == 200
