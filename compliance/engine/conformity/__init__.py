"""The `conformity` engine: one result judged against a specification by a decision rule."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from compliance.engine.conformity import statements
from compliance.engine.conformity.cautions import SECOND_STAGE_UNUSED, cautions_of
from compliance.engine.conformity.display import display_of
from compliance.engine.conformity.document import ConformityDocument, SecondStage, Stage
from compliance.engine.conformity.from_budget import budget_measurement
from compliance.engine.conformity.judgement import Judgement, check_fit
from compliance.engine.conformity.measurement import stated_measurement
from compliance.engine.conformity.result import ConformityResult, Ends
from compliance.engine.conformity.rule import Decision, Rule
from compliance.engine.conformity.specification import Specification
from compliance.engine.conformity.wording import limits_text
from compliance.engine.conformity.zones import Line
from guardband.documents import Run
from guardband.errors import DocumentError, Problem

DOCUMENT = ConformityDocument
RESULT = ConformityResult


def evaluate(document: ConformityDocument, run: Run) -> ConformityResult:
    if document.second_stage:
        return _two_stages(document, document.second_stage, run)
    return _result(judge(document, document.specification, document.rule, document.unit, run))


def _two_stages(document: ConformityDocument, stage: SecondStage, run: Run) -> ConformityResult:
    """Both are always worked out, so that a faulty second stage is refused whatever the first."""
    specification, rule = document.specification, document.rule
    first = _result(
        judge(document, specification, rule, document.unit, _half(run, 0)), statements.FIRST_OF_TWO
    )
    with _in_second_stage(stage):
        second = _result(
            judge(stage, specification, stage.rule or rule, first.unit, _half(run, 0.5)),
            statements.SECOND_OF_TWO,
        )
    if first.decision in (Decision.PASS, Decision.FAIL):
        return first.model_copy(update={"warnings": [*first.warnings, SECOND_STAGE_UNUSED]})
    return second.model_copy(update={"stage": 2, "first_stage": first})


def _half(run: Run, start: float) -> Run:
    return replace(run, progress=lambda fraction: run.progress(start + fraction / 2))


@contextmanager
def _in_second_stage(stage: SecondStage) -> Iterator[None]:
    """Like `within`, but a problem with something inherited stays where that was written."""
    inherited = {"specification", "unit"} | (set() if stage.rule else {"rule"})
    try:
        yield
    except DocumentError as error:
        raise DocumentError(
            Problem(problem.path, f"This does not suit the second stage. {problem.message}")
            if problem.path.partition(".")[0] in inherited
            else Problem.at("second_stage", problem.path, message=problem.message)
            for problem in error.problems
        ) from None


def judge(
    stage: Stage, specification: Specification, rule: Rule, unit: str | None, run: Run
) -> Judgement:
    check_fit(stage, specification, rule)
    if stage.budget:
        measurement = budget_measurement(stage, stage.budget, unit, run)
    else:
        measurement = stated_measurement(stage, rule, unit)
    return Judgement(stage, specification, rule, measurement)


def _result(judgement: Judgement, stage_note: str = "") -> ConformityResult:
    zones, spread, chances = judgement.zones, judgement.spread, judgement.chances
    standard, display = spread.reported(judgement.value), display_of(judgement)
    return ConformityResult(
        decision=judgement.decision,
        value=judgement.value,
        compared_value=judgement.compared_value,
        unit=judgement.measurement.unit,
        standard_uncertainty=standard,
        expanded_uncertainty=None if standard is None else spread.coverage_factor * standard,
        coverage_factor=spread.coverage_factor,
        acceptance_limits=_ends(zones.acceptance),
        rejection_limits=_ends(zones.rejection),
        guard_bands=None if zones.empty else _guard_bands(judgement),
        guard_multiple=zones.band.multiple,
        guard_factor=zones.band.factor,
        probability_of_conformity=chances.conforming if chances else None,
        specific_risk=judgement.specific_risk,
        test_uncertainty_ratio=judgement.half_width_over(spread.coverage_factor),
        capability_index=judgement.half_width_over(2),
        rounded=display.rounded if display else None,
        result_text=display.cell if display else None,
        limits_text=limits_text(judgement.specification),
        acceptance_text=statements.acceptance_text(judgement, display),
        rejection_text=statements.rejection_text(judgement, display),
        statement=statements.statement(judgement, display),
        rule_statement=statements.rule_statement(judgement, display, stage_note),
        risk_statement=statements.risk_statement(judgement),
        warnings=cautions_of(judgement),
    )


def _ends(lines: list[Line]) -> Ends | None:
    return Ends(**{line.limit.side.key: line.at for line in lines}) if lines else None


def _guard_bands(judgement: Judgement) -> Ends:
    lines = [border.acceptance for border in judgement.unrounded_zones.borders]
    return Ends(**{line.limit.side.key: line.offset for line in lines})
