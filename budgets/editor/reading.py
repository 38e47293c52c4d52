"""From the editor's sheet to a budget document."""

from django.utils.translation import gettext as _

from budgets.editor import components, points
from budgets.editor.sheet import (
    FORMULA,
    READINGS,
    BudgetSheet,
    CorrelationRow,
    InputRow,
    MeasurandRow,
)
from budgets.editor.symbols import symbols_of
from guardband import limits
from guardband.numbers import read_number, read_numbers
from lab.transcription import Transcript, read_percent, read_probability, read_whole


def read(sheet: BudgetSheet) -> Transcript:
    """A source that has no size yet is left out, and noted as missing."""
    budget = Transcript(document={"kind": "budget"})
    budget.copy("title", sheet.title)
    budget.copy("description", sheet.description)
    _model(sheet, budget)
    for measurand in sheet.measurands:
        if measurand.is_defined and measurand.reported:
            read_measurand(measurand, budget.item("measurands", measurand.key))
    if sheet.measurands and sheet.equations and "measurands" not in budget.document:
        budget.findings.missing["model"] = _("a result to report")
    for row in sheet.inputs:
        _input(row, budget.item("inputs", row.key), points.gives_value(sheet, row))
    for correlation in sheet.correlations:
        if correlation.coefficient or any(member.symbol for member in correlation.between):
            _correlation(correlation, budget.item("correlations", correlation.key))
    _atomic_weights(sheet, budget)
    read_settings(sheet, budget)
    points.transcribe(sheet, budget)
    return budget


def _model(sheet: BudgetSheet, budget: Transcript) -> None:
    budget.copy("model", sheet.model, lambda text: sheet.equations, needed=_("the equation"))
    equations = sheet.equations
    for count, most, message in (
        (len(equations), limits.EQUATIONS, _("This has more equations than the limit of %d.")),
        (len(sheet.inputs), limits.INPUTS, _("This has more inputs than the limit of %d.")),
    ):
        if count > most:
            budget.findings.errors.setdefault("model", message % most)
    for index, fault in symbols_of(sheet).faults.items():
        where = f"“{equations[index][:24]}”: " if len(equations) > 1 else ""
        budget.findings.errors.setdefault("model", where + fault)


def read_measurand(row: MeasurandRow, into: Transcript) -> None:
    into.document["symbol"] = row.symbol
    into.copy("description", row.description)
    into.copy("unit", row.unit)
    if row.cmc_constant.strip() or row.cmc_relative.strip():
        cmc = into.part("cmc")
        cmc.copy("constant", row.cmc_constant, read_number, name="cmc_constant")
        cmc.copy("relative", row.cmc_relative, read_percent, name="cmc_relative")
        cmc.copy("of", row.cmc_of, name="cmc_of")
        cmc.copy("quadrature", row.cmc_quadrature, bool, name="cmc_quadrature")


def _input(row: InputRow, into: Transcript, is_in_points: bool) -> None:
    into.document["symbol"] = row.symbol
    into.copy("description", row.description)
    if row.given_as == FORMULA:
        into.copy(FORMULA, row.formula, needed=_("the formula of %s") % row.symbol)
    elif row.given_as == READINGS:
        _readings(row, into, "" if is_in_points else _("the readings of %s") % row.symbol)
    else:
        needed = "" if is_in_points else _("the value of %s") % row.symbol
        into.copy("value", row.value, read_number, needed=needed)
    into.copy("unit", row.unit)
    _components(row, into)
    for source in row.sources:
        if source.name.strip() or source.reason.strip():
            entry = into.item("sources", source.key)
            entry.copy("name", source.name, needed=_("the name of an effect under %s") % row.symbol)
            entry.copy("status", source.status)
            if source.status == "covered":
                needed = _("the input that covers “%s”") % source.name
                entry.copy("covered_by", source.covered_by, needed=needed)
            entry.copy("reason", source.reason)


def _readings(row: InputRow, into: Transcript, needed: str) -> None:
    into.copy(READINGS, row.readings, read_numbers, needed=needed)
    into.copy("mean_of", row.mean_of, read_whole)
    for pooled in row.pooled:
        entry = into.item("pooled", pooled.key)
        needed = _("the pooled standard deviation of %s") % row.symbol
        entry.copy("standard_deviation", pooled.standard_deviation, read_number, needed=needed)
        entry.copy("dof", pooled.dof, read_number)


def _components(row: InputRow, into: Transcript) -> None:
    names = components.names_of(row.components)
    for component in row.components:
        name = names[component.key]
        if components.has_size(component):
            components.transcribe(
                component, name, row.symbol, into.item("components", component.key)
            )
        elif not component.is_blank:
            first = "reading_percent" if component.stated_as == "specification" else "size"
            needed = _("the size of “%(name)s” under %(owner)s") % {
                "name": name,
                "owner": row.symbol,
            }
            into.findings.missing[into.field_name(f"components.{component.key}.{first}")] = needed


def _correlation(row: CorrelationRow, into: Transcript) -> None:
    chosen = [member.symbol for member in row.between if member.symbol]
    into.document["between"] = chosen
    blank = [member for member in row.between if not member.symbol]
    if len(chosen) < 2 and blank:
        field = into.field_name(f"between.{blank[0].key}.symbol")
        into.findings.missing[field] = _("the other input of a correlation")
    if row.given_as == READINGS:
        into.document["from_readings"] = True
    else:
        into.copy(
            "coefficient", row.coefficient, read_number, needed=_("a correlation coefficient")
        )
    into.copy("description", row.description)


def _atomic_weights(sheet: BudgetSheet, budget: Transcript) -> None:
    for row in sheet.atomic_weights:
        if (row.symbol + row.value + row.half_width).strip():
            entry, needed = (
                budget.item("atomic_weights", row.key),
                _("the rest of an atomic weight"),
            )
            entry.copy("symbol", row.symbol, needed=needed)
            entry.copy("value", row.value, read_number, needed=needed)
            entry.copy("half_width", row.half_width, read_number, needed=needed)


def read_settings(sheet: BudgetSheet, budget: Transcript) -> None:
    coverage, needed = budget.part("coverage"), _("the coverage")
    if sheet.coverage_by == "probability":
        text, name = sheet.coverage_probability, "coverage_probability"
        coverage.copy("probability", text, read_probability, name=name, needed=needed)
        coverage.copy("distribution", sheet.coverage_distribution, name="coverage_distribution")
    else:
        text, name = sheet.coverage_factor, "coverage_factor"
        coverage.copy("factor", text, read_number, name=name, needed=needed)
    if (sheet.rounding_digits, sheet.rounding_mode) != ("2", "nearest"):
        rounding = budget.part("rounding")
        rounding.copy("digits", sheet.rounding_digits, read_whole, name="rounding_digits")
        rounding.copy("mode", sheet.rounding_mode, name="rounding_mode")
    if not sheet.check_units:
        budget.document["check_units"] = False
    if sheet.simulate:
        simulation = budget.part("monte_carlo")
        simulation.copy("trials", sheet.trials, read_whole)
        simulation.copy("seed", sheet.seed, read_whole)
        if sheet.simulation_digits != "2":
            simulation.copy("digits", sheet.simulation_digits, read_whole, name="simulation_digits")
        simulation.copy("adaptive", sheet.adaptive, bool)
