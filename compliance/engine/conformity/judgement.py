"""One stage's decision, with everything that its warnings and statements are written from."""

from dataclasses import dataclass
from functools import cached_property

from compliance.engine.conformity.document import Stage
from compliance.engine.conformity.guard_bands import TwoSided
from compliance.engine.conformity.measurement import Measurement
from compliance.engine.conformity.rule import Decision, Rule
from compliance.engine.conformity.specification import Specification
from compliance.engine.conformity.spreads import TIE, Chances, Spread
from compliance.engine.conformity.zones import Zones, with_rounding, worst, zones_of
from compliance.engine.magnitudes import check_size
from guardband.errors import DocumentError


def check_fit(stage: Stage, specification: Specification, rule: Rule) -> None:
    """Refuses a stage, a specification and a rule that are each sound but do not go together."""
    for limit in specification.limits:
        if limit.value <= 0 and not stage.is_absolute:
            raise DocumentError.at(
                "specification",
                limit.side.key,
                message="With a relative or lognormal uncertainty, a limit must be above zero. "
                "Leave out a limit that is only a physical bound, or use an absolute uncertainty.",
            )
    has_ratio = stage.is_absolute and specification.half_width is not None
    band = rule.guard_band
    if band and isinstance(band.basis, TwoSided) and (stage.is_simulated or not has_ratio):
        raise DocumentError.at(
            "rule.guard_band",
            band.key,
            message="This guard band needs two limits, an absolute uncertainty and the normal "
            "distribution.",
        )
    if rule.minimum_test_uncertainty_ratio and not has_ratio:
        raise DocumentError.at(
            "rule.minimum_test_uncertainty_ratio",
            message="A test uncertainty ratio needs two limits and an absolute uncertainty.",
        )


@dataclass(frozen=True)
class Judgement:
    stage: Stage
    specification: Specification
    rule: Rule
    measurement: Measurement

    def __post_init__(self) -> None:
        at_limits = [self.spread.at(limit.value) for limit in self.specification.limits]
        for size in [self.spread.size, *at_limits]:
            check_size(size, self.stage.uncertainty_key)
            check_size(size * self.spread.coverage_factor, self.stage.uncertainty_key)

    @property
    def spread(self) -> Spread:
        return self.measurement.spread

    @cached_property
    def unrounded_zones(self) -> Zones:
        return zones_of(self.specification, self.rule, self.spread)

    @cached_property
    def zones(self) -> Zones:
        return with_rounding(self.unrounded_zones, self.rule)

    @cached_property
    def decision(self) -> Decision | None:
        return self.decision_in(self.zones)

    def decision_in(self, zones: Zones) -> Decision | None:
        values, bound = self.measurement.values, self.stage.less_than
        if values:
            # Outcomes only worsen outwards, so the worst is at one end.
            decision = worst([zones.decide(min(values)), zones.decide(max(values))])
        elif bound is not None:
            decision = zones.decide_less_than(bound)
        else:
            return None
        return Decision.NO_DECISION if self.uncertainty_too_large else decision

    @cached_property
    def value(self) -> float | None:
        """The value to report: of several, that with the worst outcome and then the least hope."""
        values = sorted(set(self.measurement.values))
        if len(values) < 2:
            return values[0] if values else None
        outcomes = {value: self.zones.decide(value) for value in values}
        outcome = worst(outcomes.values())
        return max((value for value in values if outcomes[value] is outcome), key=self._doubt)

    def _doubt(self, value: float) -> tuple[float, float, float]:
        """Either probability may have run out of digits; the distance then settles it."""
        conforming, nonconforming = self.spread.chances(self.specification, value)
        excess = max(limit.side * (value - limit.value) for limit in self.specification.limits)
        if conforming < nonconforming:
            return 1, -conforming, excess
        return 0, nonconforming, excess

    @property
    def compared_value(self) -> float | None:
        return None if self.value is None else self.zones.compared(self.value)

    @cached_property
    def chances(self) -> Chances | None:
        return None if self.value is None else self.spread.chances(self.specification, self.value)

    @property
    def specific_risk(self) -> float | None:
        """The probability that the decision is wrong (JCGM 106, 9.3.2)."""
        if self.chances and self.decision in (Decision.PASS, Decision.CONDITIONAL_PASS):
            return self.chances.nonconforming
        if self.chances and self.decision in (Decision.FAIL, Decision.CONDITIONAL_FAIL):
            return self.chances.conforming
        return None

    def half_width_over(self, multiple: float) -> float | None:
        """h/(multiple × u), where there are two limits and one uncertainty for both."""
        half_width = self.specification.half_width
        if half_width is None or not self.stage.is_absolute:
            return None
        return half_width / (multiple * self.spread.size)

    @property
    def uncertainty_too_large(self) -> bool:
        """Compliance guide, 4.1 and 6; a relative uncertainty is taken at the highest limit."""
        rule, factor = self.rule, self.spread.coverage_factor
        standard = self.spread.at(self.specification.limits[-1].value)
        must_not_exceed = [
            (standard, rule.maximum_standard_uncertainty),
            (standard * factor, rule.maximum_expanded_uncertainty),
            (rule.minimum_test_uncertainty_ratio, self.half_width_over(factor)),
        ]
        return any(
            size is not None and cap is not None and size > cap * (1 + TIE)
            for size, cap in must_not_exceed
        )
