"""A budget that has no equation, in the layout that it is imported from."""

import math

from django.utils.translation import gettext as _

from budgets.classic import table as classic
from budgets.display.budget.classic import Line, lines_of
from budgets.engine.budget.result import MeasurandResult
from lab.exports.tables import INFINITE, Table, Value, heading


def classic_table(table: classic.Table, result: MeasurandResult) -> Table:
    headings = [
        *(_("Source"), _("Value"), _("Unit"), _("Distribution"), _("Divisor")),
        *(_("Sensitivity coefficient"), _("Degrees of freedom")),
        *(heading(_("Contribution"), table.unit), _("Remark")),
    ]
    totals = [
        (_("Measured value"), table.reading, table.reading_unit or table.unit),
        (_("Combined standard uncertainty"), result.standard_uncertainty, table.unit),
        (_("Coverage factor"), result.coverage_factor, ""),
        (_("Expanded uncertainty"), result.expanded_uncertainty, table.unit),
    ]
    rows: list[list[Value]] = [*map(_row, lines_of(table)), *([*it, *[None] * 6] for it in totals)]
    return Table.of_used_columns(_("Budget table"), headings, rows)


def _row(line: Line) -> list[Value]:
    it = line.source
    dof = it.dof if math.isfinite(it.dof) else INFINITE
    stated: list[Value] = [it.name, it.size, it.unit, line.distribution, it.divisor]
    return [*stated, it.sensitivity, dof, line.contribution, it.remark]
