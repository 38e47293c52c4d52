"""The uncertainty to report, what went into it, and what it means for routine results."""

from django.utils.translation import gettext as _

from guardband import figures
from guardband.rounding import shortest
from lab.display import amounts
from lab.display.pieces import MOST_ROWS, Cell, Headline, Row, Table, cells, first_rows_note
from sampling.display.duplicates.study import Study, factor_text
from sampling.engine.duplicates.document import Bias, Laboratory
from sampling.engine.duplicates.result import Component, RoutineResult


def headline(study: Study) -> Headline:
    result, reported = study.result, study.result.measurement
    if (factor := reported.uncertainty_factor) is not None:
        meaning = _(
            "A result of %(mean)s, the geometric mean, stands for the interval %(interval)s."
        ) % {
            "mean": amounts.with_unit(_end(result.mean, factor), result.unit),
            "interval": amounts.with_unit(
                amounts.span(
                    _end(result.mean / factor, factor), _end(result.mean * factor, factor)
                ),
                result.unit,
            ),
        }
        return Headline(_("Uncertainty factor %s") % factor_text(factor), meaning)
    meaning = _("Expanded uncertainty of one result, from sampling and analysis, k\u00a0=\u00a0%s.")
    meaning %= amounts.factor(result.coverage_factor)
    if reported.relative_expanded_uncertainty is None:
        meaning += " " + _("The mean is 0, so there is no percentage.")
    return Headline(study.reported, meaning, "U")


def _end(value: float, factor: float) -> str:
    """An end of a lognormal interval, with digits enough to tell it from the other."""
    return figures.figure_beside(value, value * min(factor - 1, 1))


def parts(study: Study) -> Table:
    result = study.result
    named = (
        (_("Sampling, with samplers' bias") if study.is_trial else _("Sampling"), result.sampling),
        (_("Analysis, with bias") if study.document.bias else _("Analysis"), result.analysis),
        (_("Measurement"), result.measurement),
    )
    if study.is_log:
        columns = cells(_("Standard uncertainty, in ln units"), _("Uncertainty factor"))
    else:
        columns = cells(
            amounts.heading(_("Standard"), result.unit),
            amounts.heading(_("Expanded"), result.unit),
            _("Relative standard"),
            _("Relative expanded"),
        )
    rows = [
        Row(name, _sizes(part), "marked" if part is result.measurement else "")
        for name, part in named
        if part
    ]
    return Table(_("Uncertainty of"), columns, rows)


def _sizes(part: Component) -> list[Cell]:
    standard = amounts.figure(part.standard_uncertainty)
    if part.uncertainty_factor is not None:
        return cells(standard, factor_text(part.uncertainty_factor))
    return cells(
        standard,
        amounts.figure(part.expanded_uncertainty),
        amounts.relative(part.relative_standard_uncertainty),
        amounts.relative(part.relative_expanded_uncertainty),
    )


def adjustment(study: Study) -> str:
    """How the bias or the laboratory's own figure entered."""
    if study.document.bias:
        return _bias(study, study.document.bias)
    if study.document.laboratory:
        return _laboratory(study, study.document.laboratory)
    return ""


def _standard(part: Component) -> float:
    """Relative. A standard deviation of logarithms already is."""
    relative = part.relative_standard_uncertainty
    return part.standard_uncertainty if relative is None else relative


def _bias(study: Study, bias: Bias) -> str:
    estimate, result = study.estimate, study.result
    scatter = estimate.total if study.is_trial else estimate.measurement
    words = {
        "bias": figures.exact_percent(bias.relative),
        "uncertainty": figures.exact_percent(bias.relative_standard_uncertainty),
        "before": amounts.relative(_standard(estimate.analysis or scatter)),
        "after": amounts.relative(_standard(result.analysis or result.measurement)),
    }
    added = _(
        "The analytical bias of %(bias)s and its standard uncertainty of %(uncertainty)s were "
        "added in quadrature."
    )
    if estimate.analysis:
        effect = _("That takes the standard uncertainty of analysis from %(before)s to %(after)s.")
    else:
        effect = _(
            "That takes the standard uncertainty of measurement from %(before)s to %(after)s."
        )
    return " ".join([added % words, effect % words, _("No result was corrected for the bias.")])


def _laboratory(study: Study, laboratory: Laboratory) -> str:
    own, found = laboratory.relative_standard_uncertainty, study.estimate.analysis
    words = {"own": figures.exact_percent(own)}
    if found is None:
        sentence = _(
            "Each sample was analysed once, so the laboratory's own standard uncertainty of "
            "%(own)s stands for analysis. Sampling is what is left of the measurement variance, "
            "if anything is."
        )
        return sentence % words
    if own > _standard(found):
        sentence = _(
            "The laboratory's own standard uncertainty of %(own)s is used for analysis, because "
            "it is larger than the %(found)s that the duplicates show."
        )
    else:
        sentence = _(
            "The duplicates show a standard uncertainty of %(found)s for analysis. That is used, "
            "because the laboratory's own %(own)s is no larger."
        )
    return sentence % (words | {"found": amounts.relative(_standard(found))})


def routine(study: Study) -> Table | None:
    results, unit = study.result.routine, study.result.unit
    if not results:
        return None
    columns = cells(
        amounts.heading(_("Result"), unit),
        _("Uncertainty factor") if study.is_log else amounts.heading(_("Expanded"), unit),
        amounts.heading(_("Interval"), unit),
    )
    rows = [_routine_row(each) for each in results[:MOST_ROWS]]
    return Table(_("Name"), columns, rows, first_rows_note(len(results)))


def _routine_row(routine: RoutineResult) -> Row:
    averaged = _("mean of %s samples") % routine.samples if routine.samples > 1 else ""
    if (factor := routine.uncertainty_factor) is not None:
        size = f"×/÷\u00a0{factor_text(factor)}"
        low, high = (_end(end, factor) for end in routine.interval)
    else:
        expanded = routine.expanded_uncertainty or 0.0
        size = f"±\u00a0{amounts.figure(expanded)}"
        low, high = (_beside(end, expanded) for end in routine.interval)
    value = Cell(amounts.as_typed(routine.value), averaged)
    return Row(routine.name, [value, *cells(size, amounts.span(low, high))])


def _beside(end: float, expanded: float) -> str:
    """To the last place that `figure` shows of the uncertainty."""
    digits = max(amounts.DIGITS, shortest(expanded).adjusted() + 1)
    return figures.figure_beside(end, expanded, digits)
