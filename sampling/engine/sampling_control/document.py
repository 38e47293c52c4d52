"""The document of a range chart for routine duplicate samples."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from guardband import limits
from guardband.documents import Document, Name, Part
from guardband.errors import DocumentError
from guardband.fields import Number, SizeOrZero, UnitLabel
from guardband.hints import Shown, gettext_noop

HEAVY_PAIRS = 40_000


class ValidatedUncertainty(Part):
    standard_uncertainty: Annotated[
        SizeOrZero | None, Shown(gettext_noop("Standard uncertainty"), unit="{unit}")
    ] = None
    relative_standard_uncertainty: Annotated[
        SizeOrZero | None,
        Shown(
            gettext_noop("Relative standard uncertainty"),
            gettext_noop("Give one of the two."),
            percent=True,
        ),
    ] = None

    @model_validator(mode="after")
    def _has_one_form(self) -> Self:
        if (self.standard_uncertainty is None) == (self.relative_standard_uncertainty is None):
            raise DocumentError.at(
                "relative_standard_uncertainty" if self.is_relative else "standard_uncertainty",
                message="Give either a standard uncertainty or a relative one, and not both.",
            )
        return self

    @property
    def is_relative(self) -> bool:
        return self.relative_standard_uncertainty is not None

    @property
    def key(self) -> str:
        return "relative_standard_uncertainty" if self.is_relative else "standard_uncertainty"

    @property
    def size(self) -> float:
        return self.standard_uncertainty or self.relative_standard_uncertainty or 0.0


class ControlPair(Part):
    name: Annotated[Name, Shown(gettext_noop("Target"))]
    values: Annotated[
        list[Number],
        Shown(
            gettext_noop("Results"),
            unit="{unit}",
            columns=(gettext_noop("Sample 1"), gettext_noop("Sample 2")),
        ),
    ]

    @model_validator(mode="after")
    def _has_two_values(self) -> Self:
        if len(self.values) != 2:
            raise DocumentError.at("values", message="A pair needs exactly two results.")
        return self


class ControlDocument(Document):
    kind: Literal["sampling_control"] = "sampling_control"
    unit: UnitLabel = None
    design: Annotated[
        Literal["duplicate", "split"],
        Shown(
            gettext_noop("Each pair is"),
            choices={
                "duplicate": gettext_noop("Two separately taken samples"),
                "split": gettext_noop("One sample's increments, dealt into two halves"),
            },
        ),
    ] = "duplicate"
    sampling: Annotated[
        ValidatedUncertainty,
        Shown(
            gettext_noop("Uncertainty of sampling"),
            gettext_noop("From the study that validated the protocol."),
        ),
    ]
    analysis: Annotated[
        ValidatedUncertainty,
        Shown(
            gettext_noop("Uncertainty of analysis"),
            gettext_noop("In the same form as for sampling: both absolute or both relative."),
        ),
    ]
    pairs: Annotated[
        list[ControlPair],
        Field(default_factory=list, max_length=limits.TABLE_ROWS),
        Shown(
            gettext_noop("Routine pairs"),
            gettext_noop("In the order taken. With none, you get only the chart's limits."),
        ),
    ]

    @model_validator(mode="after")
    def _has_one_scale(self) -> Self:
        if self.sampling.is_relative != self.analysis.is_relative:
            raise DocumentError.at(
                "analysis",
                self.analysis.key,
                message="Give sampling and analysis in the same form: both absolute or both "
                "relative.",
            )
        if not (self.sampling.size or self.analysis.size):
            raise DocumentError.at(
                "sampling",
                self.sampling.key,
                message="The uncertainties of sampling and analysis cannot both be 0.",
            )
        return self

    def is_heavy(self) -> bool:
        return len(self.pairs) > HEAVY_PAIRS
