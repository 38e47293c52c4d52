"""Tells rows that sum a table up from rows of data: by their names, and by their arithmetic."""

import math
import re
import unicodedata
from collections.abc import Sequence
from decimal import Decimal
from enum import IntEnum

from guardband.tables.unit_labels import BRACKETS

SURE = re.compile(
    r"(?:(?:grand|overall|sub|arithmetic|robust|column|relative?) ?)?"
    r"(?:means?|averages?|avg|totals?|sums?|median|variance|st(?:andar)?d?\.? ?dev\w*"
    r"|mittel(?:wert)?|durchschnitt|summe|gesamt|standardabweichung|moyenne|somme|ecart.type"
    r"|promedio|suma|somma|totale|gemiddelde|totaal|srednia|razem|среднее|итого|всего|сумма"
    r"|میانگین|جمع|مجموع|المجموع|المتوسط|平均|合计|合計|σ)(?: values?| results?)?"
)
LIKELY = re.compile(
    r"(?:r?sd|cv|std|sem?|mw|min|max|minimum|maximum|range|count|media|ø|⌀|limit|lo[dq]|anzahl)\b.*"
    rf"|(?:.* )?(?:{SURE.pattern})(?: .*)?"
)
LETTERS = ("n", "s", "u", "x")
# Numbers may match the means above them by chance, but not often.
CHANCE = 0.005


class Likeness(IntEnum):
    """How much a row's name is like a summary's."""

    NONE = 0
    # N may be a count, or the fourteenth target.
    LETTER = 1
    LIKELY = 2
    SURE = 3


def likeness(name: str) -> Likeness:
    if len(name) > 60:
        return Likeness.NONE
    plain = name.casefold()
    if not plain.isascii():
        plain = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", plain))
    plain = BRACKETS.sub("", plain).strip(" :=.*%")
    if not LIKELY.fullmatch(plain):
        return Likeness.LETTER if plain in LETTERS else Likeness.NONE
    return Likeness.SURE if SURE.fullmatch(plain) else Likeness.LIKELY


def sums_up(row: Sequence[float | None], above: Sequence[Sequence[float]]) -> bool:
    """Whether each number is, as rounded, the sum or else the mean of its column above."""
    pairs = [(it, column) for it, column in zip(row, above, strict=True) if it is not None]
    if not pairs or any(len(column) < 3 for _, column in pairs):
        return False
    return any(_matches(pairs, as_mean) for as_mean in (False, True))


def _matches(pairs: list[tuple[float, Sequence[float]]], as_mean: bool) -> bool:
    chance = 1.0
    for number, column in pairs:
        step = max(_last_digit(number), abs(number) * 1e-9)
        expected = sum(column) / (len(column) if as_mean else 1)
        if not abs(number - expected) <= 0.501 * step:
            return False
        low, high = min(column), max(column)
        is_apart = not low - (high - low) <= number <= high + (high - low)
        chance *= 0 if is_apart else min(1, 2 * step / (high - low)) if high > low else 1
    return chance < CHANCE


def _last_digit(number: float) -> float:
    return math.pow(10, min(0, int(Decimal(repr(number)).normalize().as_tuple().exponent)))
