"""The document of a comparison of paired results."""

from itertools import islice
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from guardband import limits
from guardband.documents import Document, Name, Part
from guardband.errors import DocumentError, Problem
from guardband.fields import Number, Size, SizeOrZero, UnitLabel
from guardband.hints import Shown, gettext_noop
from guardband.schema_errors import MOST_PROBLEMS

FEWEST_PAIRS = 3
HEAVY_PAIRS = 40_000


class Pair(Part):
    name: Annotated[Name, Shown(gettext_noop("Target or material"))]
    reference: Annotated[
        Number,
        Shown(
            gettext_noop("Reference"),
            gettext_noop("The certified value, or the result by the reference protocol."),
            unit="{unit}",
        ),
    ]
    value: Annotated[Number, Shown(gettext_noop("Result"), unit="{unit}")]
    reference_standard_uncertainty: Annotated[
        SizeOrZero | None,
        Shown(
            gettext_noop("Standard uncertainty of the reference"),
            gettext_noop("Give both uncertainties on every row, or on none."),
            unit="{unit}",
        ),
    ] = None
    standard_uncertainty: Annotated[
        Size | None, Shown(gettext_noop("Standard uncertainty of the result"), unit="{unit}")
    ] = None


class PairedBiasDocument(Document):
    kind: Literal["paired_bias"] = "paired_bias"
    unit: UnitLabel = None
    pairs: Annotated[
        list[Pair],
        Field(max_length=limits.TABLE_ROWS),
        Shown(
            gettext_noop("Paired results"),
            gettext_noop("Over a wide range of levels. Without uncertainties, use more than 20."),
        ),
    ]

    @model_validator(mode="after")
    def _spans_a_line(self) -> Self:
        if len(self.pairs) < FEWEST_PAIRS:
            raise DocumentError.at("pairs", message="Enter at least 3 pairs.")
        if len({pair.reference for pair in self.pairs}) == 1:
            raise DocumentError.at(
                "pairs", message="The reference values are all equal. Use at least two levels."
            )
        return self

    @model_validator(mode="after")
    def _has_all_uncertainties_or_none(self) -> Self:
        blanks = [
            (index, key)
            for index, pair in enumerate(self.pairs)
            for key in ("reference_standard_uncertainty", "standard_uncertainty")
            if getattr(pair, key) is None
        ]
        if 0 < len(blanks) < 2 * len(self.pairs):
            message = "Give both uncertainties for every pair, or for none."
            problems = (Problem.at("pairs", *blank, message=message) for blank in blanks)
            raise DocumentError(islice(problems, MOST_PROBLEMS))
        return self

    @property
    def has_uncertainties(self) -> bool:
        return self.pairs[0].standard_uncertainty is not None

    def is_heavy(self) -> bool:
        return len(self.pairs) > HEAVY_PAIRS
