"""What the headings and cells of a certificate say."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

from gas.tables.fractions import other_basis, unit_of
from guardband.hints import gettext_noop as _
from guardband.numbers import readings_of
from guardband.tables.columns import LONGEST_HEADING, UNIT, Column, bare

FRACTION = Column("fraction", _("Mole fraction"))
UNCERTAINTY = Column("uncertainty", _("Uncertainty"))
FACTOR = Column("k", _("Coverage factor"))
ASIDE = Column("aside", "")
# A unit that names no basis, or that is a share of the value.
PERCENT = "%"
LONGEST_UNIT = 12


def _pattern(text: str) -> re.Pattern[str]:
    return re.compile(text, re.IGNORECASE)


BALANCE = _pattern(r"\(?\b(?:bal(?:ance)?|rest|remainder|matrix|complément|q\.?s)\b\.?(?: gas)?\)?")
RELATIVE_WORD = _pattern(
    r"(?<![a-z])u?rel(?:ati[vf]\w*)?\b|\bu ?r\b|\bof (?:the )?value|\) ?/ ?x\b"
)
ABSOLUTE_WORD = _pattern(r"(?<![a-z])u?abs(?:olu\w*)?\b")
MOLAR = _pattern(
    r"\b(?:mol(?:e|ar)?|amount(?:.of.substance)?) ?(?:fraction|composition)|Stoffmengen"
)
OTHER_BASIS = _pattern(
    r"(?:volume|mass|weight) (?:fraction|percent)|by (?:volume|mass|weight)|Volumenanteil"
    r"|(?:vol|wt)\.?[ -]?%|% ?\(?(?:vol|v/v|w/w|m/m)|pp[mb][vw]"
)
_FACTOR = _pattern(r"(?:\bk ?[=:/]|coverage factor(?: k| of| ?[=:,/])*) ?(\d+(?:[.,]\d+)?)")
_LEVEL = re.compile(r"\b(?:9[059]|68)(?:[.,]\d+)? ?%")
_STANDARD = _pattern(r"\b(?:standard|std\.?) ?un[cs]|\btype\b|\b1 ?(?:σ|sigma)")
_FIGURE = _pattern(
    r"([-+−]?[.,]?\d(?:[\d.,'’]|[ \u00a0\u202f](?=\d{3}(?!\d)))*(?:e[-+]?\d+)?) ?(.*)"
)
_PLUS_MINUS = re.compile(r"±|\+/?-")
_TOKEN = re.compile(r"[^\W_]+|\S")
# The first that fits counts.
_ROLES = {
    FACTOR: _pattern(
        r"^(?:k|coverage(?: factor)?|k[ -]?(?:factor|value)|Erweiterungsfaktor)[ ,(k)]*$"
    ),
    ASIDE: _pattern(
        r"nominal|request|order|target|blend|toleran|\bsoll|\bcas\b|molar mass|molecular|purity"
        r"|^(?:no\.?|nr\.?|#|item)$|\b(?:min|max|limit)\b"
    ),
    UNCERTAINTY: _pattern(
        r"\bunc|sicherheit|incert|onzeker|±|\+/-|^(?:rel\w*\.? )?u(?:[cxr]|rel|abs|95)?\b"
    ),
    FRACTION: _pattern(
        r"fraction|value|conc|content|certified|result|amount|composition|actual|reported"
        r"|anteil|gehalt|konzentration|wert|teneur|valeur|valor|^x ?i?\b"
    ),
}


@dataclass(frozen=True)
class Figure:
    """A number as it is written, and the words after it."""

    number: str
    words: str


@lru_cache(maxsize=1024)
def role_of(heading: str) -> Column | None:
    text = _plain(heading)
    names_unit = any(UNIT.rank(bare(word)) is not None for word in text.split())
    if names_unit and not re.search(r"[(\[]", text) and not unit_in(text):
        return UNIT
    role = next((role for role, words in _ROLES.items() if words.search(text)), None)
    return role or (FRACTION if unit_in(text) or other_basis(text) else None)


def figures_in(text: str) -> list[Figure]:
    """One figure, or two as in “(4.50 ± 0.02) mol %”. None if the text is anything else."""
    if len(text) > LONGEST_HEADING:
        return []
    text = re.sub(r"^\((.*?(?:±|\+/?-).*?)\)", r"\1 ", text)
    parts = [part.strip() for part in _PLUS_MINUS.split(text)]
    figures = list(map(_figure, parts[1:] if len(parts) > 1 and not parts[0] else parts))
    return list(filter(None, figures)) if all(figures) and len(figures) <= 2 else []


@lru_cache(maxsize=1024)
def unit_in(text: str) -> str:
    """The longest unit of mole fraction within the text, or else `PERCENT`, or nothing."""
    return _split(text)[0]


def is_scaled(text: str) -> bool:
    """Whether a power of ten stands beside the unit, as in “x / 10⁻⁴ mol/mol”."""
    return bool(
        re.search(
            r"(?<![\d.])10(?:0+\b|\^|[-−]\d|\d\b| ?\*\*)|\b1e[-+]?\d|‰|\bppt|per ?mil",
            _split(text)[1],
        )
    )


def is_only_a_unit(text: str) -> bool:
    rest = _split(text)[1]
    for words in (RELATIVE_WORD, ABSOLUTE_WORD):
        rest = words.sub("", rest)
    return not bare(rest)


def marks_balance(text: str) -> bool:
    """A remark that only mentions the rest of something does not."""
    return bool(BALANCE.search(text)) and len(BALANCE.sub("", text).split()) <= 3


def factors_in(text: str) -> set[float]:
    return {float(it.replace(",", ".")) for it in _FACTOR.findall(_plain(text, 2_000))}


def is_standard(heading: str) -> bool:
    return bool(_STANDARD.search(_plain(heading))) and "xpand" not in heading.casefold()


def _figure(text: str) -> Figure | None:
    if readings_of(text):
        return Figure(text, "")
    found = _FIGURE.fullmatch(text)
    return Figure(found[1], found[2]) if found and readings_of(found[1]) else None


def _split(text: str) -> tuple[str, str]:
    """The unit, and the rest of the text."""
    plain = _LEVEL.sub("", _FACTOR.sub("", _plain(text)))
    tokens = list(_TOKEN.finditer(plain))
    for length in range(min(LONGEST_UNIT, len(tokens)), 0, -1):
        for first, last in zip(tokens, tokens[length - 1 :], strict=False):
            if unit := unit_of(plain[first.start() : last.end()]):
                return unit, plain[: first.start()] + plain[last.end() :]
    rest = re.sub(r"%|\bper ?cent\b", "", plain, flags=re.IGNORECASE)
    return PERCENT if rest != plain else "", rest


def _plain(text: str, longest: int = LONGEST_HEADING) -> str:
    return unicodedata.normalize("NFKC", text[:longest]).replace("_", " ").strip()
