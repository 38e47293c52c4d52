"""Tables with the components' names down a column: a column for each run, or a row a peak."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

from gas.tables.peaks import words
from gas.tables.peaks.block_columns import REMARK, BlockColumns
from gas.tables.peaks.blocks import Block, blocks_of, stated_in_titles
from gas.tables.peaks.found import UNNAMED, Found, Origin, Parts, Peak, Run
from gas.tables.peaks.words import Heading, Measure, heading_of, sample_in, without_counter
from gas.tables.sheet import COMPONENT
from guardband.errors import DocumentError
from guardband.tables.grid import letter_of
from guardband.tables.options import Options
from guardband.tables.rows import SUMS_UP


@dataclass
class _Series:
    """Blocks that do not repeat each other's components, like those of two detectors."""

    name: str = ""
    origin: Origin = field(default_factory=Origin)
    labels: set[str] = field(default_factory=set)
    runs: dict[tuple[object, ...], Run] = field(default_factory=dict)


def find_down(found: Found, names: int, options: Options) -> None:
    blocks = blocks_of(found, names, options.rows)
    found.roles[names] = COMPONENT
    found.heading_rows = sorted({at for it in blocks for at in [*it.headings, *it.tags]})
    found.title_rows = [at for block in blocks for at in block.titles]
    series, parts = _Series(), Parts()
    for block in blocks:
        columns = BlockColumns(found, block, names, options.columns)
        columns.sort()
        labels = {found.text(row, names) for row in block.rows}
        following = _following(found, block, series)
        is_repeat = not series.labels or 2 * len(labels & series.labels) > len(labels)
        if is_repeat or following.origin.sample != series.origin.sample:
            series = following
            if len(columns.responses) > 1:
                parts.begin()
        series.labels |= labels
        _Down(columns, options, series, parts).find()


def _following(found: Found, block: Block, before: _Series) -> _Series:
    """What a block's titles say. What they leave out is as it was before."""
    lines = [found.joined(row, found.filled([row])) for row in block.titles]
    plain = [it for it in lines if ":" not in it and " / " not in it and it.strip("-=_* ")]
    title = plain[-1] if plain else ""
    origin = Origin(
        without_counter(stated_in_titles(found, block, words.SAMPLE)) or before.origin.sample,
        stated_in_titles(found, block, words.TYPE) or before.origin.type,
        title=sample_in(title) or before.origin.title,
    )
    return _Series(stated_in_titles(found, block, words.RUN) or title, origin)


class _Down:
    def __init__(
        self, columns: BlockColumns, options: Options, series: _Series, parts: Parts
    ) -> None:
        self.found, self.names, self.columns = columns.found, columns.names, columns
        self.options, self.series, self.parts = options, series, parts
        self.headed = {heading.measure for heading in columns.measured.values()}

    def find(self) -> None:
        found, rows, holding = self.found, self._peak_rows(), self.columns.holding
        naming = holding(words.RUN) or holding(words.TIME) or holding(words.FILE)
        names = found.repeated_down(rows, naming)
        samples = found.repeated_down(rows, holding(words.SAMPLE))
        types = found.repeated_down(rows, holding(words.TYPE))
        is_named = any(samples.values())
        remarks = found.repeated_down(rows, [] if is_named else holding(REMARK, words.FILE))
        groups = defaultdict[tuple[str, Origin], list[int]](list)
        for row in rows:
            said = names[row].split(" / ") if holding(words.RUN) else []
            origin = Origin(
                without_counter(samples[row]),
                types[row],
                " / ".join(filter(None, map(sample_in, said))),
                without_counter(heading_of(remarks[row]).name),
            )
            groups[names[row] or samples[row] or origin.remark, origin].append(row)
        for (name, origin), members in groups.items():
            rounds = dict.fromkeys(members, 0) if naming else self._rounds(members)
            for row in members:
                self._take_peaks(row, name, origin, rounds[row])

    def _peak_rows(self) -> list[int]:
        found, rows, is_among_means = self.found, [], False
        others = self.columns.holding(words.RUN, words.SAMPLE, REMARK)
        for row in self.columns.block.rows:
            # A merged cell says “Mean” once, for all the rows beside it.
            if found.joined(row, others):
                texts = (found.text(row, at) for at in others)
                is_among_means = any(words.is_summary(it, is_among_means) for it in texts)
            own = {found.text(row, at) for at in (self.names, found.filled([row])[0])}
            is_total = any(words.is_summary(it) and not found.is_name(it) for it in own)
            if (is_total or is_among_means) and not self.options.rows.get(row):
                found.reasons[row] = SUMS_UP
            else:
                rows.append(row)
        return rows

    def _label(self, row: int) -> Heading:
        found = self.found
        heading = found.heading(found.text(row, self.names))
        name = heading.name or UNNAMED
        channel = found.joined(row, self.columns.holding(words.CHANNEL))
        measure = heading.measure
        if measure == Measure.UNSTATED and Measure.UNSTATED in self.headed:
            measure = self.columns.measure_of(row)
        return Heading(f"{name} ({channel})" if channel else name, measure, heading.unit)

    def _rounds(self, rows: Sequence[int]) -> dict[int, int]:
        """With no column for the run, a component's second peak is of the second run."""
        labels = {row: self._label(row) for row in rows}
        counts = Counter(labels.values())
        known = {it: n for it, n in counts.items() if self.found.names_a_component(it.name)}
        if 2 * sum(n > 1 for n in known.values()) <= len(known):
            return dict.fromkeys(rows, 0)
        most, least = max(known, key=known.__getitem__), min(known, key=known.__getitem__)
        if known[most] != known[least]:
            message = (
                f"“{most.name}” has {known[most]} rows and “{least.name}” has {known[least]}, and "
                "nothing says which run a row belongs to. Add a column headed Run."
            )
            raise DocumentError.at(message=message)
        self.found.notes.append("No column names the runs: a component's rows were taken in order.")
        seen, rounds, last = Counter[Heading](), {}, 0
        for row, label in labels.items():
            rounds[row] = last = seen[label] if counts[label] == known[most] else last
            seen[label] += 1
        return rounds

    def _take_peaks(self, row: int, name: str, origin: Origin, turn: int) -> None:
        label, alike = self._label(row), Counter[tuple[str, Measure]]()
        for at, heading in self.columns.measured.items():
            alike[heading.name, heading.measure] += 1
            key = (name, origin, turn, heading.name, alike[heading.name, heading.measure])
            if key not in self.series.runs:
                self.series.runs[key] = self._run(row, at, name, origin, turn)
            peak = Peak(
                self.series.runs[key],
                label.name,
                (row, self.names),
                (row, at),
                label.measure if heading.measure == Measure.UNSTATED else heading.measure,
                label.unit or heading.unit,
                self.options.columns.get(at, ""),
            )
            self.found.peaks.append(peak)

    def _run(self, row: int, index: int, name: str, own: Origin, turn: int) -> Run:
        columns, stated = self.columns, self.series.origin
        heading, tagged = columns.measured[index], columns.tag(index, words.RUN)
        sample = own.sample or without_counter(columns.tag(index, words.SAMPLE)) or stated.sample
        origin = Origin(
            sample,
            own.type or columns.tag(index, words.TYPE) or stated.type,
            " / ".join(filter(None, [own.run_name, sample_in(heading.name), sample_in(tagged)])),
            own.remark or ("" if sample else columns.tag(index, words.FILE)),
            stated.title,
        )
        if len(columns.responses) > 1:
            name, place = tagged or heading.name, f"column {letter_of(index)}"
            counted = words.run_number(name) if not turn else None
        else:
            counted = words.run_number(name) if columns.holding(words.RUN) else None
            name, place = name or self.series.name, f"from row {row + 1}"
        return Run(name, self.parts.placed(origin, counted, heading.measure), place)
