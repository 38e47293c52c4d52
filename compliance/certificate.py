"""A report's content laid out as a document. The page and the PDF both show this, and no more."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import count, groupby

from django.utils.translation import gettext as _

from compliance import notes
from compliance.content import Approval, Cited, Content, Item, Judged, Line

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
        self.coverage = coverages.pop() if len(coverages) == 1 else None

    @property
    def mark(self) -> str:
        """What stands at the top of every page of a document that nobody should rely on."""
        marks = [] if self.approval else [_("PREVIEW: not approved, not issued.")]
        if self.content.laboratory.is_example:
            marks.append(_("EXAMPLE: the laboratory, the client and the results are made up."))
        return " ".join(marks)

    @property
    def footnote(self) -> str:
        if self.content.includes_sampling:
            scope = _("Results relate only to the items tested and lots sampled.")
        else:
            scope = _("The results relate only to the items tested.")
        return f"{scope} {_('Reproduce this report only in full.')}"

    @property
    def uncertainty_notes(self) -> list[Note]:
        subjects = (
            *(notes.origin, notes.bias, notes.sampling, notes.factor),
            *(notes.near_zero, notes.less_than, notes.outside_range),
        )
        return [note for words in subjects for note in _notes(self._all, words)]

    @property
    def specifications(self) -> list[Note]:
        return _notes(self._all, lambda it: _citation(it.judged.specification) if it.judged else "")

    @property
    def unjudged(self) -> str:
        return _scope([row for row in self._all if not row[1].judged], self._all)

    @property
    def distributions(self) -> list[Note]:
        subjects = (notes.distribution, notes.basis, notes.observed)
        return [note for words in subjects for note in _notes(self._judged, words)]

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


def _citation(record: Cited) -> str:
    return f"{record.name} ({record.reference})" if record.reference else record.name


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
