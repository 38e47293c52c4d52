"""One measurand at one point: what was stated, beside what came of it."""

from dataclasses import dataclass

from budgets.display.budget.wording import with_unit
from budgets.engine.budget.components import BELL_SHAPED
from budgets.engine.budget.document import BudgetDocument, Input, Measurand
from budgets.engine.budget.monte_carlo import HEAVY_TAILED_DOF
from budgets.engine.budget.result import InputResult, Matrix, MeasurandResult
from guardband import figures


@dataclass(frozen=True)
class Evaluated:
    """`document` has no points: the point's own entries are already merged into it."""

    document: BudgetDocument
    entry: Measurand
    result: MeasurandResult
    input_correlation: Matrix

    @property
    def inputs(self) -> list[tuple[Input, InputResult]]:
        return list(zip(self.document.inputs, self.result.inputs, strict=True))

    @property
    def cmc_governs(self) -> bool:
        return self.result.reported_uncertainty > self.result.expanded_uncertainty

    @property
    def is_correlated(self) -> bool:
        return bool(self.result.correlation_share)

    @property
    def has_heavy_tails(self) -> bool:
        """Whether the draws have no variance, so that only their intervals mean anything."""
        used = {branch.symbol for branch in self.result.diagram}
        return any(
            part.distribution in BELL_SHAPED and part.dof and part.dof <= HEAVY_TAILED_DOF
            for found in self.result.inputs
            if found.symbol in used
            for part in found.components
            if part.counted and part.standard_uncertainty
        )

    def amount(self, number: float, digits: int = 3) -> str:
        """A working figure in the measurand's unit."""
        return with_unit(figures.figure(number, digits), self.result.unit)
