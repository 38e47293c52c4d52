"""A chart's limits, and the patterns that show a loss of control (after ISO 7870-2)."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

from budgets.engine.control_chart.result import Rule, Violation
from budgets.engine.scatter import ROUNDING
from guardband.fields import MEAN_RANGE

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]

WARNING_RANGE = 2.833
ACTION_RANGE = 3.686
SHIFT_POINTS = 9
TREND_POINTS = 6


@dataclass(frozen=True)
class Lines:
    sd: float
    centre: float
    warning: tuple[float, float]
    action: tuple[float, float]

    @classmethod
    def of_readings(cls, centre: float, sd: float) -> Self:
        warning, action = ((centre - k * sd, centre + k * sd) for k in (2, 3))
        return cls(sd, centre, warning, action)

    @classmethod
    def of_ranges(cls, sd: float) -> Self:
        return cls(sd, MEAN_RANGE * sd, (0.0, WARNING_RANGE * sd), (0.0, ACTION_RANGE * sd))


def limit_patterns(values: Floats, sizes: Floats, lines: Lines) -> dict[Rule, Flags]:
    """`sizes` are those of the numbers behind each value, which its rounding goes with."""
    # A point that is on a limit on paper is not beyond it, whatever binary makes of the two.
    slack = ROUNDING * np.maximum(sizes, abs(lines.centre))
    below, above = _beyond(values, lines.warning, slack)
    return {
        "action": np.logical_or(*_beyond(values, lines.action, slack)),
        "two_of_three": _second_of_three(below) | _second_of_three(above),
    }


def run_patterns(values: Floats, lines: Lines) -> dict[Rule, Flags]:
    slack = ROUNDING * max(abs(lines.centre), lines.sd)
    below, above = _beyond(values, (lines.centre, lines.centre), slack)
    steps = np.diff(values, prepend=values[0])
    return {
        "shift": _ends_run(below, SHIFT_POINTS) | _ends_run(above, SHIFT_POINTS),
        "trend": _ends_run(steps < 0, TREND_POINTS - 1) | _ends_run(steps > 0, TREND_POINTS - 1),
    }


def violations(patterns: dict[Rule, Flags]) -> list[Violation]:
    """By point, and at one point in the order of `patterns`."""
    codes = list(patterns)
    points, rules = np.nonzero(np.column_stack(list(patterns.values())))
    found = zip(points.tolist(), rules.tolist(), strict=True)
    return [Violation(index, codes[rule]) for index, rule in found]


def _beyond(
    values: Floats, limits: tuple[float, float], slack: Floats | float
) -> tuple[Flags, Flags]:
    return values < limits[0] - slack, values > limits[1] + slack


def _recent(flags: Flags, window: int) -> NDArray[np.int_]:
    """How many of the last `window` flags are set, at each point."""
    return np.convolve(flags.astype(int), np.ones(window, dtype=int))[: len(flags)]


def _second_of_three(flags: Flags) -> Flags:
    return flags & (_recent(flags, 3) >= 2)


def _ends_run(flags: Flags, length: int) -> Flags:
    return _recent(flags, length) >= length
