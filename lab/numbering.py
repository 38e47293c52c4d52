"""The pattern of a report's number, such as `TR-{year}-####`."""

import re
from dataclasses import dataclass

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

USUAL = "{year}-####"
COUNTER = re.compile("#+")
# The number is also the name of a file, and stands in the subject of messages.
ALLOWED = re.compile(r"(?:[\w./#-]|\{year\}|\{yy\})+")


@dataclass(frozen=True)
class Series:
    """Numbers that differ only in their counter. A new year or prefix starts a new series."""

    name: str
    digits: int

    def number(self, serial: int) -> str:
        return self.name.replace("#", f"{serial:0{self.digits}d}")


def series_of(pattern: str, year: int) -> Series:
    dated = pattern.replace("{year}", str(year)).replace("{yy}", f"{year % 100:02d}")
    return Series(COUNTER.sub("#", dated), dated.count("#"))


def check_pattern(pattern: str) -> None:
    if not ALLOWED.fullmatch(pattern):
        raise ValidationError(_("Use letters, digits, the signs - _ . / and {year}, {yy} or #."))
    if len(COUNTER.findall(pattern)) != 1:
        raise ValidationError(_("Mark the counter's place with one run of #, such as ####."))
