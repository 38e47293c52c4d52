"""The result that follows the typing."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass

from django.core.paginator import Page

from budgets.editor import points
from budgets.editor.sheet import BudgetSheet, PointRow
from budgets.engine.budget.document import Input
from budgets.engine.budget.inputs import Quantity, quantity_of
from guardband.documents import Json, Run, parse
from guardband.errors import DocumentError, Problem
from guardband.evaluation import prepare
from lab.sheets import page_of
from lab.transcription import Transcript


@dataclass(frozen=True)
class Live:
    """Only the points on the page are evaluated, so that a long table does not slow the typing."""

    document: Json
    result: Json | None
    page: Page[PointRow]
    evaluated: list[PointRow]


def evaluate(
    sheet: BudgetSheet, read: Transcript, view: Mapping[str, str], full: Json | None
) -> Live:
    """Refusals are added to the transcript's findings."""
    page = page_of(sheet.points, view, "page")
    filled, keys = points.filled_points(sheet), {row.key for row in page}
    shown = [at for at, row in enumerate(filled) if row.key in keys] or [0][: len(filled)]
    span = slice(shown[0], shown[-1] + 1) if shown else slice(0, 0)
    document = _with_points(read.document, span)
    result = None
    if full and not read.findings.errors:
        result = _with_points(full, span)
    elif not read.findings.errors and all(map(_is_a_size, read.findings.missing)):
        try:
            result = prepare(document).result(Run(simulate=False))
        except DocumentError as error:
            read.place_problems(_in_whole_table(it, span.start) for it in error.problems)
    return Live(document, result, page, filled[span])


def inputs_alone(sheet: BudgetSheet, read: Transcript) -> dict[str, Quantity]:
    """By symbol, the inputs that can be worked out while the budget as a whole cannot."""
    found = {}
    for entry in read.document.get("inputs", []):
        if not (entry.get("formula") and sheet.atomic_weights):
            with suppress(DocumentError):
                quantity = quantity_of(parse(Input, entry), {}, bool(sheet.check_units))
                found[quantity.symbol] = quantity
    return found


def _is_a_size(field: str) -> bool:
    """A source with no size yet leaves a result that can be shown as provisional."""
    return field.endswith((".size", ".reading_percent"))


def _with_points(whole: Json, span: slice) -> Json:
    return whole | {"points": whole["points"][span]} if whole.get("points") else whole


def _in_whole_table(problem: Problem, first: int) -> Problem:
    steps = problem.path.split(".")
    if steps[0] == "points" and len(steps) > 1:
        return Problem.at("points", int(steps[1]) + first, *steps[2:], message=problem.message)
    return problem
