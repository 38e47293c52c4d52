"""Controls for tests, made through the services."""

from datetime import date, timedelta

from budgets.qc import services
from budgets.qc.entries import Batch, Entry
from budgets.qc.models import Control

START = date(2020, 1, 1)
# Mean 200 and standard deviation sqrt(50 / 19) = 1.622; it breaks no rule.
STEADY = [199.0, 201.0, 198.0, 202.0] * 5


def control(actor, method, values=(), **fields):
    fields = {"method": method, "name": "NH4-N 200", "unit": "µg/L"} | fields
    made = services.save_control(actor, Control(), fields)
    add(actor, made, values)
    return Control.objects.get(pk=made.pk)


def add(actor, control, values):
    """A value or a pair on each of the days after the control's last."""
    entries = []
    for day, value in enumerate(values, control.rows.count()):
        first, second = value if isinstance(value, tuple) else (value, None)
        entries.append(Entry(START + timedelta(day), first, second=second))
    services.add_rows(actor, [Batch(control, entries)], "a test")
