"""Opening a document in the editor must change nothing in it."""

import pytest

from budgets.kind import BudgetKind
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


@pytest.mark.parametrize("name", reference.names("budget"))
def test_every_document_that_can_be_stored_opens(name, analyst, editing):
    try:
        study = studies.create(analyst, reference.document(name))
    except DocumentError:
        assert reference.load(name)["refused"]
        return
    typist = editing(analyst, study)
    assert bool(typist.findings) == reference.load(name).get("refused", False)


@pytest.mark.parametrize("example", KIND.examples, ids=lambda example: example.name)
def test_an_example_names_its_source(example):
    assert example.source in example.document["description"]
