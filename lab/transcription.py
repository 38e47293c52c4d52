"""Copying a sheet's texts into a document, while noting which field each key came from."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import Any

from django.utils.translation import gettext as _

from guardband.documents import Json
from guardband.errors import DocumentError, Problem
from guardband.numbers import number_text, read_digits, read_number
from guardband.rounding import shortest
from lab.sheets import Findings


def read_whole(text: str) -> int:
    if text.strip().isdecimal() and len(text) < 100:
        return int(text)
    number = read_number(text)
    if not number.is_integer():
        raise DocumentError.at(message=_("This must be a whole number."))
    return int(number)


def read_percent(text: str) -> float:
    """The fraction, free of binary noise: 0.07 gives 0.0007."""
    return float(read_digits(text.strip().removesuffix("%")).scaleb(-2))


def read_share(text: str) -> float:
    fraction = read_percent(text)
    if fraction > 1:
        raise DocumentError.at(message=_("This is a percentage, and cannot be over 100."))
    return fraction


def read_probability(text: str) -> float:
    fraction = read_percent(text)
    if not 0.01 < fraction < 1:
        raise DocumentError.at(message=_("This is a percentage below 100, such as 95."))
    return fraction


def text_of(value: float | str | None) -> str:
    return number_text(value) if isinstance(value, float) else "" if value is None else str(value)


def percent_text(fraction: float | None) -> str:
    if fraction is None:
        return ""
    percent: Decimal = shortest(fraction).scaleb(2)
    text = number_text(float(percent))
    # The nearest float to a percentage of 16 or 17 digits may stand for another fraction.
    return text if Decimal(text) == percent else f"{percent:g}"


@dataclass
class Transcript:
    """One object of the document, at `path`, filled from the sheet's row at `place`."""

    place: str = ""
    path: str = ""
    document: Json = field(default_factory=dict)
    findings: Findings = field(default_factory=Findings)
    fields: dict[str, str] = field(default_factory=dict)

    def field_name(self, name: str) -> str:
        return _join(self.place, name)

    def copy(
        self,
        key: str,
        text: str,
        reader: Callable[[str], object] = str.strip,
        *,
        name: str = "",
        needed: str = "",
    ) -> bool:
        """Puts a field's reading under `key`, if it has one. The field's `name` defaults to it."""
        source = self.fields[_join(self.path, key)] = self.field_name(name or key)
        value = self.findings.read(source, text, reader, needed)
        if value is not None:
            self.document[key] = value
        return value is not None

    def part(self, key: str) -> "Transcript":
        """An object inside this one, filled from the same row."""
        inner = self.document.setdefault(key, {})
        return Transcript(self.place, _join(self.path, key), inner, self.findings, self.fields)

    def group(self, key: str) -> "Transcript":
        """An object inside this one, filled from the sheet's own group of that name."""
        inner = replace(self.part(key), place=self.field_name(key))
        self.fields[inner.path] = inner.place
        return inner

    def item(self, key: str, row_key: str, rows: str = "") -> "Transcript":
        """The next object in the list under `key`, filled from a row of the list `rows`."""
        items: list[Any] = self.document.setdefault(key, [])
        items.append({})
        place = self.field_name(f"{rows or key}.{row_key}")
        path = _join(self.path, f"{key}.{len(items) - 1}")
        self.fields[path] = place
        return Transcript(place, path, items[-1], self.findings, self.fields)

    def place_problems(self, problems: Iterable[Problem]) -> None:
        """Puts each at the field of its path, or else at the nearest row above it."""
        for problem in problems:
            path = problem.path
            while path and path not in self.fields:
                path = path.rpartition(".")[0]
            name = self.fields.get(path, "")
            if name not in self.findings.missing:
                self.findings.errors.setdefault(name, problem.message)


def _join(first: str, second: str) -> str:
    return f"{first}.{second}" if first else second
