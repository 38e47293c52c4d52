import copy
import json
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from guardband import DocumentError, evaluate
from tests import reference
from tests.sampling.engine import test_properties as shared

KINDS = ["calibration", "validation", "level_dependence", "near_zero", "control_chart"]
CASES = {kind: reference.names(kind, refused=False) for kind in KINDS}
ODDITIES = [None, True, "", [], [[]], {}, "relative", "absolute", "correct", "1/x^2", "bayesian"]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("kind", KINDS)
@settings(shared.seeded, max_examples=35)
@given(data=st.data())
def test_mutated_document_gives_a_result_or_a_refusal(kind, data):
    document = reference.document(data.draw(st.sampled_from(CASES[kind])))
    for _ in range(data.draw(st.integers(1, 4))):
        node, key = data.draw(st.sampled_from(list(shared.places(document))))
        choices = shared.EXTREMES if isinstance(node[key], int | float) else ODDITIES
        node[key] = copy.deepcopy(data.draw(st.sampled_from(choices)))
    try:
        result = evaluate(document)
    except DocumentError:
        return
    json.dumps(result, allow_nan=False)
    for text in (result["statement"], *(warning["message"] for warning in result["warnings"])):
        assert re.fullmatch(r"[A-Z][^_]*\.", text)


@pytest.mark.parametrize("kind", KINDS)
def test_every_key_says_how_it_is_shown(kind):
    shared.test_every_key_says_how_it_is_shown(kind)
