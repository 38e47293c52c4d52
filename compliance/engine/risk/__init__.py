"""The `risk` engine: a decision rule rated over a whole population of items (JCGM 106, 9.5)."""

from compliance.engine.conformity.cautions import cautions_of
from compliance.engine.conformity.result import Ends
from compliance.engine.risk.document import RiskDocument
from compliance.engine.risk.rating import Rating
from compliance.engine.risk.result import RiskResult
from compliance.engine.risk.statements import statement
from guardband.documents import Caution, Run

DOCUMENT = RiskDocument
RESULT = RiskResult

NO_BAND_NEEDED = Caution(
    code="no_guard_band_needed",
    message="The target is met with no guard band, so simple acceptance will do. Check that the "
    "items really are spread as this study assumes.",
)


def evaluate(document: RiskDocument, run: Run) -> RiskResult:
    rating = Rating.of(document)
    judgement, shares, band = rating.judgement, rating.shares, rating.band
    spread, population = judgement.spread, rating.inspection.population
    accepted = {line.limit.side.key: line.at for line in judgement.zones.acceptance}
    ratio = document.test_uncertainty_ratio or judgement.half_width_over(spread.coverage_factor)
    is_met = document.rule.target and band == 0
    return RiskResult(
        conforming_fraction=shares.conforming,
        nonconforming_fraction=shares.nonconforming,
        consumer_risk=shares.consumer_risk,
        producer_risk=shares.producer_risk,
        accepted_fraction=shares.accepted,
        conditional_consumer_risk=shares.conditional_consumer_risk,
        probability_of_conformity=rating.probability_of_conformity,
        process_mean=population.mean,
        process_standard_deviation=population.deviation,
        unit=document.unit_in_use,
        standard_uncertainty=spread.size,
        expanded_uncertainty=spread.size * spread.coverage_factor,
        coverage_factor=spread.coverage_factor,
        guard_band=band,
        guard_bands=Ends(**dict.fromkeys(accepted, band)) if accepted else None,
        acceptance_limits=Ends(**accepted) if accepted else None,
        test_uncertainty_ratio=ratio,
        capability_index=judgement.half_width_over(2),
        statement=statement(rating),
        warnings=cautions_of(judgement) + ([NO_BAND_NEEDED] if is_met else []),
    )
