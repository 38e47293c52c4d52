"""The result of judging one value. Every key is present, and null where it does not apply."""

from typing import Literal

from compliance.engine.conformity.rule import Decision
from guardband.documents import Output, Result


class Ends(Output):
    lower: float | None = None
    upper: float | None = None


class RoundedTexts(Output):
    """`uncertainty` is null where it is no ± figure: if lognormal, or relative to a zero."""

    value: str
    uncertainty: str | None


class ConformityResult(Result):
    decision: Decision | None
    value: float | None
    compared_value: float | None
    unit: str | None
    standard_uncertainty: float | None
    expanded_uncertainty: float | None
    coverage_factor: float
    acceptance_limits: Ends | None
    rejection_limits: Ends | None
    guard_bands: Ends | None
    guard_multiple: float | None
    guard_factor: float | None
    probability_of_conformity: float | None
    specific_risk: float | None
    test_uncertainty_ratio: float | None
    capability_index: float | None
    rounded: RoundedTexts | None
    result_text: str | None
    limits_text: str
    acceptance_text: str | None
    rejection_text: str | None
    statement: str
    rule_statement: str
    risk_statement: str
    stage: Literal[1, 2] = 1
    first_stage: "ConformityResult | None" = None
