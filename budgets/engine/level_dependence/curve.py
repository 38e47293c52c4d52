"""The standard uncertainty as a function of the level, and its fit to points (QUAM:2012, E.5)."""

import math
from dataclasses import dataclass
from typing import Literal, NamedTuple

from budgets.engine.level_dependence.document import Form, Point
from budgets.engine.level_dependence.result import Region
from budgets.engine.scatter import ROUNDING, Summary, mean

# A part is negligible below a third of the other.
DOMINANCE = 3
POWERS: dict[Form, int] = {"quadrature": 2, "linear": 1}

PartName = Literal["constant", "proportional"]


@dataclass(frozen=True)
class Curve:
    form: Form
    constant: float
    proportional: float

    def at(self, level: float) -> float:
        growing = self.proportional * abs(level)
        if self.form == "linear":
            return self.constant + growing
        return math.hypot(self.constant, growing)

    def region(self, level: float) -> Region:
        growing, margin = self.proportional * abs(level), DOMINANCE * (1 + ROUNDING)
        if margin * growing < self.constant:
            return "constant"
        return "proportional" if margin * self.constant < growing else "mixed"


class Fit(NamedTuple):
    curve: Curve
    # The part that came out negative, and was set to 0.
    dropped: PartName | None = None


def fit_curve(form: Form, points: list[Point]) -> Fit:
    power = POWERS[form]
    xs = [point.level**power for point in points]
    ys = [point.standard_uncertainty**power for point in points]
    x, y_mean = Summary.of(xs), mean(ys)
    sxy = math.fsum((xi - x.mean) * (yi - y_mean) for xi, yi in zip(xs, ys, strict=True))
    slope = sxy / x.sum_of_squares
    intercept = y_mean - slope * x.mean
    # A part that is 0 on paper comes out a little to either side, which is no finding.
    noise = 4 * ROUNDING * max(ys)
    dropped: PartName | None = None
    if slope * max(xs) <= noise:
        dropped = "proportional" if slope * max(xs) < -noise else None
        intercept, slope = y_mean, 0.0
    elif intercept <= noise and not _is_resolved(intercept, ys):
        dropped = "constant" if intercept < -noise else None
        products = math.fsum(xi * yi for xi, yi in zip(xs, ys, strict=True))
        intercept, slope = 0.0, products / math.fsum(xi**2 for xi in xs)
    return Fit(Curve(form, intercept ** (1 / power), slope ** (1 / power)), dropped)


def _is_resolved(intercept: float, ys: list[float]) -> bool:
    """Over very many decades, a real constant part can be as small as the top point's rounding."""
    return intercept > min(ys) / 100
