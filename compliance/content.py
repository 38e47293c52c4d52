"""Everything that a report says and rests on, as it is frozen at submission.

Stored snapshots are read back through these classes, so a key that is added needs a default.
"""

from datetime import date
from typing import Literal

from pydantic import BaseModel, ConfigDict

from compliance.engine.figures import typed
from compliance.engine.result import Ends
from compliance.engine.rule import Decision
from guardband.documents import Caution, Json
from guardband.json_text import content_hash
from guardband.numbers import number_text
from lab.models.methods import Sampling
from lab.study_kinds import Bias

Sampler = Literal["client", "laboratory"]


class Frozen(BaseModel):
    model_config = ConfigDict(frozen=True, allow_inf_nan=False)


class Calculation(Frozen):
    """`guardband.evaluate(document)` gave `result`."""

    document: Json
    result: Json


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

    @property
    def includes_sampling(self) -> bool:
        return self.sampling != "excluded"

    @property
    def revision_names(self) -> str:
        return "; ".join(filter(None, [self.revision_name, self.sampling_revision_name]))


class Entry(Frozen):
    """What was typed for one input, and what it was read as."""

    input: SampleInput
    text: str
    value: float | list[float]

    @property
    def read_as(self) -> str:
        numbers = self.value if isinstance(self.value, list) else [self.value]
        return "; ".join(map(number_text, numbers))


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


class NearZero(Frozen):
    """A result as it is reported when its interval would reach below zero."""

    value: float
    interval: tuple[float, float]
    text: str
    calculation: Calculation


class Line(Frozen):
    """One result. `warnings` are for the analyst and the approver, and are not printed.

    Nor is `measured`, if the result is `less_than` a quantification limit or `near_zero`.
    """

    pin: Pin
    method_name: str
    method_code: str
    entries: list[Entry]
    measured: Measured
    judged: Judged | None
    is_outside_range: bool
    warnings: list[Caution]
    less_than: float | None = None
    near_zero: NearZero | None = None

    @property
    def is_reworded(self) -> bool:
        return bool(self.less_than or self.near_zero)

    @property
    def is_symmetric(self) -> bool:
        return not (self.is_reworded or self.measured.uncertainty_factor)

    @property
    def reported_value(self) -> float | None:
        return None if self.less_than else (self.near_zero or self.measured).value

    @property
    def interval(self) -> tuple[float, float] | None:
        return None if self.less_than else (self.near_zero or self.measured).interval

    @property
    def text(self) -> str:
        if self.less_than:
            return f"< {typed(self.less_than)}"
        return self.near_zero.text if self.near_zero else self.observed_text

    @property
    def observed_text(self) -> str:
        """Near a limit, a judged value has more digits."""
        return self.judged.result_text if self.judged else self.measured.text


class Item(Frozen):
    description: str
    identifier: str
    condition: str
    lines: list[Line]


class Issuer(Frozen):
    name: str
    address: str
    accreditation: str
    is_example: bool


class Addressee(Frozen):
    id: int
    name: str
    address: str
    contact: str


class Content(Frozen):
    format: Literal[1] = 1
    laboratory: Issuer
    client: Addressee
    received_on: date | None
    tested_from: date
    tested_to: date | None
    place: str
    sampled_by: Sampler
    remarks: str
    items: list[Item]
    prepared_by: str
    software_version: str

    @property
    def lines(self) -> list[Line]:
        return [line for item in self.items for line in item.lines]

    @property
    def includes_sampling(self) -> bool:
        return any(line.pin.includes_sampling for line in self.lines)


class Concern(Frozen):
    method: int
    method_name: str
    code: str
    message: str

    @property
    def key(self) -> str:
        """It stays the same for as long as the warning says the same."""
        return content_hash([self.method, self.code, self.message])[:16]


class Approval(Frozen):
    """What approving adds to the content, frozen in its turn.

    `reason` is why it was approved in spite of `concerns`. Neither is printed.
    """

    number: str
    approved_by: str
    moment: str
    day: date
    self_approved: bool
    content_hash: str
    concerns: list[Concern] = []
    reason: str = ""
