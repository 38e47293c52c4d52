"""A rule rated over a population, with everything that its result is written from."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

from compliance.engine.conformity import judge
from compliance.engine.conformity.document import Stage
from compliance.engine.conformity.guard_bands import GuardBand
from compliance.engine.conformity.judgement import Judgement
from compliance.engine.conformity.measurement import DEFAULT_COVERAGE_FACTOR
from compliance.engine.conformity.rule import Rule
from compliance.engine.magnitudes import check_size
from compliance.engine.risk.document import RiskDocument
from compliance.engine.risk.inspection import Inspection, Shares
from compliance.engine.risk.populations import population_of
from guardband.documents import Run, parse


@dataclass(frozen=True)
class Rating:
    """`judgement` holds the rule's zones, exactly as they are drawn for a single result."""

    document: RiskDocument
    inspection: Inspection
    judgement: Judgement

    @classmethod
    def of(cls, document: RiskDocument) -> Self:
        judgement = _judgement(document, document.rule.as_stated())
        inspection = inspection_of(document, judgement.spread.size)
        if target := document.rule.target:
            # Not validated, since it is the zones that refuse a band too large to work with.
            band = GuardBand.model_construct(width=inspection.band_for(*target))
            judgement = _judgement(document, judgement.rule.model_copy(update={"guard_band": band}))
        return cls(document, inspection, judgement)

    @property
    def band(self) -> float | None:
        """None if it leaves no acceptance zone. Taken at 0, where it loses no digit to a limit."""
        zones = self.judgement.zones
        return None if zones.empty else zones.band.move(0.0, 1)

    @cached_property
    def shares(self) -> Shares:
        if self.band is None:
            return self.inspection.shares(self.inspection.half_width)
        return self.inspection.shares(-self.judgement.rule.scheme.acceptance * self.band)

    @cached_property
    def probability_of_conformity(self) -> float | None:
        value, inspection = self.document.value, self.inspection
        if value is None:
            return None
        population = inspection.population
        return population.conforming_given(value, inspection.uncertainty, inspection.limits)


def inspection_of(document: RiskDocument, uncertainty: float) -> Inspection:
    limits = document.limits
    return Inspection(population_of(document.process, limits), limits, uncertainty)


def _judgement(document: RiskDocument, rule: Rule) -> Judgement:
    return judge(_stage(document), document.limits, rule, document.unit_in_use, Run())


def _stage(document: RiskDocument) -> Stage:
    keys = {"standard_uncertainty", "expanded_uncertainty", "coverage_factor"}
    if ratio := document.test_uncertainty_ratio:
        assert document.limits.half_width is not None
        expanded = document.limits.half_width / ratio
        factor = document.coverage_factor or DEFAULT_COVERAGE_FACTOR
        for size in (expanded, expanded / factor):
            check_size(size, "test_uncertainty_ratio")
        return Stage(expanded_uncertainty=expanded, coverage_factor=factor)
    return parse(Stage, document.model_dump(include=keys))
