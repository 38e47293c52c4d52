"""How a result was measured and judged."""

from datetime import date
from typing import Literal

from compliance.content.base import Calculation, Frozen
from compliance.engine.conformity.result import Ends
from compliance.engine.conformity.rule import Decision
from guardband.numbers import number_text
from lab.models.methods import Sampling
from lab.study_kinds import Bias


class SampleInput(Frozen):
    symbol: str
    description: str
    unit: str
    takes_readings: bool
    is_result: bool = False


class Pin(Frozen):
    """A method as it was set up when a row took it. Its limit is in the result's unit."""

    method: int
    measurand: str
    revision: int
    revision_name: str
    symbol: str
    inputs: list[SampleInput]
    sampling: Sampling = "excluded"
    sampling_revision: int | None = None
    sampling_revision_name: str = ""
    quantification_limit: float | None = None
    cannot_be_negative: bool = False
    # The symbols of these two inputs, if the method is for calibrations.
    reference_input: str = ""
    indication_input: str = ""

    @property
    def includes_sampling(self) -> bool:
        return self.sampling != "excluded"

    @property
    def is_for_calibration(self) -> bool:
        return bool(self.indication_input)

    @property
    def revision_names(self) -> str:
        return "; ".join(filter(None, [self.revision_name, self.sampling_revision_name]))


class Entry(Frozen):
    """What was typed for one input, and what it was read as. A bound was typed after “<”."""

    input: SampleInput
    text: str
    value: float | list[float]
    is_bound: bool = False

    @property
    def read_as(self) -> str:
        numbers = self.value if isinstance(self.value, list) else [self.value]
        return ("<" if self.is_bound else "") + "; ".join(map(number_text, numbers))

    @property
    def is_read_as_typed(self) -> bool:
        return "; ".join(self.text.splitlines()) == self.read_as


class SamplingStudy(Frozen):
    """It is cited by number, since its title may name another client."""

    study: int
    number: int
    includes_analytical_bias: bool
    includes_sampling_bias: bool


class TopDownStudy(Frozen):
    """A validation or a level dependence, cited like a study of sampling."""

    study: int
    number: int
    bias: Bias | None
    omits_bias: bool
    varies_with_level: bool


class Measured(Frozen):
    """It has either `expanded_uncertainty` or `uncertainty_factor`.

    `relative_uncertainty` is U over the value, where that is the same at every level. Where
    sampling was added, `analysis` is the budget alone and `calculation` combines the two.
    """

    value: float
    unit: str
    expanded_uncertainty: float | None
    uncertainty_factor: float | None = None
    relative_uncertainty: float | None = None
    coverage_factor: float
    coverage_probability: float
    dof: float | None
    text: str
    calculation: Calculation
    analysis: Calculation | None = None
    sampling_study: SamplingStudy | None = None
    top_down: TopDownStudy | None = None

    @property
    def is_corrected(self) -> bool:
        bias = self.top_down.bias if self.top_down else None
        return bias is not None and bias.treatment == "correct"

    @property
    def interval(self) -> tuple[float, float]:
        if factor := self.uncertainty_factor:
            return self.value / factor, self.value * factor
        assert self.expanded_uncertainty is not None
        return self.value - self.expanded_uncertainty, self.value + self.expanded_uncertainty


class Standard(Frozen):
    """Equipment that was used, with the certificate that its figures are from."""

    equipment: int
    name: str
    identifier: str
    certificate: str
    calibrated_on: date
    traceability: str


class Cited(Frozen):
    """A specification or a decision rule, at one version."""

    id: int
    version: int
    name: str
    reference: str


class Judged(Frozen):
    """Limits are in the result's unit; `as_specified` has them in their own, if that differs."""

    specification: Cited
    limited: str
    limits: Ends
    limits_text: str
    as_specified: str
    rule: Cited
    agreed_on: date | None
    rule_wording: str
    uncertainty_at: Literal["limit", "result"] = "limit"
    acceptance_limits: Ends | None
    acceptance_text: str | None
    rejection_limits: Ends | None
    rejection_text: str | None
    result_text: str
    compared_as: str
    decision: Decision
    probability_of_conformity: float | None
    risk_statement: str
    calculation: Calculation
    # The end of `rule_wording` that people wrote, in which a figure is not a quantity.
    rule_source: str = ""
    # Where the decision rule chose one in place of the method's own.
    distribution: Literal["", "lognormal", "monte_carlo"] = ""
    # Judged as "less than" a bound, and not on a value.
    is_censored: bool = False


class NearZero(Frozen):
    """A result as it is reported when its interval would reach below zero."""

    value: float
    interval: tuple[float, float]
    text: str
    calculation: Calculation
