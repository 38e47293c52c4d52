"""The result page of a gas's properties."""

from gas.display import reported
from gas.display.conditions import conditions_text
from gas.display.correlations import correlations
from gas.display.totals import raw_total_verdict
from gas.engine.properties.result import GasPropertiesResult
from gas.quantities import Conditions, quantities_of
from guardband.documents import Json


def display(document: Json, result: Json) -> Json:
    found = GasPropertiesResult.model_validate(result)
    quantities = quantities_of(result)
    components = reported.components_among(quantities)
    conditions = Conditions(**result["reference_conditions"])
    outcome = {
        "result": found,
        "headline": reported.headline(quantities),
        "conditions": conditions_text(conditions),
        "properties": reported.properties_table(quantities, found.properties),
        "composition": reported.composition_table(components),
        "raw_total": raw_total_verdict(found.raw_total) if found.normalised else None,
        "stand_ins": reported.stand_ins(document["components"]),
        "correlations": correlations(components, found.correlation),
    }
    return {"outcome": outcome}
