"""The `risk` document: a population of items, a measurement and a binary decision rule."""

from typing import Literal, Self

from pydantic import model_validator

from compliance.engine.conformity.guard_bands import GuardBand
from compliance.engine.conformity.rule import SCHEMES, Rule, RuleType
from compliance.engine.conformity.specification import Specification
from compliance.engine.magnitudes import Number, Size
from guardband.documents import Document, Part, Probability, Unit, parse
from guardband.errors import DocumentError

Target = Literal["consumer_risk", "producer_risk"]

TARGETS: dict[Target, RuleType] = {
    "consumer_risk": "guarded_acceptance",
    "producer_risk": "guarded_rejection",
}
UNCERTAINTY_KEYS = ("standard_uncertainty", "expanded_uncertainty", "test_uncertainty_ratio")
NEEDS_ABSOLUTE = "Global risks need an absolute uncertainty. Give the one that holds at the limit."
CONFORMITY_ONLY = {
    "relative_standard_uncertainty": NEEDS_ABSOLUTE,
    "relative_expanded_uncertainty": NEEDS_ABSOLUTE,
    "uncertainty_factor": NEEDS_ABSOLUTE,
    "dof": "Global risks take the measurement error to be normal, so leave this out.",
}
# A study of ratios alone has no scale of its own, and is put in per cent of the tolerance.
RELATIVE_LIMITS = Specification(lower=-100, upper=100)
RELATIVE_UNIT = "% of the ± tolerance"


class Process(Part):
    """How the items' true values are spread."""

    distribution: Literal["normal", "gamma"] = "normal"
    mean: Number | None = None
    standard_deviation: Size | None = None
    in_tolerance_probability: Probability | None = None

    @model_validator(mode="after")
    def _check_keys(self) -> Self:
        moments = {"mean": self.mean, "standard_deviation": self.standard_deviation}
        missing = [key for key, given in moments.items() if given is None]
        if self.in_tolerance_probability is None and missing:
            raise DocumentError.at(
                missing[0],
                message="Give the items' mean and standard deviation, or else the share of them "
                "that is in tolerance.",
            )
        if self.in_tolerance_probability and (len(missing) < 2 or self.distribution == "gamma"):
            raise DocumentError.at(
                "in_tolerance_probability",
                message="This stands for a normal process centred between the limits, so it "
                "cannot go with a mean, a standard deviation or the gamma distribution.",
            )
        if self.distribution == "gamma" and self.mean is not None and self.mean <= 0:
            raise DocumentError.at("mean", message="A gamma distribution needs a mean above zero.")
        return self


class RiskBand(GuardBand):
    """A guard band that may also be found from the risk that it is to hold."""

    consumer_risk: Probability | None = None
    producer_risk: Probability | None = None


class RiskRule(Part):
    type: RuleType
    guard_band: RiskBand | None = None

    @property
    def target(self) -> tuple[Target, float] | None:
        found = ((key, getattr(self.guard_band, key, None)) for key in TARGETS)
        return next(((key, risk) for key, risk in found if risk), None)

    def as_stated(self) -> Rule:
        """The same rule for one result. A band that has yet to be found is 0."""
        band = GuardBand(width=0) if self.target else self.guard_band
        return parse(Rule, {"type": self.type, "guard_band": band})

    @model_validator(mode="after")
    def _check_type(self) -> Self:
        if not SCHEMES[self.type].is_binary:
            raise DocumentError.at(
                "type",
                message="Global risks need a rule that only passes or fails: simple acceptance, "
                "guarded acceptance or guarded rejection.",
            )
        if self.target and self.type != TARGETS[self.target[0]]:
            raise DocumentError.at(
                "guard_band",
                self.target[0],
                message="A target for the consumer's risk needs guarded acceptance, and one for "
                "the producer's risk needs guarded rejection.",
            )
        self.as_stated()
        return self


class RiskDocument(Document):
    kind: Literal["risk"]
    unit: Unit | None = None
    specification: Specification | None = None
    process: Process
    standard_uncertainty: Size | None = None
    expanded_uncertainty: Size | None = None
    test_uncertainty_ratio: Size | None = None
    coverage_factor: Size | None = None
    rule: RiskRule
    value: Number | None = None

    @property
    def limits(self) -> Specification:
        return self.specification or RELATIVE_LIMITS

    @property
    def unit_in_use(self) -> str | None:
        return self.unit if self.specification else RELATIVE_UNIT

    @model_validator(mode="before")
    @classmethod
    def _check_foreign_keys(cls, data: object) -> object:
        for key, message in CONFORMITY_ONLY.items():
            if isinstance(data, dict) and key in data:
                raise DocumentError.at(key, message=message)
        return data

    @model_validator(mode="after")
    def _check_document(self) -> Self:
        self._check_uncertainty()
        if self.specification is None:
            self._check_ratios_suffice()
        elif self.specification.half_width is None:
            self._check_one_limit_suffices()
        return self

    def _check_uncertainty(self) -> None:
        given = [key for key in UNCERTAINTY_KEYS if getattr(self, key) is not None]
        if len(given) != 1:
            raise DocumentError.at(
                given[1] if given else UNCERTAINTY_KEYS[0],
                message="Give the uncertainty in exactly one way: standard, expanded or as a test "
                "uncertainty ratio.",
            )

    def _check_ratios_suffice(self) -> None:
        band = self.rule.guard_band
        has_amounts = self.value is not None or (band and band.width is not None)
        if has_amounts or not (
            self.test_uncertainty_ratio and self.process.in_tolerance_probability
        ):
            raise DocumentError.at(
                "specification",
                message="Give a lower limit, an upper limit or both. They can be left out only if "
                "nothing else is in their unit.",
            )

    def _check_one_limit_suffices(self) -> None:
        if self.process.in_tolerance_probability:
            raise DocumentError.at(
                "process.in_tolerance_probability",
                message="This needs two limits. With one, give the items' mean and standard "
                "deviation.",
            )
        if self.test_uncertainty_ratio:
            raise DocumentError.at(
                "test_uncertainty_ratio",
                message="This needs two limits. With one, give the uncertainty itself.",
            )
