"""Rows as they are sent, and which of them are new."""

import datetime
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass

from django.utils import timezone
from django.utils.translation import gettext as _

from budgets.qc.models import Control, ControlRow, row_name, usable, values_text
from guardband import limits
from guardband.dates import YEARS
from guardband.errors import DocumentError, Problem, restating
from guardband.json_text import UNSTORABLE
from guardband.units import convert
from lab.refusals import WrongStateError
from lab.services.records import as_refusal

Values = tuple[float, float | None]
Run = tuple[datetime.date, str]


@dataclass(frozen=True)
class Entry:
    """Without a `unit` it is in the control's. `path` and `place` say where it was sent."""

    date: datetime.date
    value: float
    run: str = ""
    second: float | None = None
    unit: str = ""
    replicate: int | None = None
    path: str = ""
    place: str = ""


@dataclass(frozen=True)
class Batch:
    """The entries for one control, which is unsaved if they are to start it."""

    control: Control
    entries: Sequence[Entry]


@dataclass(frozen=True)
class Plan:
    """`new` holds unsaved rows in the order sent; `known` counts those that are stored already."""

    control: Control
    new: list[ControlRow]
    known: int
    converted_from: list[str]
    lacks_unit: bool


def plan(batch: Batch) -> Plan:
    """Refuses the batch if any entry is unusable, or contradicts a stored row."""
    control, entries = batch.control, batch.entries
    sent = [(entry, _row(control, entry)) for entry in entries]
    runs: dict[Run, list[tuple[Entry, ControlRow]]] = defaultdict(list)
    for entry, row in sent:
        runs[row.date, row.run.casefold()].append((entry, row))
    stored = _stored(control, [entry.date for entry in entries])
    for run, rows in runs.items():
        _number_new(rows, stored[run])
    new = [row for _entry, row in sent if row.replicate]
    if len(new) + (control.rows.count() if control.pk else 0) > limits.TABLE_ROWS:
        message = _("“%(name)s” would pass the limit of %(limit)s rows. Start a new control.")
        words = {"name": control.name, "limit": f"{limits.TABLE_ROWS:,}"}
        raise DocumentError.at(message=message % words)
    units = {entry.unit for entry in entries}
    return Plan(control, new, len(sent) - len(new), sorted(units - {"", control.unit}), "" in units)


def check_values(control: Control, values: Values) -> None:
    if control.is_duplicates != (values[1] is not None):
        if control.is_duplicates:
            message = _("“%s” is of sampling duplicates, and needs two results in each row.")
        else:
            message = _("“%s” takes one result in each row, and this has two.")
        raise DocumentError.at("second", message=message % control.name)
    for name, value in zip(("value", "second"), values, strict=True):
        with as_refusal(name):
            usable(value or 0)


def _row(control: Control, entry: Entry) -> ControlRow:
    with _placed(entry):
        # A day's grace, for a laboratory whose clock is ahead of the server's.
        if entry.date > timezone.now().date() + datetime.timedelta(days=1):
            raise DocumentError.at("date", message=_("%s is in the future.") % entry.date)
        if entry.date.year < YEARS.start:
            raise DocumentError.at("date", message=_("%s is too long ago.") % entry.date)
        value, second = _in_unit_of(control, entry)
        check_values(control, (value, second))
    return ControlRow(
        control=control,
        date=entry.date,
        run=" ".join(UNSTORABLE.sub("", entry.run).split()),
        replicate=0,
        value=value,
        second=second,
        entered_value=value,
        entered_second=second,
    )


def _in_unit_of(control: Control, entry: Entry) -> Values:
    if entry.unit in ("", control.unit):
        return entry.value, entry.second
    try:
        if not control.unit:
            message = _("This is in %s, and the control has no unit.") % entry.unit
            raise DocumentError.at(message=message)
        value = convert(entry.value, entry.unit, control.unit)
        if entry.second is None:
            return value, None
        return value, convert(entry.second, entry.unit, control.unit)
    except DocumentError as error:
        message = _("The unit does not suit “%(name)s”. %(cause)s")
        words = {"name": control.name, "cause": error}
        raise DocumentError.at("unit", message=message % words) from None


def _stored(control: Control, days: list[datetime.date]) -> dict[Run, list[ControlRow]]:
    found: dict[Run, list[ControlRow]] = defaultdict(list)
    if control.pk and days:
        for row in control.rows.filter(date__range=(min(days), max(days))):
            found[row.date, row.run.casefold()].append(row)
    return found


def _number_new(sent: list[tuple[Entry, ControlRow]], stored: list[ControlRow]) -> None:
    """Gives a replicate number to those rows of one date and run that are not stored yet.

    Rows without a number are matched by value, in any order. One that matches nothing is new only
    if every stored row was sent with it; otherwise it may as well be one of those, changed.
    """
    taken = {row.replicate: row for row in stored}
    unsent = dict(taken)
    for entry, row in (pair for pair in sent if pair[0].replicate):
        number = entry.replicate or 0
        if number not in taken:
            row.replicate, taken[number] = number, row
        elif row.values not in (taken[number].entered, taken[number].values):
            raise _conflict(entry, row, taken[number], max(taken) + 1)
        unsent.pop(number, None)
    unmatched = [pair for pair in sent if not pair[0].replicate]
    for side in ("entered", "values"):
        unmatched = list(_unmatched(unmatched, unsent, side))
    for number, (entry, row) in enumerate(unmatched, max(taken, default=0) + 1):
        if unsent:
            raise _conflict(entry, row, next(iter(unsent.values())), number)
        row.replicate = number


def _unmatched(
    sent: list[tuple[Entry, ControlRow]], unsent: dict[int, ControlRow], side: str
) -> Iterator[tuple[Entry, ControlRow]]:
    """Takes the stored rows that were sent out of `unsent`, each once."""
    numbers: dict[Values, list[int]] = defaultdict(list)
    for number, stored in unsent.items():
        numbers[getattr(stored, side)].append(number)
    for entry, row in sent:
        if numbers[row.values]:
            del unsent[numbers[row.values].pop()]
        else:
            yield entry, row


def _conflict(entry: Entry, row: ControlRow, other: ControlRow, free: int) -> WrongStateError:
    message = _(
        "“%(name)s” already has %(stored)s for %(row)s, and this gives %(sent)s. Nothing was "
        "stored. If the earlier result is wrong, correct it. If this is a further replicate, give "
        "it the replicate number %(free)d."
    ) % {
        "name": row.control.name,
        "stored": values_text(other.values),
        "row": row_name(row.date.isoformat(), row.run),
        "sent": values_text(row.values),
        "free": free,
    }
    return WrongStateError([_at(entry, Problem("value", message))])


def _placed(entry: Entry) -> AbstractContextManager[None]:
    return restating(lambda problem: _at(entry, problem))


def _at(entry: Entry, problem: Problem) -> Problem:
    message = f"{entry.place}: {problem.message}" if entry.place else problem.message
    return Problem.at(entry.path, problem.path, message=message)
