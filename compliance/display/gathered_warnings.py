"""A report's warnings, each said once however many results it is about."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from compliance.content import Line


@dataclass(frozen=True)
class Gathered:
    """`is_general` if they are about several results, and those are all of their measurand."""

    measurand: str
    numbers: tuple[int, ...]
    messages: list[str]
    is_general: bool


def gather(lines: Iterable[Line]) -> list[Gathered]:
    """Results are numbered from 1, as they are printed. General warnings come first."""
    measured: dict[str, int] = defaultdict(int)
    about: dict[tuple[str, str], list[int]] = defaultdict(list)
    for number, line in enumerate(lines, 1):
        measured[line.measurand] += 1
        for message in dict.fromkeys(warning.message for warning in line.warnings):
            about[line.measurand, message].append(number)
    groups: dict[tuple[str, tuple[int, ...]], list[str]] = defaultdict(list)
    for (measurand, message), numbers in about.items():
        groups[measurand, tuple(numbers)].append(message)
    gathered = [
        Gathered(measurand, numbers, messages, len(numbers) == measured[measurand] > 1)
        for (measurand, numbers), messages in groups.items()
    ]
    return sorted(gathered, key=lambda it: not it.is_general)
