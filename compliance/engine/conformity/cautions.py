"""The warnings of a conformity result. Each says what to do about it."""

from collections.abc import Callable

from compliance.engine.conformity.guard_bands import OneSidedProbability, TotalProbability
from compliance.engine.conformity.judgement import Judgement
from compliance.engine.conformity.limit_risks import nothing_passes
from compliance.engine.conformity.rule import Decision, Shift
from compliance.engine.conformity.spreads import TIE
from guardband.documents import Caution

EXTREME_PROBABILITY = 0.99
LARGE_FOR_NORMAL = 0.2
LARGE_FOR_LOGNORMAL = 0.5

SECOND_STAGE_UNUSED = Caution(
    code="second_stage_unused",
    message="The first measurement decided the outcome, so the second was not used. "
    "Do not report it in place of the first.",
)


def _on_limit(judgement: Judgement) -> bool:
    value = judgement.compared_value
    return value is not None and any(not line.position(value) for line in judgement.zones.lines)


def _limit_within_uncertainty(judgement: Judgement) -> bool:
    value, spread = judgement.value, judgement.spread
    if value is None or judgement.rule.scheme.acceptance is not Shift.NONE:
        return False
    scores = (spread.z(limit.value, value) for limit in judgement.specification.limits)
    return any(abs(z) < spread.coverage_factor - TIE for z in scores)


def _probability_not_met(judgement: Judgement) -> bool:
    rule, chances = judgement.rule, judgement.chances
    basis = rule.guard_band and rule.guard_band.basis
    return (
        isinstance(basis, OneSidedProbability)
        and rule.scheme.acceptance is Shift.INNER
        and judgement.decision is Decision.PASS
        and chances is not None
        and chances.conforming < basis.probability - TIE
    )


def _extreme_probability(judgement: Judgement) -> bool:
    basis = judgement.rule.guard_band and judgement.rule.guard_band.basis
    return (
        isinstance(basis, OneSidedProbability | TotalProbability)
        and basis.probability > EXTREME_PROBABILITY
    )


def _large_relative_uncertainty(judgement: Judgement) -> bool:
    relative = not (judgement.stage.is_absolute or judgement.stage.is_lognormal)
    return relative and judgement.spread.size > LARGE_FOR_NORMAL + TIE


def _lognormal_approximation(judgement: Judgement) -> bool:
    from_relative = judgement.stage.is_lognormal and not judgement.stage.uncertainty_factor
    return from_relative and judgement.spread.size > LARGE_FOR_LOGNORMAL + TIE


def _rounding_changed_decision(judgement: Judgement) -> bool:
    return judgement.decision is not judgement.decision_in(judgement.unrounded_zones)


def _below_quantification_limit(judgement: Judgement) -> bool:
    value, least = judgement.value, judgement.stage.quantification_limit
    under = value is not None and least is not None and value < least
    return under or judgement.stage.less_than is not None


CHECKS: dict[str, tuple[Callable[[Judgement], bool], str]] = {
    "on_limit": (
        _on_limit,
        "The result lies exactly on a limit, so the outcome may depend on whether that limit is "
        "included. Check this against the wording of the specification.",
    ),
    "limit_within_uncertainty": (
        _limit_within_uncertainty,
        "A limit lies within the expanded uncertainty of the result, so the outcome could well be "
        "wrong. Report the uncertainty with it, or agree a rule that has a guard band.",
    ),
    "empty_acceptance_zone": (
        nothing_passes,
        "No result can pass, because the rule leaves no room within the limits. Use a method with "
        "a smaller uncertainty, or agree another rule.",
    ),
    "probability_not_met": (
        _probability_not_met,
        "The result passes, but its probability of conformity is lower than the rule's "
        "probability. Check whether two close limits or rounding cause this; for close limits, "
        "size the guard band by total probability.",
    ),
    "extreme_probability": (
        _extreme_probability,
        "The rule asks for a probability above 99 %, and the tails of a distribution are seldom "
        "known that well. Treat the stated risk as a guide, or support it with data.",
    ),
    "large_relative_uncertainty": (
        _large_relative_uncertainty,
        "The relative standard uncertainty is above 20 %, where a normal distribution fits badly. "
        "Consider the lognormal distribution.",
    ),
    "lognormal_approximation": (
        _lognormal_approximation,
        "Above 50 %, a relative standard uncertainty is a poor measure of a lognormal spread. "
        "Give an uncertainty factor worked out from the logarithms of the data.",
    ),
    "uncertainty_too_large": (
        lambda judgement: judgement.uncertainty_too_large,
        "The uncertainty is larger than the rule permits, so no decision can be made. Measure "
        "again by a method with a smaller uncertainty.",
    ),
    "rounding_changed_decision": (
        _rounding_changed_decision,
        "Without the rule's rounding, the outcome would be different. Check that the "
        "specification or the client calls for this rounding.",
    ),
    "below_quantification_limit": (
        _below_quantification_limit,
        "The result is below the limit of quantification. Check that the uncertainty holds at "
        "this level; if the outcome is undecided, use a more sensitive method.",
    ),
}


def cautions_of(judgement: Judgement) -> list[Caution]:
    found = [
        Caution(code=code, message=message)
        for code, (applies, message) in CHECKS.items()
        if applies(judgement)
    ]
    return judgement.measurement.warnings + found
