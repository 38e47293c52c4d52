import copy
import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import guardband
from tests import reference
from tests.compliance.engine.judging import SIMPLE, judge, rule

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")
quick = settings(derandomize=True, deadline=None, database=None, max_examples=100)

ORDER = ["pass", "conditional_pass", "inconclusive", "conditional_fail", "fail"]
# Hundredths fall on limits and on rounding ties often.
values = st.integers(-300, 300).map(lambda hundredths: hundredths / 100)
sizes = st.sampled_from([0.01, 0.05, 0.25, 1.0])
bands = st.sampled_from([{"probability": 0.95}, {"expanded_multiple": 1}, {"width": 0.15}])
types = st.sampled_from(["guarded_acceptance", "guarded_rejection", "conditional", "inconclusive"])
roundings = st.none() | st.fixed_dictionaries(
    {
        "decimals": st.integers(0, 2),
        "mode": st.sampled_from(["half_even", "half_up", "truncate"]),
        "limits": st.booleans(),
    }
)
rules = st.just(SIMPLE) | st.builds(rule, types, bands, rounding=roundings)


@quick
@given(st.lists(values, min_size=2, max_size=2), sizes, rules, st.booleans())
def test_higher_value_never_fares_better_against_an_upper_limit(pair, size, chosen, inclusive):
    specification = {"upper": 1, "upper_inclusive": inclusive}
    keys = {"standard_uncertainty": size, "rule": chosen, "specification": specification}
    low, high = (judge(value=value, **keys) for value in sorted(pair))
    assert ORDER.index(low["decision"]) <= ORDER.index(high["decision"])
    assert low["probability_of_conformity"] >= high["probability_of_conformity"]


@quick
@given(values, sizes, rules, st.booleans())
def test_mirror_image_gets_the_same_decision_and_risks(value, size, chosen, inclusive):
    keys = {"standard_uncertainty": size, "rule": chosen}
    ahead = {"lower": -0.5, "upper": 2, "upper_inclusive": inclusive}
    behind = {"lower": -2, "upper": 0.5, "lower_inclusive": inclusive}
    one = judge(value=value, specification=ahead, **keys)
    other = judge(value=-value, specification=behind, **keys)
    assert one["decision"] == other["decision"]
    assert one["risk_statement"] == other["risk_statement"]
    risk, mirrored = (result["specific_risk"] or 0 for result in (one, other))
    assert risk == pytest.approx(mirrored, rel=1e-9, abs=0)


@quick
@given(st.floats(0.7, 1.3), sizes, rules)
def test_printed_value_gets_the_same_decision_within_the_stated_risk(value, size, chosen):
    keys = {"standard_uncertainty": size, "rule": chosen, "specification": {"upper": 1}}
    result = judge(value=value, **keys)
    assert judge(value=float(result["rounded"]["value"]), **keys)["decision"] == result["decision"]
    stated = result["risk_statement"].partition("consumer's risk) is at most ")[2]
    if result["decision"] == "pass" and stated:
        assert 100 * result["specific_risk"] <= float(stated.split()[0]) * (1 + 1e-6)


DOCUMENTS = [
    document
    for document in map(reference.document, reference.names("conformity"))
    if "budget" not in document
]
EXTREMES = [0, -1, 0.5, 1 - 1e-16, 1 + 1e-15, 100, 1e-320, 1e-99, 1e-9, 1e9, 1e99, -1e99, 1e308]
ODD = [None, True, "", "lognormal", [], {}, [1, -1], {"lower": 0}, float("inf"), 10**400]
ADDED = ["dof", "coverage_factor", "distribution", "possible_range", "less_than", "second_stage"]


def places(node):
    for key, item in node.items():
        yield node, key
        if isinstance(item, dict):
            yield from places(item)


@settings(quick, max_examples=500)
@given(st.data())
def test_mutated_document_gives_a_result_or_a_refusal(data):
    document = copy.deepcopy(DOCUMENTS[data.draw(st.integers(0, len(DOCUMENTS) - 1))])
    for _ in range(data.draw(st.integers(1, 3))):
        choices = [*places(document), *((document, key) for key in ADDED)]
        node, key = choices[data.draw(st.integers(0, len(choices) - 1))]
        node[key] = copy.deepcopy(data.draw(st.sampled_from(EXTREMES * 3 + ODD)))
    try:
        result = guardband.evaluate(document)
    except guardband.DocumentError:
        return
    json.dumps(result, allow_nan=False)
    assert 0 <= (result["probability_of_conformity"] or 0) <= 1
