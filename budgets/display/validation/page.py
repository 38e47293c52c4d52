"""The result page of a validation."""

from django.utils.translation import gettext as _

from budgets.display import samples
from budgets.display.validation import bias, causes
from budgets.display.validation.scale import scale_of, size
from budgets.engine.validation.result import AppliedResult, ItemResult, ValidationResult
from guardband import figures
from guardband.documents import Json
from guardband.rounding import shortest, significant
from lab.display import amounts
from lab.display.pieces import Cell, Headline, Row, Table, cells

MOST_ITEMS = 200


def display(document: Json, result: Json) -> Json:
    found = ValidationResult.model_validate(result)
    has_rounds = bool(found.bias and found.bias.rounds)
    outcome = {
        "result": found,
        "headline": _headline(found),
        "shares": causes.shares(found),
        "diagram": causes.diagram(found),
        "bias": bias.finding(found),
        "treatment": found.bias and bias.treatment(found, found.bias),
        "has_rounds": has_rounds,
        "rounds": has_rounds and found.bias and bias.rounds_chart(found, found.bias),
        "budget": _budget(found),
        "details": [(it.name, words) for it in _items(found) if (words := _detail(found, it))],
        "samples": _samples(found),
    }
    return {"outcome": outcome}


def _items(result: ValidationResult) -> list[ItemResult]:
    return [*result.precision[:MOST_ITEMS], *result.other[:MOST_ITEMS]]


def _headline(result: ValidationResult) -> Headline:
    times, unit = scale_of(result)
    expanded = significant(shortest(result.expanded_uncertainty) * times, 2)
    if result.scale == "relative":
        meaning = _("Expanded uncertainty, as a percentage of the result (%s).")
    else:
        meaning = _("Expanded uncertainty, the same at every level (%s).")
    meaning %= samples.with_factor(result.coverage_factor)
    return Headline(amounts.with_unit(figures.written(expanded), unit), meaning, "U")


def _budget(result: ValidationResult) -> Table:
    def figures_of(uncertainty: float, dof: str, share: float) -> list[Cell]:
        return cells(size(result, uncertainty), dof, figures.share(share))

    def item_row(item: ItemResult) -> Row:
        dof = samples.degrees_of_freedom(item.dof)
        return Row(item.name, figures_of(item.standard_uncertainty, dof, item.variance_share))

    share = sum(item.variance_share for item in result.precision)
    is_own = all(item.method != "collaborative" for item in result.precision)
    name = _("Precision, u(Rw)") if is_own else _("Precision")
    rows = [
        *map(item_row, result.precision[:MOST_ITEMS]),
        Row(name, figures_of(result.precision_uncertainty, "", share), "marked"),
    ]
    if found := result.bias:
        counted = figures_of(found.contribution, "", found.variance_share)
        rows.append(Row(_("From bias, u(bias)"), counted, "marked"))
    rows += map(item_row, result.other[:MOST_ITEMS])
    dof = samples.degrees_of_freedom(result.effective_dof)
    combined = cells(size(result, result.standard_uncertainty), dof, "")
    rows.append(Row(_("Combined"), combined, "chosen marked"))
    notes = [_("Standard uncertainties are combined as the root of the sum of their squares.")]
    if max(len(result.precision), len(result.other)) > MOST_ITEMS:
        notes.append(_("Only the first %s entries of each kind are listed.") % MOST_ITEMS)
    columns = cells(_("Standard uncertainty"), _("Degrees of freedom"), _("Share of variance"))
    return Table(_("Source"), columns, rows, " ".join(notes))


def _detail(result: ValidationResult, item: ItemResult) -> str:
    """What an item's data show beyond its standard uncertainty."""
    words = []
    if item.count is not None:
        counted = _("%s pairs.") if item.method == "duplicates" else _("%s results.")
        words.append(counted % item.count)
    if item.mean is not None:
        words.append(_("Mean %s.") % amounts.amount(item.mean, result.unit, 4))
    if item.repeatability_sd is not None and item.between_sd is not None:
        where = _("runs") if item.method == "anova" else _("laboratories")
        words.append(
            _("Repeatability %(within)s; between %(where)s %(between)s.")
            % {
                "within": size(result, item.repeatability_sd),
                "where": where,
                "between": size(result, item.between_sd),
            }
        )
    if item.f is not None and item.p_value is not None:
        words.append(f"F = {amounts.figure(item.f)}, {amounts.p_value(item.p_value)}.")
    if item.significant is not None:
        words.append(
            _("The change has a significant effect.")
            if item.significant
            else _("The change has no significant effect.")
        )
        words.append(bias.t_test(item.t, item.t_critical))
    return " ".join(words)


def _samples(result: ValidationResult) -> Table | None:
    def remark(sample: AppliedResult) -> str:
        if result.bias is None or result.bias.treatment == "include":
            return ""
        if result.bias.treatment == "correct":
            return _("corrected from %s") % amounts.as_typed(sample.observed_value)
        return _("not corrected for a bias of %s") % size(result, result.bias.value)

    return samples.table_of(result.results, result.unit, remark)
