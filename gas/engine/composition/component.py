"""A measured component, and the routes from its peak area to its raw mole fraction."""

from collections.abc import Iterator
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from gas.engine.calibration.curve import Curve
from gas.engine.calibration.document import MethodChoice, OrderChoice, Point, unfittable
from gas.engine.entries import (
    Constituent,
    MoleFraction,
    at_most_the_whole,
    in_mole_percent,
    refuse,
    replicated,
    within_the_limit_of_runs,
)
from guardband import limits
from guardband.documents import Name, Part
from guardband.errors import DocumentError, Problem
from guardband.fields import Number, Size, SizeOrZero
from guardband.hints import NOT_TYPED, Shown
from guardband.hints import gettext_noop as _

Route = Literal["type_1", "type_2", "indirect", "balance"]
Areas = Annotated[list[SizeOrZero], BeforeValidator(within_the_limit_of_runs)]

# The relative standard uncertainty of a response factor (ISO 6974-2, annex B).
DETECTOR_UNCERTAINTY = {"FID": 0.02, "TCD": 0.10}
INDIRECT_KEYS = ("reference", "response_factor", "response_factor_relative_uncertainty", "detector")


def _seen(responses: list[float]) -> list[float]:
    if not any(responses):
        message = "The working standard shows no peak here. Check its peak areas."
        raise DocumentError.at(message=message)
    return responses


CertifiedUncertainty = Annotated[
    MoleFraction,
    in_mole_percent(_("Standard uncertainty"), _("The certificate's U divided by its k.")),
]


class WorkingStandard(Part):
    mole_fraction: Annotated[
        Size, AfterValidator(at_most_the_whole), in_mole_percent(_("Certified content"))
    ]
    standard_uncertainty: CertifiedUncertainty
    responses: Annotated[
        Areas,
        AfterValidator(replicated),
        AfterValidator(_seen),
        Shown(_("Peak areas of the working standard"), _("One for each run, and at least 2.")),
    ]


class Nonlinearity(Part):
    mean_correction: Annotated[
        Number,
        AfterValidator(at_most_the_whole),
        in_mole_percent(_("Mean correction"), _("True minus measured, over the working range.")),
    ]
    correction_spread: Annotated[
        MoleFraction,
        in_mole_percent(_("Spread of the corrections"), _("Their standard deviation.")),
    ] = 0.0
    correction_uncertainty: Annotated[
        MoleFraction,
        in_mole_percent(
            _("Uncertainty of the corrections"),
            _("The root mean square of their standard uncertainties."),
        ),
    ] = 0.0
    apply: Annotated[
        bool,
        Shown(_("Apply the correction"), _("If not, it is added to the uncertainty instead.")),
    ] = True


class FractionPoint(Point):
    """A reference gas whose content is in mol/mol."""

    value: Annotated[MoleFraction, in_mole_percent(_("Certified content"))]
    standard_uncertainty: CertifiedUncertainty


class Calibration(Part):
    """Reference gases to fit, or the curve that they gave."""

    points: Annotated[
        list[FractionPoint] | None,
        Field(max_length=limits.GAS_POINTS),
        Shown(_("Reference gases"), _("One row for each gas. They should span the samples.")),
    ] = None
    method: MethodChoice = "generalised_least_squares"
    order: OrderChoice = "auto"
    curve: Annotated[Curve | None, NOT_TYPED] = None

    @model_validator(mode="after")
    def _gives_one_curve(self) -> Self:
        refuse(self._problems())
        return self

    def _problems(self) -> Iterator[Problem]:
        if self.curve is None:
            yield from unfittable(self.points or [], self.method, self.order)
            return
        if self.points is not None:
            message = "Give either the reference gases or a fitted curve, and not both."
            yield Problem.at("curve", message=message)
        message = "The curve was fitted otherwise. Leave this out, or give the reference gases."
        if "method" in self.model_fields_set and self.method != self.curve.method:
            yield Problem.at("method", message=message)
        if self.order not in ("auto", self.curve.order):
            yield Problem.at("order", message=message)


class Component(Constituent):
    responses: Annotated[
        Areas | None,
        Shown(_("Peak areas"), _("One for each run, in the same order for every component.")),
    ] = None
    response_standard_deviation: Annotated[
        SizeOrZero | None,
        Shown(
            _("Known repeatability"),
            _("The standard deviation of one run's peak area. For every component, or none."),
            rare=True,
        ),
    ] = None
    working_standard: Annotated[WorkingStandard | None, Shown(_("Working standard"))] = None
    nonlinearity: Annotated[Nonlinearity | None, Shown(_("Non-linearity"), rare=True)] = None
    calibration: Annotated[Calibration | None, Shown(_("Calibration curve"))] = None
    reference: Annotated[
        Name | None,
        Shown(_("Reference component"), _("The calibrated component that it is measured against.")),
    ] = None
    response_factor: Annotated[Size | None, Shown(_("Relative response factor"))] = None
    response_factor_relative_uncertainty: Annotated[
        SizeOrZero | None,
        Shown(_("Relative standard uncertainty of the factor"), percent=True),
    ] = None
    detector: Annotated[
        Literal["FID", "TCD"] | None,
        Shown(
            _("Detector"),
            _("Sets the factor's uncertainty, if you give none."),
            choices={"FID": _("FID (2 %)"), "TCD": _("TCD (10 %)")},
        ),
    ] = None
    balance: Annotated[
        bool, Shown(_("Balance"), _("Not measured: it is what the rest leave of 100 mol %."))
    ] = False
    bridge: Annotated[
        Name | None,
        Shown(_("Bridge"), _("If it is measured on a second detector or injection."), rare=True),
    ] = None

    @model_validator(mode="after")
    def _has_one_route(self) -> Self:
        refuse(self._balance_problems() if self.balance else self._route_problems())
        return self

    @property
    def route(self) -> Route:
        if self.balance:
            return "balance"
        if self.calibration is not None:
            return "type_1"
        return "indirect" if self.working_standard is None else "type_2"

    @property
    def factor_uncertainty(self) -> float:
        """u(K)/K of an indirect component."""
        if self.response_factor_relative_uncertainty is not None:
            return self.response_factor_relative_uncertainty
        assert self.detector is not None
        return DETECTOR_UNCERTAINTY[self.detector]

    def _balance_problems(self) -> Iterator[Problem]:
        measuring = ("responses", "response_standard_deviation", "bridge", "nonlinearity")
        for key in self.given_among(*measuring, "working_standard", "calibration", *INDIRECT_KEYS):
            message = f"{self.name} is the balance, which is not measured. Leave this out."
            yield Problem.at(key, message=message)

    def _route_problems(self) -> Iterator[Problem]:
        if not self.responses:
            message = f"Give the peak area of {self.name} in each run, or 0 if it was not detected."
            yield Problem.at("responses", message=message)
        if self.nonlinearity is not None and self.route != "type_2":
            message = "This goes only with a working standard and no curve. Leave it out."
            yield Problem.at("nonlinearity", message=message)
        indirect = self.given_among(*INDIRECT_KEYS)
        if self.route != "indirect":
            message = f"{self.name} has a calibration of its own, so leave this out."
            yield from (Problem.at(key, message=message) for key in indirect)
        elif indirect:
            yield from self._indirect_problems()
        else:
            message = (
                f"Say how {self.name} is calibrated: by the working standard, by a curve, or by a "
                "response factor against another component."
            )
            yield Problem.at("working_standard", message=message)

    def _indirect_problems(self) -> Iterator[Problem]:
        if self.reference is None:
            message = f"Name the calibrated component that {self.name} is measured against."
            yield Problem.at("reference", message=message)
        if self.response_factor is None:
            yield Problem.at("response_factor", message=f"Give the response factor of {self.name}.")
        if self.detector is None and self.response_factor_relative_uncertainty is None:
            message = "Give the uncertainty of the response factor, or choose the detector."
            yield Problem.at("response_factor_relative_uncertainty", message=message)
