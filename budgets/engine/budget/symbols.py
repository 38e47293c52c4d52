"""What a name is, and when two names are the same."""

import unicodedata
from collections.abc import Iterable

from guardband.errors import DocumentError

SUBSCRIPT_DIGITS = "₀₁₂₃₄₅₆₇₈₉"


def normalised(name: str) -> str:
    return unicodedata.normalize("NFKC", name)


def starts_name(character: str) -> bool:
    # NFKC flattens superscripts, which would turn the power in xⁿ into the name xn.
    raised = unicodedata.decomposition(character).startswith("<super>")
    return character == "_" or (character.isalpha() and not raised)


def continues_name(character: str) -> bool:
    return (
        starts_name(character)
        or character in SUBSCRIPT_DIGITS
        or unicodedata.category(character) in ("Nd", "Mn", "Mc")
    )


def is_name(text: str) -> bool:
    return bool(text) and starts_name(text[0]) and all(map(continues_name, text))


def positions_of(symbols: Iterable[str], key: str) -> dict[str, int]:
    """Where each symbol stands in the document's list `key`, by its normalised form."""
    positions: dict[str, int] = {}
    for index, symbol in enumerate(symbols):
        if not is_name(symbol):
            message = (
                f"“{symbol}” cannot be a symbol. Use letters, digits and underscores, "
                "with no space and no digit first."
            )
            raise DocumentError.at(key, index, "symbol", message=message)
        if positions.setdefault(normalised(symbol), index) != index:
            message = f"The symbol {symbol} is listed twice. Remove or rename one."
            raise DocumentError.at(key, index, "symbol", message=message)
    return positions


def check_unique(names: Iterable[str], key: str, taken: Iterable[str] = ()) -> None:
    """Refuses a `name` that is repeated in the list `key`, or is already `taken`."""
    seen = set(taken)
    for index, name in enumerate(names):
        if name in seen:
            message = f"The name “{name}” is already in use here. Choose another."
            raise DocumentError.at(key, index, "name", message=message)
        seen.add(name)
