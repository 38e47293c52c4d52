"""An item of a validation's document: one source of uncertainty, with the data behind it."""

from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from budgets.engine.entries import Numbers, Pairs
from budgets.engine.validation import parts
from budgets.engine.validation.parts import Series, SeriesCount, on_scale, only
from guardband import limits
from guardband.documents import Name, Part, Probability
from guardband.errors import DocumentError
from guardband.fields import Count, Number, Size, SizeOrZero, of_workable_size
from guardband.hints import Shown, gettext_noop

ItemMethod = Literal[
    "series", "duplicates", "anova", "collaborative", "stated", "comparison", "inhomogeneity"
]
REQUIRED: dict[ItemMethod, tuple[str, ...]] = {
    "series": (),
    "duplicates": ("pairs",),
    "anova": ("groups",),
    "collaborative": ("reproducibility_sd",),
    "stated": ("standard_uncertainty",),
    "comparison": ("first", "second"),
    "inhomogeneity": ("portions", "fraction", "levels"),
}
# In a collaborative item: keys, and what they mean nothing without.
COMPANIONS = {
    "replicates": ("repeatability_sd",),
    "laboratory_sd": ("repeatability_sd", "laboratory_dof"),
    "laboratory_dof": ("laboratory_sd",),
    "laboratory_bias": ("repeatability_sd", "laboratory_count"),
    "laboratory_count": ("laboratory_bias",),
}
SERIES, TRIAL = only("series"), only("collaborative")


class Item(Part):
    method: Annotated[
        ItemMethod,
        Shown(
            gettext_noop("What you have"),
            choices={
                "series": gettext_noop("Results of a control sample over time"),
                "duplicates": gettext_noop("Duplicate analyses"),
                "anova": gettext_noop("Replicates in several runs or days"),
                "collaborative": gettext_noop("A collaborative trial"),
                "stated": gettext_noop("A standard uncertainty that is already known"),
                "comparison": gettext_noop("Results under two conditions (a ruggedness test)"),
                "inhomogeneity": gettext_noop("A model of an uneven sample"),
            },
        ),
    ]
    name: Annotated[Name, Shown(gettext_noop("Name"))]
    readings: Annotated[Numbers | None, parts.shown_readings(SERIES)] = None
    mean: Annotated[Number | None, parts.shown_mean(SERIES)] = None
    standard_deviation: Annotated[SizeOrZero | None, parts.shown_deviation(SERIES)] = None
    count: Annotated[SeriesCount | None, parts.shown_count(SERIES)] = None
    pairs: Annotated[
        Pairs | None,
        Shown(
            gettext_noop("Pairs of results"),
            gettext_noop("One pair on each line."),
            unit="{unit}",
            when=only("duplicates"),
        ),
    ] = None
    estimator: Annotated[
        Literal["rms", "differences", "range"],
        Shown(
            gettext_noop("Worked out from"),
            rare=True,
            when=only("duplicates"),
            choices={
                "rms": gettext_noop("The root mean square of the differences"),
                "differences": gettext_noop("The standard deviation of the differences"),
                "range": gettext_noop("The mean range"),
            },
        ),
    ] = "rms"
    groups: Annotated[
        Annotated[list[Numbers], Field(max_length=limits.TABLE_ROWS)] | None,
        Shown(
            gettext_noop("Results by run"),
            gettext_noop("The replicates of one run or day on each line."),
            unit="{unit}",
            when=only("anova"),
        ),
    ] = None
    reproducibility_sd: Annotated[
        SizeOrZero | None,
        on_scale(
            gettext_noop("Reproducibility standard deviation"),
            gettext_noop("If the trial gives the limit R, divide that by 2.8."),
            TRIAL,
        ),
    ] = None
    repeatability_sd: Annotated[
        SizeOrZero | None,
        on_scale(
            gettext_noop("Repeatability standard deviation"),
            gettext_noop("The trial's. It is needed for averages, and to check your own figures."),
            TRIAL,
        ),
    ] = None
    replicates: Annotated[
        Count,
        Shown(
            gettext_noop("Results averaged"),
            gettext_noop("How many results from one run a routine result is the mean of."),
            when=only("anova", "collaborative"),
        ),
    ] = 1
    laboratory_sd: Annotated[
        SizeOrZero | None,
        on_scale(
            gettext_noop("Your own repeatability"),
            gettext_noop("A standard deviation, to be checked against the trial's."),
            TRIAL,
            rare=True,
        ),
    ] = None
    laboratory_dof: Annotated[
        Size | None,
        Shown(gettext_noop("Degrees of freedom of your repeatability"), rare=True, when=TRIAL),
    ] = None
    laboratory_bias: Annotated[
        Number | None,
        on_scale(
            gettext_noop("Your own bias"),
            gettext_noop("Negative if your results are low."),
            TRIAL,
            rare=True,
        ),
    ] = None
    laboratory_count: Annotated[
        Count | None,
        Shown(gettext_noop("Number of results behind your bias"), rare=True, when=TRIAL),
    ] = None
    standard_uncertainty: Annotated[
        SizeOrZero | None,
        on_scale(
            gettext_noop("Standard uncertainty"),
            gettext_noop("Such as half the distance from a chart's centre to its warning limit."),
            only("stated"),
        ),
    ] = None
    dof: Annotated[
        Size | None,
        Shown(
            gettext_noop("Degrees of freedom"),
            gettext_noop("Leave this blank if the figure is well known."),
            when=only("stated"),
        ),
    ] = None
    first: Annotated[
        Series | None, Shown(gettext_noop("With the condition changed"), when=only("comparison"))
    ] = None
    second: Annotated[
        Series | None, Shown(gettext_noop("Under the usual conditions"), when=only("comparison"))
    ] = None
    portions: Annotated[
        Count | None,
        Shown(
            gettext_noop("Portions taken"),
            gettext_noop("How many equal pieces, picked at random, make up the test sample."),
            when=only("inhomogeneity"),
        ),
    ] = None
    fraction: Annotated[
        Annotated[Probability, AfterValidator(of_workable_size)] | None,
        Shown(
            gettext_noop("Share of the material at the first level"),
            percent=True,
            when=only("inhomogeneity"),
        ),
    ] = None
    levels: Annotated[
        Annotated[list[SizeOrZero], Field(max_length=limits.TABLE_ROWS)] | None,
        Shown(
            gettext_noop("The two levels"),
            gettext_noop("In that share and in the rest, such as 1 and 0. Their ratio counts."),
            when=only("inhomogeneity"),
        ),
    ] = None

    @model_validator(mode="after")
    def _has_the_keys_of_its_method(self) -> Self:
        parts.refuse_foreign_keys(self, self.method)
        parts.require(self, REQUIRED[self.method])
        if self.method == "series":
            parts.check_series(self)
        if self.method == "collaborative":
            for key, companions in COMPANIONS.items():
                if parts.is_given(self, key):
                    parts.require(self, companions, "The other figures given here need this too.")
        return self

    @model_validator(mode="after")
    def _has_repeatability_within_reproducibility(self) -> Self:
        if (self.repeatability_sd or 0) > (self.reproducibility_sd or 0):
            raise DocumentError.at(
                "repeatability_sd",
                message="Repeatability cannot be larger than reproducibility. Check that the two "
                "have not changed places.",
            )
        return self

    @property
    def size(self) -> int:
        """How many numbers its data are."""
        sides = [side.readings for side in (self.first, self.second) if side]
        lists = [self.readings, *sides, *(self.pairs or ()), *(self.groups or ())]
        return sum(len(numbers or ()) for numbers in lists)
