"""The global risks of a rule. Every key is present, and null where it does not apply."""

from compliance.engine.conformity.result import Ends
from guardband.fields import StatedResult


class RiskResult(StatedResult):
    conforming_fraction: float
    nonconforming_fraction: float
    consumer_risk: float
    producer_risk: float
    accepted_fraction: float
    conditional_consumer_risk: float | None
    probability_of_conformity: float | None
    process_mean: float
    process_standard_deviation: float
    unit: str | None
    standard_uncertainty: float
    expanded_uncertainty: float
    coverage_factor: float
    guard_band: float | None
    guard_bands: Ends | None
    acceptance_limits: Ends | None
    test_uncertainty_ratio: float | None
    capability_index: float | None
