import pytest

import guardband
from compliance.engine.conformity.presets import PRESETS
from compliance.engine.conformity.rule import Rule
from compliance.engine.conformity.wording import closing_sentences, rule_sentences
from guardband.documents import parse
from tests import reference
from tests.compliance.engine.judging import SIMPLE, judge, relative, rule


def test_statement_gives_result_specification_and_outcome():
    specification = {"name": "Nickel", "lower": 16, "upper": 18, "upper_inclusive": False}
    result = judge(value=16.1, unit="%", specification=specification)
    assert result["statement"] == (
        "Result: (16.10 ± 0.20) %, k = 2.00. Specification: Nickel, 16 % ≤ value < 18 %. "
        "Outcome: pass."
    )
    assert result["rounded"] == {"value": "16.10", "uncertainty": "0.20"}
    assert (result["result_text"], result["limits_text"]) == ("16.10 ± 0.20", "≥ 16, < 18")


@pytest.mark.parametrize(
    ("changes", "digits"),
    [
        ({"value": 3.421789}, "3.42"),
        ({"value": 10.004321}, "10.004"),
        ({"value": 9.99996}, "9.99996"),
        ({"value": 10}, "10.00"),
        ({"value": 9.8004, "rule": rule()}, "9.8004"),
        ({"value": 9.996, "specification": {"upper": 9.996}}, "9.996"),
        ({"value": 9.4501, "rule": {**SIMPLE, "rounding": {"decimals": 1}}}, "9.4501"),
    ],
)
def test_digits_are_added_until_a_reader_reaches_the_same_outcome(changes, digits):
    result = judge(**changes)
    assert result["rounded"] == {"value": digits, "uncertainty": "0.20"}
    assert f"({digits} ± 0.20)" in result["statement"]


def test_printed_acceptance_limit_is_on_its_true_side_of_the_value():
    # The limit is 9.8355146, and with fewer digits the value would seem to be on it.
    result = judge(value=9.83551, rule=rule(band={"probability": 0.95}))
    assert (result["decision"], result["rounded"]["value"]) == ("pass", "9.8355")
    assert "passes if it is ≤ 9.835515," in result["rule_statement"]


@pytest.mark.parametrize(
    ("changes", "text", "rounded"),
    [
        ({"value": None}, None, None),
        ({"value": None, "less_than": 0.05}, "< 0.05", None),
        (relative(0.1, value=0), "0", {"value": "0", "uncertainty": None}),
        (
            relative(0.35, value=3.3, distribution="lognormal"),
            "3.3 ×/÷ 2.0",
            {"value": "3.3", "uncertainty": None},
        ),
    ],
)
def test_result_without_a_plus_or_minus_never_shows_one(changes, text, rounded):
    result = judge(**changes)
    assert (result["result_text"], result["rounded"]) == (text, rounded)
    assert "±" not in result["statement"]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({}, "(the consumer's risk) is at most 50 %"),
        ({"rule": rule()}, "at most 2.3 %"),
        ({"rule": rule(band={"probability": 0.95})}, "at most 5 %"),
        ({"rule": rule(), "coverage_factor": 1}, "at most 16 %"),
        # Student's t with 2 degrees of freedom leaves (1 - 2/√6)/2 = 9.18 % beyond 2.
        ({"rule": rule(), "dof": 2}, "at most 9.2 %"),
        # 2.275 % beyond 2u, and 0.621 % beyond the other limit at 2.5u.
        ({"rule": rule(), "specification": {"lower": 9.55, "upper": 10}}, "at most 2.9 %"),
        # 9.85 still rounds to a pass, and 6.68 % lies beyond 1.5u.
        ({"rule": rule(rounding={"decimals": 1})}, "at most 6.7 %"),
        # 9.899... is cut to 9.8, and 15.87 % lies beyond u.
        ({"rule": rule(rounding={"decimals": 1, "mode": "truncate"})}, "at most 16 %"),
        ({"rule": rule(band={"expanded_multiple": 3})}, "less than one in a million"),
        ({"rule": rule("guarded_rejection")}, "(the producer's risk) is at most 2.3 %"),
        ({"rule": rule("guarded_rejection", {"width": 1})}, "(the consumer's risk) is over 99 %"),
        ({"rule": rule("conditional"), "specification": {"lower": 9.9, "upper": 10}}, "outright"),
        ({"rule": rule("conditional")}, "at the rejection limit"),
        ({"rule": rule(), "specification": {"lower": 9.9, "upper": 10}}, "No result can pass"),
        ({"rule": rule(maximum_standard_uncertainty=0.01)}, "no risk is stated"),
    ],
)
def test_risk_in_words_is_that_of_this_result(changes, words):
    result = judge(**changes)
    assert words in result["risk_statement"]
    assert result["risk_statement"] in result["rule_statement"]


def test_rule_statement_is_enough_to_repeat_the_decision():
    full = rule(
        "conditional",
        reference="Agreed with the client",
        notes="Repeat if undecided.",
        rounding={"decimals": 2, "mode": "half_up", "limits": True},
        maximum_expanded_uncertainty=3,
        replicates="each",
    )
    keys = relative(0.05, value=None, readings=[8.5, 8.6], dof=12.5, unit="g", rule=full)
    specification = {"lower": 5, "upper": 10, "lower_inclusive": False}
    text = judge(**keys, specification=specification, second_stage=relative(0.01))["rule_statement"]
    for words in [
        "Four outcomes",
        "equal to the expanded uncertainty U",
        "0.5 g above the lower limit",
        "passes if it is > 5.5 g and ≤ 9 g",
        "fails unless it is > 4.5 g and ≤ 11 g",
        "on a lower limit gets the worse outcome",
        "Student's t with 12.5 degrees of freedom",
        "taken at the limit, is 5 %, and k = 2",
        "expanded uncertainty is at most 3 g",
        "limits are rounded to 2 decimal places, ties away from zero",
        "the worst of 2 readings",
        "a second measurement decides",
        "Agreed with the client. Repeat if undecided.",
    ]:
        assert words in text


def test_rule_is_described_without_a_result():
    guarded = parse(Rule, rule(band={"width": 0.25}, reference="Contract 7"))
    assert " ".join([*rule_sentences(guarded, "g"), *closing_sentences(guarded)]) == (
        "Guarded acceptance, with a guard band of 0.25 g. Pass: inside the specification by the "
        "guard band or more. Fail: any other result. Source of the rule: Contract 7."
    )


def test_presets_keep_the_risks_that_they_quote():
    quoted = {
        "simple_acceptance": 0.5,
        "guarded_acceptance": 0.025,
        "conditional": 0.025,
        "iso_14253": 0.05,
        "three_sigma": 0.0016,
        "six_sigma": 1e-6,
        "uncritical": 0.025,
    }
    for key, _, _, preset in PRESETS:
        stored = preset.model_dump(mode="json")
        edge = judge(rule=stored)["acceptance_limits"]["upper"] + 1e-6 * (key == "uncritical")
        assert judge(value=edge, rule=stored)["specific_risk"] <= quoted.pop(key)
    assert not quoted


def test_no_reference_result_shows_a_key_name_to_its_reader():
    for name in reference.names("conformity", refused=False):
        result = guardband.evaluate(reference.document(name))
        messages = [warning["message"] for warning in result["warnings"]]
        for text in [result["statement"], result["rule_statement"], *messages]:
            assert "_" not in text, name
            assert text.endswith("."), name
