"""Finds a budget table's headings, as UKAS M3003, EA-4/02 and laboratories word them."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import islice, zip_longest

from guardband import units
from guardband.errors import DocumentError
from guardband.hints import gettext_noop as _
from guardband.tables.columns import Column, Holds, bare
from guardband.tables.grid import Row, cell_at, column_title, is_number, letter_of, text_of
from guardband.tables.options import UNUSED, check_key
from guardband.tables.questions import Choice, Question
from guardband.tables.reading import Place, Reading
from guardband.tables.unit_labels import BRACKETS, split_heading

ROWS_SEARCHED = 60
CELLS_SEARCHED = 60
COLUMNS = {
    column.key: column
    for column in (
        Column("source", _("Source"), holds=Holds.TEXT),
        Column("symbol", _("Symbol"), holds=Holds.TEXT),
        Column("value", _("Value (±)")),
        Column("unit", _("Unit"), holds=Holds.TEXT),
        Column("distribution", _("Distribution"), holds=Holds.TEXT),
        Column("divisor", _("Divisor")),
        Column("sensitivity", _("Sensitivity")),
        Column("dof", _("Degrees of freedom")),
        Column("estimate", _("Estimate")),
        Column("standard", _("Standard uncertainty")),
        Column("contribution", _("Contribution")),
        Column("remark", _("Remark"), holds=Holds.TEXT),
    )
}
# A heading that says “uncertainty” or “limits”, beside which “Value” may be the quantity's own.
SIZE = "size"
UNCERTAINTY = "(?:uncertainty|uncert|unc|(?:mess)?unsicherheit|incertitude|incertidumbre)"
# For a heading without its spaces, signs and accents. The first that fits counts.
PATTERNS = {
    UNUSED: r".*(?:variance|varianz|squared?|share|index|percent|anteil|rank).*"
    r"|c?i?u[a-z]{0,3}[24][a-z]*",
    "dof": r".*(?:freedom|freiheit|liberte|libertad).*|dofs?|df|degf"
    r"|[vν]i?(?:or[vν]eff)?|[vν]eff|nu",
    "sensitivity": r".*(?:sensitiv|sensib|empfindlich).*|sens(?:coeff?)?(?:ci)?"
    r"|ci?|coeff?(?:icient)?",
    "divisor": r".*(?:divis|teiler).*|div|k|coveragefactork?|kfactor",
    "distribution": r".*(?:distribu|verteilung).*|(?:prob)?distr?|pdf|shape|loi(?:deprobabilite)?",
    "contribution": r".*(?:contribution|beitrag|contribucion).*|.*(?:uiy|ciu(?:xi|i)?)"
    r"|ui[a-z]{0,3}|uy",
    "standard": rf"(?:standard|std){UNCERTAINTY}.*|{UNCERTAINTY}(?:type|estandar|tipica).*|uxi?",
    "unit": "units?|uom|einheit|unite|unidad",
    "estimate": r"(?:best)?estimated?(?:value)?(?:xi)?|schatzwert(?:xi)?|xi|nominal(?:value)?",
    "source": rf"(?:{UNCERTAINTY}s?|error)?(?:sources?|components?|contributors?|quelle|fuente).*"
    r"|(?:input|influence)?(?:quantity|quantities|factor).*|description|name|effect|item|parameter"
    r"|(?:einfluss|eingangs)?grosse.*|einfluss|komponente|grandeur.*|composante.*|magnitud",
    "symbol": "symbole?|simbolo|formelzeichen",
    SIZE: rf"(?:expanded|input|quoted|stated|estimated)?{UNCERTAINTY}(?:value|estimate|u)?"
    r"|(?:error)?limits?a?|(?:half|semi)(?:width|range)a?|tolerance|halbbreite|grenzwert|bounds?|a",
    "value": r"(?:input)?(?:value|wert|valeur|valor|magnitude|size|amount).*",
    "remark": "(?:comment|remark|note|bemerkung|justification|reference)s?",
}
COMPILED = {key: re.compile(pattern) for key, pattern in PATTERNS.items()}
AMOUNTS = {"value", SIZE, "standard"}


@dataclass
class Headings:
    rows: list[int]
    texts: list[str]
    places: dict[str, int] = field(default_factory=dict)

    @property
    def start(self) -> int:
        return self.rows[-1] + 1 if self.rows else 0

    def text(self, index: int) -> str:
        return self.texts[index] if index < len(self.texts) else ""

    def unit(self, key: str) -> str:
        unit = unit_in(self.text(self.places[key])) if key in self.places else ""
        # Above sensitivities, Ci is not the curie.
        return "" if key == "sensitivity" and not re.search("/|[-−⁻]", unit) else unit


def key_of(heading: str) -> str:
    key = _match(heading)
    return "" if key == UNUSED else key


def is_known(heading: str) -> bool:
    """Also if it is known to be of no use, as a column of squares is."""
    return bool(_match(heading))


def _match(heading: str) -> str:
    if len(heading) > 200 or is_number(heading):
        return ""
    name = split_heading(heading)[0].strip()
    if name in ("u", "U", "±", "+/-"):
        return "standard" if name == "u" else SIZE
    if re.fullmatch(r"X_?[iᵢ]", name):
        return "symbol"
    for word in filter(None, map(bare, (name, BRACKETS.sub("", name)))):
        if key := next((key for key, it in COMPILED.items() if it.fullmatch(word)), ""):
            return key
    return ""


def unit_in(heading: str) -> str:
    """Also `± mm`, `[V]` and `(% of reading)`, which name a unit only above a column of amounts."""
    plain = re.sub(r"±|\+/-", " ", heading)
    if unit := split_heading(plain)[1]:
        return unit
    ends = [*BRACKETS.findall(plain), *re.findall(r"[\s/,](\S+)\s*$", plain)]
    for text in (str(it).strip().removeprefix("in ") for it in reversed(ends)):
        try:
            if text not in ("1", "") and units.resolve(text):
                return text
        except DocumentError:
            continue
    return ""


def find(rows: Mapping[int, Row]) -> Headings | None:
    """The row that names most columns, with the row under it if that holds symbols or units."""
    best, most = None, 1
    for index, row in islice(rows.items(), ROWS_SEARCHED):
        texts = [text_of(cell) for cell in row[:CELLS_SEARCHED]]
        if any(map(is_number, texts)):
            continue
        found = Headings([index], texts)
        under = [text_of(cell) for cell in rows.get(index + 1, [])[:CELLS_SEARCHED]]
        if _continues(texts, under):
            pairs = zip_longest(texts, under, fillvalue="")
            found = Headings([index, index + 1], [_joined(*pair) for pair in pairs])
        keys = set(map(key_of, found.texts)) - {""}
        if len(keys) > most and keys & {*AMOUNTS, "contribution", "distribution", "divisor"}:
            best, most = found, len(keys)
    return best


def choose(reading: Reading, rows: Mapping[int, Row]) -> Headings:
    given = reading.options.columns
    for index, key in given.items():
        check_key(index, key, COLUMNS)
    headings = find(rows) or Headings([], [])
    headings.places = {key: index for index, key in given.items() if key != UNUSED}
    rivals = []
    for index, key in enumerate(map(key_of, headings.texts)):
        is_settled = index in given or key in given.values()
        if key and not is_settled and headings.places.setdefault(key, index) != index:
            rivals.append((key, index))
    if "value" in given.values():
        headings.places.pop(SIZE, None)
    show(reading, rows, headings)
    for key, index in rivals:
        _settle_rival(headings, key, index)
    if not headings.places.keys() & AMOUNTS:
        raise DocumentError.at(
            "columns",
            message="No column holds the sources' values. A budget table needs headings like "
            "Source, Value, Distribution, Divisor, Sensitivity and Degrees of freedom; or else "
            "say which column is which.",
        )
    return headings


def show(reading: Reading, rows: Mapping[int, Row], headings: Headings) -> None:
    """Tells the page which column is which."""
    body = [row for at, row in rows.items() if at >= headings.start]
    width = max(map(len, body), default=0)
    filled = {at for at in range(width) if any(cell_at(row, at) != "" for row in body)}
    keys = {at: "value" if key == SIZE else key for key, at in headings.places.items()}
    reading.offered = list(COLUMNS.values())
    reading.places = [
        Place(at, headings.text(at), COLUMNS.get(keys.get(at, "")))
        for at in sorted({*filled, *keys})
    ]


def _continues(above: list[str], under: list[str]) -> bool:
    filled = [text for text in under if text]
    if not filled or any(re.match(r"[-+±−]? ?[.,]?\d", text) for text in filled):
        return False
    if len(set(map(key_of, under)) - {""}) > len(set(map(key_of, above)) - {""}):
        return False
    if AMOUNTS & set(map(key_of, filled)):
        return True
    return all(key_of(text) or unit_in(f"x {text}") or len(text) < 14 for text in filled) and (
        len(filled) > 1 or bool(unit_in(f"x {filled[0]}"))
    )


def _joined(upper: str, lower: str) -> str:
    whole = f"{upper} {lower}".strip()
    return whole if key_of(whole) or not key_of(upper) else f"{upper} ({lower.strip('()[]')})"


def _settle_rival(headings: Headings, key: str, index: int) -> None:
    first = headings.places[key]
    if key == "source":
        # Of “Quantity” and “Description”, the first holds symbols.
        if bare(headings.text(first)).startswith(("quantity", "grosse")):
            headings.places.setdefault("symbol", first)
            headings.places[key] = index
        else:
            headings.places.setdefault("remark", index)
    elif key not in ("symbol", "remark", "contribution", "standard", "estimate", "unit"):
        column = COLUMNS["value" if key == SIZE else key]
        choices = [
            Choice(f"{letter_of(at)}={column.key}", column_title(at, headings.text(at)))
            for at in (first, index)
        ]
        raise Question("columns", f"Which column holds “{column.label}”?", choices)
