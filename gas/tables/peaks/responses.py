"""From a peak table to each component's responses."""

import re
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Literal

from gas.tables.answers import is_left_out, key_of, written
from gas.tables.names import candidates, same_component, spelling
from gas.tables.peaks import across, block_columns, choosing, doubts, down
from gas.tables.peaks.found import Found, Peak, Run
from gas.tables.peaks.matching import Matcher, column_key, told_apart
from gas.tables.peaks.showing import show_columns, show_rows
from gas.tables.peaks.words import Measure
from gas.tables.sheet import Sheet, names_in
from guardband.errors import DocumentError
from guardband.tables.cells import numbers_in
from guardband.tables.decimals import settle_mark
from guardband.tables.grid import (
    STANDS_FOR_A_NUMBER,
    Grid,
    cell_name,
    listed,
    quoted,
    refusal,
)
from guardband.tables.leftovers import check_even
from guardband.tables.options import check_key
from guardband.tables.questions import Choice, Question
from guardband.tables.reading import Reading
from guardband.tables.table import choose_sheet, kept_rows

MOST_CELLS = 200_000
ERROR = re.compile(r"#|>|≥|-?inf", re.IGNORECASE)

# Each component's peak in each run.
Cells = dict[str, dict[Run, Peak]]


@dataclass(frozen=True)
class PeakTable:
    # In the order of the names that were wanted, each with a number for every run.
    responses: dict[str, list[float]]
    # Each run's name in the table, or else its count.
    runs: list[str]
    # Empty if the table names none.
    sample: str
    measure: Literal["area", "height"]


def read_peaks(
    reading: Reading, wanted: Sequence[str] | None, unmeasured: Sequence[str] = ()
) -> PeakTable:
    """The responses of one sample, for a method's components and bridges.

    Peaks of the `unmeasured` components are left out with a note. With None for `wanted`, each
    component that is found is taken, under its name in ISO 6976.
    """
    said = [name for name, answer in reading.options.components if not is_left_out(answer)]
    is_name = _knowing([*(wanted or ()), *unmeasured, *said])
    is_named = Found({}, is_name).names_a_component
    grid = choose_sheet(reading, lambda grid: bool(Sheet(grid.rows).most_names(is_named)))
    found = Found(kept_rows(reading, grid), is_name)
    peaks, names = list[Peak](), dict[str, str | None]()
    try:
        _find(reading, found, wanted)
        peaks = choosing.of_one_measure(reading, found)
        peaks, sample = choosing.of_one_sample(reading, found, peaks)
        peaks = told_apart(peaks)
        matcher = Matcher(reading, peaks, wanted, unmeasured)
        names = matcher.names
        matcher.match()
        matcher.check()
    finally:
        show_columns(reading, found, peaks, names, wanted)
    cells: Cells = {name: {} for name in wanted or ()}
    for peak in peaks:
        if name := names.get(peak.label):
            cells.setdefault(name, {})[peak.run] = peak
        else:
            found.reasons.setdefault(peak.at[0], "its peak is left out")
    runs, responses = _read(reading, found, grid, cells)
    is_height = any(peak.measure == Measure.HEIGHT for peak in peaks)
    return PeakTable(
        responses,
        [run.name or str(count) for count, run in enumerate(runs, 1)],
        sample,
        "height" if is_height or reading.options.response == "height" else "area",
    )


def _knowing(names: Sequence[str]) -> Callable[[str], bool]:
    known = set(map(spelling, names)) - {""}
    return cache(lambda text: spelling(text) in known or bool(candidates(text)))


def _find(reading: Reading, found: Found, wanted: Sequence[str] | None) -> None:
    options = reading.options
    if len(found.rows) * max(map(len, found.rows.values()), default=0) > MOST_CELLS:
        message = f"This has more cells than the limit of {MOST_CELLS:,} for a peak table."
        raise DocumentError.at(message=message)
    names = names_in(found, found.names_a_component, options)
    keys = [*across.OFFERED, *map(column_key, wanted or ())]
    for index, key in options.columns.items():
        if wanted is not None or not names.is_across:
            check_key(index, key, keys if names.is_across else block_columns.OFFERED)
    (across.find_across if names.is_across else down.find_down)(found, names.at, options)
    if reading.separator == "space" and found.peaks:
        rows = sorted({*found.heading_rows[:1], *(peak.at[0] for peak in found.peaks)})
        check_even({at: found.rows[at] for at in rows}, len(found.rows[rows[0]]))


def _read(
    reading: Reading, found: Found, grid: Grid, cells: Cells
) -> tuple[list[Run], dict[str, list[float]]]:
    if not any(cells.values()):
        raise DocumentError.at(message="None of the components has a peak in this table.")
    doubts.check_units({name: list(own.values()) for name, own in cells.items()})
    runs = _whole_runs(reading, found, cells, _in_order(found, cells))
    by_run = {run: [own[run] for own in cells.values() if run in own] for run in runs}
    peaks = [peak for own in by_run.values() for peak in own]
    numbers = _numbers(reading, found, [it for it in peaks if not _is_missing(found, it)])
    responses = {
        name: [numbers.get(own[run].at, 0.0) if run in own else 0.0 for run in runs]
        for name, own in cells.items()
    }
    doubts.check_remarks(reading, found, [it for it in peaks if it.at in numbers])
    doubts.check_measure(reading, found, peaks, responses)
    doubts.check_last_runs(reading, found, by_run, responses)
    doubts.note_unlike_runs(reading, runs, responses)
    show_rows(reading, found, grid, peaks, numbers)
    return runs, responses


def _in_order(found: Found, cells: Cells) -> list[Run]:
    """By number if each has its own, and else as the table has them."""
    used = {run for own in cells.values() for run in own}
    runs = [run for run in dict.fromkeys(peak.run for peak in found.peaks) if run in used]
    numbers = Counter(run.number for run in runs)
    is_numbered = None not in numbers and len(numbers) == len(runs)
    return sorted(runs, key=lambda run: run.number or 0) if is_numbered else runs


def _is_missing(found: Found, peak: Peak | None) -> bool:
    cell = found.cell(*peak.at) if peak else ""
    if not isinstance(cell, str):
        return False
    return not cell or bool(STANDS_FOR_A_NUMBER.match(cell) and not ERROR.match(cell))


def _whole_runs(reading: Reading, found: Found, cells: Cells, runs: list[Run]) -> list[Run]:
    """The runs that stay. In them, a peak is missing only where it was said to be not detected."""
    for run in [
        it for it in runs if all(_is_missing(found, own.get(it)) for own in cells.values())
    ]:
        reading.notes.append(f"There are no responses in {run}, so it is not used.")
        runs.remove(run)
    verdicts = {name: _verdict(reading, name) for name in cells}
    for name in (name for name, is_zero in verdicts.items() if is_zero is False):
        if gaps := {run: str(run) for run in runs if _is_missing(found, cells[name].get(run))}:
            reading.notes.append(f"Left out, for lack of {name}: {listed([*gaps.values()])}.")
            runs = [run for run in runs if run not in gaps]
    if not runs:
        raise DocumentError.at(message="No run has a response for every component.")
    for name, own in cells.items():
        lacking = [run for run in runs if _is_missing(found, own.get(run))]
        if lacking and not verdicts[name]:
            raise _missing(found, name, own, lacking, len(runs))
        if lacking:
            where = "any run" if lacking == runs else listed([*map(str, lacking)])
            reading.notes.append(f"Not detected in {where}, and so taken as 0: {name}.")
    return runs


def _verdict(reading: Reading, name: str) -> bool | None:
    said = reversed(reading.options.missing)
    fitting = (
        it for given, it in said if key_of(given) == key_of(name) or same_component(given, name)
    )
    return next(fitting, None)


def _missing(
    found: Found, name: str, own: Mapping[Run, Peak], lacking: Sequence[Run], runs: int
) -> Question:
    peak, cell, text = own.get(lacking[0]), "", ""
    if peak:
        cell, text = cell_name(*peak.at), found.text(*peak.at)
        fact = f"Cell {cell} {f'holds {quoted(text)}' if text else 'is blank'}, so {name} has"
    else:
        fact = f"The table has no peak of {name}{f' in {lacking[0]}' if own else ''}, so it has"
    if len(lacking) == runs:
        where, choices = "any run", []
    else:
        where = f"{len(lacking)} of the {runs} runs"
        those = "that run" if len(lacking) == 1 else "those runs"
        choices = [Choice(f"{written(name)}=skip", f"leave out {those}, for all components")]
    choices.append(Choice(f"{written(name)}=zero", "it was not detected: take its response as 0"))
    question = f"{fact} no response in {where}. If a number was lost, mend the table."
    return Question("missing", question, choices, cell, text)


def _numbers(reading: Reading, found: Found, peaks: Sequence[Peak]) -> dict[tuple[int, int], float]:
    rows = sorted({peak.at[0] for peak in peaks})
    columns = sorted({peak.at[1] for peak in peaks})
    reading.decimal = settle_mark(reading, {at: found.rows[at] for at in rows}, columns)
    numbers = {}
    for row, column in (peak.at for peak in peaks):
        number = numbers_in({row: found.cell(row, column)}, column, reading.decimal)[0] or 0.0
        if found.text(row, column).endswith("%"):
            raise refusal(row, column, "This is a percentage, where a peak area is needed.")
        if number < 0:
            raise refusal(row, column, "A peak's response cannot be negative.")
        numbers[row, column] = number
    return numbers
