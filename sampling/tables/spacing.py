"""Checks that a series' times or positions are in order and evenly spaced, as lags assume."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from statistics import median

from guardband import dates
from guardband.numbers import readings_of
from guardband.tables.reading import Reading
from guardband.tables.table import Table

# Months differ in length, and a sample is seldom taken on the very minute.
SLACK = 0.2
DAY = 86_400
CLOCK = re.compile(r"(?:^|[ T])([0-9]{1,2}):([0-9]{2})(?::([0-9]{2}))?$")


def check_spacing(reading: Reading, table: Table, key: str) -> None:
    """Labels that can be read in several ways pass if any of those is even."""
    labels = table.labels.get(key, [])
    faults = [_first_uneven(steps) for steps in _possible_steps(labels)] if labels[2:] else []
    if not faults:
        reading.notes.append("The results were taken to be in order and evenly spaced.")
    elif None not in faults:
        at = max(fault for fault in faults if fault is not None) + 1
        message = (
            f"The step from “{labels[at - 1]}” to “{labels[at]}” is unlike the others, but a "
            "variogram needs results in order and evenly spaced. Mend the table, or if this "
            "column holds only names, set it as not used."
        )
        raise table.refusal(at, key, message)


def _possible_steps(labels: Sequence[str]) -> Iterator[list[float]]:
    numbers = [readings_of(label) for label in labels]
    for mark in (".", ","):
        if all(mark in found for found in numbers):
            yield _steps([found[mark] for found in numbers])
    clocks = [CLOCK.search(label) for label in labels]
    seconds = [3600 * int(it[1]) + 60 * int(it[2]) + int(it[3] or 0) if it else 0 for it in clocks]
    if all(clock and not clock.start() for clock in clocks):
        yield [step % DAY for step in _steps(seconds)]
    days = [dates.readings_of(label) for label in labels]
    for order in dates.ORDERS:
        if all(order in found for found in days):
            pairs = zip(days, seconds, strict=True)
            yield _steps([DAY * found[order].toordinal() + time for found, time in pairs])


def _steps(positions: Sequence[float]) -> list[float]:
    return [later - earlier for earlier, later in pairwise(positions)]


def _first_uneven(steps: list[float]) -> int | None:
    usual = median(steps)
    uneven = (at for at, step in enumerate(steps) if not abs(step - usual) < SLACK * abs(usual))
    return next(uneven, None)
