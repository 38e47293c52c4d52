"""A document model as a tree of nodes, and the nodes that are single fields.

Each node knows its key's way into a sheet, out of it, and into words.
"""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, ClassVar

from django.utils.translation import gettext as _

from guardband.documents import Json
from guardband.errors import DocumentError
from guardband.fields import whole
from guardband.hints import Shown
from guardband.numbers import number_text, read_cells, read_number, read_numbers, split_numbers
from guardband.rounding import unit_label
from lab.transcription import Transcript, percent_text, text_of

Words = Iterator[tuple[str, str]]

# The key that names a row or a card. Left blank, it goes by its number.
NAME = "name"
# The characters that a list of choices shows in half a card's width.
WIDEST_OPTION = 38


@dataclass(frozen=True)
class Node:
    key: str
    shown: Shown
    required: bool
    default: Any

    # Names the template that draws it.
    form: ClassVar[str] = "field"

    @property
    def label(self) -> str:
        return _(self.shown.label)

    @property
    def help(self) -> str:
        return _(self.shown.help) if self.shown.help else ""

    def unit(self, root: Json) -> str:
        """`root` is the whole sheet or document, for a unit that one of its keys holds."""
        if self.shown.percent:
            return self.shown.unit or "%"
        unit = self.shown.unit
        return unit_label(root.get(unit.strip("{}")) if unit.startswith("{") else unit)

    def write(self, value: Any) -> Json:
        """The sheet's entries for a document's value, or for None."""
        raise NotImplementedError

    def read(self, sheet: Json, into: Transcript, owner: str = "") -> None:
        """`owner` names the row or group, for saying what is still needed."""
        raise NotImplementedError

    def words(self, value: Any, root: Json) -> Words:
        """Labels and texts that say all of a document's value."""
        raise NotImplementedError

    def settle(self, sheet: Json) -> None:
        """Makes in the sheet what follows from its edits."""

    def is_blank(self, sheet: Json) -> bool:
        blank = self.write(None)
        return all(sheet[key].strip() in ("", text) for key, text in blank.items())


@dataclass(frozen=True)
class Text(Node):
    is_number: ClassVar[bool] = False

    @property
    def reader(self) -> Callable[[str], object]:
        return str.strip

    @property
    def hint(self) -> str:
        return self.text(self.default)

    def text(self, value: Any) -> str:
        return text_of(value)

    def write(self, value: Any) -> Json:
        return {self.key: self.text(value)}

    def read(self, sheet: Json, into: Transcript, owner: str = "") -> None:
        needed = ": ".join(filter(None, [owner, self.label])) if self.required else ""
        into.copy(self.key, sheet[self.key], self.reader, needed=needed)

    def words(self, value: Any, root: Json) -> Words:
        if text := self.text(self.default if value is None else value):
            yield self.label, f"{text} {self.unit(root)}".strip()


@dataclass(frozen=True)
class Number(Text):
    read_as: Callable[[str], object] = read_number
    is_number: ClassVar[bool] = True

    @property
    def reader(self) -> Callable[[str], object]:
        return self.read_as

    def text(self, value: Any) -> str:
        if value is None:
            return ""
        return percent_text(value) if self.shown.percent else number_text(value)


@dataclass(frozen=True)
class Series(Text):
    form: ClassVar[str] = "series"

    @property
    def reader(self) -> Callable[[str], object]:
        return _read_series

    def text(self, value: Any) -> str:
        numbers = [value] if isinstance(value, int | float) else value or ()
        return "; ".join(map(number_text, numbers))


@dataclass(frozen=True)
class Lines(Series):
    """A list of lists, such as pairs or groups of results, with one on each line."""

    form: ClassVar[str] = "lines"

    @property
    def reader(self) -> Callable[[str], object]:
        return _read_lines

    def text(self, value: Any) -> str:
        return "\n".join("; ".join(map(number_text, line)) for line in value or ())


@dataclass(frozen=True)
class Choice(Text):
    form: ClassVar[str] = "choice"

    @property
    def options(self) -> list[tuple[str, str]]:
        listed = [(value, _(words)) for value, words in self.shown.choices.items()]
        return listed if self.default else [("", "—"), *listed]

    @property
    def is_wide(self) -> bool:
        return any(len(words) > WIDEST_OPTION for _value, words in self.options)

    def write(self, value: Any) -> Json:
        return {self.key: value or self.default or ""}

    def words(self, value: Any, root: Json) -> Words:
        if chosen := value or self.default:
            yield self.label, dict(self.options).get(chosen, chosen)


@dataclass(frozen=True)
class NumberChoice(Choice):
    """A choice among numbers, of which 0 may be one, and perhaps a word."""

    @property
    def reader(self) -> Callable[[str], object]:
        return lambda text: text if text.isalpha() else whole(read_number(text))

    def unit(self, root: Json) -> str:
        return ""

    def write(self, value: Any) -> Json:
        return {self.key: self.text(self.default if value is None else value)}

    def words(self, value: Any, root: Json) -> Words:
        return super().words(self.write(value)[self.key], root)


@dataclass(frozen=True)
class Names(Text):
    """A list of names, with semicolons between."""

    @property
    def reader(self) -> Callable[[str], object]:
        return lambda text: [name.strip() for name in text.split(";") if name.strip()]

    def text(self, value: Any) -> str:
        return "; ".join(value or ())


@dataclass(frozen=True)
class Flag(Node):
    form: ClassVar[str] = "flag"

    def write(self, value: Any) -> Json:
        return {self.key: "on" if (self.default if value is None else value) else ""}

    def read(self, sheet: Json, into: Transcript, owner: str = "") -> None:
        into.document[self.key] = bool(sheet[self.key])

    def words(self, value: Any, root: Json) -> Words:
        yield self.label, _("yes") if self.write(value)[self.key] else _("no")

    def is_blank(self, sheet: Json) -> bool:
        return bool(sheet[self.key]) == bool(self.default)


@dataclass(frozen=True)
class YesOrNo(Text):
    """A flag that is off by default, as a grid's cell: it is typed, so that it can be pasted."""

    @property
    def reader(self) -> Callable[[str], object]:
        return _read_yes_or_no

    @property
    def hint(self) -> str:
        return _("no")

    def text(self, value: Any) -> str:
        return _("yes") if value else ""


def _read_yes_or_no(text: str) -> bool:
    answers = {"yes": True, "y": True, "no": False, "n": False, _("yes"): True, _("no"): False}
    if (answer := answers.get(text.strip().lower())) is None:
        raise DocumentError.at(message=_("Type yes or no."))
    return answer


def _read_series(text: str) -> list[float]:
    """Position matters in a series, so a gap must not close up unnoticed."""
    if re.search(r"\n\s*\n|;\s*;|\t *\t", text.strip()):
        raise DocumentError.at(message=_("There is a gap among these. Fill it, or take it out."))
    return read_numbers(text)


def _read_lines(text: str) -> list[list[float]]:
    lines = [split_numbers(line) for line in text.splitlines() if line.strip()]
    numbers = iter(read_cells([word for line in lines for word in line]))
    return [[next(numbers) for _word in line] for line in lines]
