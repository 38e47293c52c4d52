"""The methods side by side, the chosen method's components, and the analysis of variance."""

from django.utils.translation import gettext as _

from guardband import figures
from lab.display import amounts
from lab.display.pieces import Cell, Row, Table, cells
from sampling.display.duplicates.study import Study, method_name
from sampling.engine.duplicates.result import Estimate, EstimatedComponent

MEAN_DIGITS, SQUARE_DIGITS = 4, 5


def _compared(study: Study, estimate: Estimate) -> dict[str, EstimatedComponent]:
    """In a trial between samplers, the measurement takes in the scatter between them."""
    named = {
        study.between_name: estimate.between_target if study.is_trial else None,
        _("Sampling"): estimate.sampling,
        _("Analysis"): estimate.analysis,
        _("Measurement"): estimate.total if study.is_trial else estimate.measurement,
    }
    return {name: part for name, part in named.items() if part}


def methods(study: Study) -> Table:
    result = study.result
    rows = []
    for estimate in result.estimates:
        name, is_chosen = method_name(estimate.name), estimate.name == result.method
        mean = Cell(_mean(estimate), _("geometric") if estimate.name == "log" else "")
        parts = [_expanded(study, part, estimate) for part in _compared(study, estimate).values()]
        if is_chosen:
            rows.append(Row(_("%s (chosen)") % name, [mean, *parts], "chosen marked"))
        else:
            rows.append(Row(name, [mean, *parts]))
    columns = cells(amounts.heading(_("Mean"), result.unit), *_compared(study, study.estimate))
    return Table(_("Method"), columns, rows, _methods_note(study))


def _mean(estimate: Estimate) -> str:
    """With more digits where the scatter is so small that the methods would read alike."""
    spread = estimate.total.standard_uncertainty * (estimate.mean if estimate.name == "log" else 1)
    beside = figures.figure_beside(estimate.mean, spread, 2)
    return max(amounts.figure(estimate.mean, MEAN_DIGITS), beside, key=len)


def _expanded(study: Study, part: EstimatedComponent, estimate: Estimate) -> Cell:
    ends = [study.size(end, estimate) for end in part.interval or ()]
    text = study.expanded(part.standard_uncertainty, estimate)
    return Cell(text, amounts.span(*ends) if ends else "")


def _methods_note(study: Study) -> str:
    result = study.result
    sentences = [_("Expanded uncertainties, k = %s.") % amounts.factor(result.coverage_factor)]
    if any(estimate.measurement.interval for estimate in result.estimates):
        sentences.append(
            _("The %s confidence interval under a figure shows how well the data fix it.")
            % figures.exact_percent(result.confidence)
        )
    else:
        sentences.append(
            _("Confidence intervals need the same number of samples and analyses in every row.")
        )
    if any(estimate.name == "log" for estimate in result.estimates):
        sentences.append(_("×/÷ marks a factor to multiply and divide a result by."))
    if study.is_adjusted:
        sentences.append(_("The bias or the laboratory's own figure is not in this table."))
    return " ".join(sentences)


def components(study: Study) -> Table:
    estimate, result = study.estimate, study.result
    named = {
        study.between_name: estimate.between_target,
        _("Sampling"): estimate.sampling,
        _("Analysis"): estimate.analysis,
        _("Within a sampler") if study.is_trial else _("Measurement"): estimate.measurement,
        _("Total"): estimate.total,
    }
    unit = _("in ln units") if study.is_log else result.unit
    columns = cells(amounts.heading(_("Standard deviation"), unit))
    if estimate.total.interval:
        columns.append(Cell(_("%s confidence interval") % figures.exact_percent(result.confidence)))
    rows = [Row(name, _deviation(part)) for name, part in named.items() if part]
    return Table(method_name(result.method), columns, rows, _dof_note(study))


def _deviation(part: EstimatedComponent) -> list[Cell]:
    interval = [amounts.span(*map(amounts.figure, part.interval))] if part.interval else []
    return cells(amounts.figure(part.standard_uncertainty), *interval)


def _dof_note(study: Study) -> str:
    if (dof := study.result.effective_dof) is None:
        return ""
    return _("The reported measurement has %s effective degrees of freedom.") % amounts.short(dof)


def anova(study: Study) -> Table:
    result = study.result
    named = {
        study.between_name: result.anova.between_target,
        _("Between samples"): result.anova.sampling,
        _("Between analyses"): result.anova.analysis,
    }
    rows = [
        Row(
            name,
            cells(
                amounts.figure(row.sum_of_squares, SQUARE_DIGITS),
                str(row.dof),
                amounts.figure(row.mean_square, SQUARE_DIGITS),
            ),
        )
        for name, row in named.items()
        if row.dof
    ]
    columns = cells(_("Sum of squares"), _("Degrees of freedom"), _("Mean square"))
    note = ""
    if result.method != "classical":
        note = _("This is the classical analysis of the results as entered, whatever the method.")
    return Table(_("Source"), columns, rows, note)


def design(study: Study) -> str:
    counts = study.result.counts
    name = {
        "balanced": _("Balanced design"),
        "unbalanced": _("Unbalanced design"),
        "simplified": _("Simplified design"),
        "irregular": _("Irregular design"),
    }[study.result.design]
    if study.is_trial:
        sentence = _("%(design)s: %(targets)s samplers, %(samples)s samples, %(results)s results")
    else:
        sentence = _("%(design)s: %(targets)s targets, %(samples)s samples, %(results)s results")
    return sentence % {"design": name, **counts.model_dump()}
