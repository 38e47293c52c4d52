import pytest

from guardband import evaluate
from lab.models import Study
from lab.services import studies
from lab.study_kinds import KINDS
from tests import making
from tests.budgets.display.reading import case

AMMONIUM = "analytical/validation_nordtest_ammonium"


@pytest.fixture
def ammonium(analyst, editing):
    return editing(analyst, making.study(analyst, AMMONIUM))


def test_the_first_edit_of_a_round_is_saved(ammonium):
    assert ammonium.type({"bias.rounds.0.robust": "Yes"}).status == 200
    assert Study.objects.get().document["bias"]["rounds"][0]["robust"] is True
    assert "yes or no" in ammonium.type({"bias.rounds.0.robust": "5"}).error_at(
        "bias.rounds.0.robust"
    )


def test_what_a_choice_needs_is_asked_for_without_an_error(ammonium):
    ammonium.type({"precision.0.method": "duplicates"})
    assert list(ammonium.findings.missing) == [ammonium.name("precision.0.pairs")]
    assert not ammonium.findings.errors


def test_an_imported_item_is_added_to_the_others(analyst):
    item = {"name": "Pairs", "method": "duplicates", "pairs": [[1.0, 2.0], [3.0, 5.0]]}
    study = studies.take_table(analyst, making.study(analyst, AMMONIUM), {"precision": [item]}, "")
    assert [it["name"] for it in study.document["precision"]] == ["control chart", "Pairs"]
    assert len(study.document["bias"]["rounds"]) == 6


def test_rounds_are_printed_as_a_table():
    document = case("validation_nordtest_ammonium")
    printed = KINDS["validation"].pdf_context(document, evaluate(document))["printed"]
    assert [text for text, _ in printed["tables"][0]["rows"][0]] == ["83", "81", "10", "31"]
