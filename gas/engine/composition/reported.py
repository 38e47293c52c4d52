"""An analysis's components and properties, as its result holds and states them."""

from collections.abc import Iterator, Sequence

from gas.engine.calibration.reported import result_of
from gas.engine.composition.analysis import Analysis
from gas.engine.composition.result import (
    SOURCE_LABELS,
    AnalysedProperty,
    ComponentResult,
    Contribution,
)
from gas.engine.properties.document import ReferenceConditions
from gas.engine.properties.mixture import mixture_of
from gas.engine.properties.reported import properties_of
from gas.engine.reporting import Expansion
from gas.quantities import MOLE_PERCENT
from guardband.errors import within
from guardband.wording import k_equals


def components_of(analysis: Analysis, expansion: Expansion) -> Iterator[ComponentResult]:
    document = analysis.document
    full, iso = analysis.uncertainties("full"), analysis.uncertainties("iso_6974")
    chosen = analysis.uncertainties(document.propagation)
    variances = analysis.covariances[document.propagation].variances
    for row, each in enumerate(document.constituents):
        x, u = analysis.fractions[row], chosen[row]
        entry = ComponentResult(
            name=each.name,
            route=document.components[row].route if row < len(document.components) else "other",
            mole_fraction=x,
            standard_uncertainty=u,
            expanded_uncertainty=expansion.factor * u,
            statement=expansion.fraction_statement(each.name, x, u),
            full_standard_uncertainty=full[row],
            iso_standard_uncertainty=iso[row],
            contributions=_contributions(variances[:, row].tolist()),
        )
        if row in analysis.signals:
            _add_measurement(entry, analysis, row, expansion)
        yield entry


def _add_measurement(
    entry: ComponentResult, analysis: Analysis, row: int, expansion: Expansion
) -> None:
    signal = analysis.signals[row]
    entry.mean_response = signal.mean
    entry.raw_mole_fraction = float(analysis.raw_fractions[row])
    entry.raw_standard_uncertainty = float(analysis.raw_uncertainties[row])
    if row in analysis.fits:
        entry.calibration = result_of(analysis.fits[row], (), "mol/mol", expansion)
        entry.rescaling_factor = analysis.raws[row].rescaling_factor
    if not signal.detected:
        entry.detected, entry.statement = False, f"{entry.name}: not detected"


def _contributions(variances: Sequence[float]) -> list[Contribution]:
    if not (total := sum(variances)):
        return []
    return [
        Contribution(name=source, variance_share=variance / total)
        for source, variance in zip(SOURCE_LABELS, variances, strict=True)
    ]


def main_component(components: Sequence[ComponentResult], expansion: Expansion) -> str:
    main = max(components, key=lambda each: (each.mole_fraction, each.name))
    content = expansion.interval(
        100 * main.mole_fraction, 100 * main.standard_uncertainty, MOLE_PERCENT
    )
    return f"The main component is {main.name}, at {content}, {k_equals(expansion.factor)}."


def analysed_properties(
    analysis: Analysis, conditions: ReferenceConditions, expansion: Expansion
) -> list[AnalysedProperty]:
    substances = [each.counts_as for each in analysis.document.constituents]
    with within("components"):
        mixture = mixture_of(substances, analysis.fractions, conditions)
    u = {name: mixture.uncertainties(each.matrix) for name, each in analysis.covariances.items()}
    return [
        AnalysedProperty(
            **vars(each),
            full_standard_uncertainty=u["full"][row],
            iso_standard_uncertainty=u["iso_6974"][row],
        )
        for row, each in enumerate(
            properties_of(mixture, u[analysis.document.propagation], expansion)
        )
    ]
