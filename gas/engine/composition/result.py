"""The result of a chromatographic analysis. Figures are in mol/mol, and statements in mol %."""

from typing import Literal

from gas.engine.calibration.result import GasCalibrationResult
from gas.engine.composition.component import Route
from gas.engine.composition.document import Normalisation, Propagation
from gas.engine.properties.document import ReferenceConditions
from gas.engine.properties.result import Property
from gas.engine.reporting import GasResult, Reported
from guardband.documents import Output
from guardband.hints import gettext_noop as _

Source = Literal[
    "repeatability",
    "working_standard_certificates",
    "working_standard_runs",
    "calibration_curves",
    "nonlinearity",
    "response_factors",
    "other_components",
]
SOURCE_LABELS: dict[Source, str] = {
    "repeatability": _("Repeatability"),
    "working_standard_certificates": _("Working standard's certificate"),
    "working_standard_runs": _("Working standard's runs"),
    "calibration_curves": _("Calibration curves"),
    "nonlinearity": _("Non-linearity"),
    "response_factors": _("Response factors"),
    "other_components": _("Components not measured"),
}


class Contribution(Output):
    name: Source
    variance_share: float


class ComponentResult(Reported):
    route: Route | Literal["other"]
    mole_fraction: float
    full_standard_uncertainty: float
    iso_standard_uncertainty: float
    # Every source, in the order of SOURCE_LABELS. Empty if there is no uncertainty.
    contributions: list[Contribution]
    # False only for a measured component whose responses are all 0.
    detected: bool = True
    # Null for the balance and the other components. The response is after any bridging.
    mean_response: float | None = None
    raw_mole_fraction: float | None = None
    raw_standard_uncertainty: float | None = None
    # Type 1 only: the curve G, and the f of r = f G(y), which is 1 without a working standard.
    calibration: GasCalibrationResult | None = None
    rescaling_factor: float | None = None


class AnalysedProperty(Property):
    full_standard_uncertainty: float
    iso_standard_uncertainty: float


class GasCompositionResult(GasResult):
    propagation: Propagation
    normalisation: Normalisation
    runs: int
    # The sum of the raw fractions, and that of the other components.
    raw_total: float
    other_total: float
    components: list[ComponentResult]
    covariance: list[list[float]]
    correlation: list[list[float]]
    # Both are null unless the document asks for properties.
    reference_conditions: ReferenceConditions | None
    properties: list[AnalysedProperty] | None
