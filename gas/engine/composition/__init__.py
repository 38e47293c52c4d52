"""The engine of `"kind": "gas_composition"`. The method is set out in docs/gas-method.md."""

from gas.engine.composition.analysis import analyse
from gas.engine.composition.cautions import cautions
from gas.engine.composition.document import GasCompositionDocument
from gas.engine.composition.reported import analysed_properties, components_of, main_component
from gas.engine.composition.result import GasCompositionResult
from gas.engine.matrices import correlation_of, in_range_of_floats
from gas.engine.properties.reported import headline
from gas.engine.reporting import Expansion
from guardband.documents import Run

DOCUMENT = GasCompositionDocument
RESULT = GasCompositionResult


@in_range_of_floats("components")
def evaluate(document: GasCompositionDocument, run: Run) -> GasCompositionResult:
    analysis, expansion = analyse(document), Expansion.of(document.coverage)
    components = list(components_of(analysis, expansion))
    covariance = analysis.covariances[document.propagation].matrix
    if document.properties is None:
        properties, statement = None, main_component(components, expansion)
    else:
        properties = analysed_properties(analysis, document.properties, expansion)
        statement = headline(properties, document.properties, expansion)
    result = GasCompositionResult(
        warnings=list(cautions(analysis)),
        statement=statement,
        coverage_factor=expansion.factor,
        coverage_probability=expansion.probability,
        propagation=document.propagation,
        normalisation=document.normalisation,
        runs=document.runs,
        raw_total=analysis.raw_total,
        other_total=document.other_total,
        components=components,
        covariance=covariance.tolist(),
        correlation=correlation_of(covariance).tolist(),
        reference_conditions=document.properties,
        properties=properties,
    )
    run.progress(1)
    return result
