"""A result near a natural limit in words (QUAM:2012, 9.6 and F.4)."""

from dataclasses import dataclass
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_UP, Decimal

from budgets.engine.near_zero.document import NearZeroDocument
from budgets.engine.near_zero.intervals import Interval
from budgets.engine.reported import stated
from guardband.figures import exact_percent, written
from guardband.rounding import EXACT, round_result, shortest, to_place, unit_label


@dataclass(frozen=True)
class Wording:
    document: NearZeroDocument
    value: float
    interval: Interval

    @property
    def statement(self) -> str:
        document = self.document
        if document.is_less_than(self.value):
            return f"The result is {self.reported}."
        u = stated(document.standard_uncertainty, document.unit)
        result = f"The result is {self._value_text}, with a standard uncertainty of {u}."
        kind = "Bayesian" if document.method == "bayesian" else "confidence"
        interval = f"The {exact_percent(document.probability)} {kind} interval"
        if self._is_empty:
            return f"{result} {interval} lies wholly beyond the possible range."
        return f"{result} {interval} is {self._interval_text}."

    @property
    def reported(self) -> str:
        limit = self.document.reporting_limit
        if limit is not None and self.document.is_less_than(self.value):
            return f"< {self._with_unit(shortest(limit).normalize(EXACT))}"
        return self._value_text if self._is_empty else f"{self._value_text} ({self._interval_text})"

    @property
    def _is_empty(self) -> bool:
        return self.interval.low == self.interval.high == self.document.bound != self.document.value

    @property
    def _value_text(self) -> str:
        return self._with_unit(self._rounded(self.value, ROUND_HALF_UP))

    @property
    def _interval_text(self) -> str:
        """Rounded outwards, so that it never covers less than it says."""
        low = self._rounded(self.interval.low, ROUND_FLOOR)
        high = self._rounded(self.interval.high, ROUND_CEILING)
        return f"{written(low)} to {self._with_unit(high)}"

    def _rounded(self, number: float, mode: str) -> Decimal:
        """To two digits of the interval's longer arm, and never across the natural limit."""
        arm = max(self.interval.high - self.value, self.value - self.interval.low)
        kept = round_result(self.value, arm or self.document.standard_uncertainty).uncertainty
        rounded = to_place(shortest(number), kept.adjusted() - 1, mode)
        bound = shortest(self.document.bound)
        is_across = rounded < bound if self.document.upper_limit is None else rounded > bound
        return bound if is_across else rounded

    def _with_unit(self, number: Decimal) -> str:
        return f"{written(number)} {unit_label(self.document.unit)}".rstrip()
