"""Tables of a method's standard uncertainty at several levels."""

from guardband.documents import Json
from guardband.hints import gettext_noop as _
from guardband.tables.columns import ANALYTE, OF_RESULTS, UNIT, Column, Holds, Shape
from guardband.tables.reading import Reading
from guardband.tables.records import with_unit
from guardband.tables.spellings import EXPANDED, RESULT
from guardband.tables.table import read_table

LEVELS = Shape(
    [
        Column("name", _("Material"), "sample, id, no, nr, matrix", Holds.NAME),
        Column("level", _("Level"), f"x, mean, average, {RESULT}", required=True, unit=OF_RESULTS),
        Column(
            "standard_uncertainty",
            _("Standard uncertainty"),
            "u, ux, uc, uncertainty, s, sd, sR, sRw, std dev, stdev, standard deviation",
            required=True,
            unit=OF_RESULTS,
            doubt=EXPANDED,
        ),
        UNIT,
        ANALYTE,
    ],
    orders=["level standard_uncertainty", "standard_uncertainty level"],
)


def read(reading: Reading) -> Json:
    table = read_table(reading, LEVELS)
    keys = ("level", "standard_uncertainty")
    points = [{key: table.numbers[key][at] for key in keys} for at in range(len(table.rows))]
    return with_unit(table, {"points": points})
