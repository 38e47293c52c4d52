"""The result of a budget. A key that does not apply is null, and so is an infinite dof."""

from typing import Literal

from budgets.engine.budget.document import Distribution, SourceStatus
from guardband.documents import Output, Result

Matrix = list[list[float]]
Interval = tuple[float, float]


class ComponentResult(Output):
    """`size / divisor` is `standard_uncertainty`, in the input's unit."""

    name: str
    type: Literal["A", "B"]
    distribution: Distribution
    size: float
    divisor: float
    standard_uncertainty: float
    dof: float | None
    counted: bool
    contribution: float
    variance_share: float | None


class ReadingsResult(Output):
    """The readings themselves: a pooled standard deviation is their component's `size`."""

    count: int
    mean: float
    standard_deviation: float | None
    median: float
    range: float


class InputResult(Output):
    symbol: str
    value: float
    unit: str | None
    standard_uncertainty: float
    dof: float | None
    sensitivity: float | None
    contribution: float
    variance_share: float | None
    readings: ReadingsResult | None
    components: list[ComponentResult]


class SecondOrder(Output):
    shift: float
    standard_uncertainty: float


class KragtenInput(Output):
    symbol: str
    shifted_value: float
    difference: float


class Kragten(Output):
    standard_uncertainty: float
    inputs: list[KragtenInput]


class Twig(Output):
    name: str
    status: Literal["quantified", SourceStatus]


class Branch(Output):
    symbol: str
    minor: bool
    twigs: list[Twig]


class Histogram(Output):
    """Equal bins from `low` to `high`. Draws outside them count in the normalisation."""

    low: float
    high: float
    densities: list[float]


class MonteCarloResult(Output):
    mean: float
    standard_uncertainty: float
    symmetric_interval: Interval
    shortest_interval: Interval
    coverage_probability: float
    trials: int
    seed: int
    invalid_fraction: float
    tolerance: float
    validates_first_order: bool
    histogram: Histogram | None


class RoundedText(Output):
    value: str
    uncertainty: str


class MeasurandResult(Output):
    symbol: str
    value: float
    unit: str | None
    standard_uncertainty: float
    relative_standard_uncertainty: float | None
    effective_dof: float | None
    coverage_factor: float
    coverage_probability: float
    expanded_uncertainty: float
    relative_expanded_uncertainty: float | None
    cmc: float | None
    reported_uncertainty: float
    rounded: RoundedText
    statement: str
    correlation_share: float | None
    inputs: list[InputResult]
    second_order: SecondOrder | None
    kragten: Kragten | None
    diagram: list[Branch]
    monte_carlo: MonteCarloResult | None


class BudgetResult(Result):
    """With `points`, `measurands` is empty and the matrices are null: each point has its own."""

    measurands: list[MeasurandResult]
    input_correlation: Matrix | None
    measurand_correlation: Matrix | None
    monte_carlo_correlation: Matrix | None
    points: "list[PointResult] | None"


class PointResult(BudgetResult):
    name: str


BudgetResult.model_rebuild()
