"""Numbers as people type and paste them. What could be read in two ways is refused."""

import math
import re
import unicodedata
from collections.abc import Iterable
from decimal import Decimal
from typing import Literal

from guardband.errors import DocumentError

Mark = Literal[".", ","]

LONGEST = 100
ARABIC_DECIMAL = "\u066b"
# Marks that can only group thousands become an apostrophe; marks of text direction are dropped.
PLAINER = str.maketrans(
    dict.fromkeys("\u2212\u2010\u2011\u2012\u2013\ufe63\uff0d", "-")
    | dict.fromkeys("\u00a0\u2009\u202f\u2019\u066c", "'")
    | dict.fromkeys("\u200b\u200e\u200f\u061c\ufeff\u202a\u202b\u202c\u2066\u2067\u2068\u2069", "")
    | {"\u060c": ",", "\uff0c": ",", "\uff0e": ".", "\uff0b": "+"}
)
SHAPE = re.compile(
    rf"([-+]?) ?([0-9.,' {ARABIC_DECIMAL}]+?)(?:(?:[eE]| ?[×x*·] ?10\^)([-+]?[0-9]+))?"
)
GROUPED = re.compile(r"[1-9][0-9]{0,2}([.,' ])[0-9]{3}(?:\1[0-9]{3})*")
SPACED_THOUSANDS = re.compile(r"(?:^| )[-+−]?[1-9]\d? \d{3}(?!\d)")
COMMA_LIST = re.compile(r"\d+(?:,\d+){2,}")
FRACTION = re.compile(r"[0-9]*|(?:[0-9]{3}[' ])+[0-9]{1,4}")
SIMPLE = re.compile(r"-?([0-9]{1,20})(?:([.,])([0-9]{1,20}))?")
# Between Persian digits, and only there, a stroke is the everyday decimal mark.
PERSIAN_STROKE = re.compile("(?<=[\u06f0-\u06f9])/(?=[\u06f0-\u06f9])")


class AmbiguousNumberError(DocumentError):
    """The text is one number with a decimal point, and another with a decimal comma."""


def read_number(text: str, mark: Mark | None = None) -> float:
    """Reads one number. Without a `mark`, 1.234 has a decimal point and 1,234 is refused."""
    readings = readings_of(text)
    shown = text.strip()[:30]
    if not readings:
        raise DocumentError.at(message=_why_not(shown))
    if mark and mark not in readings:
        name = "point" if mark == "." else "comma"
        raise DocumentError.at(message=f"“{shown}” is not a number with a decimal {name}.")
    if not mark and "," in _plain(text) and len(set(readings.values())) > 1:
        raise _ambiguous(text)
    return readings[mark or next(iter(readings))]


def read_digits(text: str, mark: Mark | None = None) -> Decimal:
    """Like `read_number`, but it keeps the zeros at the end, which say how far it was read."""
    number, shape = read_number(text, mark), SHAPE.fullmatch(_plain(text))
    assert shape
    sign, body, exponent = shape.groups()
    mark = mark or next(it for it, reading in readings_of(text).items() if reading == number)
    if not number and exponent:
        return Decimal(0)
    return Decimal(f"{sign}{_digits(body, mark, may_group=True)}e{exponent or 0}")


def readings_of(text: str) -> dict[Mark, float]:
    """What the text means under each decimal mark that makes it a number."""
    if simple := SIMPLE.fullmatch(text):
        return _simple_readings(text, *simple.groups())
    shape = SHAPE.fullmatch(_plain(text)) if len(text) <= LONGEST else None
    if not shape:
        return {}
    sign, body, exponent = shape.groups()
    marks: tuple[Mark, ...] = (".", ",")
    found = {}
    for mark in marks:
        # Nobody groups thousands in front of an exponent.
        digits = _digits(body, mark, may_group=exponent is None)
        number = float(f"{sign}{digits}e{exponent or 0}") if digits else math.nan
        if math.isfinite(number) and (number or not digits.strip("0.")):
            found[mark] = number
    return found


def evident_marks(texts: Iterable[str]) -> set[Mark]:
    """The decimal marks that some of the texts can only be read with."""
    return {mark for found in map(readings_of, texts) if len(found) == 1 for mark in found}


def read_numbers(text: str) -> list[float]:
    """Reads a typed or pasted series. One clear decimal mark in it settles the others."""
    lines = [split_numbers(line) for line in text.splitlines()]
    if sum(len(words) > 1 for words in lines) > 1:
        # A column of sample numbers or times beside the readings must not be averaged with them.
        message = "These are several rows and columns. Give one column, or one row, of numbers."
        raise DocumentError.at(message=message)
    return read_cells(split_numbers(text))


def split_numbers(text: str) -> list[str]:
    cells = [cell.strip() for cell in re.split(r"[\n\r\t;]|, |,$", text, flags=re.MULTILINE)]
    cells = [cell for cell in cells if cell]
    return [word for cell in cells for word in _words(cell, alone=len(cells) == 1)]


def read_cells(words: list[str]) -> list[float]:
    """Reads numbers that were written together, and so share a decimal mark."""
    marks = evident_marks(words)
    if len(marks) > 1:
        raise DocumentError.at(message="These mix decimal points and commas. Use one of them.")
    mark = marks.pop() if marks else None
    numbers = []
    for position, word in enumerate(words, 1):
        try:
            # A separator of thousands is rarer in readings than a slip of the decimal mark.
            if mark and mark not in word and len(set(readings_of(word).values())) > 1:
                raise _ambiguous(word)
            numbers.append(read_number(word, mark))
        except DocumentError as error:
            raise DocumentError.at(message=f"Number {position}: {error}") from None
    return numbers


def number_text(number: float) -> str:
    """The shortest text that reads back as exactly this number."""
    text = repr(float(number))
    if "e-0" in text and abs(number) >= 1e-7:
        return f"{Decimal(text):f}"
    return text.removesuffix(".0")


def marks_in(text: str) -> set[Mark]:
    """Which of the point and the comma a number is written with, in any script."""
    plain = _plain(text)
    marks: tuple[Mark, ...] = (".", ",")
    return {mark for mark in marks if mark in plain}


def _simple_readings(text: str, whole: str, mark: str | None, fraction: str) -> dict[Mark, float]:
    """The short way for the numbers that large tables are made of."""
    number = float(text.replace(",", "."))
    if not mark:
        return {".": number, ",": number}
    if len(fraction) != 3 or len(whole) > 3 or whole[0] == "0":
        return {"." if mark == "." else ",": number}
    grouped = float(text.replace(mark, ""))
    return {".": number, ",": grouped} if mark == "." else {".": grouped, ",": number}


def _ambiguous(text: str) -> AmbiguousNumberError:
    small, large = map(number_text, sorted(readings_of(text).values(), key=abs))
    message = f"“{text.strip()}” could mean {small} or {large}. Type it as one of those."
    return AmbiguousNumberError.at(message=message)


def _plain(text: str) -> str:
    plain = text.strip().translate(PLAINER).strip()
    if plain.isascii():
        return plain
    plain = PERSIAN_STROKE.sub(ARABIC_DECIMAL, plain)
    return "".join(str(unicodedata.decimal(letter, letter)) for letter in plain)


def _digits(body: str, mark: Mark, may_group: bool) -> str:
    """The body as `123.45`, or nothing if it is not a number with this decimal mark."""
    whole, _, fraction = body.partition(ARABIC_DECIMAL if ARABIC_DECIMAL in body else mark)
    grouped = may_group and GROUPED.fullmatch(whole)
    if not (grouped or re.fullmatch("[0-9]*", whole)) or not FRACTION.fullmatch(fraction):
        return ""
    whole, fraction = (re.sub("[^0-9]", "", part) for part in (whole, fraction))
    return f"{whole}.{fraction}" if whole or fraction else ""


def _words(cell: str, alone: bool) -> list[str]:
    """Splits at spaces, and at commas that stand between numbers with decimal points."""
    words = [word for word in cell.split(" ") if word]
    is_one = len(words) > 1 and readings_of(cell)
    is_even = alone and len(set(map(len, words))) == 1
    if (is_one and not is_even) or SPACED_THOUSANDS.search(cell) or COMMA_LIST.fullmatch(cell):
        message = (
            f"“{cell[:30]}” could be one number or several. Put a semicolon between numbers, "
            "and nothing between thousands."
        )
        raise DocumentError.at(message=message)
    return [
        part
        for word in words
        for part in (word.split(",") if word.count(".") > 1 and not readings_of(word) else [word])
    ]


def _why_not(text: str) -> str:
    if not text:
        return "A number is needed."
    if text[0] in "<>≤≥":
        return f"“{text}” is a limit, not a number. Give the value as it was observed."
    if text[0] == "±":
        return "Leave out the ± sign."
    if readings_of(re.split(r" ?[^\d.,+\-eE ]", text)[0]) and not re.search(r"\d/\d", text):
        return f"“{text}” is not a number. Type the number alone, without a unit."
    return f"“{text}” is not a number."
