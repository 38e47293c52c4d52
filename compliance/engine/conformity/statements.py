"""What a certificate says about one result (ISO/IEC 17025, 7.8.6)."""

from collections.abc import Iterator

from compliance.engine.conformity.display import Display, limit_digits
from compliance.engine.conformity.judgement import Judgement
from compliance.engine.conformity.limit_risks import (
    false_fail_risk,
    false_pass_risk,
    nothing_passes,
)
from compliance.engine.conformity.rule import Decision, Shift
from compliance.engine.conformity.spreads import (
    Lognormal,
    RelativeAtLimit,
    RelativeAtResult,
    Simulated,
)
from compliance.engine.conformity.wording import (
    OUTCOMES,
    closing_sentences,
    describe_specification,
    rule_sentences,
    sign_of,
)
from compliance.engine.conformity.zones import Band, Line
from compliance.engine.figures import about, at_most, percent, typed, with_unit, written

FALSE_PASS = "the risk that a pass is false (the consumer's risk) is"
FALSE_FAIL = "the risk that a fail is false (the producer's risk) is"
FIRST_OF_TWO = "If the outcome is neither pass nor fail, a second measurement decides."
SECOND_OF_TWO = (
    "This is the second stage, used because the first gave neither pass nor fail; the risk is "
    "that of this stage alone."
)
# With no draw in a tail, its area is below this many draws' worth with 95 % confidence.
RULE_OF_THREE = 3
OPPOSITES = {"≤": ">", "<": "≥", "≥": "<", ">": "≤"}


def statement(judgement: Judgement, display: Display | None) -> str:
    unit, decision = judgement.measurement.unit, judgement.decision
    specification = f"Specification: {describe_specification(judgement.specification, unit)}."
    if display is None or decision is None:
        return f"No result was given. {specification}"
    result = display.phrase
    if judgement.rule.rounding and judgement.compared_value is not None:
        result += f", rounded to {with_unit(typed(judgement.compared_value), unit)} for comparison"
    outcome = OUTCOMES[decision]
    if judgement.uncertainty_too_large:
        outcome += ", because the uncertainty is larger than the rule permits"
    elif decision is Decision.NO_DECISION:
        outcome += ", because a less-than result at this level cannot settle it"
    return f"Result: {result}. {specification} Outcome: {outcome}."


def rule_statement(judgement: Judgement, display: Display | None, stage_note: str = "") -> str:
    sentences = [
        *rule_sentences(judgement.rule, judgement.measurement.unit),
        *_guard_band_sizes(judgement),
        *_limits(judgement, display),
        _distribution(judgement),
        *_special_cases(judgement),
        risk_statement(judgement),
        stage_note,
        *closing_sentences(judgement.rule),
    ]
    return " ".join(filter(None, sentences))


def risk_statement(judgement: Judgement) -> str:
    zones = judgement.zones
    if judgement.uncertainty_too_large:
        return "No decision is made at this uncertainty, so no risk is stated."
    if nothing_passes(judgement) and zones.scheme.is_binary:
        return "No result can pass, so every conforming item fails (the producer's risk)."
    false_fail = f"{FALSE_FAIL} {_risk(judgement, false_fail_risk(judgement))}"
    if nothing_passes(judgement):
        return f"No result can pass outright; at the rejection limit, {false_fail}."
    false_pass = f"{FALSE_PASS} {_risk(judgement, false_pass_risk(judgement))}"
    if not zones.scheme.is_binary:
        return f"At the acceptance limit, {false_pass}; at the rejection limit, {false_fail}."
    if zones.scheme.acceptance is Shift.OUTER:
        return f"At the acceptance limit, {false_fail}, and {false_pass}."
    return f"At the acceptance limit, {false_pass}."


def _risk(judgement: Judgement, risk: float) -> str:
    spread = judgement.spread
    if not isinstance(spread, Simulated):
        return at_most(risk)
    least = RULE_OF_THREE / spread.draws.size
    return at_most(least) if risk < least else f"about {percent(risk, 2)}"


def _guard_band_sizes(judgement: Judgement) -> Iterator[str]:
    zones, unit = judgement.unrounded_zones, judgement.measurement.unit
    if not (judgement.rule.guard_band and zones.band.possible):
        return
    lines = [line for border in zones.borders for line in (border.acceptance, border.rejection)]
    sizes = {line: with_unit(about(line.offset), unit) for line in lines}
    text = sizes[lines[0]]
    if len(set(sizes.values())) > 1:
        text = ", ".join(f"{size} {_place(line)}" for line, size in sizes.items())
    yield f"Here the guard band is {text}{_multiple(zones.band)}."


def _place(line: Line) -> str:
    return f"{'below' if line.at < line.limit.value else 'above'} the {line.limit.side.key} limit"


def _multiple(band: Band) -> str:
    if band.multiple is None:
        return ""
    factor = f" of the logarithm, a factor of {about(band.factor)}" if band.factor else ""
    return f" ({about(band.multiple)} times the standard uncertainty{factor})"


def _limits(judgement: Judgement, display: Display | None) -> Iterator[str]:
    zones = judgement.zones

    def conditions(lines: list[Line]) -> str:
        unit = judgement.measurement.unit
        figures = (written(limit_digits(line, judgement, display)) for line in lines)
        return " and ".join(
            f"{sign_of(line.limit)} {with_unit(figure, unit)}"
            for line, figure in zip(lines, figures, strict=True)
        )

    if zones.empty:
        yield "The guard bands leave no acceptance zone."
    else:
        rest = ", and otherwise fails" if zones.scheme.is_binary else ""
        yield f"Acceptance limits: a result passes if it is {conditions(zones.acceptance)}{rest}."
    if not zones.scheme.is_binary:
        yield f"Rejection limits: a result fails unless it is {conditions(zones.rejection)}."
    yield _ties(judgement)


def acceptance_text(judgement: Judgement, display: Display | None) -> str | None:
    """What passes, for a table: like `≥ 16.2, ≤ 17.8`."""
    if judgement.zones.empty:
        return None
    return ", ".join(
        f"{sign_of(line.limit)} {written(limit_digits(line, judgement, display))}"
        for line in judgement.zones.acceptance
    )


def rejection_text(judgement: Judgement, display: Display | None) -> str | None:
    """What fails, where that is not simply all the rest: like `< 15.8, > 18.2`."""
    if judgement.zones.scheme.is_binary:
        return None
    return ", ".join(
        f"{OPPOSITES[sign_of(line.limit)]} {written(limit_digits(line, judgement, display))}"
        for line in judgement.zones.rejection
    )


def _ties(judgement: Judgement) -> str:
    outcomes = {
        limit.side.key: "better" if limit.inclusive else "worse"
        for limit in judgement.specification.limits
    }
    first, *others = set(outcomes.values())
    if not others:
        return f"A result exactly on a limit gets the {first} outcome."
    return (
        f"A result exactly on a lower limit gets the {outcomes['lower']} outcome, and on an upper "
        f"limit the {outcomes['upper']}."
    )


def _distribution(judgement: Judgement) -> str:
    spread, dof = judgement.spread, judgement.spread.shape.dof
    name = "normal" if dof is None else f"Student's t with {about(dof)} degrees of freedom"
    size = f"standard uncertainty is {with_unit(about(spread.size), judgement.measurement.unit)}"
    match spread:
        case Simulated():
            name = f"that of {spread.draws.size:,} Monte Carlo trials of the budget"
        case Lognormal():
            name = "lognormal" if dof is None else f"lognormal, using {name}"
            size = f"standard uncertainty of the natural logarithm is {about(spread.size)}"
        case RelativeAtLimit() | RelativeAtResult():
            where = "limit" if isinstance(spread, RelativeAtLimit) else "result"
            size = f"relative standard uncertainty, taken at the {where}, is "
            size += percent(spread.size, 5)
    return f"The distribution is {name}; the {size}, and k = {about(spread.coverage_factor)}."


def _special_cases(judgement: Judgement) -> Iterator[str]:
    stage, measurement = judgement.stage, judgement.measurement
    expanded = judgement.spread.size * judgement.spread.coverage_factor
    if measurement.floor and about(measurement.floor, 9) == about(expanded, 9):
        yield "The uncertainty used is the laboratory's accredited capability (CMC)."
    if possible := stage.possible_range:
        ends = {"below": possible.lower, "above": possible.upper}
        bounds = (
            f"{way} {with_unit(typed(end), measurement.unit)}"
            for way, end in ends.items()
            if end is not None
        )
        yield f"Probabilities assume that the true value cannot be {' or '.join(bounds)}."
    if stage.readings and len(stage.readings) > 1:
        which = "worst" if judgement.rule.replicates == "each" else "mean"
        yield (
            f"The result is the {which} of {len(stage.readings):,} readings; none was left out, "
            "and the uncertainty was not reduced for their number."
        )
    if stage.less_than is not None:
        yield "A less-than result is decided only if every value under its bound would agree."
