"""What a kind of study adds to its downloads. Each domain app registers its own in `exports`.

A `ModelKind` that registers nothing still gets all its tables, with no units on its results.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache

from django.utils.functional import Promise
from django.utils.module_loading import autodiscover_modules

from guardband.documents import Json
from lab.exports.tables import Table

# Each unit with the result's keys that are in it, parted by spaces. A key may be given with the
# keys that lead to it, as in `bias.value`, and the longest that fits counts.
Units = Sequence[tuple[str | None, str]]


@dataclass(frozen=True)
class Subject:
    """A draft or a revision that has a result. `record` says which, in labels and texts."""

    document: Json
    result: Json
    standing: str
    record: Sequence[tuple[str, str]]

    @property
    def title(self) -> str:
        return str(self.document.get("title", ""))


@dataclass(frozen=True)
class Layout:
    units: Callable[[Json], Units] = lambda result: ()
    # Words for keys of the result, found as those of `units` are. Blank leaves the key out.
    words: Mapping[str, str | Promise] = field(default_factory=dict)
    # Words for the values of a key of the result, where they are codes.
    codes: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    # For each matrix of the result, the key of the list that names its rows.
    matrices: Mapping[str, str] = field(default_factory=dict)
    # Keys of the result that count from 0, where people count from 1.
    positions: Sequence[str] = ()
    # Lists of the result that have few entries and many figures, and so a column for each entry.
    upright: Sequence[str] = ()
    # Headings for keys of the document, where the importer would not know the editor's label.
    # `groups.row` heads the column that counts the lines of `groups`.
    headings: Mapping[str, str | Promise] = field(default_factory=dict)
    # Whether the series of several cards were measured together, and so share a table.
    side_by_side: bool = False
    # All the tables of a kind that is no `ModelKind`.
    tables: Callable[[Json, Json], list[Table]] | None = None
    # A workbook that calculates.
    kragten: Callable[[Subject], bytes] | None = None


LAYOUTS: dict[str, Layout] = {}


@cache
def layout_of(kind: str) -> Layout:
    autodiscover_modules("exports")
    return LAYOUTS.get(kind, Layout())
