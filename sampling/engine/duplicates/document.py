"""The document of a duplicates study. Rules about the data as a whole are in `layout`."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from guardband import limits
from guardband.coverage import DEFAULT_COVERAGE
from guardband.documents import Document, Name, Part, Probability
from guardband.errors import DocumentError
from guardband.fields import (
    Count,
    CoverageChoice,
    Fraction,
    Number,
    Size,
    SizeOrZero,
    UnitLabel,
)
from guardband.hints import Shown, gettext_noop

# Results that take about a second when the robust iteration is at its slowest.
HEAVY_RESULTS = 20_000

Method = Literal["classical", "robust", "range", "relative_range", "log"]
METHOD_NAMES = {
    "classical": gettext_noop("Classical ANOVA"),
    "robust": gettext_noop("Robust ANOVA"),
    "range": gettext_noop("Ranges"),
    "relative_range": gettext_noop("Relative ranges"),
    "log": gettext_noop("ANOVA of logarithms"),
}
Analyses = Annotated[list[Number | None], Field(max_length=limits.TABLE_ROWS)]


class Target(Part):
    name: Annotated[Name, Shown(gettext_noop("Target"))]
    samples: Annotated[
        list[Analyses],
        Field(max_length=limits.TABLE_ROWS),
        Shown(
            gettext_noop("Results"),
            gettext_noop("S1A2 is the second analysis of the first sample."),
            unit="{unit}",
            nested=(gettext_noop("Samples per target"), gettext_noop("Analyses per sample")),
        ),
    ]


class Bias(Part):
    relative: Annotated[
        Number,
        Shown(gettext_noop("Bias"), gettext_noop("Negative if results are low."), percent=True),
    ]
    relative_standard_uncertainty: Annotated[
        SizeOrZero, Shown(gettext_noop("Standard uncertainty of the bias"), percent=True)
    ]


class Laboratory(Part):
    relative_standard_uncertainty: Annotated[
        SizeOrZero,
        Shown(
            gettext_noop("Standard uncertainty of analysis"),
            gettext_noop("Not the expanded uncertainty: divide that by its k first."),
            percent=True,
        ),
    ]


class FitnessCriteria(Part):
    max_variance_share: Annotated[
        Fraction,
        Shown(
            gettext_noop("Largest share of the total variance"),
            gettext_noop("With more than 20 %, measurement blurs the differences between targets."),
            percent=True,
        ),
    ] = 0.2
    max_relative_expanded_uncertainty: Annotated[
        Size | None,
        Shown(
            gettext_noop("Largest expanded uncertainty"),
            gettext_noop("If a client or a regulation sets one."),
            percent=True,
        ),
    ] = None


class Routine(Part):
    name: Annotated[Name, Shown(gettext_noop("Name"))]
    value: Annotated[Number, Shown(gettext_noop("Result"), unit="{unit}")]
    samples: Annotated[
        Count,
        Shown(
            gettext_noop("Samples averaged"),
            gettext_noop("How many separately taken and analysed samples it is the mean of."),
        ),
    ] = 1


class DuplicatesDocument(Document):
    kind: Literal["duplicates"] = "duplicates"
    unit: UnitLabel = None
    method: Annotated[
        Method,
        Shown(
            gettext_noop("Method to report"),
            gettext_noop(
                "Robust suits data with a few outliers, and logarithms suit an expanded "
                "uncertainty above about 40 %. The other methods are shown for comparison."
            ),
            choices=METHOD_NAMES,
        ),
    ] = "classical"
    targets: Annotated[
        list[Target],
        Field(max_length=limits.TABLE_ROWS),
        Shown(
            gettext_noop("Duplicate results"),
            gettext_noop(
                "One row for each target (a batch, field or well), at least 8 if you can. S1A2 is "
                "sample 1, analysis 2. Leave a missing result blank. Enter results as measured, "
                "even below the detection limit."
            ),
        ),
    ]
    fitness: Annotated[FitnessCriteria, Shown(gettext_noop("Fitness for purpose"), rare=True)] = (
        FitnessCriteria()
    )
    bias: Annotated[
        Bias | None,
        Shown(
            gettext_noop("Analytical bias"),
            gettext_noop("From reference materials. Duplicates alone cannot show a bias."),
            rare=True,
        ),
    ] = None
    laboratory: Annotated[
        Laboratory | None,
        Shown(
            gettext_noop("The laboratory's own uncertainty"),
            gettext_noop(
                "In place of a bias. It is used if it is larger than the duplicates show, or if "
                "each sample was analysed only once."
            ),
            rare=True,
        ),
    ] = None
    routine: Annotated[
        list[Routine],
        Field(default_factory=list, max_length=limits.TABLE_ROWS),
        Shown(
            gettext_noop("Routine results"),
            gettext_noop("Other results to apply this uncertainty to."),
            rare=True,
        ),
    ]
    detection_limit: Annotated[
        SizeOrZero | None,
        Shown(
            gettext_noop("Detection limit"),
            gettext_noop("To be warned of routine results that are close to it."),
            unit="{unit}",
            rare=True,
        ),
    ] = None
    groups: Annotated[
        Literal["targets", "samplers"],
        Shown(
            gettext_noop("What each row is"),
            gettext_noop("A trial between samplers also takes in the bias between them."),
            rare=True,
            choices={
                "targets": gettext_noop("A different target"),
                "samplers": gettext_noop("A different sampler or protocol, on one target"),
            },
        ),
    ] = "targets"
    coverage: CoverageChoice = DEFAULT_COVERAGE
    confidence: Annotated[
        Probability,
        Shown(
            gettext_noop("Confidence level"),
            gettext_noop("Of the intervals that show how well each uncertainty is known."),
            percent=True,
            rare=True,
        ),
    ] = 0.95

    @model_validator(mode="after")
    def _counts_bias_once(self) -> Self:
        if self.bias and self.laboratory:
            raise DocumentError.at(
                "laboratory",
                message="Give either the analytical bias or the laboratory's own uncertainty. "
                "The laboratory's figure should already allow for bias.",
            )
        return self

    def is_heavy(self) -> bool:
        cells = sum(len(sample) for target in self.targets for sample in target.samples)
        return cells + len(self.routine) > HEAVY_RESULTS
