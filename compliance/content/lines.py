"""One row of a report's table of results."""

from typing import Literal

from compliance.content.base import Calculation, Frozen
from compliance.content.gas import GasResult
from compliance.content.results import Entry, Judged, Measured, NearZero, Pin
from compliance.engine.conformity.rule import Decision
from compliance.engine.figures import typed
from guardband.documents import Caution

State = Literal["as_found", "as_left"]


class Figure(Frozen):
    value: float
    unit: str
    text: str


class Point(Frozen):
    """A point of a calibration. The line's result is the error of indication there.

    `name` is that of the point in the method's study whose components it uses, if any.
    """

    state: State
    name: str
    reference: Figure
    indication: Figure
    is_plain_difference: bool
    is_raised_to_cmc: bool
    # The step of the display, where the certificate gave another than the study's.
    resolution: Figure | None = None


class Outside(Frozen):
    """A result that another laboratory measured. `stated` is its uncertainty, if in per cent."""

    provider: str
    reference: str
    measurand: str
    stated: str


class FirstStage(Frozen):
    """The measurement that left the outcome open, where a second one decided it."""

    pin: Pin | None
    method_name: str
    entries: list[Entry]
    measured: Measured
    text: str
    decision: Decision
    outside: Outside | None = None


class Line(Frozen):
    """One result. `warnings` are for the analyst and the approver, and are not printed.

    Nor is `measured`, if the result is `less_than` a bound or `near_zero`. Where the result was
    typed as "less than", `is_bound_only` says that `measured` is worked out at the bound.
    A line has a `pin`, comes from `outside`, or is a result of its item's `gas` analysis.
    """

    pin: Pin | None
    method_name: str
    method_code: str
    entries: list[Entry]
    measured: Measured
    judged: Judged | None
    is_outside_range: bool
    warnings: list[Caution]
    less_than: float | None = None
    near_zero: NearZero | None = None
    is_bound_only: bool = False
    outside: Outside | None = None
    point: Point | None = None
    first_stage: FirstStage | None = None
    uses_client_data: bool = False
    gas: GasResult | None = None

    @property
    def measurand(self) -> str:
        if self.gas:
            return self.gas.label
        named = self.pin or self.outside
        assert named
        return named.measurand

    @property
    def pins(self) -> list[Pin]:
        """Every method that the result rests on."""
        return [pin for pin in (self.pin, self.first_stage and self.first_stage.pin) if pin]

    @property
    def calculations(self) -> dict[str, Calculation]:
        """Every calculation that the result rests on, by its part in it, in their order."""
        first = self.first_stage.measured if self.first_stage else None
        parts = {
            "first_stage_analysis": first.analysis if first else None,
            "first_stage_uncertainty": first.calculation if first else None,
            "analysis": self.measured.analysis,
            "uncertainty": self.measured.calculation,
            "near_zero": self.near_zero.calculation if self.near_zero else None,
            "conformity": self.judged.calculation if self.judged else None,
        }
        return {name: part for name, part in parts.items() if part}

    @property
    def includes_sampling(self) -> bool:
        return self.pin is not None and self.pin.includes_sampling

    @property
    def has_anothers_limit(self) -> bool:
        """Whether it is judged by a limit that is named for something else."""
        return any(each.code == "other_measurand" for each in self.warnings)

    @property
    def is_reworded(self) -> bool:
        return bool(self.less_than or self.near_zero)

    @property
    def is_bare(self) -> bool:
        """Whether it is printed with no uncertainty, as a gas's undetected component is."""
        return bool(self.gas) and not self.measured.expanded_uncertainty

    @property
    def is_symmetric(self) -> bool:
        return not (self.is_reworded or self.is_bare or self.measured.uncertainty_factor)

    @property
    def observed_value(self) -> float | None:
        return None if self.is_bound_only else self.measured.value

    @property
    def reported_value(self) -> float | None:
        return None if self.less_than else (self.near_zero or self.measured).value

    @property
    def interval(self) -> tuple[float, float] | None:
        if self.less_than or self.is_bare:
            return None
        return (self.near_zero or self.measured).interval

    @property
    def text(self) -> str:
        if self.less_than and self.outside:
            return f"< {self.measured.text.partition(' ± ')[0]}"
        if self.less_than:
            return f"< {typed(self.less_than)}"
        return self.near_zero.text if self.near_zero else self.observed_text

    @property
    def figures(self) -> list[str]:
        """The value and U of a symmetric result, as printed."""
        return self.text.split(" ± ")

    @property
    def observed_text(self) -> str:
        """Near a limit, a judged value has more digits."""
        return self.judged.result_text if self.judged else self.measured.text
