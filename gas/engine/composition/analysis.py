"""The chain from peak areas to mole fractions, with the refusals that arise along it."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from gas.engine.calibration.fitting import Fit, fit
from gas.engine.composition.bridging import EACH_RUN, Signal, signals_of
from gas.engine.composition.component import Calibration
from gas.engine.composition.document import GasCompositionDocument, Propagation
from gas.engine.composition.propagation import Covariance, Propagator
from gas.engine.composition.routes import Raw, raw_fractions
from gas.engine.entries import refuse
from gas.engine.matrices import Floats, uncertainties_of
from gas.engine.normalising import Fractions, by_difference, normalised, unchanged
from gas.engine.reporting import mole_percent
from guardband.errors import Problem, within


@dataclass(frozen=True)
class Analysis:
    """Mappings are by a component's row. `fractions` ends with the other components."""

    document: GasCompositionDocument
    signals: Mapping[int, Signal]
    fits: Mapping[int, Fit]
    raws: Sequence[Raw]
    raw_fractions: Floats
    raw_uncertainties: Floats
    fractions: Floats
    covariances: Mapping[Propagation, Covariance]

    @property
    def raw_total(self) -> float:
        return float(self.raw_fractions.sum())

    def uncertainties(self, propagation: Propagation) -> Floats:
        return uncertainties_of(self.covariances[propagation].matrix)


def fit_of(calibration: Calibration) -> Fit:
    if calibration.curve is not None:
        return Fit(calibration.curve)
    return fit(calibration.points or [], calibration.method, calibration.order)


def analyse(document: GasCompositionDocument) -> Analysis:
    signals, fits = signals_of(document), {}
    for row, component in document.measured.items():
        if component.calibration is not None:
            with within("components", row, "calibration"):
                fits[row] = fit_of(component.calibration)
    raws = raw_fractions(document, signals, {row: each.curve for row, each in fits.items()})
    values = np.column_stack([raw.values for raw in raws])
    before = Propagator(document, raws, unchanged(values))
    refuse(_negative_fractions(document, before.values))
    refuse(_empty_runs(document, values))
    after = Propagator(document, raws, _completed(document, values))
    refuse(_negative_fractions(document, after.values))
    return Analysis(
        document=document,
        signals=signals,
        fits=fits,
        raws=raws,
        raw_fractions=before.values,
        raw_uncertainties=uncertainties_of(before.covariance(document.propagation).matrix),
        fractions=np.append(after.values, [o.mole_fraction for o in document.other_components]),
        covariances={"full": after.covariance("full"), "iso_6974": after.covariance("iso_6974")},
    )


def _completed(document: GasCompositionDocument, raw: Floats) -> Fractions:
    if document.normalisation == "by_difference":
        [balance] = [row for row, each in enumerate(document.components) if each.balance]
        return by_difference(raw, document.other_total, balance)
    return normalised(raw, document.other_total)


def _negative_fractions(document: GasCompositionDocument, fractions: Floats) -> Iterator[Problem]:
    for row in np.flatnonzero(fractions < 0).tolist():
        component = document.components[row]
        found = f"{component.name} comes out at {mole_percent(fractions[row], 3)}, below 0."
        if component.balance:
            key, advice = "balance", "The rest exceed 100 mol %: check their areas and standards."
        else:
            key = "responses"
            advice = (
                "Its peak is too small for its calibration or correction. Check them, or enter 0 "
                "in every run if it was not detected."
            )
        yield Problem.at("components", row, key, message=f"{found} {advice}")


def _empty_runs(document: GasCompositionDocument, raw: Floats) -> Iterator[Problem]:
    totals = raw.sum(axis=1)
    if totals[-1] <= 0 or totals[EACH_RUN].mean() <= 0:
        yield Problem.at("components", message="No component was detected. Check the peak areas.")
    elif document.normalisation != "by_difference":
        for run in np.flatnonzero(totals[EACH_RUN] <= 0).tolist():
            message = f"Nothing was detected in run {run + 1}. Leave that run out."
            yield Problem.at("components", message=message)
