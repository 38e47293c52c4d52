"""A quantity's name as it is printed: `rho_w` is an italic ρ with the subscript w."""

from functools import lru_cache
from typing import NamedTuple

from django.utils.html import format_html
from django.utils.safestring import SafeString

GREEK_NAMES = (
    *("alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "iota", "kappa"),
    *("lambda", "mu", "nu", "xi", "omicron", "pi", "rho", "sigma", "tau", "upsilon", "phi"),
    *("chi", "psi", "omega"),
)
SMALL = dict(zip(GREEK_NAMES, "αβγδεζηθικλμνξοπρστυφχψω", strict=True))
# A letter that looks Latin stays spelt out, so that `Alpha` cannot be taken for `A`.
LOOK_LATIN = "οΑΒΕΖΗΙΚΜΝΟΡΤΥΧ"
GREEK = {
    name: letter
    for name, letter in (SMALL | {n.title(): s.upper() for n, s in SMALL.items()}).items()
    if letter not in LOOK_LATIN
}


class Symbol(NamedTuple):
    base: str
    subscript: str = ""


def symbol_of(name: str) -> Symbol:
    parts = [GREEK.get(part, part) for part in name.split("_")]
    if not all(parts):
        return Symbol(name)
    base, *rest = parts
    if base in ("Δ", "δ") and rest and len(rest[0]) == 1 and rest[0].isalpha():
        base += rest.pop(0)
    return Symbol(base, ",".join(rest))


@lru_cache(maxsize=2048)
def symbol_html(name: str) -> SafeString:
    base, subscript = symbol_of(name)
    if subscript:
        return format_html("<var>{}<sub>{}</sub></var>", base, subscript)
    return format_html("<var>{}</var>", base)
