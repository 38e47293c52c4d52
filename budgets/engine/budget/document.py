"""The budget document: its keys, their types and their ranges.

Rules that join several keys are checked where the keys are used, because a point may supply what
the document leaves out.
"""

from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from budgets.engine.budget import workload
from guardband import limits
from guardband.coverage import Coverage
from guardband.documents import Document, Name, NonNegative, Part, Positive, Probability, Text, Unit
from guardband.errors import DocumentError
from guardband.fields import Count, whole
from guardband.rounding import Digits, Rounding

DEFAULT_TRIALS = 1_000_000
FEWEST_TRIALS = 10_000
MOST_PER_INPUT = 200
MOST_CORRELATIONS = limits.INPUTS * (limits.INPUTS - 1) // 2


Trials = Annotated[int, Field(ge=FEWEST_TRIALS, le=limits.TRIALS), BeforeValidator(whole)]
Seed = Annotated[int, Field(ge=0, le=2**64), BeforeValidator(whole)]
Dof = Annotated[float, Field(ge=1)]
Readings = Annotated[list[float], Field(max_length=limits.TABLE_ROWS)]
Distribution = Literal[
    "normal",
    "student_t",
    "lognormal",
    "rectangular",
    "triangular",
    "u_shaped",
    "trapezoidal",
    "curvilinear_trapezoid",
]
SourceStatus = Literal["open", "covered", "cancels", "negligible"]


class Specification(Part):
    """A data sheet's accuracy, such as ±(0.05 % of reading + 3 digits)."""

    reading_percent: NonNegative | None = None
    full_scale_percent: NonNegative | None = None
    full_scale: NonNegative | None = None
    digits: NonNegative | None = None
    resolution: NonNegative | None = None
    constant: NonNegative | None = None


class Component(Part):
    """An independent effect of zero mean on an input. It has exactly one size."""

    name: Name
    description: Text | None = None
    unit: Unit | None = None
    distribution: Distribution | None = None

    standard_uncertainty: NonNegative | None = None
    expanded_uncertainty: NonNegative | None = None
    half_width: NonNegative | None = None
    relative_standard_uncertainty: NonNegative | None = None
    relative_expanded_uncertainty: NonNegative | None = None
    relative_half_width: NonNegative | None = None
    resolution: NonNegative | None = None
    hysteresis: NonNegative | None = None
    specification: Specification | None = None
    standard_deviation: NonNegative | None = None

    count: Count | None = None
    coverage_factor: Positive | None = None
    coverage_probability: Probability | None = None
    beta: Annotated[float, Field(ge=0, le=1)] | None = None
    limit_half_width: NonNegative | None = None
    dof: Dof | None = None
    reliability: Positive | None = None
    overlaps: Name | None = None


class Pooled(Part):
    standard_deviation: NonNegative
    dof: Dof | None = None


class Source(Part):
    """An effect that was considered, and given no component."""

    name: Name
    status: SourceStatus = "open"
    covered_by: Name | None = None
    reason: Text | None = None


class Input(Part):
    symbol: Name
    description: Text | None = None
    unit: Unit | None = None
    value: float | None = None
    readings: Readings | None = None
    formula: Name | None = None
    mean_of: Count | None = None
    pooled: Annotated[list[Pooled], Field(min_length=1, max_length=MOST_PER_INPUT)] | None = None
    components: list[Component] = Field(default_factory=list, max_length=MOST_PER_INPUT)
    sources: list[Source] = Field(default_factory=list, max_length=MOST_PER_INPUT)


class Cmc(Part):
    """The laboratory's calibration and measurement capability, as an expanded uncertainty."""

    constant: NonNegative = 0.0
    relative: NonNegative = 0.0
    of: Name | None = None
    quadrature: bool = False


class Measurand(Part):
    symbol: Name
    description: Text | None = None
    unit: Unit | None = None
    cmc: Cmc | None = None


class Correlation(Part):
    between: list[Name] = Field(min_length=2, max_length=limits.INPUTS)
    coefficient: Annotated[float, Field(ge=-1, le=1)] | None = None
    from_readings: bool = False
    description: Text | None = None


class BudgetCoverage(Coverage):
    distribution: Literal["rectangular", "trapezoidal"] | None = None

    @model_validator(mode="after")
    def _shape_needs_a_probability(self) -> Self:
        if self.distribution and self.probability is None:
            raise DocumentError.at(
                "distribution",
                message="A distribution goes with a coverage probability, not with a fixed factor.",
            )
        return self


class MonteCarlo(Part):
    trials: Trials | None = None
    seed: Seed = 1
    digits: Digits = 2
    adaptive: bool = False

    @property
    def most_trials(self) -> int:
        return self.trials or (limits.TRIALS if self.adaptive else DEFAULT_TRIALS)


class AtomicWeight(Part):
    symbol: Annotated[str, Field(min_length=1, max_length=3)]
    value: Positive
    half_width: NonNegative


class Point(Part):
    """A row of a calibration table, or a sample. Its entries are merged over the document's."""

    name: Name
    description: Text | None = None
    inputs: list[Input] = Field(default_factory=list, max_length=limits.INPUTS)
    measurands: list[Measurand] = Field(default_factory=list, max_length=limits.EQUATIONS)


class BudgetDocument(Document):
    kind: Literal["budget"] = "budget"
    model: list[Text] = Field(min_length=1, max_length=limits.EQUATIONS)
    measurands: list[Measurand] = Field(min_length=1, max_length=limits.EQUATIONS)
    inputs: list[Input] = Field(default_factory=list, max_length=limits.INPUTS)
    correlations: list[Correlation] = Field(default_factory=list, max_length=MOST_CORRELATIONS)
    coverage: BudgetCoverage = BudgetCoverage(factor=2)
    rounding: Rounding = Rounding()
    monte_carlo: MonteCarlo | None = None
    check_units: bool = True
    atomic_weights: list[AtomicWeight] = Field(default_factory=list, max_length=MOST_PER_INPUT)
    points: list[Point] = Field(default_factory=list, max_length=limits.POINTS)

    @model_validator(mode="after")
    def _is_within_limits(self) -> Self:
        workload.of(self).check()
        return self

    def is_heavy(self) -> bool:
        return workload.of(self).seconds > 1
