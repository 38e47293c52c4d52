import pytest

from compliance.engine.conformity.rule import Rule
from compliance.engine.conformity.specification import Specification
from guardband.documents import parse
from guardband.errors import DocumentError
from tests.compliance.engine.judging import SIMPLE, refusal, relative, rule

BOTH = {"lower": 8, "upper": 10}
NO_U = {"standard_uncertainty": None}
FACTOR = {**NO_U, "uncertainty_factor": 1.5, "coverage_factor": 2}
LOGNORMAL = relative(0.3, distribution="lognormal")
AT_RESULT = {**SIMPLE, "uncertainty_at": "result"}
RSS = rule(band={"method": "rss"})
RATIO = {**SIMPLE, "minimum_test_uncertainty_ratio": 4}


@pytest.mark.parametrize(
    ("path", "changes"),
    [
        ("rule", {"rule": None}),
        ("value", {"value": True}),
        ("value", {"value": float("nan")}),
        ("value", {"value": 1e308}),
        ("value", {"value": 10**400}),
        ("readings", {"readings": [1]}),
        ("readings", {"value": None, "readings": []}),
        ("readings", {"value": None, "readings": [1.0] * 200_001}),
        ("less_than", {"less_than": 1}),
        ("measurand", {"measurand": "c"}),
        ("standard_uncertainty", NO_U),
        ("standard_uncertainty", {"standard_uncertainty": 1e-320}),
        ("standard_uncertainty", {"standard_uncertainty": 1e90, "coverage_factor": 1e90}),
        ("expanded_uncertainty", {"expanded_uncertainty": 1, "coverage_factor": 2}),
        ("coverage_factor", {"coverage_factor": 0}),
        ("coverage_factor", {**FACTOR, "coverage_factor": None}),
        ("dof", {"dof": 0}),
        ("dof", {"dof": 1e-5, "rule": rule(band={"probability": 0.95})}),
        ("uncertainty_factor", {**FACTOR, "uncertainty_factor": 1}),
        ("distribution", {"distribution": "uniform"}),
        ("distribution", {"distribution": "lognormal"}),
        ("distribution", {"distribution": "monte_carlo"}),
        ("distribution", {**FACTOR, "distribution": "normal"}),
        ("specification.lower", relative(0.1, specification={"lower": 0, "upper": 10})),
        ("specification.upper", {**FACTOR, "specification": {"upper": -1}}),
        ("value", relative(0.1, value=0, rule=AT_RESULT)),
        ("less_than", {**LOGNORMAL, "value": None, "less_than": 0}),
        ("readings", {**LOGNORMAL, "value": None, "readings": [1, -2]}),
        (
            "readings.1",
            {**FACTOR, "value": None, "readings": [5, -2], "rule": rule(replicates="each")},
        ),
        ("relative_standard_uncertainty", relative(1000, distribution="lognormal")),
        ("possible_range", relative(0.1, possible_range={"lower": 0})),
        ("possible_range", {"possible_range": {}}),
        ("possible_range", {"possible_range": {"upper": -1e6}}),
        ("possible_range.lower", {"possible_range": {"lower": 1, "upper": 0}}),
        ("rule.guard_band.method", relative(0.1, specification=BOTH, rule=RSS)),
        ("rule.guard_band.total_probability", {"rule": rule(band={"total_probability": 0.9})}),
        (
            "rule.guard_band.standard_multiple",
            {**LOGNORMAL, "rule": rule(band={"standard_multiple": 1e4})},
        ),
        ("rule.minimum_test_uncertainty_ratio", {"rule": RATIO}),
        ("rule.minimum_test_uncertainty_ratio", relative(0.1, specification=BOTH, rule=RATIO)),
        (
            "rule.uncertainty_at",
            relative(0.5, specification={"lower": 1}, rule=rule(uncertainty_at="result")),
        ),
        ("second_stage.standard_uncertainty", {"second_stage": {"value": 1}}),
        ("second_stage.second_stage", {"second_stage": {"second_stage": {}}}),
        ("second_stage.unit", {"second_stage": {"standard_uncertainty": 1, "unit": "g"}}),
        (
            "second_stage.rule.guard_band.method",
            {"second_stage": {"standard_uncertainty": 1, "rule": RSS}},
        ),
        (
            "rule.guard_band.method",
            {"specification": BOTH, "rule": RSS, "second_stage": relative(0.1)},
        ),
    ],
)
def test_document_is_refused_where_the_fault_is(path, changes):
    assert refusal(**changes) == path


@pytest.mark.parametrize(
    ("model", "path", "data"),
    [
        (Rule, "type", {}),
        (Rule, "guard_band", {"type": "conditional"}),
        (Rule, "guard_band", rule("simple_acceptance")),
        (Rule, "guard_band", {"type": "conditional", "guard_band": {}}),
        (Rule, "guard_band.width", rule(band={"width": -1})),
        (Rule, "guard_band.standard_multiple", rule(band={"standard_multiple": -1})),
        (Rule, "guard_band.probability", rule(band={"probability": 0.49})),
        (Rule, "guard_band.total_probability", rule(band={"total_probability": 1})),
        (Rule, "guard_band.method", rule("guarded_rejection", {"method": "dobbert"})),
        (Rule, "guard_band.consumer_risk", rule(band={"consumer_risk": 0.01})),
        (Rule, "rounding.decimals", rule(rounding={"decimals": 10**9})),
        (Rule, "rounding.decimals", rule(rounding={"decimals": True})),
        (Rule, "maximum_expanded_uncertainty", rule(maximum_expanded_uncertainty=0)),
        (Specification, "", {"name": "No limits"}),
        (Specification, "lower", {"lower": 1, "upper": 1}),
    ],
)
def test_part_is_refused_on_its_own(model, path, data):
    with pytest.raises(DocumentError) as caught:
        parse(model, data)
    assert [error["path"] for error in caught.value.errors] == [path]
