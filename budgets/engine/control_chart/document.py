"""The document of a control chart: of single readings, or of the ranges of duplicates."""

from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from budgets.engine.entries import Numbers, Pairs
from guardband.documents import Document
from guardband.errors import DocumentError
from guardband.fields import Number, Size, UnitLabel, whole
from guardband.hints import Shown, gettext_noop

HEAVY_POINTS = 100_000


class ChartDocument(Document):
    kind: Literal["control_chart"] = "control_chart"
    unit: UnitLabel = None
    readings: Annotated[
        Numbers,
        Field(default_factory=list),
        Shown(
            gettext_noop("Results of the control sample"),
            gettext_noop("In the order measured."),
            unit="{unit}",
        ),
    ]
    pairs: Annotated[
        Pairs,
        Field(default_factory=list),
        Shown(
            gettext_noop("Or duplicate results"),
            gettext_noop("One pair on each line, in the order measured, for a range chart."),
            unit="{unit}",
            rare=True,
        ),
    ]
    centre: Annotated[
        Number | None,
        Shown(
            gettext_noop("Centre line"),
            gettext_noop("Leave this blank to use the mean of the baseline."),
            unit="{unit}",
        ),
    ] = None
    standard_deviation: Annotated[
        Size | None,
        Shown(
            gettext_noop("Standard deviation"),
            gettext_noop("Of single results. Leave this blank to use that of the baseline."),
            unit="{unit}",
        ),
    ] = None
    baseline: Annotated[
        Annotated[int, Field(ge=2, le=10**9), BeforeValidator(whole)] | None,
        Shown(
            gettext_noop("Points in the baseline"),
            gettext_noop("The limits come from this many of the first points. Blank means all."),
        ),
    ] = None
    stated_uncertainty: Annotated[
        Size | None,
        Shown(
            gettext_noop("Standard uncertainty that you state"),
            gettext_noop("To check that these results still support it. Not the expanded one."),
            unit="{unit}",
        ),
    ] = None
    reference_value: Annotated[
        Number | None,
        Shown(
            gettext_noop("Reference value"),
            gettext_noop(
                "With it, that check takes in bias too. Give the certified value, or 0 for "
                "deviations in proficiency tests."
            ),
            unit="{unit}",
            rare=True,
        ),
    ] = None

    @model_validator(mode="after")
    def _has_one_series(self) -> Self:
        if self.readings and self.pairs:
            raise DocumentError.at(
                "pairs", message="Give either single results or duplicates, and not both."
            )
        if self.count < 2:
            raise DocumentError.at(self.data_key, message="A chart needs at least 2 points.")
        if (self.baseline or 0) > self.count:
            raise DocumentError.at(
                "baseline", message=f"This is more than the chart's {self.count:,} points."
            )
        return self

    @model_validator(mode="after")
    def _gives_ranges_no_level(self) -> Self:
        for key in ("centre", "reference_value"):
            if self.pairs and getattr(self, key) is not None:
                raise DocumentError.at(
                    key, message="A range chart of duplicates does not use this. Leave it out."
                )
        return self

    @property
    def data_key(self) -> str:
        return "pairs" if self.pairs else "readings"

    @property
    def count(self) -> int:
        return len(self.pairs or self.readings)

    def is_heavy(self) -> bool:
        return self.count > HEAVY_POINTS
