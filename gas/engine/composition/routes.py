"""From responses to raw mole fractions, by each route, with what makes them uncertain."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from gas.engine.calibration.curve import Curve
from gas.engine.composition.bridging import Signal
from gas.engine.composition.component import Component, Nonlinearity
from gas.engine.composition.document import GasCompositionDocument
from gas.engine.composition.result import Source
from gas.engine.matrices import Estimate, Floats
from guardband.errors import DocumentError


class Cause(NamedTuple):
    """An input that is independent of every other. It belongs to the component in `row`."""

    source: Source
    row: int
    part: int = 0


@dataclass(frozen=True)
class Raw:
    """A raw mole fraction. Each array is laid out as a signal's responses are."""

    values: Floats
    # The change for one standard uncertainty of each cause; for repeatability, that of one run.
    shifts: Mapping[Cause, Floats] = field(default_factory=dict)
    # The standard's variance in a single run. All but repeatability add up to its a.
    variances: Mapping[Source, Floats] = field(default_factory=dict)
    # Whether its curve is the line of annex C, whose variance is not divided by the runs.
    by_annex_c: bool = False
    rescaling_factor: float | None = None


def raw_fractions(
    document: GasCompositionDocument, signals: Mapping[int, Signal], curves: Mapping[int, Curve]
) -> list[Raw]:
    """One for each component. That of the balance, or of what was not detected, is exactly 0."""
    raws = [Raw(np.zeros(document.runs + 1))] * len(document.components)
    detected = {row: each for row, each in document.measured.items() if signals[row].detected}
    for row, each in detected.items():
        if each.route == "type_1":
            raws[row] = _type_1(row, each, signals[row], curves[row])
        elif each.route == "type_2":
            raws[row] = _type_2(row, each, signals[row])
    for row, each in detected.items():
        if each.reference is not None:
            at = document.rows[each.reference]
            raws[row] = _indirect(row, each, signals[row], _Reference(at, signals[at], raws[at]))
    return raws


def _type_2(row: int, component: Component, signal: Signal) -> Raw:
    """r = b y + d, with b = xw/yw (equations 2, 3, 7, 13, 14 and 17)."""
    standard, yw = component.working_standard, signal.standard
    assert standard is not None
    assert yw is not None
    y, b = signal.responses, standard.mole_fraction / yw.value
    d = _correction(component.nonlinearity)
    shifts: dict[Source, Floats] = {
        "repeatability": np.full_like(y, b * signal.standard_deviation),
        "working_standard_certificates": y * (standard.standard_uncertainty / yw.value),
        "working_standard_runs": y * (-b * yw.standard_uncertainty / yw.value),
    }
    if d.standard_uncertainty:
        shifts["nonlinearity"] = np.full_like(y, d.standard_uncertainty)
    return Raw(
        values=b * y + d.value,
        shifts={Cause(source, row): shift for source, shift in shifts.items()},
        variances={source: shift**2 for source, shift in shifts.items()},
    )


def _correction(nonlinearity: Nonlinearity | None) -> Estimate:
    """After JCGM 100, F.2.4.5."""
    if nonlinearity is None:
        return Estimate(0, 0)
    u = math.hypot(nonlinearity.correction_spread, nonlinearity.correction_uncertainty)
    if nonlinearity.apply:
        return Estimate(nonlinearity.mean_correction, u)
    return Estimate(0, math.hypot(u, nonlinearity.mean_correction))


def _type_1(row: int, component: Component, signal: Signal, curve: Curve) -> Raw:
    """r = f G(y) (equations 1 and 12), with f = 1, or xw/G(yw) given a working standard."""
    y, standard, yw = signal.responses, component.working_standard, signal.standard
    values, effects = curve.value(y), curve.effects(y)
    scatter, variance = curve.slope(y) * signal.standard_deviation, (effects**2).sum(axis=1)
    f, shifts = 1.0, {}
    if standard is not None and yw is not None:
        read = _read_standard(row, component, curve, yw.value)
        f, ratios = standard.mole_fraction / read, values / read
        # An error of the curve cancels as far as the sample is like the working standard.
        effects = effects - np.outer(ratios, curve.effects(yw.value))
        drift = -f * curve.slope(yw.value) * yw.standard_uncertainty
        shifts[Cause("working_standard_certificates", row)] = ratios * standard.standard_uncertainty
        shifts[Cause("working_standard_runs", row)] = ratios * drift
    shifts[Cause("repeatability", row)] = f * scatter
    for part, effect in enumerate(effects.T):
        shifts[Cause("calibration_curves", row, part)] = f * effect
    return Raw(
        values=f * values,
        shifts=shifts,
        variances={"repeatability": (f * scatter) ** 2, "calibration_curves": f**2 * variance},
        by_annex_c=curve.method == "straight_line",
        rescaling_factor=f,
    )


def _read_standard(row: int, component: Component, curve: Curve, response: float) -> float:
    if (read := float(curve.value(response))) <= 0:
        message = (
            f"On the curve of {component.name}, these peak areas give a content of 0 or less. "
            "Check that they belong to this component."
        )
        raise DocumentError.at("components", row, "working_standard", "responses", message=message)
    return read


class _Reference(NamedTuple):
    row: int
    signal: Signal
    raw: Raw


def _indirect(row: int, component: Component, signal: Signal, reference: _Reference) -> Raw:
    """r = K (y/y_ref) r_ref (equations 4 and 15)."""
    assert component.response_factor is not None
    per_response = component.response_factor / reference.signal.responses
    ratios = per_response * signal.responses
    values = ratios * reference.raw.values
    by_factor = values * component.factor_uncertainty
    by_response = per_response * reference.raw.values * signal.standard_deviation
    by_divisor = -values * reference.signal.standard_deviation / reference.signal.responses

    shifts = {cause: ratios * shift for cause, shift in reference.raw.shifts.items()}
    shifts[Cause("repeatability", reference.row)] += by_divisor
    shifts[Cause("repeatability", row)] = by_response
    shifts[Cause("response_factors", row)] = by_factor
    variances = {source: ratios**2 * each for source, each in reference.raw.variances.items()}
    variances["repeatability"] += by_response**2 + by_divisor**2
    variances["response_factors"] = by_factor**2
    return Raw(values, shifts, variances, by_annex_c=reference.raw.by_annex_c)
