"""The result of a duplicates study. A key that does not apply is null."""

from typing import Literal

from guardband.documents import Output
from guardband.fields import StatedResult
from sampling.engine.duplicates.document import Method

Design = Literal["simplified", "balanced", "unbalanced", "irregular"]


class Counts(Output):
    """What is left once blanks are dropped."""

    targets: int
    duplicated_targets: int
    samples: int
    results: int


class AnovaRow(Output):
    sum_of_squares: float
    dof: int
    mean_square: float | None


class Anova(Output):
    between_target: AnovaRow
    sampling: AnovaRow
    analysis: AnovaRow


class Component(Output):
    """For `log`, the standard uncertainty is in ln units and only the factor goes with it."""

    standard_uncertainty: float
    expanded_uncertainty: float | None
    relative_standard_uncertainty: float | None
    relative_expanded_uncertainty: float | None
    uncertainty_factor: float | None


class SamplingComponent(Component):
    """The sampling part alone, with the dof that a budget needs to take it in."""

    effective_dof: float | None


class EstimatedComponent(Component):
    variance_share: float | None
    # Confidence limits of the standard uncertainty.
    interval: tuple[float, float] | None


class Estimate(Output):
    name: Method
    mean: float
    between_target: EstimatedComponent
    sampling: EstimatedComponent | None
    analysis: EstimatedComponent | None
    measurement: EstimatedComponent
    total: EstimatedComponent


class Fitness(Output):
    variance_share: float | None
    sampling_share: float | None
    fit_by_share: bool | None
    fit_by_limit: bool | None
    max_variance_share: float
    max_relative_expanded_uncertainty: float | None


class RoutineResult(Output):
    name: str
    value: float
    samples: int
    expanded_uncertainty: float | None
    uncertainty_factor: float | None
    interval: tuple[float, float]


class OutlyingValue(Output):
    """A result, a sample's centre or a target's centre that is far from the `centre` of its group.

    `sample` and `analysis` index the document's lists from 0, with blanks counted.
    """

    target: str
    level: Literal["result", "sample", "target"]
    sample: int | None
    analysis: int | None
    value: float
    centre: float


class DuplicatesResult(StatedResult):
    unit: str | None
    design: Design
    method: Method
    groups: Literal["targets", "samplers"]
    counts: Counts
    mean: float
    sampling: SamplingComponent | None
    analysis: Component | None
    measurement: Component
    includes_analytical_bias: bool
    includes_sampling_bias: bool
    effective_dof: float | None
    coverage_factor: float
    coverage_probability: float
    confidence: float
    fitness: Fitness
    anova: Anova
    estimates: list[Estimate]
    routine: list[RoutineResult]
    outliers: list[str]
    outlying_values: list[OutlyingValue]
