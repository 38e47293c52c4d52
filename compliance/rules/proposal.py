"""The decision rule that a risk study leads to, for a person to check and save."""

from dataclasses import dataclass
from decimal import Decimal

from django.utils.translation import gettext as _

from compliance.engine.risk.document import RiskDocument
from compliance.engine.risk.result import RiskResult
from compliance.engine.risk.statements import rounded_up, stated_band
from compliance.models import DecisionRule
from compliance.results.measurement import without_noise
from guardband.documents import Json, parse
from guardband.errors import DocumentError


@dataclass(frozen=True)
class Proposal:
    """`rule` is not saved. `example` holds the study's figures, for the rule's picture."""

    rule: DecisionRule
    example: Json


def gives_rule(result: RiskResult) -> bool:
    return result.guard_band is not None and result.accepted_fraction > 0


def multiple_of_expanded(stated: RiskDocument, result: RiskResult) -> Decimal:
    """The guard band over U, rounded up."""
    closes = result.test_uncertainty_ratio if stated.rule.type == "guarded_acceptance" else None
    return rounded_up((result.guard_band or 0) / result.expanded_uncertainty, closes)


def propose(document: Json, result: Json, citation: str) -> Proposal:
    """The band is rounded up, which keeps the risk that it guards in bounds."""
    stated, found = parse(RiskDocument, document), RiskResult.model_validate(result)
    if not gives_rule(found):
        raise DocumentError.at(message=_("This study accepts no item, so it gives no rule."))
    rule = _rule(stated, found)
    notes = _(
        "From the risk study “%(study)s”. %(statement)s Review this rule if the items, the limits "
        "or the uncertainty change."
    ) % {"study": citation, "statement": found.statement}
    record = DecisionRule(
        name=stated.title or "",
        rule=rule,
        unit=stated.unit or "" if "width" in rule.get("guard_band", {}) else "",
        notes=notes,
    )
    example = {
        "lower": stated.limits.lower,
        "upper": stated.limits.upper,
        "uncertainty": without_noise(found.expanded_uncertainty),
        "factor": found.coverage_factor,
        "value": without_noise(found.process_mean) if stated.value is None else stated.value,
        "second_uncertainty": without_noise(found.expanded_uncertainty),
    }
    return Proposal(record, example)


def _rule(stated: RiskDocument, result: RiskResult) -> Json:
    if not result.guard_band:
        return {"type": "simple_acceptance"}
    if stated.specification:
        band = {"width": float(stated_band(stated, result.guard_band))}
    else:
        # A study of ratios has no unit to fix a width in.
        band = {"expanded_multiple": float(multiple_of_expanded(stated, result))}
    return {"type": stated.rule.type, "guard_band": band}
