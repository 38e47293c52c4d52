"""A gas analysis as a report takes it."""

from datetime import datetime
from typing import Literal

from compliance.content.base import Calculation, Frozen
from compliance.content.results import Standard
from gas.quantities import Conditions, conditions_of
from guardband.documents import Caution


class GasResult(Frozen):
    """Which of its item's analysis a line is. `name` is that in the analysis's result."""

    kind: Literal["component", "property"]
    name: str
    label: str
    basis: Literal["measured", "not_detected", "by_difference", "assumed", "calculated"]


class GasAnalysis(Frozen):
    """`analysed_at` is in the laboratory's time zone. `warnings` are not printed.

    `substances` has the substance that each component stands as, where that is another one.
    `typed` has the components whose figures in the working standard are not from `standards`.
    """

    id: int
    sample: str
    analysed_at: datetime
    method: int
    revision: int
    revision_name: str
    standards: list[Standard]
    typed: list[str] = []
    substances: dict[str, str]
    calculation: Calculation
    warnings: list[Caution]

    @property
    def conditions(self) -> Conditions | None:
        return conditions_of(self.calculation.document)
