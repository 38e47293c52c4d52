"""How wide text is in the product's typeface, since SVG cannot wrap it."""

import re
import unicodedata
from collections.abc import Iterator
from functools import lru_cache

# In ems, and on the generous side.
WIDTHS = {
    **dict.fromkeys("abcdeghknopqsuvxyz", 0.62),
    **dict.fromkeys("ABCDEFGHJKLNOPQRSTUVXYZ", 0.77),
    **dict.fromkeys("0123456789<", 0.66),
    **dict.fromkeys("ijlI.,:;'!|· \u00a0", 0.31),
    **dict.fromkeys("frt()[]/-", 0.44),
    **dict.fromkeys("mw", 0.91),
}
OTHER_SMALL, OTHER = 0.85, 1.05


def width_of(text: str, size: float) -> float:
    return size * sum(WIDTHS.get(character) or _unlisted(character) for character in text)


def _unlisted(character: str) -> float:
    if unicodedata.combining(character):
        return 0.0
    plain = unicodedata.normalize("NFD", character)[0]
    return WIDTHS.get(plain, OTHER_SMALL if character.islower() else OTHER)


@lru_cache(maxsize=4096)
def wrapped(text: str, width: float, size: float, most: int | None = None) -> tuple[str, ...]:
    """Lines that fit `width`. Beyond `most` of them, the last ends in an ellipsis."""
    lines: list[str] = []
    for word in _words(text, width, size):
        if lines and width_of(f"{lines[-1]} {word}", size) <= width:
            lines[-1] += f" {word}"
        elif len(lines) == most:
            while width_of(f"{lines[-1]}…", size) > width:
                lines[-1] = lines[-1].rpartition(" ")[0] or lines[-1][:-1]
            return (*lines[:-1], f"{lines[-1]}…")
        else:
            lines.append(word)
    return tuple(lines)


def _words(text: str, width: float, size: float) -> Iterator[str]:
    """Splits at spaces that may break, and inside a word that is wider than a line."""
    for word in filter(None, re.split(r"[^\S\u00a0]+", text)):
        start, used = 0, 0.0
        for index, character in enumerate(word):
            step = width_of(character, size)
            if used + step > width:
                yield word[start:index]
                start, used = index, 0.0
            used += step
        yield word[start:]
