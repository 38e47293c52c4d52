"""The result of a validation.

On the relative scale every spread and bias is a fraction, but for `mean`, `pooled_sd` and
`results`, which are in the data's unit. A key that does not apply to a method is None.
"""

from budgets.engine.reported import Reported
from budgets.engine.validation.document import BiasMethod, Scale, Treatment
from budgets.engine.validation.item import ItemMethod
from guardband.documents import Output
from guardband.fields import StatedResult


class ItemResult(Output):
    name: str
    method: ItemMethod
    standard_uncertainty: float
    dof: float | None
    variance_share: float = 0.0
    # How many results, or pairs, are behind it, and their mean.
    count: int | None = None
    mean: float | None = None
    repeatability_sd: float | None = None
    between_sd: float | None = None
    f: float | None = None
    p_value: float | None = None
    pooled_sd: float | None = None
    t: float | None = None
    t_critical: float | None = None
    significant: bool | None = None


class RoundResult(Output):
    difference: float
    reference_uncertainty: float


class BiasResult(Output):
    method: BiasMethod
    treatment: Treatment
    value: float
    standard_uncertainty: float
    contribution: float
    dof: float | None
    variance_share: float = 0.0
    t: float | None = None
    t_critical: float | None = None
    significant: bool | None = None
    pooled_sd: float | None = None
    rms: float | None = None
    rounds: list[RoundResult] | None = None

    def uncertainty_of_value(self, relative: bool) -> float:
        """To state beside `value`.

        Against a reference, a relative `standard_uncertainty` is a fraction of the recovery,
        where `value` is a fraction of the reference value.
        """
        is_of_recovery = relative and self.method == "reference"
        return self.standard_uncertainty * (abs(1 + self.value) if is_of_recovery else 1.0)


class AppliedResult(Reported):
    # Before any correction for bias.
    observed_value: float


class ValidationResult(StatedResult):
    unit: str | None
    scale: Scale
    precision: list[ItemResult]
    precision_uncertainty: float
    bias: BiasResult | None
    other: list[ItemResult]
    standard_uncertainty: float
    effective_dof: float | None
    coverage_factor: float
    expanded_uncertainty: float
    results: list[AppliedResult]
