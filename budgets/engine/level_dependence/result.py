"""The result of a level dependence. What comes from points is None where none were given."""

from typing import Literal

from budgets.engine.level_dependence.document import Form
from budgets.engine.reported import Reported
from guardband.documents import Output
from guardband.fields import StatedResult

Region = Literal["constant", "mixed", "proportional"]


class FittedPoint(Output):
    level: float
    standard_uncertainty: float
    fitted: float


class LevelledResult(Reported):
    region: Region
    extrapolated: bool


class LevelResult(StatedResult):
    unit: str | None
    form: Form
    constant: float
    proportional: float
    coverage_factor: float
    points: list[FittedPoint]
    # The lowest and highest level studied.
    level_range: list[float] | None
    fixed_uncertainty: float | None
    fixed_is_adequate: bool | None
    results: list[LevelledResult]
