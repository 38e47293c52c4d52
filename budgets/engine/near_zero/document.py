"""The document of a result that lies close to a natural limit, such as 0 or 100 % purity."""

from typing import Annotated, Literal, Self

from pydantic import model_validator

from guardband.documents import Document, Probability
from guardband.errors import DocumentError
from guardband.fields import Number, Size, UnitLabel
from guardband.hints import Shown, gettext_noop

Method = Literal["classical", "bayesian"]


class NearZeroDocument(Document):
    kind: Literal["near_zero"] = "near_zero"
    unit: UnitLabel = None
    value: Annotated[
        Number,
        Shown(
            gettext_noop("Observed value"),
            gettext_noop("As measured, even if it is negative."),
            unit="{unit}",
        ),
    ]
    standard_uncertainty: Annotated[
        Size, Shown(gettext_noop("Standard uncertainty"), unit="{unit}")
    ]
    dof: Annotated[
        Size | None,
        Shown(
            gettext_noop("Degrees of freedom"),
            gettext_noop("Leave this blank if the uncertainty is well known."),
        ),
    ] = None
    method: Annotated[
        Method,
        Shown(
            gettext_noop("Interval"),
            gettext_noop("The Bayesian interval suits a value that is beyond the limit."),
            choices={
                "classical": gettext_noop("Classical, cut off at the limit"),
                "bayesian": gettext_noop("Bayesian"),
            },
        ),
    ] = "classical"
    reporting_limit: Annotated[
        Number | None,
        Shown(
            gettext_noop("Reporting limit"),
            gettext_noop("A value under it is reported as less than this."),
            unit="{unit}",
        ),
    ] = None
    probability: Annotated[
        Probability, Shown(gettext_noop("Coverage probability"), percent=True, rare=True)
    ] = 0.95
    lower_limit: Annotated[
        Number | None,
        Shown(
            gettext_noop("Lowest possible value"),
            gettext_noop("It is 0 if neither limit is given."),
            unit="{unit}",
            rare=True,
        ),
    ] = None
    upper_limit: Annotated[
        Number | None,
        Shown(
            gettext_noop("Or highest possible value"),
            gettext_noop("For a purity, such as 100 %."),
            unit="{unit}",
            rare=True,
        ),
    ] = None

    @model_validator(mode="after")
    def _has_one_limit(self) -> Self:
        if self.lower_limit is not None and self.upper_limit is not None:
            raise DocumentError.at(
                "upper_limit",
                message="Give only the limit that the value is close to: the lowest possible "
                "value or the highest.",
            )
        return self

    @property
    def bound(self) -> float:
        return (self.lower_limit or 0.0) if self.upper_limit is None else self.upper_limit

    def is_less_than(self, reported: float) -> bool:
        return self.reporting_limit is not None and reported < self.reporting_limit
