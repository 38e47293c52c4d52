"""How the gas kinds expand and state an uncertainty. Their coverage is always normal."""

import math
from dataclasses import dataclass
from typing import Self

from gas.quantities import MOLE_PERCENT
from guardband.coverage import Coverage, coverage_factor
from guardband.documents import Output
from guardband.fields import StatedResult
from guardband.figures import figure
from guardband.rounding import round_result, statement

USUAL_RAW_TOTAL = (0.98, 1.02)


class GasResult(StatedResult):
    coverage_factor: float
    coverage_probability: float


class Reported(Output):
    """A named figure's uncertainty, with the line to report."""

    name: str
    standard_uncertainty: float
    expanded_uncertainty: float
    statement: str


@dataclass(frozen=True)
class Expansion:
    factor: float
    probability: float

    @classmethod
    def of(cls, coverage: Coverage) -> Self:
        return cls(coverage_factor(coverage, math.inf), coverage.nominal_probability)

    def interval(self, value: float, u: float, unit: str | None) -> str:
        return round_result(value, self.factor * u).text(unit)

    def statement(self, name: str, value: float, u: float, unit: str | None) -> str:
        return statement(name, round_result(value, self.factor * u), unit, self.factor)

    def fraction_statement(self, name: str, fraction: float, u: float) -> str:
        return self.statement(name, 100 * fraction, 100 * u, MOLE_PERCENT)


def mole_percent(fraction: float, digits: int = 5) -> str:
    return f"{figure(100 * fraction, digits)} {MOLE_PERCENT}"


def is_usual_total(total: float) -> bool:
    low, high = USUAL_RAW_TOTAL
    return low <= round(total, 12) <= high
