"""Dates as people write them. What could be read in two ways is refused."""

import re
import unicodedata
from datetime import date
from typing import Literal

from guardband.errors import DocumentError

Order = Literal["dmy", "mdy", "ymd"]

ORDERS: tuple[Order, ...] = ("dmy", "mdy", "ymd")
YEARS = range(1950, 2100)
LONGEST = 60
# English, German, French, Spanish, Italian, Portuguese and Dutch, without accents.
MONTHS = (
    "january januar janner janvier enero gennaio janeiro januari",
    "february februar fevrier febrero febbraio fevereiro februari",
    "march marz maerz mrz mars marzo marco maart mrt",
    "april avril abril aprile",
    "may mai mayo maggio maio mei",
    "june juni juin junio giugno junho",
    "july juli juillet julio luglio julho",
    "august aout agosto augustus",
    "september septembre septiembre settembre setembro",
    "october oktober octobre octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december dezember decembre diciembre dicembre dezembro",
)
TIME = re.compile(
    r"(?:t|,? +(?:at )?)\d{1,2}:\d\d(?::\d\d(?:[.,]\d+)?)? ?(?:[ap]m)?"
    r" ?(?:z|utc|gmt|[-+]\d\d(?::?\d\d)?)?$"
)
PADDING = re.compile(
    r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*|(?<=\d)(?:st|nd|rd|th|er)\b|\b(?:of|de)\b"
)
COMPACT = re.compile(r"(\d{4})(\d\d)(\d\d)")
BETWEEN = re.compile("[-./, \u2010-\u2013年月日]+|(?<=[0-9])(?=[a-z])|(?<=[a-z])(?=[0-9])")


class AmbiguousDateError(DocumentError):
    """The text is one date with the day first, and another with the month or year first."""


def read_date(text: str, order: Order | None = None) -> date:
    """Reads one date. A time of day after it is left aside."""
    readings, shown = readings_of(text), text.strip()[:30]
    if not readings:
        raise DocumentError.at(message=f"“{shown}” is not a date. Write it like 2026-03-04.")
    if order and order not in readings:
        raise DocumentError.at(message=f"“{shown}” is not a date in the order of the others.")
    if not order and len(days := sorted(set(readings.values()))) > 1:
        meanings = " or ".join(map(date_text, days))
        raise AmbiguousDateError.at(message=f"“{shown}” could mean {meanings}.")
    return readings[order or next(iter(readings))]


def readings_of(text: str) -> dict[Order, date]:
    """What the text means under each order that makes it a date."""
    parts = _parts(text) if len(text) <= LONGEST else []
    if len(parts) != 3:
        return {}
    found = {order: day for order in ORDERS if (day := _date(dict(zip(order, parts, strict=True))))}
    if all(map(str.isdecimal, parts)) and len(parts[0]) < 4:
        return found
    # A named month or a leading year reads the same, whatever the order of other dates.
    return dict.fromkeys(ORDERS, next(iter(found.values()))) if found else {}


def date_text(day: date) -> str:
    return f"{day.day} {MONTHS[day.month - 1].split()[0].title()} {day.year}"


def _parts(text: str) -> list[str]:
    letters = unicodedata.normalize("NFKD", text.strip().casefold())
    plain = "".join(
        str(unicodedata.decimal(letter, letter))
        for letter in letters
        if unicodedata.category(letter) not in ("Mn", "Cf")
    )
    plain = PADDING.sub("", TIME.sub("", plain))
    compact = COMPACT.fullmatch(plain)
    return list(compact.groups()) if compact else [part for part in BETWEEN.split(plain) if part]


def _date(parts: dict[str, str]) -> date | None:
    day, month, year = parts["d"], _month(parts["m"]), parts["y"]
    if not (day.isdecimal() and len(day) <= 2 and year.isdecimal() and len(year) in (2, 4)):
        return None
    number = int(year) if len(year) == 4 else YEARS.start + (int(year) - YEARS.start) % 100
    try:
        return date(number, month, int(day)) if number in YEARS else None
    except ValueError:
        return None


def _month(text: str) -> int:
    if text.isdecimal():
        return int(text) if len(text) <= 2 else 0
    found = [number for number, names in enumerate(MONTHS, 1) if f" {text}" in f" {names}"]
    return found[0] if len(found) == 1 and len(text) >= 3 else 0
