"""Finding units in headings and titles. Here a unit is a label, and nothing is converted."""

import re
import unicodedata

from guardband.errors import DocumentError
from guardband.unit_names import atom_of

LONGEST = 100
FRACTIONS = ("%", "‰", "ppm", "ppb", "ppt")
COUNTED = ("cfu", "kbe", "ufc", "mpn", "ntu", "fnu", "iu", "meq", "wt", "vol", "°", "мг", "мкг")
BRACKETS = re.compile(r"[(\[{]([^()\[\]{}]*(?:\([^()]*\)[^()\[\]{}]*)?)[)\]}]")
NARROW = str.maketrans("（）［］【】／％", "()[][]/%")
NAMED = re.compile(r"\b(?:units?|einheit|unité|unidad)\s*[:=,]\s*([^,;]+)", re.IGNORECASE)
LEVEL = re.compile(r"9[059](?:[.,]\d+)? ?%")
WORD = re.compile(r"[^\W\d_]+")
RATIO = re.compile(
    r"([^\W\d_]+)(?:[ -][\w-]+)?\s?/\s?\d*\s?([^\W\d_]+)|([^\W\d_]+)[ ·.](\w+?)\^?[-−]\d"
)


def is_unit(text: str) -> bool:
    """Whether the text starts like a unit, as `mg/kg dry mass` does."""
    text = text.strip()
    if len(text) > LONGEST:
        return False
    if is_ratio(text) or re.match("°|(?:wt|vol|mol)[ -]?%", text, re.IGNORECASE):
        return True
    # Alone, a capital is more often a label than an ampere or a tesla.
    is_label = len(text) == 1 and text not in "gmtLlK"
    return bool(WORD.fullmatch(text)) and not is_label and _is_known(text)


def is_ratio(text: str) -> bool:
    """Whether it starts like a unit of concentration, which no ordinary word does."""
    plain = unicodedata.normalize("NFKC", text.strip())
    if plain.casefold().startswith(FRACTIONS):
        return len(plain) <= LONGEST
    ratio = RATIO.match(plain) if len(plain) <= LONGEST else None
    words = [word for word in ratio.groups() if word] if ratio else []
    return bool(words) and all(map(_is_known, words)) and not re.fullmatch("[A-Z]/[A-Z]", plain)


def unit_of_cell(text: str) -> str:
    """The unit that a cell holds and nothing else, with or without brackets."""
    inner = BRACKETS.fullmatch(text)
    unit = (inner[1] if inner else text).strip().removeprefix("in ")
    return unit if is_unit(unit) else ""


def split_heading(heading: str) -> tuple[str, str]:
    """The heading without its unit, and the unit."""
    heading = heading.translate(NARROW)
    for bracket in reversed(list(BRACKETS.finditer(heading))):
        unit = bracket[1].strip().removeprefix("in ")
        if is_unit(unit) or (re.search(r"\w/\w|10\^|[x×] ?10", unit) and len(unit) <= LONGEST):
            return heading[: bracket.start()] + heading[bracket.end() :], unit
        # As in “U (k = 2, mg/kg)”. The % of “U (95 %)” is no unit.
        parts = [part.strip() for part in re.split("[,;]", unit)]
        if any(map(is_unit, parts)) or any(map(LEVEL.fullmatch, parts)):
            rest = heading[: bracket.start()] + heading[bracket.end() :]
            name, other = split_heading(rest)
            return name, next(filter(is_unit, parts), other)
    for gap in re.finditer(r"(?:\s+in\s|[\s,/_])+|(?=%)", heading):
        rest = heading[gap.end() :].strip()
        unit = rest.replace("_per_", "/").replace("_", "/")
        if gap.start() and is_unit(unit):
            return heading[: gap.start()], unit
    return heading, ""


def units_in_title(title: str) -> list[str]:
    """The units that a title gives to the table. `4500 mg/kg` is a quantity, and gives none."""
    title = title.translate(NARROW)
    if (named := NAMED.search(title)) and (unit := unit_of_cell(named[1].strip())):
        return [unit]
    inner = (bracket[1].strip().removeprefix("in ") for bracket in BRACKETS.finditer(title))
    if bracketed := [unit for unit in inner if is_ratio(unit)]:
        return bracketed
    words = re.findall(r"(?:^|(?<=[^\d\s])\s+|(?<=\d,)\s+)(?=([^\s,;()]+))", title)
    return [word.rstrip(".") for word in words if is_ratio(word)]


def comparable(unit: str) -> str:
    """The same for spellings of one unit: µg/L, ug/l, µg L-1."""
    plain = unicodedata.normalize("NFKC", unit).casefold().replace("μ", "u")
    return re.sub(r"[ ·.](\w+?)\^?[-−]1\b", r"/\1", plain).replace(" ", "")


def _is_known(word: str) -> bool:
    if word.casefold() in COUNTED:
        return True
    for spelling in (word, word.lower()):
        try:
            atom_of(unicodedata.normalize("NFKC", spelling))
        except DocumentError:
            continue
        return spelling not in ("in", "min", "second", "am", "as", "at", "pm", "us")
    return False
