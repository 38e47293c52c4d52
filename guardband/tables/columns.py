"""The columns that an importer looks for, and how headings are matched to them."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property

from guardband.hints import gettext_noop as _
from guardband.tables.unit_labels import BRACKETS, split_heading

LONGEST_HEADING = 200
# A column's `unit`, when it is the unit of the results and so of the document.
OF_RESULTS = "{unit}"


class Holds(Enum):
    NUMBER = auto()
    TEXT = auto()
    DATE = auto()
    # Text that tells the rows apart. Without its heading, another column that does so will serve.
    NAME = auto()


@dataclass(frozen=True)
class Column:
    key: str
    label: str
    # Usual headings, likeliest first, parted by commas. Case, accents and spacing do not count.
    spellings: str = ""
    holds: Holds = Holds.NUMBER
    required: bool = False
    # Whether a blank in a required column is a missing result, and no fault.
    may_be_blank: bool = False
    # OF_RESULTS, a unit that numbers are converted to, or nothing if it does not matter.
    unit: str = ""
    # A pattern for headings that fit but may well mean something else, and what to say of them.
    doubt: tuple[str, str] | None = None
    # The key of the column that a doubtful heading may stand for instead.
    instead: str = ""

    @cached_property
    def _ranks(self) -> dict[str, int]:
        words = [self.key, self.label, *filter(None, self.spellings.split(","))]
        return {word: rank for rank, word in enumerate(dict.fromkeys(map(bare, words)))}

    @property
    def fixed_unit(self) -> str:
        return "" if self.unit == OF_RESULTS else self.unit

    def rank(self, word: str) -> int | None:
        return self._ranks.get(word)


@dataclass(frozen=True, eq=False)
class Shape:
    """One way in which a kind's table is laid out."""

    columns: Sequence[Column]
    # For numbered columns, of which there may be any count: the one that a bare heading names.
    numbered: Callable[[str], Column | None] = lambda word: None
    # The keys of columns of numbers that have no known headings, in each order that they may have.
    orders: Sequence[str] = ()
    # The counts of such columns at which the first order that fits goes without asking.
    usual_counts: Sequence[int] = ()
    # Whether these keys make a whole table. If not, numbers that are left over are asked about.
    is_whole: Callable[[set[str]], bool] = lambda keys: True
    # Whether its columns of numbers hold results of like size.
    is_alike: bool = False
    # Whether a row's place in the series counts, so that a gap may not be closed up.
    is_series: bool = False

    def named(self, key: str) -> Column | None:
        """By the key that an option gives."""
        listed = (column for column in self.columns if column.key.lower() == key)
        return next(listed, None) or self.numbered(key)

    def in_order(self, count: int) -> list[list[Column]]:
        fitting = (keys for keys in map(str.split, self.orders) if len(keys) == count)
        return [[column for key in keys if (column := self.named(key.lower()))] for keys in fitting]

    def match(self, heading: str) -> tuple[Column, int] | None:
        """The column that a heading stands for, and how far down its spellings the heading is."""
        if len(heading) > LONGEST_HEADING:
            return None
        name = split_heading(heading)[0]
        for word in filter(None, map(bare, (name, BRACKETS.sub("", name), heading))):
            if column := self.numbered(word):
                return column, 0
            for column in self.columns:
                if (rank := column.rank(word)) is not None:
                    return column, rank
        return None


def bare(heading: str) -> str:
    letters = unicodedata.normalize("NFKD", heading.casefold())
    return re.sub(r"[\W_]", "", letters)


UNIT = Column("unit", _("Unit"), "units, uom, Einheit, unité, unidad, unità, eenheid", Holds.TEXT)
# All rows of a table must agree in it.
ANALYTE = Column(
    "analyte",
    _("Analyte"),
    "parameter, element, determinand, measurand, compound, substance, Analyt, paramètre",
    Holds.TEXT,
)
