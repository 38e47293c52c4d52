"""What an analysis warns of."""

from collections.abc import Callable, Iterator

from gas.engine.calibration.cautions import curve_cautions, extrapolation
from gas.engine.composition.analysis import Analysis
from gas.engine.composition.bridging import EACH_RUN, Signal
from gas.engine.composition.component import Component
from gas.engine.reporting import is_usual_total, mole_percent
from guardband.documents import Caution
from guardband.wording import named

FEW_RUNS = 3
MANY_RUNS = 20
UNDERSTATED = 1.1
NEAR_STANDARD = (0.5, 2)


def cautions(analysis: Analysis) -> Iterator[Caution]:
    yield from _of_the_total(analysis)
    yield from _of_the_curves(analysis)
    yield from _of_the_runs(analysis)
    yield from _of_the_propagation(analysis)
    measured = analysis.document.measured.items()
    for code, (applies, message) in _OF_COMPONENTS.items():
        if names := [each.name for row, each in measured if applies(each, analysis.signals[row])]:
            yield Caution(code=code, message=message.format(names=named(names)))


def _of_the_total(analysis: Analysis) -> Iterator[Caution]:
    total = analysis.raw_total + analysis.document.other_total
    if analysis.document.normalisation != "by_difference" and not is_usual_total(total):
        yield Caution(
            code="raw_total",
            message=f"Before normalisation the components add up to {mole_percent(total)}, outside "
            "98 to 102 mol %. Look for a leak, a missed peak or a drifting detector, and run the "
            "working standard again.",
        )


def _of_the_curves(analysis: Analysis) -> Iterator[Caution]:
    for row, fit in analysis.fits.items():
        signal, found = analysis.signals[row], list(curve_cautions(fit.curve))
        if signal.detected and not fit.curve.covers(signal.mean):
            found.append(extrapolation(fit.curve, "the sample"))
        if signal.detected and signal.standard and not fit.curve.covers(signal.standard.value):
            found.append(extrapolation(fit.curve, "the working standard"))
        name = analysis.document.components[row].name
        yield from (Caution(code=each.code, message=f"{name}: {each.message}") for each in found)


def _of_the_runs(analysis: Analysis) -> Iterator[Caution]:
    document, runs = analysis.document, analysis.document.runs
    if runs < FEW_RUNS and not document.has_stated_repeatability:
        yield Caution(
            code="few_runs",
            message=f"The scatter of only {runs} runs is poorly known. Make at least 3, or give "
            "the known repeatability of every component.",
        )
    if runs > MANY_RUNS:
        yield Caution(
            code="many_runs",
            message=f"A series of {runs} runs may drift, and its mean is then less certain than "
            "is shown. Check the runs for a trend, or use 20 or fewer.",
        )
    if not any(signal.standard_deviation for signal in analysis.signals.values()):
        yield Caution(
            code="no_scatter",
            message="The peak areas have no scatter at all, so the uncertainty holds nothing for "
            "repeatability. Check that one run was not entered several times, and that a known "
            "repeatability is not 0.",
        )


def _of_the_propagation(analysis: Analysis) -> Iterator[Caution]:
    if analysis.document.propagation != "iso_6974":
        return
    full, iso = analysis.uncertainties("full"), analysis.uncertainties("iso_6974")
    rows = [row for row in analysis.document.rows.values() if full[row] > UNDERSTATED * iso[row]]
    if rows:
        names = named([analysis.document.components[row].name for row in rows])
        yield Caution(
            code="iso_understates",
            message=f"For {names}, full propagation gives over 10 % more uncertainty than the "
            "standard's equations. Report the full one, unless those equations are required.",
        )


def _is_far_from_standard(component: Component, signal: Signal) -> bool:
    if component.route != "type_2" or component.nonlinearity or not signal.detected:
        return False
    assert signal.standard is not None
    low, high = NEAR_STANDARD
    return not low <= signal.mean / signal.standard.value <= high


def _is_uncorrected(component: Component, signal: Signal) -> bool:
    return component.nonlinearity is not None and not component.nonlinearity.apply


def _has_default_uncertainty(component: Component, signal: Signal) -> bool:
    given = component.response_factor_relative_uncertainty is not None
    return component.route == "indirect" and signal.detected and not given


def _lacks_a_peak(component: Component, signal: Signal) -> bool:
    standard = component.working_standard
    in_standard = standard is not None and 0 in standard.responses
    return signal.detected and (in_standard or not signal.responses[EACH_RUN].all())


_OF_COMPONENTS: dict[str, tuple[Callable[[Component, Signal], bool], str]] = {
    "missing_peak": (
        _lacks_a_peak,
        "The peak area of {names} is 0 in some runs of the sample or the working standard, and "
        "each 0 counts in the mean. Check the integration of those runs.",
    ),
    "far_from_standard": (
        _is_far_from_standard,
        "The sample has less than half or more than twice the working standard's {names}, where "
        "one point may not calibrate well. Use a closer standard or a curve, or allow for "
        "non-linearity.",
    ),
    "uncorrected_bias": (
        _is_uncorrected,
        "The known non-linearity of {names} is not corrected, and is added to the uncertainty "
        "instead. Apply the correction if you can.",
    ),
    "not_detected": (
        lambda component, signal: not signal.detected,
        "No peak was found for {names}, which counts as 0 mol % with no uncertainty. Check the "
        "chromatogram, and report it as below your detection limit.",
    ),
    "default_response_factor_uncertainty": (
        _has_default_uncertainty,
        "The response factor of {names} has the default uncertainty of ISO 6974-2, annex B. Give "
        "your own if you have measured the factor.",
    ),
}
