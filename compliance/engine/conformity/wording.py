"""Rules and specifications in plain words, with no one result's numbers."""

from collections.abc import Iterator
from typing import assert_never

from compliance.engine.conformity.guard_bands import (
    Basis,
    Dobbert,
    ExpandedMultiple,
    OneSidedProbability,
    RootSumSquare,
    StandardMultiple,
    TotalProbability,
    Width,
)
from compliance.engine.conformity.rule import Decision, DecisionRounding, Rule, RuleType
from compliance.engine.conformity.specification import Limit, Side, Specification
from compliance.engine.figures import percent, typed, with_unit
from guardband.rounding import unit_label

OUTCOMES = {decision: decision.value.replace("_", " ") for decision in Decision}
RULE_NAMES: dict[RuleType, str] = {
    "simple_acceptance": "Simple acceptance",
    "guarded_acceptance": "Guarded acceptance",
    "guarded_rejection": "Guarded rejection",
    "conditional": "Four outcomes (conditional statements)",
    "inconclusive": "Three outcomes (with an inconclusive zone)",
}
INNER_PASS = "Pass: inside the specification by the guard band or more."
ZONES: dict[RuleType, str] = {
    "simple_acceptance": "Pass: inside the specification. Fail: outside it.",
    "guarded_acceptance": f"{INNER_PASS} Fail: any other result.",
    "guarded_rejection": "Pass: inside the specification, or outside it by up to the guard band. "
    "Fail: further outside.",
    "conditional": f"{INNER_PASS} Conditional pass: inside it by less. Conditional fail: outside "
    "it by up to the guard band. Fail: further outside.",
    "inconclusive": f"{INNER_PASS} Inconclusive: from there to one guard band outside it. "
    "Fail: further outside.",
}
ROUNDING_MODES = {
    "half_even": "ties to the even digit",
    "half_up": "ties away from zero",
    "truncate": "always towards zero",
}
SIGNS = {
    (Side.LOWER, True): "≥",
    (Side.LOWER, False): ">",
    (Side.UPPER, True): "≤",
    (Side.UPPER, False): "<",
}


def sign_of(limit: Limit) -> str:
    return SIGNS[limit.side, limit.inclusive]


def limits_text(specification: Specification) -> str:
    """Like `≤ 5` or `≥ 16, ≤ 18`."""
    return ", ".join(f"{sign_of(limit)} {typed(limit.value)}" for limit in specification.limits)


def rule_sentences(rule: Rule, unit: str | None) -> Iterator[str]:
    band = _guard_band(rule.guard_band.basis, unit) if rule.guard_band else "no guard band"
    yield f"{RULE_NAMES[rule.type]}, with {band}."
    yield ZONES[rule.type]
    if rule.uncertainty_at == "result":
        yield "A relative uncertainty is taken at the result, unless the distribution is lognormal."
    if caps := " and ".join(_caps(rule, unit)):
        yield f"No decision is made unless {caps}."
    if rule.rounding:
        yield _rounding(rule.rounding, rule.rounding.limits and rule.guard_band is not None)
    if rule.replicates == "each":
        yield "Each replicate reading is judged, and the worst is reported."


def closing_sentences(rule: Rule) -> Iterator[str]:
    if reference := (rule.reference or "").strip():
        yield _sentence(f"Source of the rule: {reference}")
    if notes := (rule.notes or "").strip():
        yield _sentence(notes)


def _sentence(text: str) -> str:
    return text if text.endswith((".", "!", "?")) else f"{text}."


def _guard_band(basis: Basis, unit: str | None) -> str:
    match basis:
        case OneSidedProbability(probability):
            size = f"set for a one-sided probability of {percent(probability)} at each limit"
        case StandardMultiple(multiple):
            size = f"{_times(multiple)} the standard uncertainty u"
        case ExpandedMultiple(multiple):
            size = f"{_times(multiple)} the expanded uncertainty U"
        case Width(width):
            size = f"of {_amount(width, unit)}"
        case TotalProbability(probability):
            size = f"set for a probability of {percent(probability)} of meeting both limits"
        case RootSumSquare():
            size = "set by the root-sum-square method"
        case Dobbert():
            size = "set by Dobbert's method (method 6 of the ANSI/NCSL Z540.3 handbook)"
        case _:
            assert_never(basis)
    return f"a guard band {size}"


def _times(multiple: float) -> str:
    return "equal to" if multiple == 1 else f"of {typed(multiple)} times"


def _amount(number: float, unit: str | None) -> str:
    return f"{typed(number)} {unit_label(unit) or 'in the unit of the result'}"


def _caps(rule: Rule, unit: str | None) -> Iterator[str]:
    if cap := rule.maximum_standard_uncertainty:
        yield f"the standard uncertainty is at most {_amount(cap, unit)}"
    if cap := rule.maximum_expanded_uncertainty:
        yield f"the expanded uncertainty is at most {_amount(cap, unit)}"
    if ratio := rule.minimum_test_uncertainty_ratio:
        yield f"the test uncertainty ratio is at least {typed(ratio)}"


def _rounding(rounding: DecisionRounding, limits_too: bool) -> str:
    if rounding.decimals > 0:
        place = f"{rounding.decimals} decimal place{'s' if rounding.decimals > 1 else ''}"
    elif rounding.decimals == 0:
        place = "a whole number"
    else:
        place = f"a multiple of {typed(float(rounding.step))}"
    what = "result and the acceptance and rejection limits are" if limits_too else "result is"
    return f"Before the comparison, the {what} rounded to {place}, {ROUNDING_MODES[rounding.mode]}."


def describe_specification(specification: Specification, unit: str | None = None) -> str:
    """Like `Nickel in steel, 16 % ≤ value ≤ 18 %`."""
    *others, last = specification.limits
    text = f"value {sign_of(last)} {with_unit(typed(last.value), unit)}"
    for lower in others:
        text = f"{with_unit(typed(lower.value), unit)} {SIGNS[Side.UPPER, lower.inclusive]} {text}"
    return f"{specification.name}, {text}" if specification.name else text
