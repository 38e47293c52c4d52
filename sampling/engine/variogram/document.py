"""The document of a variogram."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from guardband import limits
from guardband.documents import Document
from guardband.errors import DocumentError
from guardband.fields import Number, Size, UnitLabel
from guardband.hints import Shown, gettext_noop

FEWEST_VALUES = 4
HEAVY_VALUES = 100_000


class VariogramDocument(Document):
    kind: Literal["variogram"] = "variogram"
    unit: UnitLabel = None
    values: Annotated[
        list[Number],
        Field(max_length=limits.TABLE_ROWS),
        Shown(
            gettext_noop("Results"),
            gettext_noop("In order, evenly spaced in time or distance, with no gaps. 30 or more."),
            unit="{unit}",
        ),
    ]
    masses: Annotated[
        Annotated[list[Size], Field(max_length=limits.TABLE_ROWS)] | None,
        Shown(
            gettext_noop("Masses or flows"),
            gettext_noop("One for each result, in any one unit. Blank if they are all equal."),
            rare=True,
        ),
    ] = None

    @model_validator(mode="after")
    def _is_a_series(self) -> Self:
        if len(self.values) < FEWEST_VALUES:
            raise DocumentError.at("values", message="Enter at least 4 results.")
        if self.masses is not None and len(self.masses) != len(self.values):
            raise DocumentError.at(
                "masses",
                message=f"Give one mass for each of the {len(self.values):,} results, or none at "
                f"all. This list has {len(self.masses):,}.",
            )
        return self

    def is_heavy(self) -> bool:
        return len(self.values) > HEAVY_VALUES
