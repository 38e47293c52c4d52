"""Chooses among a table's peaks: the areas, and the runs of one sample."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence

from gas.tables.peaks.found import Found, Origin, Peak, Run
from gas.tables.peaks.words import Measure
from guardband.errors import DocumentError
from guardband.tables.grid import cell_name, listed, quoted
from guardband.tables.questions import Choice, Question
from guardband.tables.reading import Reading

ALL = "*"
NO_NAME = "unnamed"
MOST_CHOICES = 60
HEIGHTS = Choice("height", "use heights: the calibration's responses are heights too")


def of_one_measure(reading: Reading, found: Found) -> list[Peak]:
    """For each name, the peaks that are most surely its areas, or else the heights asked for."""
    wanted = Measure.HEIGHT if reading.options.response == "height" else Measure.AREA
    ranks = {wanted: 3, Measure.RESPONSE: 2, Measure.UNSTATED: 1}

    def rank(peak: Peak) -> int:
        # Saying which component a column holds does not disown that component's other columns.
        is_chosen = peak.given and not (found.is_across and peak.measure in ranks)
        return 4 if is_chosen else ranks.get(peak.measure, 0)

    best = defaultdict[str, int](lambda: 1)
    for peak in found.peaks:
        best[peak.label] = max(best[peak.label], rank(peak))
    peaks = [peak for peak in found.peaks if rank(peak) == best[peak.label]]
    if not any(peak.given or found.names_a_component(peak.label) for peak in peaks):
        _refuse_other_measures(found, wanted)
    if not peaks:
        raise DocumentError.at(message="There are no peak areas beside the components' names.")
    return peaks


def _refuse_other_measures(found: Found, wanted: Measure) -> None:
    first = {peak.measure: peak for peak in reversed(found.peaks)}
    if wanted == Measure.AREA and (peak := first.get(Measure.HEIGHT)):
        question = "The table has peak heights and no areas. Are the heights to be used?"
        raise Question("response", question, [HEIGHTS], cell_name(*peak.at), found.text(*peak.at))
    for measure in (Measure.AREA, Measure.PERCENT, Measure.AMOUNT):
        if measure != wanted and (peak := first.get(measure)):
            message = (
                f"Cell {cell_name(*peak.at)} and those like it hold {measure.value}, and the table "
                f"has no peak {wanted.value}. Export the {wanted.value} from the chromatograph."
            )
            raise DocumentError.at(message=message)


def of_one_sample(reading: Reading, found: Found, peaks: Sequence[Peak]) -> tuple[list[Peak], str]:
    """The peaks, and the sample's name if the table gives one."""
    runs = list(dict.fromkeys(peak.run for peak in peaks))
    names, wanted = _sample_names(runs), reading.options.sample
    counts = Counter(names.values())
    chosen = [name for name in counts if not wanted or _folded(name) == _folded(wanted)]
    if not chosen:
        chosen = [name for name in counts if _folded(wanted) in (ALL, _folded(_stem(name)))]
    if not chosen or (len(chosen) > 1 and not wanted):
        raise _which_sample(found, peaks, names, wanted)
    if len(chosen) > 1:
        reading.notes.append(f"Read as runs of one sample: {listed([*map(quoted, chosen)])}.")
    if others := [quoted(name) for name in counts if name not in chosen]:
        reading.notes.append(f"The runs of these are not used: {listed(others)}.")
    kept = {run for run in runs if names[run] in chosen}
    for peak in (it for it in peaks if it.run not in kept):
        found.reasons[peak.at[0]] = f"it belongs to {quoted(names[peak.run])}"
    stated = {run.origin.sample or (run.origin.run_name if others else "") for run in kept}
    return [peak for peak in peaks if peak.run in kept], stated.pop() if len(stated) == 1 else ""


def _sample_names(runs: Sequence[Run]) -> dict[Run, str]:
    """Each run's origin, by as few of its signs as tell all origins apart."""
    signs, groups = list[int](), 1
    for sign in range(len(Origin._fields)):
        parted = len({tuple(_folded(run.origin[at]) for at in [*signs, sign]) for run in runs})
        if parted > groups or (not sign and runs[0].origin.sample):
            signs, groups = [*signs, sign], parted
    signs = signs or [Origin._fields.index("run_name")]
    spelled: dict[str, str] = {}
    names = {run: " / ".join(filter(None, (run.origin[at] for at in signs))) for run in runs}
    return {run: spelled.setdefault(_folded(it), it or NO_NAME) for run, it in names.items()}


def _which_sample(
    found: Found, peaks: Sequence[Peak], names: dict[Run, str], wanted: str
) -> Question:
    counts = Counter(names.values())
    stems = defaultdict[str, list[str]](list)
    for name in counts:
        stems[_stem(name)].append(name)
    choices = [
        Choice(stem, f"{listed([*map(quoted, alike)], 3)}, as runs of one sample")
        for stem, alike in stems.items()
        if 1 < len(alike) < len(counts) and stem != ALL
    ]
    choices += [
        Choice(name, f"{_called(name)}, {count} run{'s' * (count > 1)}")
        for name, count in counts.items()
    ]
    choices = choices[:MOST_CHOICES]
    if len(counts) > 1:
        choices.append(Choice(ALL, f"all {len(names)} runs are of one sample"))
    first = names[peaks[0].run]
    peak = next((it for it in peaks if names[it.run] != first), peaks[0])
    question = (
        f"No run is of the sample {quoted(wanted)}."
        if wanted
        else f"The runs may be of different samples: the first has {_called(first)}, and "
        f"{peak.run} has {_called(names[peak.run])}."
    )
    cell, text = cell_name(*peak.at), found.text(*peak.at)
    return Question("sample", f"{question} Which is to be read?", choices, cell, text)


def _called(name: str) -> str:
    return "no name" if name == NO_NAME else quoted(name)


def _stem(name: str) -> str:
    """The name with a star for its last number."""
    return re.sub(r"\d+(?=\D*$)", ALL, name, count=1)


def _folded(name: str) -> str:
    return " ".join(name.casefold().split())
