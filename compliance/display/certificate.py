"""A report's content laid out as a document. The page and the PDF both show this, and no more."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import count, groupby

from django.utils.translation import gettext as _

from compliance.content import Approval, Content, Item, Judged, Line
from compliance.display import notes
from compliance.results.gas import wording as gas_wording

Numbered = tuple[int, Line]


@dataclass(frozen=True)
class Note:
    """Words about some results. `scope` names those, unless they are all that there are."""

    text: str
    scope: str


@dataclass(frozen=True)
class RuleNote:
    judged: Judged
    scope: str
    risks: list[Note]

    @property
    def wording(self) -> str:
        """Without the words that people wrote."""
        return self.judged.rule_wording.removesuffix(self.judged.rule_source)


@dataclass(frozen=True)
class PointTable:
    """An item's points in one state, by one method and in the same units."""

    rows: list[Numbered]

    @property
    def first(self) -> Line:
        return self.rows[0][1]

    @property
    def state(self) -> str:
        assert self.first.point
        return str(notes.STATES[self.first.point.state])

    @property
    def has_decisions(self) -> bool:
        return any(line.judged for _number, line in self.rows)


class Layout:
    def __init__(self, content: Content, approval: Approval | None) -> None:
        self.content, self.approval = content, approval
        numbers = count(1)
        self.items: list[tuple[Item, list[Numbered]]] = [
            (item, [(next(numbers), line) for line in item.lines]) for item in content.items
        ]
        self._all = [row for _item, rows in self.items for row in rows]
        self._judged = [(number, line) for number, line in self._all if line.judged]
        self.has_decisions = bool(self._judged)
        symmetric = [line for line in content.lines if line.is_symmetric]
        self.has_symmetric = bool(symmetric)
        self.has_intervals = any(line.interval and not line.is_symmetric for line in content.lines)
        self.has_positions = any(line.interval for _number, line in self._judged)
        coverages = {notes.coverage_of(line) for line in symmetric}
        # k and the probability of every U, if they all have the same.
        self.coverage = next(iter(coverages)) if len(coverages) == 1 else None
        probabilities = {probability for _k, probability in coverages}
        self.probability = probabilities.pop() if len(probabilities) == 1 else None
        self.changed = set(content.amendment.changed_results if content.amendment else ())

    @property
    def title(self) -> str:
        return _("Calibration certificate") if self.content.is_calibration else _("Test report")

    @property
    def point_tables(self) -> list[tuple[Item, list[PointTable]]]:
        return [
            (item, [PointTable(some) for some in _groups(_found_first(rows), _table_of).values()])
            for item, rows in self.items
        ]

    @property
    def mark(self) -> str:
        """What stands at the top of every page of a document that nobody should rely on."""
        marks = [] if self.approval else [_("PREVIEW: not approved, not issued.")]
        if self.content.laboratory.is_example:
            marks.append(_("EXAMPLE: the laboratory, the client and the results are made up."))
        return " ".join(marks)

    @property
    def footnote(self) -> str:
        if self.content.is_calibration:
            scope = _("The results relate only to the items calibrated.")
            return f"{scope} {_('Reproduce this certificate only in full.')}"
        if self.content.includes_sampling:
            scope = _("Results relate only to the items tested and lots sampled.")
        else:
            scope = _("The results relate only to the items tested.")
        return f"{scope} {_('Reproduce this report only in full.')}"

    @property
    def disclaimer(self) -> str:
        text = _(
            "The laboratory has not verified these data and is not responsible for them. They can "
            "affect the validity of the results."
        )
        return text if self.content.client_data else ""

    @property
    def uncertainty_notes(self) -> list[Note]:
        return [note for words in notes.ON_RESULTS for note in _notes(self._all, words)]

    @property
    def source_notes(self) -> list[Note]:
        on_rows = (note for words in notes.ON_SOURCES for note in _notes(self._all, words))
        return [*self._gas_notes(), *on_rows]

    def _gas_notes(self) -> Iterator[Note]:
        for item, rows in self.items:
            if item.gas:
                text = " ".join(filter(None, gas_wording.of_item(item).values()))
                yield Note(text, _scope([row for row in rows if row[1].gas], self._all))

    @property
    def specifications(self) -> list[Note]:
        return _notes(
            self._all, lambda it: notes.citation(it.judged.specification) if it.judged else ""
        )

    @property
    def unjudged(self) -> str:
        return _scope([row for row in self._all if not row[1].judged], self._all)

    @property
    def distributions(self) -> list[Note]:
        return [note for words in notes.ON_DECISIONS for note in _notes(self._judged, words)]

    @property
    def rules(self) -> list[RuleNote]:
        """A rule's amounts are worded in each result's unit, so one rule may have two notes."""
        groups = _groups(
            self._all,
            lambda it: f"{it.judged.rule.id} {it.judged.rule_wording}" if it.judged else "",
        )
        return [
            RuleNote(judged, _scope(rows, self._all), _notes(rows, notes.risk))
            for rows in groups.values()
            if (judged := rows[0][1].judged)
        ]


def _found_first(rows: Iterable[Numbered]) -> list[Numbered]:
    return sorted(rows, key=lambda row: bool(row[1].point and row[1].point.state == "as_left"))


def _table_of(line: Line) -> str:
    point = line.point
    assert point
    units = (point.reference.unit, point.indication.unit, line.measured.unit)
    return repr((point.state, line.measurand, line.method_name, line.method_code, units))


def _groups(rows: Iterable[Numbered], words: Callable[[Line], str]) -> dict[str, list[Numbered]]:
    groups: dict[str, list[Numbered]] = {}
    for row in rows:
        if text := words(row[1]):
            groups.setdefault(text, []).append(row)
    return groups


def _notes(rows: Sequence[Numbered], words: Callable[[Line], str]) -> list[Note]:
    return [Note(text, _scope(some, rows)) for text, some in _groups(rows, words).items()]


def _scope(some: Sequence[Numbered], among: Sequence[Numbered]) -> str:
    """Like `Results 1–3, 7`."""
    if len(some) in (0, len(among)):
        return ""
    numbers = [number for number, _line in some]
    runs = (
        [number for _at, number in run]
        for _gap, run in groupby(enumerate(numbers), lambda pair: pair[1] - pair[0])
    )
    listed = ", ".join(f"{run[0]}–{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)
    return (_("Results %s") if len(some) > 1 else _("Result %s")) % listed
