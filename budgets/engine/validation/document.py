"""The document of a validation: uncertainty from a method's precision and bias as a whole."""

from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from budgets.engine.entries import HEAVY_RESULTS, Numbers, RoutineResults, with_distinct_names
from budgets.engine.validation import parts
from budgets.engine.validation.item import Item
from budgets.engine.validation.parts import Series, SeriesCount, on_scale, only
from guardband import limits
from guardband.coverage import DEFAULT_COVERAGE
from guardband.documents import Document, Part
from guardband.errors import DocumentError
from guardband.fields import Count, CoverageChoice, Number, SizeOrZero, UnitLabel
from guardband.hints import Shown, gettext_noop

Scale = Literal["absolute", "relative"]
BiasMethod = Literal["reference", "rounds", "comparison"]
Treatment = Literal["include", "correct", "report"]
Items = Annotated[
    list[Item], Field(max_length=limits.TABLE_ROWS), AfterValidator(with_distinct_names)
]

HEAVY_NUMBERS = 400_000
REQUIRED: dict[BiasMethod, tuple[str, ...]] = {
    "reference": ("reference_value",),
    "rounds": ("rounds",),
    "comparison": ("first", "second"),
}
REFERENCE = only("reference")


class Round(Part):
    result: Annotated[Number, Shown(gettext_noop("Your result"), unit="{unit}")]
    reference_value: Annotated[Number, Shown(gettext_noop("Assigned value"), unit="{unit}")]
    reference_uncertainty: Annotated[
        SizeOrZero | None,
        Shown(
            gettext_noop("Its standard uncertainty"),
            gettext_noop("Or leave this blank, and give the scatter and number of laboratories."),
            unit="{unit}",
        ),
    ] = None
    reproducibility_sd: Annotated[
        SizeOrZero | None, on_scale(gettext_noop("Standard deviation between laboratories"))
    ] = None
    laboratories: Annotated[Count | None, Shown(gettext_noop("Laboratories"))] = None
    robust: Annotated[
        bool,
        Shown(
            gettext_noop("Robust"),
            gettext_noop("Yes if the assigned value is a median or a robust mean."),
        ),
    ] = False

    @model_validator(mode="after")
    def _has_one_form(self) -> Self:
        if self.reproducibility_sd is None and self.laboratories is None and not self.robust:
            return self
        if self.reference_uncertainty is not None:
            raise DocumentError.at(
                "reference_uncertainty",
                message="Give either the assigned value's uncertainty, or the scatter and number "
                "of laboratories and whether their mean is robust, and not both.",
            )
        parts.require(self, ("reproducibility_sd", "laboratories"))
        return self


class Bias(Part):
    method: Annotated[
        BiasMethod,
        Shown(
            gettext_noop("What you have"),
            choices={
                "reference": gettext_noop("A reference material or spiked sample"),
                "rounds": gettext_noop("Proficiency tests, or several reference materials"),
                "comparison": gettext_noop("A comparison with a reference method"),
            },
        ),
    ]
    readings: Annotated[Numbers | None, parts.shown_readings(REFERENCE)] = None
    mean: Annotated[Number | None, parts.shown_mean(REFERENCE)] = None
    standard_deviation: Annotated[SizeOrZero | None, parts.shown_deviation(REFERENCE)] = None
    count: Annotated[SeriesCount | None, parts.shown_count(REFERENCE)] = None
    reference_value: Annotated[
        Number | None,
        Shown(
            gettext_noop("Reference value"),
            gettext_noop("The certified or added amount. For recoveries in per cent, it is 100."),
            unit="{unit}",
            when=REFERENCE,
        ),
    ] = None
    first: Annotated[
        Series | None, Shown(gettext_noop("By this method"), when=only("comparison"))
    ] = None
    second: Annotated[
        Series | None, Shown(gettext_noop("By the reference method"), when=only("comparison"))
    ] = None
    reference_uncertainty: Annotated[
        SizeOrZero,
        Shown(
            gettext_noop("Standard uncertainty of the reference"),
            gettext_noop("Not the certificate's expanded uncertainty: divide that by its k first."),
            unit="{unit}",
            when=only("reference", "comparison"),
        ),
    ] = 0.0
    rounds: Annotated[
        Annotated[list[Round], Field(max_length=limits.TABLE_ROWS)] | None,
        Shown(
            gettext_noop("Rounds"),
            gettext_noop("One row for each round or material, at least 6 if you can."),
            when=only("rounds"),
        ),
    ] = None
    treatment: Annotated[
        Treatment,
        Shown(
            gettext_noop("What to do with the bias"),
            when=only("reference", "comparison"),
            choices={
                "include": gettext_noop("Include it in the uncertainty"),
                "correct": gettext_noop("Correct results for it"),
                "report": gettext_noop("Report it beside the results"),
            },
        ),
    ] = "include"

    @model_validator(mode="after")
    def _has_the_keys_of_its_method(self) -> Self:
        if self.method == "rounds" and self.treatment != "include":
            raise DocumentError.at(
                "treatment",
                message="Several rounds give no single bias to correct for or report. Include "
                "the bias in the uncertainty.",
            )
        parts.refuse_foreign_keys(self, self.method)
        parts.require(self, REQUIRED[self.method])
        if self.method == "reference":
            parts.check_series(self)
        return self


class ValidationDocument(Document):
    kind: Literal["validation"] = "validation"
    unit: UnitLabel = None
    scale: Annotated[
        Scale,
        Shown(
            gettext_noop("Relative or absolute"),
            gettext_noop("Relative suits results that are well above the quantification limit."),
            choices={
                "relative": gettext_noop("Relative: a percentage of the result"),
                "absolute": gettext_noop("Absolute: the same at every level"),
            },
        ),
    ]
    precision: Annotated[
        Items,
        Shown(
            gettext_noop("Precision"),
            gettext_noop(
                "How results scatter over the long term. Entries are combined, so each must "
                "cover different effects."
            ),
        ),
    ]
    bias: Annotated[
        Bias | None,
        Shown(gettext_noop("Bias"), gettext_noop("How far results lie from a reference value.")),
    ] = None
    other: Annotated[
        Items,
        Field(default_factory=list),
        Shown(
            gettext_noop("Other effects"),
            gettext_noop("What the studies of precision and bias did not cover."),
        ),
    ]
    results: Annotated[RoutineResults, Field(default_factory=list)]
    coverage: CoverageChoice = DEFAULT_COVERAGE

    @model_validator(mode="after")
    def _has_precision(self) -> Self:
        if not self.precision:
            raise DocumentError.at("precision", message="Give at least one study of precision.")
        return self

    def is_heavy(self) -> bool:
        items = [*self.precision, *self.other]
        rounds = self.bias.rounds if self.bias else None
        return (
            len(items) + len(self.results) + len(rounds or ()) > HEAVY_RESULTS
            or sum(item.size for item in items) > HEAVY_NUMBERS
        )
