"""Tables of reference gases and their responses, and B_LEAST's two tables."""

import re
from decimal import Decimal

from budgets.tables.calibration import NUMBERED, RESPONSE
from gas.tables.certificates.words import factors_in, is_standard
from gas.tables.coverage import which_factor
from guardband.documents import Json
from guardband.errors import DocumentError
from guardband.hints import gettext_noop as _
from guardband.numbers import number_text
from guardband.tables.columns import ANALYTE, OF_RESULTS, UNIT, Column, Holds, Shape
from guardband.tables.grid import letter_of, listed, spans
from guardband.tables.options import LARGEST_COVERAGE, UNUSED
from guardband.tables.questions import Choice, Question
from guardband.tables.reading import Reading
from guardband.tables.records import with_unit
from guardband.tables.spellings import EXPANDED
from guardband.tables.table import Table, read_table

OFFERED = range(1, 7)
B_LEAST = ("value", "uncertainty", "y1", "response_uncertainty")
# An uncertainty this large beside every response is more likely a second run.
LIKE_A_RUN = 0.5
MAY_BE_RELATIVE = r"(?i)\brel|(?<!mol|..\d)(?<!mol[ -]|..\d )%(?! ?mol)"
RUN = re.compile("(?:run|inj)0?([1-9][0-9]?)")


def _response(number: int) -> Column:
    if number > 1:
        return Column(f"y{number}", f"Response {number}")
    spellings = f"{RESPONSE}, mean response, mean area"
    return Column("y1", _("Response"), spellings, required=True, may_be_blank=True)


def _numbered(word: str) -> Column | None:
    found = NUMBERED.fullmatch(word) or RUN.fullmatch(word)
    return _response(int(found[1])) if found else None


GASES = Shape(
    [
        Column(
            "name",
            _("Reference gas"),
            "gas, mixture, cylinder, standard, std, id, no, nr, sample, level",
            Holds.NAME,
        ),
        Column(
            "value",
            _("Certified content"),
            "x, content, certified value, mole fraction, amount fraction, fraction, "
            "concentration, conc, Gehalt, Stoffmengenanteil",
            unit=OF_RESULTS,
        ),
        Column(
            "uncertainty",
            _("Uncertainty of the content"),
            "ux, u, uc, standard uncertainty, expanded uncertainty, u value, value uncertainty, "
            "x uncertainty, Unsicherheit",
            unit=OF_RESULTS,
            doubt=(MAY_BE_RELATIVE, "may be relative to the content."),
            instead="relative_uncertainty",
        ),
        Column(
            "relative_uncertainty",
            _("Relative uncertainty of the content, in %"),
            "urel, urelx, rel u, relative standard uncertainty, relative expanded uncertainty",
            unit="%",
            doubt=("^[^%]*$", "does not say that it is in %."),
        ),
        Column("k", _("Coverage factor")),
        *map(_response, OFFERED),
        Column(
            "response_uncertainty",
            _("Standard uncertainty of the response"),
            "uy, u response, u area, y uncertainty",
            doubt=EXPANDED,
        ),
        UNIT,
        ANALYTE,
    ],
    numbered=_numbered,
    orders=[
        " ".join(B_LEAST),
        " ".join(B_LEAST[2:]),
        *(" ".join([*B_LEAST[:2], *(f"y{n}" for n in OFFERED[:count])]) for count in OFFERED[1:]),
    ],
    usual_counts=[len(B_LEAST)],
    is_whole=lambda keys: False,
)


def read(reading: Reading) -> Json:
    table = read_table(reading, GASES)
    _check_columns(reading, table)
    if _is_bare(reading, table):
        _check_is_b_least(reading, table)
        _move_samples(reading, table)
    points, samples = dict[object, Json](), dict[object, Json]()
    for position in range(len(table.rows)):
        name = table.labels["name"][position] if "name" in table.labels else ""
        content, response = _content(reading, table, position), _responses(table, position)
        entries = points if content else samples
        is_joined = "responses" in response and (content or name)
        key = (name, *content.values()) if is_joined else position
        if key in entries:
            entries[key]["responses"] += response["responses"]
        else:
            name = name or ("" if content else f"Sample {len(samples) + 1}")
            entries[key] = ({"name": name} if name else {}) | content | response
    _note(reading, table, list(points.values()), len(samples))
    found = {"points": list(points.values()), "samples": list(samples.values())}
    return with_unit(table, {key: entries for key, entries in found.items() if entries})


def _number(table: Table, key: str, position: int) -> float | None:
    return table.numbers[key][position] if key in table.numbers else None


def _heading(reading: Reading, table: Table, key: str) -> str:
    return next(place.heading for place in reading.places if place.index == table.places[key])


def _runs(table: Table) -> list[str]:
    return sorted(filter(NUMBERED.fullmatch, table.numbers), key=lambda key: int(key[1:]))


def _check_columns(reading: Reading, table: Table) -> None:
    keys = table.numbers.keys()
    if "value" in keys and not {"uncertainty", "relative_uncertainty"} & keys:
        message = "No column holds the uncertainty of the content. Add one headed u(x)."
        raise DocumentError.at(message=message)
    rivals = {"relative_uncertainty": "uncertainty" in keys, B_LEAST[3]: len(_runs(table)) > 1}
    for key in (key for key, has_rival in rivals.items() if has_rival and key in keys):
        letter = letter_of(table.places[key])
        question = f"Column {letter} gives an uncertainty that follows from the other columns."
        choices = [Choice(f"{letter}={UNUSED}", "leave it out")]
        raise Question(
            "columns", question, choices, table.cell(0, key), _heading(reading, table, key)
        )


def _is_bare(reading: Reading, table: Table) -> bool:
    """Whether it has B_LEAST's four columns, and no headings."""
    return tuple(table.numbers) == B_LEAST and not any(
        _heading(reading, table, it) for it in B_LEAST
    )


def _check_is_b_least(reading: Reading, table: Table) -> None:
    pairs = zip(table.numbers["y1"], table.numbers["response_uncertainty"], strict=True)
    index = table.places["response_uncertainty"]
    alike = [abs(y - u) < LIKE_A_RUN * abs(y) for y, u in pairs if y and u]
    if alike and all(alike) and index not in reading.options.columns:
        letter = letter_of(index)
        first = ",".join(f"{letter_of(table.places[key])}={key}" for key in B_LEAST[:3])
        choices = [
            Choice(f"{first},{letter}=y2", "a second run"),
            Choice(f"{first},{letter}={B_LEAST[3]}", "the standard uncertainty of the response"),
        ]
        question = f"Column {letter} is about as large as the responses. What does it hold?"
        raise Question("columns", question, choices, table.cell(0, "response_uncertainty"))


def _move_samples(reading: Reading, table: Table) -> None:
    """B_LEAST's table of samples may follow its table of gases: y and u(y), on the left."""
    x, ux, y, uy = (table.numbers[key] for key in B_LEAST)
    first = len(table.rows)
    while first and y[first - 1] is None and uy[first - 1] is None:
        first -= 1
    y[first:], uy[first:] = x[first:], ux[first:]
    x[first:] = ux[first:] = [None] * (len(table.rows) - first)
    if rows := spans(table.rows[first:]):
        reading.notes[:] = [it for it in reading.notes if not it.startswith("Blank")]
        reading.notes.append(
            f"Rows with two numbers ({listed(rows)}) were read as samples: each a response and "
            "its standard uncertainty."
        )


def _content(reading: Reading, table: Table, position: int) -> Json:
    """Nothing for a sample."""
    key = "relative_uncertainty" if "relative_uncertainty" in table.numbers else "uncertainty"
    value, stated = _number(table, "value", position), _number(table, key, position)
    if value is None and stated is None:
        return {}
    if value is None or stated is None:
        message = "A reference gas needs its content and the uncertainty of that."
        raise table.refusal(position, "value" if value is None else key, message)
    if stated < 0:
        raise table.refusal(position, key, "An uncertainty cannot be negative.")
    standard = Decimal(str(stated)) / Decimal(str(_factor(reading, table, key, position)))
    if key == "relative_uncertainty":
        standard *= abs(Decimal(str(value))) / 100
    if standard > Decimal("1e300"):
        raise table.refusal(position, key, "This is too large.")
    return {"value": value, "standard_uncertainty": float(standard)}


def _factor(reading: Reading, table: Table, key: str, position: int) -> float:
    heading = _heading(reading, table, key)
    factor = _number(table, "k", position)
    if is_standard(heading) and factors_in(heading) <= {1}:
        return 1
    if factor is None:
        factor = min(factors_in(heading), default=reading.options.coverage)
    if factor is None and (not heading or re.match(r"u(?:rel)?(?![a-z]{2})", heading)):
        return 1
    if factor is None:
        stated = number_text(table.numbers[key][position] or 0)
        raise which_factor(table.cell(position, key), stated)
    if not 1 <= factor <= LARGEST_COVERAGE:
        message = f"A coverage factor must be from 1 to {LARGEST_COVERAGE}."
        raise table.refusal(position, "k", message)
    note = f"Uncertainties with k = {number_text(factor)} were divided by it."
    reading.notes += [note] * (factor > 1 and note not in reading.notes[-20:])
    return factor


def _responses(table: Table, position: int) -> Json:
    runs = [it for key in _runs(table) if (it := table.numbers[key][position]) is not None]
    if not runs:
        raise table.refusal(position, "y1", "This gas has no response.")
    if "response_uncertainty" not in table.numbers:
        return {"responses": runs}
    uncertainty = table.numbers["response_uncertainty"][position]
    if uncertainty is None or uncertainty < 0:
        message = "A mean response needs its standard uncertainty, which cannot be negative."
        raise table.refusal(position, "response_uncertainty", message)
    return {"response": runs[0], "response_uncertainty": uncertainty}


def _note(reading: Reading, table: Table, points: list[Json], samples: int) -> None:
    if len(points) + samples < len(table.rows):
        reading.notes.append("Rows of the same gas were joined, as its runs.")
    if samples and points and not _is_bare(reading, table):
        reading.notes.append("Rows without a content were read as samples.")
    if not points and not (reading.into or {}).get("points"):
        reading.notes.append("These are samples. The calibration's reference gases are needed too.")
    if any(len(point.get("responses", ())) == 1 for point in points):
        reading.notes.append(
            "A gas with one run still needs more, or the standard uncertainty of its response."
        )
