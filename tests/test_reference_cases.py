import pytest

from guardband.selftest.checking import Case, check
from guardband.selftest.outcomes import Outcome
from tests import reference


@pytest.mark.parametrize("name", reference.names())
def test_case_holds_and_each_difference_from_its_source_has_a_cause(name):
    case = Case.model_validate(reference.load(name))
    outcome = Outcome(name, case, check(case))
    assert outcome.faults == []
    assert outcome.holds
    assert [it.check.quantity for it in outcome.figures if not (it.agrees or it.recorded)] == []
