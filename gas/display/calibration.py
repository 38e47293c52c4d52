"""The result page of a calibration with reference gases."""

from django.utils.translation import gettext as _

from budgets.display.samples import with_factor
from gas.display.curve_charts import ACCEPTED_DEVIATION, Contents, mark
from gas.display.fit import Fit, fit_of, gamma_text, shape_of
from gas.engine.calibration.result import Candidate, GasCalibrationResult, SampleResult
from guardband.documents import Json
from guardband.rounding import round_result
from lab.display import amounts
from lab.display.pieces import Cell, Headline, Row, Table, cells

TALL = 280


def display(document: Json, result: Json) -> Json:
    found = GasCalibrationResult.model_validate(result)
    samples = [
        mark(it.response, it.response_uncertainty, it.value, it.standard_uncertainty)
        for it in found.samples
    ]
    fit = fit_of(found, Contents(found.unit), samples, TALL)
    outcome = {
        "result": found,
        "headline": _headline(found, fit),
        "fit": fit,
        "samples": _samples(found) if found.samples else None,
        "orders": _orders(found, document) if found.candidates else None,
    }
    return {"outcome": outcome}


def _to_report(sample: SampleResult, unit: str | None) -> str:
    return round_result(sample.value, sample.expanded_uncertainty).text(unit)


def _headline(result: GasCalibrationResult, fit: Fit) -> Headline:
    if len(result.samples) != 1:
        return Headline(fit.function, fit.symbols, "x")
    sample = result.samples[0]
    words = {"name": sample.name, "k": with_factor(result.coverage_factor)}
    meaning = _("Sample “%(name)s”, with its expanded uncertainty (%(k)s).") % words
    return Headline(_to_report(sample, result.unit), meaning)


def _samples(result: GasCalibrationResult) -> Table:
    def row(sample: SampleResult) -> Row:
        remark = _("outside the calibrated range") if sample.extrapolated else ""
        working = cells(
            amounts.figure(sample.standard_uncertainty),
            amounts.beside(sample.response, sample.response_uncertainty),
            amounts.figure(sample.response_uncertainty),
        )
        return Row(sample.name, [Cell(_to_report(sample, result.unit), remark), *working])

    columns = cells(
        _("Result to report"),
        amounts.heading(_("Standard uncertainty"), result.unit),
        _("Response"),
        _("Its standard uncertainty"),
    )
    note = _("The figure after ± is the expanded uncertainty (%s).")
    if len(result.samples) > 1:
        note += " " + _("The samples share the curve, so their errors are correlated.")
    rows = [row(sample) for sample in result.samples]
    return Table(_("Sample"), columns, rows, note % with_factor(result.coverage_factor))


def _orders(result: GasCalibrationResult, document: Json) -> Table:
    def row(candidate: Candidate) -> Row:
        is_chosen = candidate.order == result.order
        fits = candidate.goodness_of_fit <= ACCEPTED_DEVIATION
        verdict = _("Acceptable") if fits else _("Not acceptable")
        figures = cells(
            gamma_text(candidate.goodness_of_fit),
            amounts.figure(candidate.residual_sum),
            str(len(result.points) - candidate.order - 1),
        )
        return Row(
            shape_of(candidate.order),
            [*figures, Cell(_("%s, in use") % verdict if is_chosen else verdict, is_words=True)],
            "chosen marked" if is_chosen else "",
        )

    if document.get("order", "auto") == "auto":
        note = _(
            "The simplest acceptable curve is used, or else the one with the smallest Γ. "
            "A quadratic is tried from 5 reference gases on, and a cubic from 7."
        )
    else:
        note = _("This shape was asked for, so no other was tried.")
    columns = cells("Γ", _("Sum of squares"), _("Degrees of freedom"))
    rows = [row(candidate) for candidate in result.candidates]
    return Table(_("Curve"), [*columns, Cell(_("Fit"), is_words=True)], rows, note)
