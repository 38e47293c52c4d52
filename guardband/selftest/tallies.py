"""Cases counted, as a whole and by origin, calculation and publication."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

from guardband.selftest.outcomes import Figure, Outcome
from guardband.selftest.provenance import Cause, Origin, Work, provenance


@dataclass(frozen=True)
class Tally:
    outcomes: Sequence[Outcome]

    @property
    def passed(self) -> bool:
        return bool(self.outcomes) and not self.failures

    @property
    def cases(self) -> int:
        return len(self.outcomes)

    @property
    def holding(self) -> int:
        return self.cases - len(self.failures)

    @property
    def failures(self) -> list[Outcome]:
        return [it for it in self.outcomes if not it.holds]

    @property
    def missing(self) -> int:
        """Cases whose files are lost or unreadable."""
        return sum(it.case is None for it in self.outcomes)

    @property
    def checks(self) -> int:
        """A refusal counts as one."""
        return sum(len(it.case.expect) or 1 for it in self.outcomes if it.case)

    @property
    def printed(self) -> int:
        cases = (it.case for it in self.outcomes if it.case)
        return sum(bool(expected.printed) for case in cases for expected in case.expect)

    @cached_property
    def figures(self) -> list[Figure]:
        return [figure for it in self.outcomes for figure in it.figures]

    @property
    def agreeing(self) -> int:
        return sum(figure.agrees for figure in self.figures)

    @property
    def causes(self) -> list[tuple[Cause, int]]:
        counts = Counter(figure.cause for figure in self.figures)
        return [(cause, counts[cause]) for cause in Cause if counts[cause]]

    @property
    def by_origin(self) -> list[tuple[Origin, "Tally"]]:
        return [(origin, self.of_origin(origin)) for origin in Origin]

    @property
    def by_calculation(self) -> list[tuple[str, "Tally"]]:
        return [(words, self._of_kind(kind)) for kind, words in provenance().calculations.items()]

    @property
    def by_work(self) -> list[tuple[Work, "Tally"]]:
        every = ((work, self._of_work(work)) for work in provenance().works)
        return [(work, tally) for work, tally in every if tally.cases]

    @property
    def never_published(self) -> list[str]:
        """The calculations that are held against no printed figure."""
        return [words for words, tally in self.by_calculation if not tally.printed]

    def of_origin(self, origin: Origin) -> "Tally":
        return self._where(lambda it: it.origin == origin)

    def _of_kind(self, kind: str) -> "Tally":
        return self._where(lambda it: it.kind == kind)

    def _of_work(self, work: Work) -> "Tally":
        return self._where(lambda it: it.work is work)

    def _where(self, wanted: Callable[[Outcome], bool]) -> "Tally":
        return Tally([it for it in self.outcomes if wanted(it)])
