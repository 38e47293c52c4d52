"""Tables of duplicate results: a row for each target, for each sample, or for each result."""

import re
from collections import defaultdict
from itertools import pairwise

from guardband.documents import Json, parse
from guardband.errors import DocumentError
from guardband.hints import gettext_noop as _
from guardband.tables.columns import ANALYTE, OF_RESULTS, UNIT, Column, Holds, Shape
from guardband.tables.grid import quoted
from guardband.tables.reading import Reading
from guardband.tables.records import with_unit
from guardband.tables.spellings import RESULT
from guardband.tables.table import Table, read_table
from sampling.engine.duplicates.document import DuplicatesDocument
from sampling.tables import spellings

Samples = list[list[float | None]]

SAMPLE_WORD = "(?:sample|samp|probe|echantillon|muestra|s)"
ANALYSIS_WORD = "(?:analysis|analyse|analisis|anal|replicate|rep|result|value|a)"
COUNT = "0?([1-9][0-9]?)"
RESULT_HEADING = re.compile(
    rf"{SAMPLE_WORD}{COUNT}{ANALYSIS_WORD}{COUNT}(?![0-9])|^{SAMPLE_WORD}{COUNT}$"
)


def _result(key: str, label: str, spelled: str = "", required: bool = False) -> Column:
    return Column(key, label, spelled, required=required, may_be_blank=True, unit=OF_RESULTS)


def _of_target(word: str) -> Column | None:
    """S2A1, or Sample 2 alone where each sample is analysed once."""
    if not (found := RESULT_HEADING.search(word)):
        return None
    key = f"S{found[1] or found[3]}A{found[2] or 1}"
    return _result(key, key, required=key in ("S1A1", "S2A1"))


def _of_sample(word: str) -> Column | None:
    found = re.fullmatch(ANALYSIS_WORD + COUNT, word)
    return _result(f"A{found[1]}", f"A{found[1]}", required=found[1] == "1") if found else None


def _numbers(key: str) -> list[int]:
    return [int(number) for number in re.findall("[0-9]+", key)]


def _is_balanced(keys: set[str]) -> bool:
    places = [numbers for numbers in map(_numbers, keys) if numbers]
    samples, analyses = max(it[0] for it in places), max(it[1] for it in places)
    return analyses > 1 and len(places) == samples * analyses


def _labels(key: str, label: str, spelled: str, required: bool = True) -> Column:
    return Column(key, label, spelled, Holds.TEXT, required, may_be_blank=True)


TARGET = _labels("target", _("Target"), spellings.TARGET)
SAMPLE = _labels(
    "sample",
    _("Sample"),
    "sample no, sample number, sample id, duplicate, Probe, échantillon, muestra",
)
ANALYSIS = _labels(
    "analysis",
    _("Analysis"),
    "analysis no, analysis number, replicate, rep, determination, Analyse, Bestimmung, análisis",
    required=False,
)
WIDE = Shape(
    [
        Column("target", _("Target"), spellings.NAME, Holds.NAME),
        *filter(None, (_of_target(f"s{s}a{a}") for s in (1, 2, 3) for a in (1, 2, 3))),
        UNIT,
        ANALYTE,
    ],
    numbered=_of_target,
    orders=["S1A1 S1A2 S2A1 S2A2", "S1A1 S2A1 S1A2 S2A2", "S1A1 S1A2 S2A1", "S1A1 S2A1"],
    usual_counts=[2, 3, 4],
    is_whole=_is_balanced,
    is_alike=True,
)
LONG = Shape([TARGET, SAMPLE, ANALYSIS, _result("value", _("Result"), RESULT, True), UNIT, ANALYTE])
BY_SAMPLE = Shape(
    [TARGET, SAMPLE, *filter(None, map(_of_sample, ("a1", "a2"))), UNIT, ANALYTE],
    numbered=_of_sample,
    is_whole=lambda keys: "A2" in keys,
)


def read(reading: Reading) -> Json:
    table = read_table(reading, WIDE, LONG, BY_SAMPLE)
    targets = _wide(table) if table.shape is WIDE else _long(table, reading)
    fields: Json = {"method": reading.options.method} if reading.options.method else {}
    fields["targets"] = [{"name": name, "samples": samples} for name, samples in targets.items()]
    _check(fields)
    return with_unit(table, fields)


def _wide(table: Table) -> dict[str, Samples]:
    samples = defaultdict(list)
    for key in sorted(table.numbers, key=_numbers):
        samples[_numbers(key)[0]].append(table.numbers[key])
    targets: dict[str, Samples] = {}
    for position, name in enumerate(table.names("target")):
        if name in targets:
            message = f"The target {quoted(name)} is there twice. Give each its own name."
            raise table.refusal(position, "target", message)
        targets[name] = [[column[position] for column in sample] for sample in samples.values()]
    return targets


def _long(table: Table, reading: Reading) -> dict[str, Samples]:
    targets = _filled_down(table, "target", [""] * len(table.rows), reading)
    samples = _filled_down(table, "sample", targets, reading)
    analyses = table.labels.get("analysis")
    columns = [table.numbers[key] for key in sorted(table.numbers, key=_numbers)]
    found: dict[str, dict[str, list[float | None]]] = defaultdict(lambda: defaultdict(list))
    seen: dict[tuple[str, ...], int] = {}
    for position, (target, sample) in enumerate(zip(targets, samples, strict=True)):
        analysis = _plain(analyses[position]) if analyses else ""
        first = seen.setdefault((target, sample, analysis), position)
        if first != position and (analysis or table.shape is BY_SAMPLE):
            message = f"This repeats row {table.rows[first] + 1}, which has the same labels."
            raise table.refusal(position, "analysis" if analysis else "sample", message)
        found[target][sample] += [column[position] for column in columns]
    return {target: list(samples.values()) for target, samples in found.items()}


def _filled_down(table: Table, key: str, groups: list[str], reading: Reading) -> list[str]:
    """A merged cell has its label only in its first row. Elsewhere a blank label is refused."""
    labels = list(table.labels[key])
    pairs = pairwise(zip(groups, labels, strict=True))
    is_merged = not any(above == below and above[1] for above, below in pairs)
    spelled: dict[tuple[str, str], int] = {}
    for position, label in enumerate(table.labels[key]):
        if not label:
            follows = position and groups[position] == groups[position - 1]
            between = range(table.rows[position - 1], table.rows[position])
            if not (is_merged and follows and table.passed_over.isdisjoint(between)):
                raise table.refusal(position, key, f"It is blank, and a row needs its {key}.")
            labels[position] = labels[position - 1]
        first = spelled.setdefault((groups[position], _plain(labels[position])), position)
        if labels[first] != labels[position]:
            other = f"{quoted(labels[first])} in {table.cell(first, key)}"
            message = f"{quoted(label)} is nearly {other}. Spell them alike, or clearly apart."
            raise table.refusal(position, key, message)
    if labels != table.labels[key]:
        reading.notes.append(f"Where the {key} is blank, it was taken from the row above.")
    return labels


def _plain(label: str) -> str:
    return re.sub(r"[.,]0+$|\s", "", label.casefold())


def _check(fields: Json) -> None:
    try:
        parse(DuplicatesDocument, fields)
    except DocumentError as error:
        problem = error.problems[0]
        steps = problem.path.split(".")
        if steps[0] != "targets" or len(steps) == 1:
            raise
        name = fields["targets"][int(steps[1])]["name"]
        raise DocumentError.at(message=f"Target {quoted(name)}: {problem.message}") from None
