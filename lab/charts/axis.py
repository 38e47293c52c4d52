"""Axes with round ticks, for charts that are drawn by a template."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import count, pairwise

from guardband.figures import written
from guardband.rounding import EXACT, plain, shortest

LONGEST_LABEL = 9
# In the chart's own units, for labels set at about 12.
CHARACTER_WIDTH = 7.5
LABEL_GAP = 22
ROW_HEIGHT = 26
# Only the narrowest gaps of a logarithmic axis come this close.
LOG_CROWDING = 0.7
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
    """Maps the values from `low` to a greater `high` onto the positions from `start` to `end`.

    An `upright` axis has its labels one above another. A `whole` one has no fractional ticks.
    """

    low: float
    high: float
    start: float
    end: float
    upright: bool = False
    whole: bool = False

    def position(self, value: float) -> float:
        return self.start + (value - self.low) / (self.high - self.low) * (self.end - self.start)

    def ticks(self) -> Ticks:
        """At the finest step of 1, 2 or 5 times a power of ten whose labels keep apart."""
        span = shortest(self.high) - shortest(self.low)
        steps = (
            Decimal(digit).scaleb(power)
            for power in count(span.adjusted() - 1)
            for digit in (1, 2, 5)
            if power >= 0 or not self.whole
        )
        crowded = None
        for step in steps:
            ticks = self._ticks_at(step)
            if crowded and len(ticks.marks) < 2:
                # One tick gives no scale, so the ends of the finer step stand instead.
                return replace(crowded, marks=[crowded.marks[0], crowded.marks[-1]])
            room = float(step / span) * abs(self.end - self.start)
            if room >= _room_needed(ticks.marks, self.upright) or len(ticks.marks) <= 2:
                break
            crowded = ticks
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


@dataclass(frozen=True)
class LogAxis:
    """As `LinearAxis`, for positive values that span at least a factor of ten."""

    low: float
    high: float
    start: float
    end: float
    upright: bool = False

    def position(self, value: float) -> float:
        low, high = math.log10(self.low), math.log10(self.high)
        return self.start + (math.log10(value) - low) / (high - low) * (self.end - self.start)

    def ticks(self) -> Ticks:
        """At 1, 2 and 5 in each decade, or at as many powers of ten as keep apart."""
        powers = range(shortest(self.low).adjusted(), shortest(self.high).adjusted() + 1)
        marks = self._marks(Decimal(digit).scaleb(power) for power in powers for digit in (1, 2, 5))
        strides = count(1)
        while self._is_crowded(marks):
            stride = next(strides)
            marks = self._marks(Decimal(1).scaleb(power) for power in powers if power % stride == 0)
        return Ticks(marks, Decimal(0), 0)

    def _marks(self, values: Iterable[Decimal]) -> list[Tick]:
        return [
            Tick(self.position(float(value)), written(value))
            for value in values
            if self.low <= float(value) <= self.high
        ]

    def _is_crowded(self, marks: list[Tick]) -> bool:
        needed = _room_needed(marks, self.upright) * LOG_CROWDING
        return any(abs(a.position - b.position) < needed for a, b in pairwise(marks))


def _room_needed(marks: list[Tick], upright: bool) -> float:
    longest = max((len(tick.label) for tick in marks), default=0)
    return ROW_HEIGHT if upright else longest * CHARACTER_WIDTH + LABEL_GAP


def _roundness(value: Decimal) -> int:
    return int(value.as_tuple().exponent)


def _power(values: list[Decimal]) -> int:
    """The multiple of three to take out of the labels, if they are very large or small."""
    power = max((value.adjusted() for value in values if value), default=0)
    return 0 if power in PLAIN_POWERS else power // 3 * 3


def _label(value: Decimal, power: int) -> str:
    return plain(value.scaleb(-power, EXACT)).replace("-", "−")
