"""What waits for a person. Each app adds its own sections."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime

from lab.models import Person

MOST_SHOWN = 50


@dataclass(frozen=True)
class Entry:
    title: str
    url: str
    detail: str
    since: datetime


@dataclass(frozen=True)
class Section:
    """`urgency` orders the page: 0 is broken, 1 blocks others, 2 came back, 3 is unfinished."""

    title: str
    urgency: int
    entries: Sequence[Entry]


Source = Callable[[Person], Iterable[Section]]
SOURCES: list[Source] = []


def source(find: Source) -> Source:
    SOURCES.append(find)
    return find


def sections_for(person: Person) -> list[Section]:
    found = [section for find in SOURCES for section in find(person) if section.entries]
    return sorted(found, key=lambda section: section.urgency)
