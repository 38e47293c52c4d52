"""A table for a validation study: one more precision item, or its proficiency-test rounds."""

import math

from budgets.engine.validation.bias import ROBUST_FACTOR
from budgets.tables.controls import PRECISION, precision_item
from guardband.documents import Json
from guardband.hints import gettext_noop as _
from guardband.tables.columns import ANALYTE, OF_RESULTS, UNIT, Column, Holds, Shape
from guardband.tables.reading import Reading
from guardband.tables.records import records, with_unit
from guardband.tables.spellings import EXPANDED, RESULT
from guardband.tables.table import Table, read_table

SPREAD = Column(
    "reproducibility_sd",
    _("Standard deviation between laboratories"),
    "sR, sd, s, standard deviation, reproducibility, robust sd",
    unit=OF_RESULTS,
)
RELATIVE_SPREAD = Column(
    "reproducibility_rsd",
    _("Relative standard deviation between laboratories"),
    "RSD, RSDR, CV, CVR",
    unit="%",
    doubt=("(?i)^(?!.*(?:rsd|cv|rel))", "is in %. Is that per cent of the assigned value?"),
)


class _Rounds(Shape):
    def match(self, heading: str) -> tuple[Column, int] | None:
        found = super().match(heading)
        is_relative = found and found[0] == SPREAD and "%" in heading
        return (RELATIVE_SPREAD, 0) if is_relative else found


ROUNDS = _Rounds(
    [
        Column("name", _("Round"), "exercise, test, material, sample, date, year, no", Holds.NAME),
        Column(
            "result",
            _("Your result"),
            f"our result, lab result, laboratory result, found, measured, {RESULT}",
            required=True,
            unit=OF_RESULTS,
        ),
        Column(
            "reference_value",
            _("Assigned value"),
            "assigned, reference, ref, xref, xpt, certified, certified value, consensus, "
            "consensus value, nominal value, Sollwert, Referenzwert",
            required=True,
            unit=OF_RESULTS,
        ),
        Column(
            "reference_uncertainty",
            _("Standard uncertainty of the assigned value"),
            "u, u ref, u xpt, u assigned, uncertainty, standard uncertainty",
            unit=OF_RESULTS,
            doubt=EXPANDED,
        ),
        SPREAD,
        RELATIVE_SPREAD,
        Column("laboratories", _("Laboratories"), "labs, n, participants, number of labs, n labs"),
        Column("robust", _("Robust (yes or no)"), holds=Holds.TEXT),
        UNIT,
        ANALYTE,
    ],
    is_whole=lambda keys: bool(keys & {"reference_uncertainty", "laboratories"}),
)


def read(reading: Reading) -> Json:
    table = read_table(reading, PRECISION, ROUNDS)
    if table.shape is PRECISION:
        return with_unit(table, {"precision": [precision_item(table, reading)]})
    rounds = [_round(table, position, row) for position, row in enumerate(records(table))]
    reading.notes.append("Each row was read as a proficiency-test round, for the bias.")
    if table.numbers.keys() & {SPREAD.key, RELATIVE_SPREAD.key}:
        reading.notes.append(
            "Where an assigned value has no uncertainty of its own, it was given the standard "
            "deviation over the root of the number of laboratories. For a median or a robust "
            "mean that is too small: add a column “Robust” that says yes, to multiply it by 1.25."
        )
    return with_unit(table, {"bias": {"method": "rounds", "rounds": rounds}})


def _round(table: Table, position: int, row: Json) -> Json:
    """Every figure is in the data's unit, so that it holds on either of a study's scales."""
    found = {key: row[key] for key in ("result", "reference_value")}
    if "reference_uncertainty" in row:
        return found | {"reference_uncertainty": row["reference_uncertainty"]}
    if RELATIVE_SPREAD.key in row:
        row = {SPREAD.key: row[RELATIVE_SPREAD.key] / 100 * abs(row["reference_value"])} | row
    if SPREAD.key not in row:
        return found
    count = row.get("laboratories", 0)
    if count < 1 or count % 1:
        message = "A standard deviation between laboratories needs their number, a whole one."
        raise table.refusal(position, "laboratories", message)
    uncertainty = row[SPREAD.key] / math.sqrt(count) * _factor(table, position)
    return found | {"reference_uncertainty": float(f"{uncertainty:.6g}")}


def _factor(table: Table, position: int) -> float:
    word = table.labels["robust"][position].casefold() if "robust" in table.labels else ""
    if word not in ("yes", "no", ""):
        raise table.refusal(position, "robust", "This must be yes or no.")
    return ROBUST_FACTOR if word == "yes" else 1.0
