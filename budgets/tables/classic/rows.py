"""Tells a budget's sources from its titles and totals. A doubtful row is asked about."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import dropwhile, takewhile

from budgets.tables.classic.cells import Cells, split
from budgets.tables.classic.headings import AMOUNTS, UNCERTAINTY, key_of
from guardband.tables.columns import bare
from guardband.tables.grid import Row, quoted, text_of
from guardband.tables.questions import Choice, Question
from guardband.tables.unit_labels import BRACKETS

STANDARD = "(?:standard|std|type|estandar)?"
# For a name without its spaces, signs, accents and brackets.
TOTALS = {
    "expanded": rf"(?:expanded|erweiterte|reported)(?:measurement|combined)?(?:{UNCERTAINTY})?"
    rf"|{UNCERTAINTY}(?:elargie|expandida)|u9[59]|uexp",
    "combined": rf"(?:combined|total|overall|kombinierte|gesamt){STANDARD}(?:{UNCERTAINTY})?"
    rf"|{UNCERTAINTY}{STANDARD}(?:composee|combinee|combinada)|uc|rss|rootsum(?:of)?squares?",
    "factor": "coveragefactor|erweiterungsfaktor|facteurdelargissement|factordecobertura|k",
    "dof": "effectivedegreesoffreedom|effectivedof|effektiverfreiheitsgrade?|[vν]eff|nueff",
    "value": "(?:measured|nominal|measurement)(?:value|result)|reading|result|testpoint|messwert",
    "other": "sum(?:me)?(?:of(?:the)?)?(?:squares|variances?)?|subtotal|(?:combined|total)variance"
    "|confidencelevel|levelofconfidence|coverageprobability|cmc|relativeexpandeduncertainty",
}
SYMBOL = r"(?:uc?[a-z]?|k|[vν]eff|y)?(?:k\d+|9\d+)*"
NEGLIGIBLE = re.compile(r"neg\w*\.?|nil|none|insignificant|not .*|included.*|vernachl.*", re.I)


@dataclass
class Sorted:
    sources: list[int] = field(default_factory=list)
    # The last row of each kind in TOTALS.
    totals: dict[str, int] = field(default_factory=dict)
    reasons: dict[int, str] = field(default_factory=dict)


def name_of(cells: Cells, row: int) -> str:
    return cells.text(row, "source") or cells.text(row, "symbol")


def sort(cells: Cells, given: Mapping[int, bool]) -> Sorted:
    found = Sorted()
    for row in (at for at in cells.rows if at not in cells.headings.rows):
        if given.get(row):
            found.sources.append(row)
        elif row < cells.headings.start:
            found.reasons[row] = "it stands above the table"
            if _kind(cells.rows[row], whole=True) == "value" and any(map(split, cells.rows[row])):
                found.totals["value"] = row
        else:
            _place(cells, row, found)
    return found


def ask(cells: Cells, row: int, what: str) -> Question:
    choices = [Choice(f"{row + 1}=skip", "no, leave it out"), Choice(f"{row + 1}=use", "yes")]
    words = f"Row {row + 1} ({quoted(*cells.rows[row])}) {what}. Is it a source of uncertainty?"
    return Question("rows", words, choices)


def _place(cells: Cells, row: int, found: Sorted) -> None:
    amounts = [text_of(cells.cell(row, key)) for key in AMOUNTS if cells.is_filled(row, key)]
    has_size = any(not NEGLIGIBLE.fullmatch(text) for text in amounts)
    is_weighed = cells.is_filled(row, "sensitivity")
    is_described = is_weighed or cells.is_filled(row, "distribution", "divisor")
    is_closed = bool(found.totals.keys() & {"combined", "expanded"})
    if amounts and all(map(key_of, amounts)):
        last = max(cells.rows) + 1
        choices = [
            Choice(f"{row + 1}-{last}=skip", "only the table above it"),
            Choice(f"1-{row}=skip", "only the table below it"),
            Choice(f"{row + 1}=skip", "both, as one budget"),
        ]
        raise Question("rows", f"Row {row + 1} holds headings again. What is to be read?", choices)
    if kind := _kind(cells.rows[row], whole=has_size):
        is_amid = not is_closed and (
            kind not in ("combined", "expanded") or _is_followed(cells, row)
        )
        is_vague = bare(name_of(cells, row)) in ("reading", "result")
        if has_size and (is_weighed or (is_amid and (is_described or is_vague))):
            raise ask(cells, row, "is named like a total, and filled in like a source")
        found.totals[kind] = row
        found.reasons[row] = "it sums up the others"
    elif not has_size:
        _place_without_size(cells, row, found, is_described and not amounts)
    elif is_closed and not is_described and not any(map(split, amounts)):
        found.reasons[row] = "it stands under the table"
    elif is_closed:
        raise ask(cells, row, "comes after a total")
    elif not name_of(cells, row) and {"source", "symbol"} & cells.headings.places.keys():
        raise ask(cells, row, "has no name")
    else:
        found.sources.append(row)


def _is_followed(cells: Cells, row: int) -> bool:
    later = (
        at for at in cells.rows if at > row and any(split(cells.cell(at, it)) for it in AMOUNTS)
    )
    return any(not _kind(cells.rows[at], whole=True) for at in later)


def _place_without_size(cells: Cells, row: int, found: Sorted, is_described: bool) -> None:
    parts = split(cells.cell(row, "contribution")) or ()
    contributes = bool(re.search("[1-9]", "".join(parts[:1])))
    is_last = contributes and not any(
        cells.is_filled(at, *AMOUNTS) for at in cells.rows if at > row
    )
    texts = [text_of(cells.cell(row, key)) for key in AMOUNTS]
    if is_last and not cells.is_filled(row, "sensitivity", "divisor"):
        # EA-4/02 closes its table with the result itself, which has no label.
        found.totals.setdefault("combined", row)
        found.reasons[row] = "it sums up the others"
    elif name_of(cells, row) and (contributes or (is_described and not any(texts))):
        # Its missing value is then refused, by its cell.
        found.sources.append(row)
    elif is_described and any(text.casefold().startswith("n") for text in texts):
        raise ask(cells, row, "has no value, which may be missing or may not apply")
    else:
        found.reasons[row] = "it gives no uncertainty"


def _kind(row: Row, whole: bool) -> str:
    """With `whole`, “Expanded uncertainty of the standard” is not a total."""
    filled = dropwhile(split, (cell for cell in row if cell != ""))
    labels = [text_of(it) for it in takewhile(lambda cell: not split(cell), filled)][:2]
    words = [bare(BRACKETS.sub("", label[:200]).partition("=")[0]) for label in labels]
    for word in reversed(words) if len(labels) > 1 and len(labels[0]) < 8 else words[:1]:
        for kind, pattern in TOTALS.items():
            rest = SYMBOL if whole or len(word) < 12 else ".*"
            if (found := re.fullmatch(f"({pattern}){rest}", word)) and (
                len(found[1]) > 4 or (found[1] == word and not (whole and word != words[-1]))
            ):
                return kind
    return "expanded" if labels[:1] == ["U"] and not whole else ""
