"""Tables of calibration standards: a row for each standard, or for each of its responses."""

import re

from guardband.documents import Json
from guardband.errors import DocumentError
from guardband.hints import gettext_noop as _
from guardband.tables.columns import ANALYTE, OF_RESULTS, Column, Holds, Shape
from guardband.tables.grid import quoted
from guardband.tables.reading import Reading
from guardband.tables.spellings import EXPANDED
from guardband.tables.table import Table, read_table
from guardband.tables.unit_labels import split_heading

RESPONSE = (
    "y, response, responses, signal, absorbance, abs, area, peak area, area ratio, height, "
    "peak height, intensity, counts, cps, reading, Extinktion, Fläche, réponse, respuesta"
)
NUMBERED = re.compile(
    f"(?:{RESPONSE.replace(', ', '|').replace(' ', '')}|replicate|rep|injection)0?([1-9][0-9]?)"
)
OFFERED = range(1, 7)
# These describe a standard, so only rows that agree in all of them are replicates.
OF_STANDARD = ("x", "weight", "x_uncertainty")


def _response(number: int) -> Column:
    if number > 1:
        return Column(f"y{number}", f"Response {number}")
    return Column("y1", _("Response"), RESPONSE, required=True, may_be_blank=True)


def _numbered(word: str) -> Column | None:
    return _response(int(found[1])) if (found := NUMBERED.fullmatch(word)) else None


STANDARDS = Shape(
    [
        Column("name", _("Standard"), "std, id, no, nr, sample, solution, level", Holds.NAME),
        Column(
            "x",
            _("Value of the standard"),
            "concentration, conc, c, amount, added, amount added, nominal, standard concentration, "
            "Konzentration, Gehalt, concentración",
            required=True,
            unit=OF_RESULTS,
        ),
        *map(_response, OFFERED),
        Column(
            "weight",
            _("Weight in the fit"),
            "w",
            doubt=("(?i)^weight", "may be a mass, and not a weight for the fit."),
        ),
        Column(
            "x_uncertainty",
            _("Standard uncertainty of the standard"),
            "ux, u, uc",
            unit=OF_RESULTS,
            doubt=EXPANDED,
        ),
        ANALYTE,
    ],
    numbered=_numbered,
    orders=[" ".join(["x", *(f"y{n}" for n in OFFERED[:count])]) for count in OFFERED] + ["y1 x"],
    is_whole=lambda keys: False,
)


def read(reading: Reading) -> Json:
    table = read_table(reading, STANDARDS)
    points = _points(table)
    if len(points) < len(table.rows):
        reading.notes.append("Rows with the same standard were joined, as its replicates.")
    if "weight" in table.numbers:
        reading.notes.append("The weights count only if you choose to weight the line by them.")
    units = {"x_unit": table.unit, "y_unit": _response_unit(reading)}
    return {key: unit for key, unit in units.items() if unit} | {"points": points}


def _points(table: Table) -> list[Json]:
    responses = [it for key, it in table.numbers.items() if key not in OF_STANDARD]
    described = {key: it for key, it in table.numbers.items() if key in OF_STANDARD}
    points: dict[tuple[float | None, ...], Json] = {}
    for position in range(len(table.rows)):
        found = [it for column in responses if (it := column[position]) is not None]
        if not found:
            raise table.refusal(position, "y1", "This standard has no response.")
        standard = {key: column[position] for key, column in described.items()}
        given = {key: number for key, number in standard.items() if number is not None}
        points.setdefault(tuple(standard.values()), given | {"y": []})["y"] += found
    return list(points.values())


def _response_unit(reading: Reading) -> str:
    headings = (
        it.heading for it in reading.places if it.column and NUMBERED.fullmatch(it.column.key)
    )
    units = [*dict.fromkeys(filter(None, (split_heading(it[:300])[1] for it in headings)))]
    if len(units) > 1:
        message = f"The responses differ in unit: {quoted(units[0])} and {quoted(units[1])}."
        raise DocumentError.at(message=message)
    return units[0] if units else ""
