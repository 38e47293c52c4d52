"""The engine of `"kind": "level_dependence"`. See docs/analytical-method.md."""

import math
from collections.abc import Iterator

from budgets.engine.entries import Routine
from budgets.engine.level_dependence.curve import Curve, Fit, fit_curve
from budgets.engine.level_dependence.document import LevelDocument
from budgets.engine.level_dependence.result import FittedPoint, LevelledResult, LevelResult
from budgets.engine.reported import Expansion
from budgets.engine.scatter import ROUNDING, mean
from guardband.documents import Caution, Run
from guardband.figures import figure_beside
from guardband.rounding import unit_label
from guardband.wording import amount, k_equals, named, per_cent

DOCUMENT = LevelDocument
RESULT = LevelResult

FEWEST_LEVELS = {"quadrature": 10, "linear": 4}
CLOSE_ENOUGH = 0.15


def evaluate(document: LevelDocument, run: Run) -> LevelResult:
    fit = _fit(document)
    curve = fit.curve
    points = [FittedPoint(**dict(each), fitted=curve.at(each.level)) for each in document.points]
    levels = [point.level for point in points]
    span = [min(levels), max(levels)] if levels else None
    spreads = [point.standard_uncertainty for point in points]
    fixed = mean(spreads) if spreads else None
    expansion = Expansion.of(document.coverage, math.inf, document.unit)
    results = []
    for row, routine in enumerate(document.results):
        run.progress(row / len(document.results))
        results.append(_applied(routine, curve, expansion, span))
    run.progress(1)
    return LevelResult(
        warnings=[*_fit_cautions(document, fit, points), *_result_cautions(results)],
        statement=_statement(curve, expansion, span),
        unit=document.unit,
        form=document.form,
        constant=curve.constant,
        proportional=curve.proportional,
        coverage_factor=expansion.factor,
        points=points,
        level_range=span,
        fixed_uncertainty=fixed,
        fixed_is_adequate=None if fixed is None else all(_is_close(u, fixed) for u in spreads),
        results=results,
    )


def _fit(document: LevelDocument) -> Fit:
    if document.points:
        return fit_curve(document.form, document.points)
    return Fit(Curve(document.form, document.constant or 0.0, document.proportional or 0.0))


def _is_close(number: float, reference: float) -> bool:
    return abs(number - reference) <= (CLOSE_ENOUGH + ROUNDING) * reference


def _applied(
    routine: Routine, curve: Curve, expansion: Expansion, span: list[float] | None
) -> LevelledResult:
    return LevelledResult(
        **dict(expansion.report(routine.name, routine.value, curve.at(routine.value))),
        region=curve.region(routine.value),
        extrapolated=span is not None and not span[0] <= routine.value <= span[1],
    )


def _fit_cautions(
    document: LevelDocument, fit: Fit, points: list[FittedPoint]
) -> Iterator[Caution]:
    if points and document.level_count < FEWEST_LEVELS[document.form]:
        yield Caution(
            code="few_levels",
            message=f"With only {document.level_count} levels, the curve is poorly known. Use at "
            f"least {FEWEST_LEVELS[document.form]}.",
        )
    if fit.dropped:
        end = "low" if fit.dropped == "constant" else "high"
        yield Caution(
            code="negative_term",
            message=f"The {fit.dropped} part came out negative, and is set to 0. The uncertainty "
            f"may be too small at {end} levels: study more of them.",
        )
    missed = {
        each.level for each in points if not _is_close(each.fitted, each.standard_uncertainty)
    }
    if missed:
        levels = [figure_beside(level, 0) for level in sorted(missed)]
        yield Caution(
            code="poor_fit",
            message=f"The curve is more than 15 % from the uncertainty found at {named(levels)}. "
            "Try the other form, or split the range in two.",
        )


def _result_cautions(results: list[LevelledResult]) -> Iterator[Caution]:
    if names := [each.name for each in results if each.extrapolated]:
        yield Caution(
            code="extrapolation",
            message=f"The result is outside the levels studied for {named(names)}. Study the "
            "uncertainty at that level before relying on it.",
        )
    if names := [each.name for each in results if not each.standard_uncertainty]:
        yield Caution(
            code="zero_result",
            message=f"With no constant part, a result of 0 gets no uncertainty, as for "
            f"{named(names)}. Study the uncertainty of blanks or low levels.",
        )


def _statement(curve: Curve, expansion: Expansion, span: list[float] | None) -> str:
    constant = amount(curve.constant, expansion.unit)
    proportional = f"{per_cent(curve.proportional)} of the result"
    if not (curve.constant and curve.proportional):
        size = constant if curve.constant else proportional
    elif curve.form == "linear":
        size = f"{constant} plus {proportional}"
    else:
        size = f"the root sum of squares of {constant} and {proportional}"
    where = "The"
    if span:
        low, high = (figure_beside(level, 0) for level in span)
        where = f"From {low} to {high} {unit_label(expansion.unit)}".rstrip() + ", the"
    return (
        f"{where} standard uncertainty is {size}. It is expanded with {k_equals(expansion.factor)}."
    )
