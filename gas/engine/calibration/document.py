"""The document of a calibration with reference gases."""

from collections.abc import Iterator, Sequence
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from budgets.engine.entries import with_distinct_names
from gas.engine.entries import refuse, replicated, within_the_limit_of_runs
from guardband import limits
from guardband.coverage import DEFAULT_COVERAGE
from guardband.documents import Document, Name, Part, Unit
from guardband.errors import DocumentError, Problem
from guardband.fields import CoverageChoice, Number, SizeOrZero, whole
from guardband.hints import Shown
from guardband.hints import gettext_noop as _

Method = Literal["generalised_least_squares", "straight_line"]
Order = Literal["auto", 1, 2, 3]


def _an_order(order: object) -> object:
    """A strict `Literal` takes `true` for 1, and has no plain message for a huge number."""
    return whole(order) if order in ("auto", 1, 2, 3) and order is not True else None


MethodChoice = Annotated[
    Method,
    Shown(
        _("Fit"),
        choices={
            "generalised_least_squares": _("Weighted by both uncertainties (ISO 6143)"),
            "straight_line": _("Unweighted straight line (ISO 6974-2, annex C)"),
        },
    ),
]
OrderChoice = Annotated[
    Order,
    BeforeValidator(_an_order),
    Shown(
        _("Shape of the curve"),
        _("A line should have 3 reference gases, a quadratic 5 and a cubic 7."),
        choices={
            "auto": _("The simplest that fits"),
            "1": _("Straight line"),
            "2": _("Quadratic"),
            "3": _("Cubic"),
        },
    ),
]
Replicates = Annotated[
    Annotated[list[Number], AfterValidator(replicated)] | None,
    BeforeValidator(within_the_limit_of_runs),
    Shown(_("Responses"), _("The peak area of every run, with semicolons between.")),
]
MeanResponse = Annotated[
    Number | None,
    Shown(_("Mean response"), _("In place of the runs, with its standard uncertainty.")),
]
ResponseUncertainty = Annotated[
    SizeOrZero | None, Shown(_("Standard uncertainty of the mean response"))
]


def _check_one_form(entry: "Point | Sample") -> None:
    if entry.responses is not None:
        if entry.response is not None or entry.response_uncertainty is not None:
            key = "response_uncertainty" if entry.response is None else "response"
            message = "Give either the runs, or their mean with its uncertainty, and not both."
            raise DocumentError.at(key, message=message)
    elif entry.response is None:
        key = "responses" if entry.response_uncertainty is None else "response"
        message = "Give the response of every run, or their mean with its standard uncertainty."
        raise DocumentError.at(key, message=message)
    elif entry.response_uncertainty is None:
        message = "A mean response needs its standard uncertainty."
        raise DocumentError.at("response_uncertainty", message=message)


class Point(Part):
    name: Annotated[Name | None, Shown(_("Reference gas"))] = None
    value: Annotated[Number, Shown(_("Certified content"), unit="{unit}")]
    standard_uncertainty: Annotated[
        SizeOrZero,
        Shown(_("Standard uncertainty"), _("The certificate's U divided by its k."), unit="{unit}"),
    ]
    responses: Replicates = None
    response: MeanResponse = None
    response_uncertainty: ResponseUncertainty = None

    @model_validator(mode="after")
    def _has_one_form(self) -> Self:
        _check_one_form(self)
        return self


class Sample(Part):
    name: Annotated[Name, Shown(_("Sample"))]
    responses: Replicates = None
    response: MeanResponse = None
    response_uncertainty: ResponseUncertainty = None

    @model_validator(mode="after")
    def _has_one_form(self) -> Self:
        _check_one_form(self)
        return self


def unfittable(points: Sequence[Point], method: Method, order: Order) -> Iterator[Problem]:
    """What can be seen to stand in the way of a fit before it is tried."""
    fewest = 3 if order == "auto" else order + 2
    if method == "straight_line" and order in (2, 3):
        message = "The unweighted fit is always a straight line. Choose the weighted fit to curve."
        yield Problem.at("order", message=message)
    elif len(points) < fewest:
        advice = "Add more." if fewest == 3 else "Add more, or choose a simpler curve."
        yield Problem.at(
            "points", message=f"At least {fewest} reference gases are needed. {advice}"
        )
    elif len({point.value for point in points}) == 1:
        message = "The reference gases all have the same content. Use gases that span the range."
        yield Problem.at("points", message=message)
    names = [point.name for point in points]
    for row, point in enumerate(points):
        if point.name is not None and point.name in names[:row]:
            yield Problem.at("points", row, "name", message="This name is used twice. Change one.")
        if method == "generalised_least_squares":
            yield from _weightless(row, point)


def _weightless(row: int, point: Point) -> Iterator[Problem]:
    for key in ("standard_uncertainty", "response_uncertainty"):
        if getattr(point, key) == 0:
            message = "The fit is weighted by this uncertainty, so it must be above 0."
            yield Problem.at("points", row, key, message=message)
    if point.responses and len(set(point.responses)) == 1:
        message = (
            "These runs are all equal, so they give no uncertainty to weight the fit by. Enter "
            "them with more digits, or give their mean and its standard uncertainty."
        )
        yield Problem.at("points", row, "responses", message=message)


class GasCalibrationDocument(Document):
    kind: Literal["gas_calibration"] = "gas_calibration"
    unit: Annotated[
        Unit | None,
        Shown(
            _("Unit of the contents"),
            _("Such as mol % or ppm. A composition can take the curve only if this is given."),
        ),
    ] = None
    points: Annotated[
        list[Point],
        Field(max_length=limits.GAS_POINTS),
        Shown(_("Reference gases"), _("One row for each gas. They should span the samples.")),
    ]
    method: MethodChoice = "generalised_least_squares"
    order: OrderChoice = "auto"
    samples: Annotated[
        list[Sample],
        Field(default_factory=list, max_length=limits.GAS_SAMPLES),
        AfterValidator(with_distinct_names),
        Shown(_("Samples"), _("Responses to be read off the curve.")),
    ]
    coverage: CoverageChoice = DEFAULT_COVERAGE

    @model_validator(mode="after")
    def _can_be_fitted(self) -> Self:
        refuse(unfittable(self.points, self.method, self.order))
        return self
