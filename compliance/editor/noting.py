"""Noting what is wrong or blank in one part of a report's sheet."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TypeVar

from django.utils.translation import gettext as _

from guardband.errors import DocumentError
from lab.sheets import Findings

T = TypeVar("T")

LONGEST_LINE = 500
LONGEST_TEXT = 10_000


@dataclass(frozen=True)
class Part:
    """`place` is where it is in the sheet, and `name` is what a to-do calls it."""

    findings: Findings
    place: str = ""
    name: str = ""

    def within(self, step: str, name: str) -> "Part":
        return Part(self.findings, self._at(step), ", ".join(filter(None, [self.name, name])))

    def need(self, field: str, what: str) -> None:
        self.findings.missing[self._at(field)] = f"{self.name}: {what}" if self.name else what

    def refuse(self, field: str, message: str) -> None:
        self.findings.errors.setdefault(self._at(field), message)

    def read(self, field: str, text: str, reader: Callable[[str], T], needed: str = "") -> T | None:
        if text.strip():
            return self.findings.read(self._at(field), text, reader)
        if needed:
            self.need(field, needed)
        return None

    def text(self, field: str, text: str, needed: str = "", longest: int = LONGEST_LINE) -> str:
        if needed and not text.strip():
            self.need(field, needed)
        elif len(text) > longest:
            self.refuse(field, _("This is over the limit of %s characters.") % f"{longest:,}")
        return text.strip()

    @contextmanager
    def noting_refusals(self, fields: Mapping[str, str]) -> Iterator[None]:
        """A problem goes to the field that its path maps to, or else to the part as a whole."""
        try:
            yield
        except DocumentError as error:
            for problem in error.problems:
                self.refuse(fields.get(problem.path, ""), problem.message)

    def _at(self, field: str) -> str:
        return ".".join(filter(None, [self.place, field]))
