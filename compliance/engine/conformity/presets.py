"""The decision rules of ILAC-G8:09/2019, ready to choose from."""

from typing import NamedTuple

from compliance.engine.conformity.guard_bands import GuardBand
from compliance.engine.conformity.rule import Rule, RuleType

SOURCE = "ILAC-G8:09/2019"


class Preset(NamedTuple):
    """The risk in an `explanation` holds for one limit, a normal distribution and k = 2."""

    key: str
    label: str
    explanation: str
    rule: Rule


def _guarded(rule_type: RuleType, multiple: float) -> Rule:
    return Rule(type=rule_type, guard_band=GuardBand(expanded_multiple=multiple), reference=SOURCE)


PRESETS = (
    Preset(
        "simple_acceptance",
        "Simple acceptance",
        "Passes up to the limit; the risk that a pass is false is up to 50\u00a0%.",
        Rule(type="simple_acceptance", reference=SOURCE),
    ),
    Preset(
        "guarded_acceptance",
        "Guarded acceptance (guard band U)",
        "Passes from U inside the limit; the risk that a pass is false is below 2.5\u00a0%.",
        _guarded("guarded_acceptance", 1),
    ),
    Preset(
        "conditional",
        "Four outcomes (guard band U)",
        "Within U of the limit, a pass or a fail is only conditional; the risk that a full pass is "
        "false is below 2.5\u00a0%.",
        _guarded("conditional", 1),
    ),
    Preset(
        "iso_14253",
        "ISO 14253-1:2017 (guard band 0.83 U)",
        "Passes from 0.83 U inside the limit; the risk that a pass is false is below 5\u00a0%.",
        _guarded("guarded_acceptance", 0.83),
    ),
    Preset(
        "three_sigma",
        "3 sigma (guard band 1.5 U)",
        "Passes from 1.5 U inside the limit; the risk that a pass is false is below 0.16\u00a0%.",
        _guarded("guarded_acceptance", 1.5),
    ),
    Preset(
        "six_sigma",
        "6 sigma (guard band 3 U)",
        "Passes from 3 U inside the limit; the risk that a pass is false is below one in a "
        "million.",
        _guarded("guarded_acceptance", 3),
    ),
    Preset(
        "uncritical",
        "Uncritical (guarded rejection at U)",
        "Fails only beyond U outside the limit; the risk that a fail is false is below 2.5\u00a0%.",
        _guarded("guarded_rejection", 1),
    ),
)
