"""Levels read off a calibration line, with their uncertainties (QUAM:2012, E.4)."""

import math
from dataclasses import dataclass
from functools import cached_property

from budgets.engine.calibration.document import CalibrationDocument, Sample, Weighting
from budgets.engine.calibration.line import Line
from budgets.engine.calibration.result import Prediction
from budgets.engine.reported import Expansion
from budgets.engine.scatter import ROUNDING, mean
from guardband.coverage import Term, effective_dof, finite_or_none
from guardband.errors import DocumentError
from guardband.fields import LARGEST, SMALLEST

POWERS: dict[Weighting, int] = {"none": 0, "1/x": 1, "1/x^2": 2}


def weight_of(weighting: Weighting, level: float, given: float | None) -> float:
    if weighting == "given":
        assert given is not None
        return given
    return level ** -POWERS[weighting]


@dataclass(frozen=True)
class Predictor:
    document: CalibrationDocument
    line: Line

    @cached_property
    def added_uncertainty(self) -> float:
        """What the standards' own uncertainties and the common offsets add to every level."""
        points = self.document.points
        return math.hypot(
            math.hypot(*(point.x_uncertainty or 0.0 for point in points)) / len(points),
            self.document.x_offset_uncertainty,
            self.document.y_offset_uncertainty / self.line.slope,
        )

    @cached_property
    def span(self) -> tuple[float, float]:
        levels = [point.x for point in self.document.points]
        return min(levels), max(levels)

    @cached_property
    def slack(self) -> float:
        """How far rounding can move a level that is read off the line."""
        return ROUNDING * (max(map(abs, self.span)) + abs(self.line.mean_y / self.line.slope))

    def sample(self, sample: Sample) -> Prediction:
        response = mean(sample.readings)
        level = self._level_at(response, "readings")
        if POWERS.get(self.document.weighting) and level <= max(self.slack, SMALLEST):
            raise DocumentError.at(
                "readings",
                message="This sample's level comes out at or below 0, where weighting by the "
                "level is not defined. Choose another weighting, or leave the sample out.",
            )
        weight = weight_of(self.document.weighting, level, sample.weight)
        scatter = self.line.residual_sd / math.sqrt(weight * len(sample.readings))
        u_response = math.hypot(scatter, self.line.uncertainty_at(level))
        outside = not self.span[0] - self.slack <= level <= self.span[1] + self.slack
        return self._prediction(sample.name, level, response, u_response, outside)

    def standard_addition(self) -> Prediction:
        """The sample's content is how far to the left of 0 the line meets the x axis (7.7.7)."""
        crossing = self._level_at(0.0, "points")
        u_response = self.line.uncertainty_at(crossing)
        return self._prediction("Content", 0.0 - crossing, 0.0, u_response, extrapolated=False)

    def _level_at(self, response: float, key: str) -> float:
        level = self.line.level_at(response)
        if abs(level) > LARGEST:
            raise DocumentError.at(
                key, message="The level read off the line is over 1e30. Check the responses."
            )
        return level

    def _prediction(
        self, name: str, value: float, response: float, u_response: float, extrapolated: bool
    ) -> Prediction:
        u_fit = u_response / abs(self.line.slope)
        dof = effective_dof([Term(u_fit, self.line.dof), Term(self.added_uncertainty)])
        expansion = Expansion.of(self.document.coverage, dof, self.document.x_unit)
        return Prediction(
            **dict(expansion.report(name, value, math.hypot(u_fit, self.added_uncertainty))),
            fit_uncertainty=u_fit,
            effective_dof=finite_or_none(dof),
            response=response,
            extrapolated=extrapolated,
        )
