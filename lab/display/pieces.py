"""What the result pages are put together from."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from heapq import nlargest
from typing import Literal

from django.utils.translation import gettext as _

from lab.templatetags.display import NOTHING

MOST_ROWS = 50
PLAIN_NUMBER = re.compile(r"−?\d+(\.\d+)?")


@dataclass(frozen=True)
class Headline:
    """`text` is set in large type, after its `symbol` if it has one."""

    text: str
    meaning: str
    symbol: str = ""


@dataclass(frozen=True)
class Verdict:
    tone: Literal["success", "info", "warning", "error"]
    headline: str
    detail: str = ""


@dataclass(frozen=True)
class Cell:
    """`aside` is set small, under the text. `padding` takes up room after it, unseen."""

    text: str = NOTHING
    aside: str = ""
    is_words: bool = False
    padding: str = ""


@dataclass(frozen=True)
class Row:
    """The `style` only repeats to the eye what the row says in words."""

    name: str
    cells: Sequence[Cell]
    style: Literal["", "marked", "chosen marked"] = ""


@dataclass(frozen=True)
class Table:
    """`corner` heads the rows' names, and `columns` their cells."""

    corner: str
    columns: Sequence[Cell]
    rows: Sequence[Row]
    note: str = ""


def cells(*texts: str) -> list[Cell]:
    return [Cell(text) for text in texts]


def aligned(texts: Iterable[str]) -> list[Cell]:
    """A column whose decimal points stand one under another."""
    matches = [(text, PLAIN_NUMBER.fullmatch(text)) for text in texts]
    most = max((len(match[1] or "") for _text, match in matches if match), default=0)
    room = ".".ljust(most, "0")[:most]
    return [
        Cell(text, padding=room[len(match[1] or "") :] if match else "") for text, match in matches
    ]


def rows_of(names: Iterable[str], *columns: Sequence[Cell]) -> list[Row]:
    return [Row(name, own) for name, *own in zip(names, *columns, strict=True)]


def most_urgent(urgency: Sequence[float]) -> list[int]:
    """The indices of the rows to list, in order. Among equals the earlier ones are kept."""
    return sorted(nlargest(MOST_ROWS, range(len(urgency)), key=urgency.__getitem__))


def first_rows_note(total: int) -> str:
    if total <= MOST_ROWS:
        return ""
    return _("These are the first %(shown)s of %(total)s.") % {"shown": MOST_ROWS, "total": total}
