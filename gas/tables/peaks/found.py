"""The peaks of a table, whatever its layout, before any is chosen or read as a number."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from gas.tables.peaks.words import Heading, Measure, heading_of, run_number, split_detector
from gas.tables.sheet import Sheet
from guardband.tables.columns import Column

UNNAMED = "Unnamed peak"


class Origin(NamedTuple):
    """All that may tell one sample's runs from another's, the surest sign first."""

    sample: str = ""
    type: str = ""
    run_name: str = ""
    remark: str = ""
    title: str = ""
    part: str = ""


@dataclass(frozen=True, eq=False)
class Run:
    name: str
    origin: Origin
    # Like “row 5” or “column C”.
    place: str

    @property
    def number(self) -> int | None:
        return run_number(self.name)

    def __str__(self) -> str:
        return f"{'a run' if self.number is None else f'run {self.number}'} ({self.place})"


@dataclass(frozen=True)
class Peak:
    run: Run
    label: str
    # The row and column of its label, and of its number.
    named_at: tuple[int, int]
    at: tuple[int, int]
    measure: Measure
    unit: str = ""
    # The key that the option `columns` gives to its column.
    given: str = ""
    # For a second peak of one name in a run, that name.
    first_label: str = ""


@dataclass
class Found(Sheet):
    # Whether a text is the name of a component, even an ambiguous one.
    is_name: Callable[[str], bool]
    is_across: bool = False
    peaks: list[Peak] = field(default_factory=list)
    heading_rows: list[int] = field(default_factory=list)
    title_rows: list[int] = field(default_factory=list)
    # Every filled column's heading, and the roles of those that hold no peaks.
    headings: dict[int, str] = field(default_factory=dict)
    roles: dict[int, Column] = field(default_factory=dict)
    # Why a row is not used.
    reasons: dict[int, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    def names_a_component(self, text: str) -> bool:
        name = heading_of(text).name
        return bool(name) and any(map(self.is_name, (text, name, split_detector(name)[0])))

    def heading(self, text: str) -> Heading:
        """A method may well call a bridge “FID response”."""
        return Heading(text) if self.is_name(text) else heading_of(text)

    def repeated_down(self, rows: Sequence[int], columns: Sequence[int]) -> dict[int, str]:
        """Each row's texts. A merged cell has its text in the first of its rows only."""
        texts, last = {}, ""
        for row in rows:
            own = self.joined(row, columns)
            texts[row] = last = own or last
            note = "A blank among the names of runs or samples was taken to repeat the one above."
            if last and not own and note not in self.notes:
                self.notes.append(note)
        return texts


def is_counting(texts: Sequence[str]) -> bool:
    numbers = [int(text) for text in texts if text.isdecimal() and len(text) < 10]
    return bool(numbers) and numbers == [*range(numbers[0], numbers[0] + len(texts))]


class Parts:
    """Where a run's number comes again, or after a mean, another sample may begin."""

    def __init__(self) -> None:
        self.count, self.seen = 0, set[object]()

    def begin(self) -> None:
        if self.seen or not self.count:
            self.count, self.seen = self.count + 1, set()

    def placed(self, origin: Origin, number: int | None, measure: Measure | None) -> Origin:
        if not self.count or (number is not None and (origin, number, measure) in self.seen):
            self.begin()
        self.seen.add((origin, number, measure))
        return origin._replace(part=f"Part {self.count} of the table")
