"""A budget as a Kragten workbook with live formulas (Eurachem/CITAC QUAM:2012, E.2)."""

from collections.abc import Iterator, Sequence

import numpy as np
from django.utils.translation import gettext as _

from budgets.engine.budget.calculator import Calculator
from budgets.engine.budget.document import BudgetDocument
from budgets.engine.budget.propagation import estimate
from budgets.engine.budget.result import BudgetResult
from budgets.exports.kragten import derivatives
from budgets.exports.kragten.equations import needed_equations
from budgets.exports.kragten.first_order import FirstOrder
from budgets.exports.kragten.inputs import Readings, write_correlations, write_inputs
from budgets.exports.kragten.sheets import LAST_OF_A_PARAGRAPH, Book, Sheet, Style
from budgets.exports.kragten.summary import Outcome, write_summary
from budgets.exports.kragten.table import Table
from budgets.exports.tables import AtPoint, points_of
from guardband.documents import parse
from guardband.errors import DocumentError
from lab.exports.layouts import Subject

MOST_POINTS, MOST_CELLS = 250, 300_000


def kragten_workbook(subject: Subject) -> bytes:
    document = parse(BudgetDocument, subject.document)
    _check_points(document)
    points = points_of(document, BudgetResult.model_validate(subject.result))
    book = Book(subject.title, subject.standing)
    summary = book.sheet(_("Summary"), 26)
    sheets = [book.sheet(point.name or _("Budget")) for point in points]
    # NaN stands for a cell's error value.
    with np.errstate(all="ignore"):
        writer = _Writer(book, document, points)
        outcomes = [it for pair in zip(sheets, points, strict=True) for it in writer.write(*pair)]
        write_summary(summary, subject, outcomes)
    return book.file.close()


def _check_points(document: BudgetDocument) -> None:
    if len(document.points) > MOST_POINTS:
        message = _("A Kragten workbook has a sheet for each point, and takes at most %d points.")
        raise DocumentError.at(message=message % MOST_POINTS)


class _Writer:
    def __init__(self, book: Book, document: BudgetDocument, points: Sequence[AtPoint]) -> None:
        self.document, self.calculator = document, Calculator(document)
        self.equations = needed_equations(document)
        if sum(map(self._cells, points)) > MOST_CELLS:
            message = _(
                "This budget's Kragten workbook would be over the limit of %s cells. "
                "Split it into budgets with fewer inputs, measurands or points."
            )
            raise DocumentError.at(message=message % f"{MOST_CELLS:,}")
        has_readings = any(entry.readings for point in points for entry in point.inputs)
        self.readings = Readings(book.sheet(_("Readings"), 15)) if has_readings else None
        self.working = book.sheet(_("Derivatives"))
        self.working.line(_("Sensitivity coefficients by the chain rule"), Style.TITLE)
        self.working.paragraph(
            _(
                "The model, one operation at a time and in SI units. A step's sensitivity is the "
                "sum, over the steps that use it, of their sensitivity times their slope by it."
            )
        )

    def _cells(self, point: AtPoint) -> int:
        """About how many a point takes. A long formula counts as a cell for each ten steps."""
        inputs, measurands = len(point.inputs), len(point.measurands)
        steps = len(self.calculator.model.needed)
        sources = sum(len(entry.components) + 1 for entry in point.inputs)
        rows = (3 if self.document.correlations else 2) * inputs + 7 * measurands
        table = (inputs + 2) * (rows + len(self.equations) + steps // 10)
        readings = sum(len(entry.readings or ()) for entry in point.inputs)
        return table + readings + (sources + steps) * (4 + 4 * measurands)

    def write(self, sheet: Sheet, point: AtPoint) -> Iterator[Outcome]:
        situation, model = self.calculator.situation(point.inputs), self.calculator.model
        self._write_head(sheet, point)
        inputs = write_inputs(sheet, situation, self.readings, point.name)
        table = Table(sheet, inputs, write_correlations(sheet, situation, inputs))
        columns = table.write_model(self.equations)
        estimates = [estimate(situation, at, entry) for at, entry in enumerate(point.measurands)]
        by_kragten = [table.write_differences(found, columns) for found in estimates]
        self.working.section(point.name or _("Budget"))
        self.working.headings(derivatives.headings([entry.symbol for entry in point.measurands]))
        steps = derivatives.Derivatives(self.working, model, inputs)
        for at, (found, (value, kragten)) in enumerate(zip(estimates, by_kragten, strict=True)):
            expanded = FirstOrder(table, situation, found).write(value, steps.of(at, found.target))
            name = ", ".join(filter(None, [point.name, found.entry.symbol]))
            yield Outcome(name, value, kragten, expanded, point.result.measurands[at], found.noise)

    def _write_head(self, sheet: Sheet, point: AtPoint) -> None:
        if len(point.inputs) < LAST_OF_A_PARAGRAPH:
            sheet.page.set_portrait()
        sheet.line(": ".join(filter(None, [self.document.title, point.name])), Style.TITLE)
        if self.document.description:
            sheet.paragraph(self.document.description)
        sheet.section(_("Model"))
        for equation in self.document.model:
            sheet.paragraph(equation, Style.LABEL)
