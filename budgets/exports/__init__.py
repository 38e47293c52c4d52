"""What the budget and the analytical kinds add to their downloads."""

from budgets.exports import analytical
from budgets.exports.kragten import kragten_workbook
from budgets.exports.tables import budget_tables
from lab.exports.layouts import LAYOUTS, Layout

LAYOUTS.update(analytical.LAYOUTS, budget=Layout(tables=budget_tables, kragten=kragten_workbook))
