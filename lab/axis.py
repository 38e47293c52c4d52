"""A linear axis with round ticks, for charts that are drawn by a template."""

import math
from dataclasses import dataclass
from decimal import Decimal
from itertools import count

from guardband.rounding import EXACT, plain, shortest

LONGEST_LABEL = 9
# In the chart's own units, for labels set at about 12.
CHARACTER_WIDTH = 7.5
LABEL_GAP = 22
PLAIN_POWERS = range(-3, 9)


@dataclass(frozen=True)
class Tick:
    position: float
    label: str


@dataclass(frozen=True)
class Ticks:
    """A tick stands for `offset + label × 10^power`. A chart must state both unless they are 0."""

    marks: list[Tick]
    offset: Decimal
    power: int

    @property
    def offset_text(self) -> str:
        """What to write after the quantity's name, such as `− 429228004229800`."""
        if not self.offset:
            return ""
        return f"{'−' if self.offset > 0 else '+'} {plain(self.offset.copy_abs())}"


@dataclass(frozen=True)
class LinearAxis:
    """Maps the values from `low` to a greater `high` onto the positions from `start` to `end`."""

    low: float
    high: float
    start: float
    end: float

    def position(self, value: float) -> float:
        return self.start + (value - self.low) / (self.high - self.low) * (self.end - self.start)

    def ticks(self) -> Ticks:
        """At the finest step of 1, 2 or 5 times a power of ten whose labels keep apart."""
        span = shortest(self.high) - shortest(self.low)
        steps = (
            Decimal(digit).scaleb(power)
            for power in count(span.adjusted() - 1)
            for digit in (1, 2, 5)
        )
        for step in steps:
            ticks = self._ticks_at(step)
            longest = max((len(tick.label) for tick in ticks.marks), default=0)
            room = float(step / span) * abs(self.end - self.start)
            if room >= longest * CHARACTER_WIDTH + LABEL_GAP or len(ticks.marks) <= 2:
                break
        return ticks

    def _ticks_at(self, step: Decimal) -> Ticks:
        low, high = shortest(self.low), shortest(self.high)
        multiples = range(math.ceil(low / step), math.floor(high / step) + 1)
        values = [step * multiple for multiple in multiples]
        offset, power = Decimal(0), _power(values)
        if any(len(_label(value, power)) > LONGEST_LABEL for value in values):
            offset = max((value.normalize() for value in values), key=_roundness)
            power = _power([value - offset for value in values])
        marks = [
            Tick(
                self.start + float((value - low) / (high - low)) * (self.end - self.start),
                _label((value - offset).quantize(step), power),
            )
            for value in values
        ]
        return Ticks(marks, offset, power)


def _roundness(value: Decimal) -> int:
    return int(value.as_tuple().exponent)


def _power(values: list[Decimal]) -> int:
    """The multiple of three to take out of the labels, if they are very large or small."""
    power = max((value.adjusted() for value in values if value), default=0)
    return 0 if power in PLAIN_POWERS else power // 3 * 3


def _label(value: Decimal, power: int) -> str:
    return plain(value.scaleb(-power, EXACT)).replace("-", "−")
