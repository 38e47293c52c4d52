"""The sampling kinds whose table has one row for each pair, result or stage."""

from dataclasses import replace

from guardband.documents import Json, parse
from guardband.errors import within
from guardband.hints import gettext_noop as _
from guardband.tables.columns import ANALYTE, OF_RESULTS, UNIT, Column, Holds, Shape
from guardband.tables.reading import Reading
from guardband.tables.records import by_cell, records, with_unit
from guardband.tables.spellings import EXPANDED, RESULT
from guardband.tables.table import read_table
from sampling.engine.paired_bias.document import PairedBiasDocument
from sampling.engine.sampling_control.document import ControlPair
from sampling.engine.sampling_theory.document import Stage
from sampling.engine.variogram.document import VariogramDocument
from sampling.tables.spacing import check_spacing
from sampling.tables.spellings import NAME


def _result(key: str, label: str, spellings: str) -> Column:
    return Column(key, label, spellings, required=True, unit=OF_RESULTS)


def _uncertainty(key: str, label: str, spellings: str) -> Column:
    return Column(key, label, spellings, unit=OF_RESULTS, doubt=EXPANDED)


CONTROL = Shape(
    [
        Column("name", _("Target"), f"{NAME}, pair, date, Datum", Holds.NAME),
        _result("first", _("Sample 1"), "x1, s1, S1A1, result 1, value 1, original, a, Probe 1"),
        _result("second", _("Sample 2"), "x2, s2, S2A1, result 2, value 2, duplicate, b, Probe 2"),
        UNIT,
        ANALYTE,
    ],
    orders=["first second"],
    usual_counts=[2],
    is_alike=True,
)
BIAS = Shape(
    [
        Column("name", _("Target or material"), f"{NAME}, material, CRM, pair", Holds.NAME),
        _result(
            "reference",
            _("Reference"),
            "reference value, reference result, ref, certified, certified value, assigned value, "
            "x, Referenz, Referenzwert, Sollwert, referencia",
        ),
        _result("value", _("Result"), f"{RESULT}, measured, found, observed, test, y, Istwert"),
        _uncertainty(
            "reference_standard_uncertainty",
            _("Standard uncertainty of the reference"),
            "ux, u ref, u reference, u certified",
        ),
        _uncertainty(
            "standard_uncertainty",
            _("Standard uncertainty of the result"),
            "uy, u value, u result, u measured",
        ),
        UNIT,
    ],
    orders=[
        "reference value",
        "value reference",
        "reference value reference_standard_uncertainty standard_uncertainty",
        "reference reference_standard_uncertainty value standard_uncertainty",
    ],
    is_whole=lambda keys: "standard_uncertainty" in keys,
)
VARIOGRAM = Shape(
    [
        Column(
            "position",
            _("Time or position"),
            f"time, date, distance, increment, index, i, hour, day, Zeit, Datum, {NAME}",
            Holds.NAME,
        ),
        _result("values", _("Result"), f"{RESULT}, grade, a"),
        Column("masses", _("Mass or flow"), "mass, weight, flow, flow rate, increment mass, Masse"),
        UNIT,
        ANALYTE,
    ],
    orders=["values", "values masses", "masses values"],
    usual_counts=[1],
    is_series=True,
)
STAGE_COLUMNS = [
    Column("name", _("Stage"), "step, Stufe, étape, etapa, no, nr", Holds.NAME),
    Column("lot_mass", _("Mass sampled from"), "lot, lot size, lot weight, ML", unit="g"),
    Column("sample_mass", _("Mass taken"), "sample, sample size, sample weight, MS", unit="g"),
    Column("particle_size", _("Particle size"), "d, d95, top size, particle size d", unit="cm"),
    Column("size_factor", _("Size distribution factor"), "g, granulometric factor"),
    Column("sampling_constant", _("Measured sampling constant"), "C", unit="g/cm³"),
    Column("critical_particles", _("Analyte particles expected"), "particles, particle count"),
    UNIT,
]


def _stages(*needed: str) -> Shape:
    return Shape(
        [
            replace(it, required=True, may_be_blank=True) if it.key in needed else it
            for it in STAGE_COLUMNS
        ],
        orders=[
            "lot_mass sample_mass particle_size",
            "lot_mass sample_mass particle_size size_factor",
        ],
        is_whole=lambda keys: {"lot_mass", "size_factor"} <= keys,
    )


def sampling_control(reading: Reading) -> Json:
    table = read_table(reading, CONTROL)
    pairs = [{"name": it["name"], "values": [it["first"], it["second"]]} for it in records(table)]
    with by_cell(table):
        for position, pair in enumerate(pairs):
            with within("pairs", position):
                parse(ControlPair, pair)
    return with_unit(table, {"pairs": pairs})


def paired_bias(reading: Reading) -> Json:
    table = read_table(reading, BIAS)
    fields = with_unit(table, {"pairs": records(table)})
    with by_cell(table):
        parse(PairedBiasDocument, fields)
    return fields


def variogram(reading: Reading) -> Json:
    table = read_table(reading, VARIOGRAM)
    series = {key: it for key, it in table.numbers.items() if it.count(None) < len(it)}
    fields = with_unit(table, series)
    with by_cell(table):
        parse(VariogramDocument, fields)
    check_spacing(reading, table, "position")
    return fields


def sampling_theory(reading: Reading) -> Json:
    table = read_table(
        reading, _stages("sample_mass", "particle_size"), _stages("critical_particles")
    )
    stages = records(table)
    with by_cell(table):
        for position, stage in enumerate(stages):
            with within("stages", position):
                parse(Stage, stage)
    return {"stages": stages}
