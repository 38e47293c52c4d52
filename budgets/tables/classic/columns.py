"""What the headings leave open about the columns, settled by what the columns hold."""

import math
import re
from contextlib import suppress

from budgets.classic import words
from budgets.tables.classic import headings
from budgets.tables.classic.cells import Amount, Cells, split
from guardband.errors import DocumentError
from guardband.tables.grid import cell_at, listed, quoted, spans, text_of
from guardband.tables.leftovers import note_columns
from guardband.tables.questions import Choice, Question
from guardband.tables.reading import Place, Reading


def take_names(cells: Cells) -> None:
    """Without a heading for them, the first column of text on the left gives the names."""
    places = cells.headings.places
    body = [row for at, row in cells.rows.items() if at >= cells.headings.start]
    first = min(places[key] for key in headings.AMOUNTS if key in places)
    for at in (at for at in range(first) if at not in places.values()):
        if (
            sum(cell_at(row, at) != "" and not split(cell_at(row, at)) for row in body)
            > len(body) / 2
        ):
            places.setdefault("source", at)


def check_slips(cells: Cells, sources: list[int], reading: Reading) -> None:
    """A comma inside a cell pushes the rest of its row to the right."""
    width = max((at + 1 for at, text in enumerate(cells.headings.texts) if text), default=math.inf)
    for row in sources if reading.separator in ("comma", "space") else ():
        over = (at for at, it in enumerate(cells.rows[row]) if at >= width and it != "")
        if any(at not in reading.options.columns for at in over):
            raise DocumentError.at(
                message=f"Row {row + 1} has more cells than there are headings, so its cells may "
                "have slipped. Put quotation marks round any that holds a comma."
            )


def settle_values(cells: Cells, sources: list[int], reading: Reading) -> None:
    """Beside “Uncertainty”, “Value” is either the figure to divide or the quantity's estimate."""
    places = cells.headings.places
    other = headings.SIZE if headings.SIZE in places else "standard"
    if "value" in places and other in places and "value" not in reading.options.columns.values():
        leading = sum(_leads_to(cells, row, other) for row in sources)
        is_divided = places["value"] < places.get("divisor", -1) < places[other]
        if 2 * leading > len(sources) or is_divided:
            places.setdefault("standard", places.pop(other))
        else:
            title = quoted(cells.headings.text(places["value"]))
            reading.notes.append(f"The column {title} is read as the quantities' estimates.")
            places.setdefault("estimate", places.pop("value"))
    if headings.SIZE in places:
        places["value"] = places.pop(headings.SIZE)
    headings.show(reading, cells.rows, cells.headings)


def look_at_the_rest(cells: Cells, sources: list[int], reading: Reading) -> None:
    """Distributions and sensitivities may stand under any heading."""
    places = cells.headings.places
    for place in (it for it in reading.places if not it.column):
        if "sensitivity" not in places and place.index not in reading.options.columns:
            _check_not_relative(place)
        texts = [
            text for row in sources if (text := text_of(cell_at(cells.rows[row], place.index)))
        ]
        if not texts or place.index in reading.options.columns:
            continue
        if "distribution" not in places and all(map(words.names_a_shape, texts)):
            places["distribution"] = place.index
        elif "sensitivity" not in places and all(map(split, texts)):
            is_after = place.index > places.get("value", places.get("standard", 0))
            if is_after and not headings.is_known(place.heading):
                choices = [
                    Choice(f"{place.letter}=sensitivity", "the sensitivity coefficients"),
                    Choice(f"{place.letter}=none", "nothing that is needed"),
                ]
                raise Question("columns", f"What is in column {place.title}?", choices)
    headings.show(reading, cells.rows, cells.headings)


def _check_not_relative(place: Place) -> None:
    """A product's budget adds relative uncertainties, and its absolute ones must not be added."""
    if re.search(r"(?i:\brel(?:ativ\w*)?\b|\brsd\b)|u ?\(\w+\) ?/ ?\w", place.heading):
        raise DocumentError.at(
            "columns",
            message=f"Column {place.title} holds relative uncertainties, and none holds "
            "sensitivities, so the result seems to be a product. Build it with its equation. If "
            "the sources do simply add, set this column as not used.",
        )


def _leads_to(cells: Cells, row: int, other: str) -> bool:
    with suppress(DocumentError):
        texts = cells.text(row, "distribution"), cells.text(row, "divisor")
        divisor = words.form_for(*texts, 1)[1]
        value, result = cells.stated(row, "value"), cells.stated(row, other)
        slope = cells.stated(row, "sensitivity") or Amount(1)
        if value and result:
            own = abs(value.number) / divisor
            return any(result.is_near(it, 0.02) for it in (own, own * abs(slope.number)))
    return False


def note_use(cells: Cells, sources: list[int], reading: Reading) -> None:
    of_units = set(map(cells.unit_place, cells.headings.places))
    reading.places = [
        Place(it.index, it.heading, headings.COLUMNS["unit"]) if it.index in of_units else it
        for it in reading.places
    ]
    note_columns(reading)
    if "estimate" in cells.headings.places:
        reading.notes.append("The quantities' estimates are kept as remarks, and are not added up.")
    if "sensitivity" not in cells.headings.places:
        reading.notes.append("No column holds sensitivities, so each source counts in full.")
    elif blank := spans(row for row in sources if not cells.is_filled(row, "sensitivity")):
        reading.notes.append(f"These rows have no sensitivity, and count in full: {listed(blank)}.")
