"""From a budget document to the editor's sheet."""

from budgets.editor import components, points, symbols
from budgets.editor.sheet import (
    FORMULA,
    ON,
    READINGS,
    VALUE,
    BudgetSheet,
    CorrelationRow,
    InputRow,
    MeasurandRow,
    MemberRow,
    PooledRow,
    SourceRow,
    WeightRow,
)
from budgets.engine.budget.document import BudgetDocument, Correlation, Input, Measurand
from budgets.engine.budget.symbols import normalised
from guardband.documents import Json, parse
from guardband.numbers import number_text
from lab.transcription import percent_text, text_of


def sheet_of(data: Json) -> BudgetSheet:
    if "model" not in data:
        return BudgetSheet(title=data.get("title", ""))
    document = parse(BudgetDocument, data)
    sheet = BudgetSheet(
        title=text_of(document.title),
        description=text_of(document.description),
        model="\n".join(" ".join(equation.splitlines()) for equation in document.model),
        inputs=[_input(entry) for entry in document.inputs],
        correlations=[_correlation(entry) for entry in document.correlations],
        atomic_weights=[
            WeightRow(symbol=it.symbol, value=text_of(it.value), half_width=text_of(it.half_width))
            for it in document.atomic_weights
        ],
    )
    _measurands(document, sheet)
    write_settings(document, sheet)
    for point in document.points:
        points.add_point(sheet, point)
    return symbols.settle(sheet)


def _measurands(document: BudgetDocument, sheet: BudgetSheet) -> None:
    found = symbols.symbols_of(sheet)
    sheet.measurands = [measurand_row(entry) for entry in document.measurands]
    reported = {normalised(entry.symbol) for entry in document.measurands}
    steps = [name for name in found.defined if name not in reported]
    sheet.measurands += [MeasurandRow(symbol=name, reported="") for name in steps]
    for row in sheet.measurands:
        row.is_final = normalised(row.symbol) not in found.used


def measurand_row(entry: Measurand) -> MeasurandRow:
    row = MeasurandRow(
        symbol=entry.symbol, description=text_of(entry.description), unit=text_of(entry.unit)
    )
    if entry.cmc:
        row.cmc_constant = text_of(entry.cmc.constant)
        row.cmc_relative = percent_text(entry.cmc.relative or None)
        row.cmc_of = text_of(entry.cmc.of)
        row.cmc_quadrature = ON if entry.cmc.quadrature else ""
    return row


def _input(entry: Input) -> InputRow:
    is_read = entry.readings is not None or entry.pooled or entry.mean_of
    return InputRow(
        symbol=entry.symbol,
        given_as=FORMULA if entry.formula else READINGS if is_read else VALUE,
        description=text_of(entry.description),
        value=text_of(entry.value),
        readings="; ".join(map(number_text, entry.readings or ())),
        formula=text_of(entry.formula),
        unit=text_of(entry.unit),
        mean_of=text_of(entry.mean_of),
        pooled=[
            PooledRow(standard_deviation=text_of(it.standard_deviation), dof=text_of(it.dof))
            for it in entry.pooled or ()
        ],
        components=[components.row_of(component) for component in entry.components],
        sources=[
            SourceRow.model_validate({key: text_of(text) for key, text in source})
            for source in entry.sources
        ],
    )


def _correlation(entry: Correlation) -> CorrelationRow:
    return CorrelationRow(
        between=[MemberRow(symbol=symbol) for symbol in entry.between],
        given_as=READINGS if entry.from_readings else "coefficient",
        coefficient=text_of(entry.coefficient),
        description=text_of(entry.description),
    )


def write_settings(document: BudgetDocument, sheet: BudgetSheet) -> None:
    coverage, simulation = document.coverage, document.monte_carlo
    if coverage.factor is None:
        sheet.coverage_by = "probability"
        sheet.coverage_probability = percent_text(coverage.probability)
        sheet.coverage_distribution = text_of(coverage.distribution)
    else:
        sheet.coverage_factor = text_of(float(coverage.factor))
    sheet.rounding_digits = str(document.rounding.digits)
    sheet.rounding_mode = document.rounding.mode
    sheet.check_units = ON if document.check_units else ""
    if simulation:
        sheet.simulate = ON
        sheet.trials = text_of(simulation.trials)
        sheet.seed = str(simulation.seed)
        sheet.simulation_digits = str(simulation.digits)
        sheet.adaptive = ON if simulation.adaptive else ""
