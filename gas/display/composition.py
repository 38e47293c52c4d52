"""The result page of a chromatographic analysis."""

from dataclasses import dataclass

from django.utils.translation import gettext as _

from gas.display import reported, uncertainty
from gas.display.conditions import conditions_text
from gas.display.correlations import correlations
from gas.display.curve_charts import Contents, Mark
from gas.display.fit import Fit, fit_of, gamma_text
from gas.display.routes import routes_table, standard_table
from gas.display.totals import raw_total_verdict
from gas.engine.calibration.result import GasCalibrationResult
from gas.engine.composition.document import NORMALISATION_LABELS, GasCompositionDocument
from gas.engine.composition.result import ComponentResult, GasCompositionResult
from gas.quantities import MOLE_PERCENT, conditions_of, quantities_of
from guardband.documents import Json

CONTENTS = Contents(MOLE_PERCENT, 100)
CHART_HEIGHT = 170


@dataclass(frozen=True)
class Calibrated:
    """A Type 1 component. Its `summary` is what shows while it is folded away."""

    name: str
    summary: str
    fit: Fit


def display(document: Json, result: Json) -> Json:
    given = GasCompositionDocument.model_validate(document)
    found = GasCompositionResult.model_validate(result)
    quantities = quantities_of(result)
    components = reported.components_among(quantities)
    conditions = conditions_of(document)
    undetected = {each.name for each in found.components if not each.detected}
    assumed = [each.name for each in given.other_components]
    outcome = {
        "result": found,
        "headline": reported.headline(quantities),
        "composition": reported.composition_table(components, undetected, assumed),
        "make_up": uncertainty.make_up(found, components),
        "propagations": uncertainty.propagations(found, quantities),
        "correlations": correlations(components, found.correlation),
        "routes": routes_table(given, found),
        "standard": standard_table(given),
        "normalisation": _(NORMALISATION_LABELS[found.normalisation]),
        "curves": [_calibrated(it, it.calibration) for it in found.components if it.calibration],
        "uses": _steps_used(given, found),
    }
    if found.normalisation != "by_difference":
        outcome["raw_total"] = raw_total_verdict(found.raw_total, found.other_total)
    if conditions and found.properties:
        entries = [*document["components"], *document.get("other_components", [])]
        outcome["properties"] = reported.properties_table(quantities, found.properties)
        outcome["conditions"] = conditions_text(conditions)
        outcome["stand_ins"] = reported.stand_ins(entries)
    return {"outcome": outcome}


def _calibrated(component: ComponentResult, calibration: GasCalibrationResult) -> Calibrated:
    area = component.mean_response
    samples = [Mark(area, float(calibration.curve.value(area)))] if area else []
    fit = fit_of(calibration, CONTENTS, samples, CHART_HEIGHT)
    summary = _("%s, unweighted") % fit.shape
    if calibration.goodness_of_fit is not None:
        summary = f"{fit.shape}, Γ\u00a0=\u00a0{gamma_text(calibration.goodness_of_fit)}"
    if calibration.acceptable is False:
        summary = _("%s, not acceptable") % summary
    return Calibrated(component.name, summary, fit)


def _steps_used(document: GasCompositionDocument, result: GasCompositionResult) -> dict[str, bool]:
    """Which formulas the page sets out."""
    components = document.components
    return {
        **{each.route: True for each in components},
        **{each.calibration.method: True for each in result.components if each.calibration},
        "bridge": any(each.bridge for each in components),
        "nonlinearity": any(each.nonlinearity for each in components),
        "rescaling": any(each.calibration and each.working_standard for each in components),
        "stated_repeatability": document.has_stated_repeatability,
    }
