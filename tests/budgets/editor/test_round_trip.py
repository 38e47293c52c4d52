"""Opening a document in the editor must change nothing in it."""

import pytest

from budgets.studies.budget import BudgetKind
from guardband.documents import Run
from guardband.errors import DocumentError
from guardband.evaluation import prepare
from lab.services import studies
from tests import reference

KIND = BudgetKind()


@pytest.mark.parametrize("name", reference.names("budget", refused=False))
def test_a_document_survives_the_sheet(name):
    document = reference.document(name)
    again, findings = KIND.read(KIND.sheet_of(document))
    assert not findings
    before, after = prepare(document), prepare(again)
    assert after.result(Run(simulate=False)) == before.result(Run(simulate=False))
    assert after.document.monte_carlo == before.document.monte_carlo
    assert KIND.facts(again, None) == KIND.facts(document, None)


@pytest.mark.parametrize("name", reference.names("budget", refused=False))
def test_every_document_opens_with_its_result(name, analyst, editing):
    typist = editing(analyst, studies.create(analyst, reference.document(name)))
    assert not typist.findings
    assert 'id="results"' in typist.html


@pytest.mark.parametrize("name", ["two_sizes", "value_and_readings", "normal_half_width"])
def test_a_contradiction_is_not_stored_for_the_editor_to_settle(name, analyst):
    with pytest.raises(DocumentError, match=r"^document\.inputs\.0"):
        studies.create(analyst, reference.document(f"budgets/refused_{name}"))


@pytest.mark.parametrize("example", KIND.examples, ids=lambda example: example.name)
def test_an_example_names_its_source(example):
    assert example.source in example.document["description"]
