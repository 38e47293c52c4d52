"""Where each case's numbers come from, and why a printed figure differs from ours."""

import tomllib
from enum import StrEnum
from fnmatch import fnmatchcase
from functools import cache
from pathlib import Path
from typing import Self

from pydantic import BaseModel, ConfigDict

from guardband.selftest.checking import Case

FILE = Path(__file__).with_name("provenance.toml")


class _Worded(StrEnum):
    label: str
    meaning: str

    def __new__(cls, key: str, label: str, meaning: str) -> Self:
        member = str.__new__(cls, key)
        member._value_, member.label, member.meaning = key, label, meaning
        return member


class Origin(_Worded):
    PUBLISHED = (
        "published",
        "Published",
        "The figures compared were read in the source. A case's note says if it had to supply "
        "an input.",
    )
    SECOND_HAND = (
        "second_hand",
        "Second-hand",
        "The figures compared were read in a reproduction, a translation or another program's "
        "tests, and not in the original.",
    )
    PUBLISHED_DATA = (
        "published_data",
        "Published data only",
        "The inputs are taken or adapted from a publication, but no printed result is compared.",
    )
    CONSTRUCTED = (
        "constructed",
        "Constructed",
        "The data are made up or simulated, to try a formula or an edge. A source that such a "
        "case names gives only the method.",
    )
    REFUSAL = (
        "refusal",
        "Must be refused",
        "Constructed bad input, which must be refused with the place and the cause.",
    )


class Cause(_Worded):
    ROUNDING = (
        "rounding",
        "Source's rounding",
        "The source rounds on the way, truncates, or keeps fewer digits than it seems to.",
    )
    LAST_DIGITS = (
        "last_digits",
        "Last digits",
        "The source prints seven or eight digits, and agrees to one part in a million.",
    )
    DRAWS = (
        "draws",
        "Random draws",
        "Two Monte Carlo runs differ by chance. Both figures are within the tolerance.",
    )
    METHOD = ("method", "Other method", "The source works the figure out in another way.")
    SLIP = ("slip", "Slip in source", "A misprint or a mistake in the copy that was read.")
    UNKNOWN = ("unknown", "Not known", "No cause has been established.")


class _Entry(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)


class Work(_Entry):
    """A publication. It is the work of each case whose `source` holds `cited_as`."""

    cited_as: str
    title: str
    read_in: str = ""
    remark: str = ""
    data_only: tuple[str, ...] = ()


class Differences(_Entry):
    """Paths by cause, the first match counting. `remark` adds what the case's note leaves out."""

    causes: dict[Cause, tuple[str, ...]]
    remark: str = ""

    def cause_of(self, path: str) -> Cause | None:
        for cause, patterns in self.causes.items():
            if any(fnmatchcase(path, pattern) for pattern in patterns):
                return cause
        return None


class Provenance(_Entry):
    calculations: dict[str, str]
    not_shown: tuple[str, ...]
    works: tuple[Work, ...]
    scales: dict[str, dict[str, float]]
    differences: dict[str, Differences]

    def work_of(self, case: Case) -> Work | None:
        return next((work for work in self.works if work.cited_as in case.source), None)

    def origin_of(self, name: str, case: Case) -> Origin:
        """A case is taken for constructed unless something shows it to be more."""
        work = self.work_of(case)
        if case.refused:
            return Origin.REFUSAL
        if work and any(expected.printed for expected in case.expect):
            return Origin.SECOND_HAND if work.read_in else Origin.PUBLISHED
        return Origin.PUBLISHED_DATA if work and name in work.data_only else Origin.CONSTRUCTED


@cache
def provenance() -> Provenance:
    return Provenance.model_validate(tomllib.loads(FILE.read_text(encoding="utf-8")))
