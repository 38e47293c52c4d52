"""The document of an uncertainty that depends on the level."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from budgets.engine.entries import HEAVY_RESULTS, HEAVY_ROWS, RoutineResults
from guardband import limits
from guardband.coverage import DEFAULT_COVERAGE
from guardband.documents import Document, Part
from guardband.errors import DocumentError
from guardband.fields import CoverageChoice, Size, SizeOrZero, UnitLabel
from guardband.hints import Shown, gettext_noop

Form = Literal["quadrature", "linear"]


class Point(Part):
    level: Annotated[SizeOrZero, Shown(gettext_noop("Level"), unit="{unit}")]
    standard_uncertainty: Annotated[
        Size, Shown(gettext_noop("Standard uncertainty"), unit="{unit}")
    ]


class LevelDocument(Document):
    kind: Literal["level_dependence"] = "level_dependence"
    unit: UnitLabel = None
    form: Annotated[
        Form,
        Shown(
            gettext_noop("The constant and proportional parts are"),
            choices={
                "quadrature": gettext_noop("Added as squares, for a wide range of levels"),
                "linear": gettext_noop("Added directly, for a narrow range"),
            },
        ),
    ] = "quadrature"
    points: Annotated[
        list[Point],
        Field(default_factory=list, max_length=limits.TABLE_ROWS),
        Shown(
            gettext_noop("Uncertainty at each level"),
            gettext_noop("At least 3 levels across the working range, and 10 if you can."),
        ),
    ]
    constant: Annotated[
        SizeOrZero | None,
        Shown(
            gettext_noop("Constant part"),
            gettext_noop("A standard uncertainty. Give both parts in place of the table."),
            unit="{unit}",
            rare=True,
        ),
    ] = None
    proportional: Annotated[
        SizeOrZero | None,
        Shown(
            gettext_noop("Proportional part"),
            gettext_noop("A relative standard uncertainty."),
            percent=True,
            rare=True,
        ),
    ] = None
    results: Annotated[RoutineResults, Field(default_factory=list)]
    coverage: CoverageChoice = DEFAULT_COVERAGE

    @model_validator(mode="after")
    def _has_points_or_coefficients(self) -> Self:
        given = [key for key in ("constant", "proportional") if getattr(self, key) is not None]
        if self.points and given:
            raise DocumentError.at(
                given[0],
                message="Give either the uncertainty at each level or the constant and "
                "proportional parts, and not both.",
            )
        if not given and self.level_count < 3:
            raise DocumentError.at(
                "points",
                message="Give the uncertainty at 3 or more different levels, or else its "
                "constant and proportional parts.",
            )
        if len(given) == 1:
            missing = "constant" if self.constant is None else "proportional"
            raise DocumentError.at(missing, message="Give this part too, as 0 if there is none.")
        if given and not (self.constant or self.proportional):
            raise DocumentError.at(
                "constant", message="The constant and proportional parts cannot both be 0."
            )
        return self

    @property
    def level_count(self) -> int:
        return len({point.level for point in self.points})

    def is_heavy(self) -> bool:
        return len(self.points) > HEAVY_ROWS or len(self.results) > HEAVY_RESULTS
