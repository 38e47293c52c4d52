"""Tables of plain values, on their way into a workbook or a CSV file."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Self

from django.utils.translation import gettext as _

Value = float | str | None

INFINITE = "∞"


@dataclass(frozen=True)
class Table:
    name: str
    headings: Sequence[str]
    rows: Sequence[Sequence[Value]]

    @classmethod
    def of_used_columns(
        cls, name: str, headings: Sequence[str], rows: Iterable[Sequence[Value]]
    ) -> Self:
        listed = list(rows)
        used = [
            at for at in range(len(headings)) if any(row[at] not in (None, "") for row in listed)
        ]
        if len(used) == len(headings):
            return cls(name, headings, listed)
        return cls(name, [headings[at] for at in used], [[r[at] for at in used] for r in listed])


def heading(label: str, unit: str | None) -> str:
    return f"{label} ({unit})" if unit else label


def yes_or_no(flag: bool) -> str:
    return _("yes") if flag else _("no")


def matrix(name: str, names: Sequence[str], numbers: Sequence[Sequence[float]]) -> Table:
    rows: list[list[Value]] = [[own, *row] for own, row in zip(names, numbers, strict=True)]
    return Table(name, [_("Name"), *names], rows)
