"""The engine of `"kind": "gas_properties"`. The method is set out in docs/gas-method.md."""

import math
from collections.abc import Iterator

import numpy as np

from gas.engine.matrices import Floats, correlation_of, in_range_of_floats, uncertainties_of
from gas.engine.normalising import normalised
from gas.engine.properties.correlations import stated_correlation
from gas.engine.properties.document import GasPropertiesDocument
from gas.engine.properties.mixture import mixture_of
from gas.engine.properties.reported import headline, properties_of
from gas.engine.properties.result import Fraction, GasPropertiesResult
from gas.engine.reporting import Expansion, is_usual_total, mole_percent
from guardband.documents import Caution, Run
from guardband.errors import DocumentError, within

DOCUMENT = GasPropertiesDocument
RESULT = GasPropertiesResult

SUM_TOLERANCE = 1e-4


@in_range_of_floats("components")
def evaluate(document: GasPropertiesDocument, run: Run) -> GasPropertiesResult:
    total = _checked_total(document)
    x, covariance = _composition(document)
    conditions, expansion = document.conditions, Expansion.of(document.coverage)
    with within("components"):
        mixture = mixture_of([each.counts_as for each in document.components], x, conditions)
    properties = properties_of(mixture, mixture.uncertainties(covariance), expansion)
    u = uncertainties_of(covariance)
    result = GasPropertiesResult(
        warnings=list(_cautions(document, total)),
        statement=headline(properties, conditions, expansion),
        coverage_factor=expansion.factor,
        coverage_probability=expansion.probability,
        reference_conditions=conditions,
        properties=properties,
        raw_total=total,
        normalised=document.normalise,
        components=[
            Fraction(
                name=each.name,
                substance=each.counts_as,
                mole_fraction=x[row],
                standard_uncertainty=u[row],
                expanded_uncertainty=expansion.factor * u[row],
                statement=expansion.fraction_statement(each.name, x[row], u[row]),
            )
            for row, each in enumerate(document.components)
        ],
        covariance=covariance.tolist(),
        correlation=correlation_of(covariance).tolist(),
    )
    run.progress(1)
    return result


def _checked_total(document: GasPropertiesDocument) -> float:
    total = math.fsum(each.mole_fraction for each in document.components)
    if not total:
        raise DocumentError.at("components", message="Every fraction is 0. Enter the composition.")
    if not document.normalise and round(abs(total - 1), 12) > SUM_TOLERANCE:
        raise DocumentError.at(
            "components",
            message=f"These add up to {mole_percent(total, 6)}, and must be within 0.01 of "
            "100 mol %. Add what is missing, or have them normalised.",
        )
    return total


def _composition(document: GasPropertiesDocument) -> tuple[Floats, Floats]:
    """The fractions and their covariance, after any normalisation."""
    x = np.array([each.mole_fraction for each in document.components])
    u = np.array([each.standard_uncertainty for each in document.components])
    covariance = stated_correlation(document) * np.outer(u, u)
    if document.normalise:
        [x], [sensitivities], _ = normalised(x[None])
        covariance = sensitivities @ covariance @ sensitivities.T
        covariance = (covariance + covariance.T) / 2
        np.fill_diagonal(covariance, covariance.diagonal().clip(0))
    return x, covariance


def _cautions(document: GasPropertiesDocument, total: float) -> Iterator[Caution]:
    uncertain = sum(each.standard_uncertainty > 0 for each in document.components)
    if uncertain > 1 and not document.correlations and not document.normalise:
        yield Caution(
            code="correlations_ignored",
            message="Fractions that add up to 100 mol % are correlated, but these are taken as "
            "independent, which usually overstates the uncertainty. Give their correlations, or "
            "give the raw fractions and have them normalised.",
        )
    if not is_usual_total(total):
        yield Caution(
            code="raw_total",
            message=f"The raw fractions add up to {mole_percent(total)}, outside 98 to 102 mol %. "
            "Check for a missing component or a wrong unit.",
        )
