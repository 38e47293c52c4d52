"""A result as it is judged when the decision rule, and not the method, sets the distribution."""

from django.utils.translation import gettext as _

from compliance.models import DecisionRule
from compliance.results.measurement import Measurement
from compliance.results.sampled import stated_stage
from guardband.documents import Json
from guardband.errors import DocumentError
from lab.method_sampling import why_no_ratio

# Seeded, so that the editor, the approver and `verify` all see the same draws.
SIMULATION = {"trials": 1_000_000, "seed": 1}
MOST_SIMULATED_ROWS = 50


def stage_under(distribution: str, measurement: Measurement) -> Json:
    """The keys that give this result in a `conformity` document."""
    if distribution == DecisionRule.Distribution.LOGNORMAL:
        return _lognormal(measurement)
    if distribution == DecisionRule.Distribution.MONTE_CARLO:
        return _simulated(measurement)
    return measurement.stage


def _lognormal(measurement: Measurement) -> Json:
    """The logarithm's standard deviation is the result's relative standard uncertainty."""
    measured, stage = measurement.measured, measurement.stage
    if measured.expanded_uncertainty is None:
        return stage
    if measured.value <= 0 or why_no_ratio(measured.unit):
        message = _("A lognormal rule needs a result above zero, on a scale with a true zero.")
        raise DocumentError.at(message=message)
    own = {key: stage[key] for key in ("less_than", "quantification_limit") if key in stage}
    keys = stated_stage(measured) | own
    if "less_than" in own:
        del keys["value"]
    relative = measured.expanded_uncertainty / measured.value
    return keys | {"relative_expanded_uncertainty": relative, "distribution": "lognormal"}


def _simulated(measurement: Measurement) -> Json:
    measured, stage = measurement.measured, measurement.stage
    if "budget" not in stage or measured.top_down or measured.sampling_study:
        message = _(
            "A Monte Carlo rule needs a value whose whole uncertainty comes from the method's own "
            "budget. Choose another rule for this result."
        )
        raise DocumentError.at(message=message)
    budget = stage["budget"] | {"monte_carlo": SIMULATION}
    return stage | {"budget": budget, "distribution": "monte_carlo"}
