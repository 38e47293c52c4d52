"""The document of a straight-line calibration."""

from typing import Annotated, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from budgets.engine.entries import HEAVY_RESULTS, HEAVY_ROWS, Numbers, with_distinct_names
from guardband import limits
from guardband.coverage import DEFAULT_COVERAGE
from guardband.documents import Document, Name, Part, Unit
from guardband.errors import DocumentError
from guardband.fields import CoverageChoice, Number, Size, SizeOrZero
from guardband.hints import Shown, gettext_noop

Weighting = Literal["none", "given", "1/x", "1/x^2"]


def _listed(responses: object) -> object:
    return [responses] if type(responses) in (int, float) else responses


def _not_empty(readings: list[float]) -> list[float]:
    if not readings:
        raise DocumentError.at(message="Give at least one reading.")
    return readings


Responses = Annotated[Numbers, AfterValidator(_not_empty)]
Weight = Annotated[
    Size | None,
    Shown(
        gettext_noop("Weight"),
        gettext_noop("Only with weights of your own: 1/s² of one reading, or a multiple of it."),
        rare=True,
    ),
]


class Point(Part):
    x: Annotated[Number, Shown(gettext_noop("Level"), unit="{x_unit}")]
    y: Annotated[
        Responses,
        BeforeValidator(_listed, json_schema_input_type=Number | Numbers),
        Shown(
            gettext_noop("Responses"),
            gettext_noop("Every replicate, with semicolons between, and not their mean."),
            unit="{y_unit}",
        ),
    ]
    x_uncertainty: Annotated[
        SizeOrZero | None,
        Shown(
            gettext_noop("Standard uncertainty of the level"),
            gettext_noop("Only what is independent from one standard to the next."),
            unit="{x_unit}",
            rare=True,
        ),
    ] = None
    weight: Weight = None


class Sample(Part):
    name: Annotated[Name, Shown(gettext_noop("Sample"))]
    readings: Annotated[Responses, Shown(gettext_noop("Responses"), unit="{y_unit}")]
    weight: Weight = None


class CalibrationDocument(Document):
    kind: Literal["calibration"] = "calibration"
    x_unit: Annotated[
        Unit | None,
        Shown(
            gettext_noop("Unit of the standards"),
            gettext_noop("Such as mg/L. It is a label, and never converted."),
        ),
    ] = None
    y_unit: Annotated[
        Unit | None,
        Shown(gettext_noop("Unit of the response"), gettext_noop("Such as absorbance.")),
    ] = None
    points: Annotated[
        list[Point],
        Field(max_length=limits.TABLE_ROWS),
        Shown(
            gettext_noop("Calibration standards"),
            gettext_noop("One row for each standard, at 5 or more levels if you can."),
        ),
    ]
    samples: Annotated[
        list[Sample],
        Field(default_factory=list, max_length=limits.TABLE_ROWS),
        AfterValidator(with_distinct_names),
        Shown(gettext_noop("Samples"), gettext_noop("Responses to be read off the line.")),
    ]
    weighting: Annotated[
        Weighting,
        Shown(
            gettext_noop("Weighting"),
            gettext_noop("Weight the line if the responses scatter more at higher levels."),
            choices={
                "none": gettext_noop("None: the same scatter at every level"),
                "1/x": gettext_noop("1/x: variance in proportion to the level"),
                "1/x^2": gettext_noop("1/x²: the same relative scatter at every level"),
                "given": gettext_noop("Weights of my own"),
            },
        ),
    ] = "none"
    standard_addition: Annotated[
        bool,
        Shown(
            gettext_noop("Standard addition"),
            gettext_noop("Each level is an amount added to the sample, whose content is wanted."),
            rare=True,
        ),
    ] = False
    x_offset_uncertainty: Annotated[
        SizeOrZero,
        Shown(
            gettext_noop("Standard uncertainty common to all levels"),
            gettext_noop("An offset that the standards share, as from one stock solution."),
            unit="{x_unit}",
            rare=True,
        ),
    ] = 0.0
    y_offset_uncertainty: Annotated[
        SizeOrZero,
        Shown(
            gettext_noop("Standard uncertainty common to all responses"),
            gettext_noop("An offset that the responses share, as from a blank."),
            unit="{y_unit}",
            rare=True,
        ),
    ] = 0.0
    coverage: CoverageChoice = DEFAULT_COVERAGE

    @model_validator(mode="after")
    def _determines_a_line(self) -> Self:
        if self.observation_count < 3:
            raise DocumentError.at(
                "points", message="At least 3 responses are needed to fit a line and its scatter."
            )
        if self.observation_count > limits.TABLE_ROWS:
            raise DocumentError.at(
                "points", message=f"This is over the limit of {limits.TABLE_ROWS:,} responses."
            )
        if self.level_count < 2:
            raise DocumentError.at("points", message="At least 2 different levels are needed.")
        return self

    @model_validator(mode="after")
    def _has_its_weights(self) -> Self:
        if self.weighting == "given":
            _require_weights("points", [point.weight for point in self.points])
            _require_weights("samples", [sample.weight for sample in self.samples])
        elif self.weighting != "none":
            for row, point in enumerate(self.points):
                if point.x <= 0:
                    message = (
                        "Weighting by the level needs every level to be above 0. Leave this "
                        "standard out, or choose another weighting."
                    )
                    raise DocumentError.at("points", row, "x", message=message)
        return self

    @property
    def observation_count(self) -> int:
        return sum(len(point.y) for point in self.points)

    @property
    def level_count(self) -> int:
        return len({point.x for point in self.points})

    def is_heavy(self) -> bool:
        return self.observation_count > HEAVY_ROWS or len(self.samples) > HEAVY_RESULTS


def _require_weights(key: str, weights: list[float | None]) -> None:
    if None in weights:
        message = "With weights of your own, every standard and every sample needs one."
        raise DocumentError.at(key, weights.index(None), "weight", message=message)
