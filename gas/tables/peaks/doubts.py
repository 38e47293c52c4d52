"""Checks on numbers that were read, for signs that they are not one sample's peak areas."""

import re
from collections.abc import Mapping, Sequence

from gas.tables.peaks.choosing import HEIGHTS
from gas.tables.peaks.found import Found, Peak, Run
from gas.tables.peaks.words import Measure, heading_of
from guardband.errors import DocumentError
from guardband.tables.grid import cell_name, letter_of, quoted, spans
from guardband.tables.leftovers import QUALIFIER
from guardband.tables.questions import Choice, Question
from guardband.tables.reading import Reading
from guardband.tables.summaries import sums_up
from guardband.tables.unit_labels import comparable

Responses = Mapping[str, Sequence[float]]

# Raw totals of a composition lie this near to 100 % or to 1.
NEAR_WHOLE = 0.03
# In runs of one gas, a peak with this share of the total does not vary by this factor.
MAIN_SHARE, UNLIKE = 0.005, 1.1
LAST_RUNS = 4
REJECTED = re.compile(
    r"\b(?:reject|outlier|invalid|exclude|discard|verworfen|Ausrei)", re.IGNORECASE
)


def check_units(peaks: Mapping[str, Sequence[Peak]]) -> None:
    for name, own in peaks.items():
        units = {comparable(peak.unit): peak for peak in own if peak.unit}
        if len(units) > 1:
            both = [f"{quoted(it.unit)} in {cell_name(*it.at)}" for it in units.values()][:2]
            message = f"The units of {name} differ: {' and '.join(both)}. Give all runs in one."
            raise DocumentError.at(message=message)


def check_measure(reading: Reading, found: Found, peaks: Sequence[Peak], read: Responses) -> None:
    """Where no heading says what the numbers are, the titles and the totals may."""
    if reading.options.response or any(
        it.measure in (Measure.AREA, Measure.HEIGHT) for it in peaks
    ):
        return
    areas = Choice("area", "they are peak areas all the same")
    for row in [*found.title_rows, *found.heading_rows]:
        for at in found.filled([row])[: 1 if row in found.heading_rows else 2]:
            measure = heading_of(text := found.text(row, at)).measure
            is_over_peaks = row in found.heading_rows and at not in found.roles
            if measure in (Measure.HEIGHT, Measure.PERCENT, Measure.AMOUNT) and not is_over_peaks:
                cell = cell_name(row, at)
                question = (
                    f"Cell {cell} ({quoted(text)}) suggests that the table holds {measure.value}, "
                    "where peak areas are needed. What are its numbers?"
                )
                choices = [areas, HEIGHTS] if measure == Measure.HEIGHT else [areas]
                raise Question("response", question, choices, cell, text)
    totals = [sum(run) for run in zip(*read.values(), strict=True)]
    for whole in (1, 100):
        if len(read) > 1 and all(abs(total / whole - 1) < NEAR_WHOLE for total in totals):
            question = (
                f"Each run adds up to about {whole}, so these look like fractions and not peak "
                "areas. If they are, export the areas from the chromatograph."
            )
            first = peaks[0].at
            raise Question("response", question, [areas], cell_name(*first), found.text(*first))


def check_last_runs(
    reading: Reading, found: Found, runs: Mapping[Run, Sequence[Peak]], read: Responses
) -> None:
    """A mean may have no name, or one that is not known."""
    ordered = list(runs)
    for position in range(max(1, len(runs) - LAST_RUNS), len(runs)):
        run, peaks = ordered[position], [it for rest in ordered[position:] for it in runs[rest]]
        is_odd = run.number is None and (not run.name or ordered[0].number is not None)
        # Taken twice, two runs have the same mean, and are enough to be judged.
        above = [[*it[:position]] * (2 if position == 2 else 1) for it in read.values()]
        if is_odd and sums_up([numbers[position] for numbers in read.values()], above):
            _ask_if_run(reading, found, run, peaks, "equal the mean or the sum of those before")
        elif not run.name and all(it.number is not None for it in ordered[:position]):
            _ask_if_run(reading, found, run, peaks, "have no run number, unlike the others")


def check_remarks(reading: Reading, found: Found, peaks: Sequence[Peak]) -> None:
    """A word or a sign in a column of text may say that a row's numbers are not to be used."""
    rows = sorted({peak.at[0] for peak in peaks} - reading.options.rows.keys())
    measured = {peak.at[1] for peak in found.peaks}
    for at in (it for it in found.filled(rows) if it not in {*measured, *reading.options.columns}):
        for row in rows:
            text, cell = found.text(row, at), cell_name(row, at)
            if QUALIFIER.fullmatch(text) or REJECTED.search(text):
                choices = [
                    Choice(f"{row + 1}=skip", "no, leave it out"),
                    Choice(f"{row + 1}=use", "yes, as it stands"),
                ]
                question = f"Cell {cell} says {quoted(text)}. Is its row to be used?"
                raise Question("rows", question, choices, cell, text)


def _ask_if_run(reading: Reading, found: Found, run: Run, peaks: Sequence[Peak], why: str) -> None:
    """`peaks` are those of the run, and of all after it."""
    row, column = peaks[0].at
    if run.place.startswith("column"):
        if column in reading.options.columns:
            return
        # Columns that are named as responses displace the others, so all are named.
        alike = {peak.at[1] for peak in found.peaks if peak.measure == peaks[0].measure}
        option = "columns"
        no = [f"{letter_of(at)}=none" for at in sorted({peak.at[1] for peak in peaks})]
        yes = [f"{letter_of(at)}=response" for at in sorted(alike)]
    else:
        if row in reading.options.rows:
            return
        option, rows = "rows", spans(sorted({peak.at[0] for peak in peaks}))
        no, yes = ([f"{span}={verdict}" for span in rows] for verdict in ("skip", "use"))
    choices = [
        Choice(",".join(no), "no: leave it out, and any after it"),
        Choice(",".join(yes), "yes, it is a run"),
    ]
    question = f"The last numbers ({run.place}) {why}."
    cell, text = cell_name(row, column), found.text(row, column)
    raise Question(option, f"{question} Are they a run?", choices, cell, text)


def note_unlike_runs(reading: Reading, runs: Sequence[Run], read: Responses) -> None:
    """Shares of the total are compared, since the sample's pressure moves all peaks together."""
    totals = [sum(run) for run in zip(*read.values(), strict=True)]
    for name, numbers in read.items():
        shares = [it / total if total else 0 for it, total in zip(numbers, totals, strict=True)]
        low, high = min(shares), max(shares)
        if high > UNLIKE * low and (high > MAIN_SHARE or not low):
            reading.notes.append(
                f"The runs differ much: {name} is {100 * low:.3g} % of the total response in "
                f"{runs[shares.index(low)]} and {100 * high:.3g} % in {runs[shares.index(high)]}. "
                "Check that all are of one gas, and that no peak was missed."
            )
            return
