"""How much work a document asks for, judged from its sizes before any of it is done."""

import re
from dataclasses import dataclass
from typing import TYPE_CHECKING

from guardband.errors import DocumentError

if TYPE_CHECKING:
    from budgets.engine.budget.document import BudgetDocument, Input

OPERATIONS = 20_000
RESULT_LINES = 500_000
FIRST_ORDER_STEPS = 20_000_000
DRAWS = 5_000_000_000
TRIAL_STEPS = 50_000_000_000
KEPT_VALUES = 50_000_000

OPERATION = re.compile(r"\*\*|[-+*/^,]|\w\s*\(")
# Rough exchange rates between kinds of work.
MATRIX_CELLS_PER_LINE = 20
HESSIAN_CELLS_PER_STEP = 20_000
STEPS_PER_SUMMARY = 10


@dataclass(frozen=True)
class Workload:
    """The sizes of a document. `components`, `sources` and `readings` are totals over points."""

    points: int
    measurands: int
    inputs: int
    components: int
    sources: int
    readings: int
    operations: int
    correlations: int
    trials: int

    @property
    def result_lines(self) -> int:
        lines = self.measurands * (self.points * (1 + self.inputs) + self.components + self.sources)
        cells = self.points * (self.inputs**2 + self.measurands**2)
        return lines + cells // MATRIX_CELLS_PER_LINE

    @property
    def first_order_steps(self) -> int:
        weight = 1 + self.inputs**2 // HESSIAN_CELLS_PER_STEP
        return self.points * self.measurands * self.operations * weight + self.readings

    @property
    def draws(self) -> int:
        return self.trials * self.components

    @property
    def trial_steps(self) -> int:
        return self.trials * self.points * (self.operations + STEPS_PER_SUMMARY * self.measurands)

    @property
    def seconds(self) -> float:
        """A rough time on two cores."""
        results = 5e-4 * self.points * self.measurands + 3e-5 * self.result_lines
        model = 2e-5 * self.points * self.operations + 1e-6 * self.first_order_steps
        simulation = 1.5e-8 * self.draws + 2e-9 * self.trial_steps
        return results + model + 3e-5 * self.correlations + simulation

    def check(self) -> None:
        split = "Split the budget into smaller ones."
        fewer = "Ask for fewer trials, or split the budget."
        rows = "points" if self.points > 1 else "measurands"
        trials = "monte_carlo.trials"
        kept = self.trials * self.measurands
        caps = [
            ("model", self.operations, OPERATIONS, "operations in the model", split),
            (rows, self.result_lines, RESULT_LINES, _LINES, split),
            (rows, self.first_order_steps, FIRST_ORDER_STEPS, _STEPS, split),
            (trials, kept, KEPT_VALUES, "values in memory (trials × measurands)", fewer),
            (trials, self.draws, DRAWS, "draws (trials × points × components)", fewer),
            (trials, self.trial_steps, TRIAL_STEPS, "steps (trials × points × operations)", fewer),
        ]
        for path, size, limit, what, advice in caps:
            if size > limit:
                message = f"This needs {size:,} {what}, over the limit of {limit:,}. {advice}"
                raise DocumentError.at(path, message=message)


_LINES = "lines of results (points × measurands × inputs and their components)"
_STEPS = "steps of calculation (points × measurands × operations, and readings)"


def of(document: "BudgetDocument") -> Workload:
    points = max(1, len(document.points))
    # What a point gives is counted as if it added to the document's entries and replaced none.
    entries = [(points, entry) for entry in document.inputs]
    entries += [(1, entry) for point in document.points for entry in point.inputs]
    return Workload(
        points=points,
        measurands=len(document.measurands),
        inputs=len(document.inputs),
        components=sum(times * _components(entry) for times, entry in entries),
        sources=sum(times * len(entry.sources) for times, entry in entries),
        readings=sum(times * len(entry.readings or ()) for times, entry in entries),
        operations=sum(len(OPERATION.findall(text)) for text in document.model),
        correlations=len(document.correlations),
        trials=document.monte_carlo.most_trials if document.monte_carlo else 0,
    )


def _components(entry: "Input") -> int:
    elements = sum(map(str.isupper, entry.formula or ""))
    return len(entry.components) + bool(entry.readings) + elements
