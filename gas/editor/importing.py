"""Tables imported into a composition. Peak areas go to the components by name."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from gas.editor import links, nodes
from gas.editor.nodes import CALIBRATION, MEASURED, ROUTE, STANDARD, WITH_STANDARD
from gas.tables import names
from gas.tables.peaks import read_peaks
from guardband.documents import Json
from guardband.errors import DocumentError
from guardband.tables.importers import import_document
from guardband.tables.questions import Choice, Question
from guardband.tables.reading import Reading
from lab.model_editor.nodes import NAME

SAMPLE, OF_STANDARD = "sample", "standard"
# By name: the part of the sheet that holds a list of peak areas, and its key there.
Slots = dict[str, tuple[Json, str]]


def read(sheet: Json, reading: Reading, into: str) -> Json:
    """`into` is the sample, the standard, or the row of a component that has a curve."""
    into = into or SAMPLE
    if into not in (SAMPLE, OF_STANDARD):
        return {"into": into, "name": links.row_at(sheet, into)[NAME], "points": _points(reading)}
    slots = _slots(sheet, into)
    if into == SAMPLE and not any(part[key].strip() for part, key in slots.values()):
        return {"into": into, "runs": _under_own_names(sheet, read_peaks(reading, None).responses)}
    if not slots:
        raise DocumentError.at(message=_("No component is calibrated by the working standard."))
    others = [name for name in _names(sheet) if name not in slots]
    return {"into": into, "runs": read_peaks(reading, list(slots), others).responses}


def effects(sheet: Json, fields: Json) -> list[str]:
    if "points" in fields:
        return [_("It replaces the reference gases of %s.") % fields["name"]]
    return list(_effects_of_runs(sheet, fields["runs"], fields["into"]))


def take(sheet: Json, fields: Json) -> None:
    parts = nodes.components()
    if "points" in fields:
        own = links.row_at(sheet, fields["into"])[CALIBRATION]
        own |= parts.node_at(f"{CALIBRATION}.points").write(fields["points"])
        return
    is_sample = fields["into"] == SAMPLE
    if is_sample:
        known = _names(sheet)
        added = [_new_row(name) for name in fields["runs"] if name not in known]
        sheet["components"] = parts.filled(sheet) + added
    for name, (part, key) in _slots(sheet, fields["into"]).items():
        runs = fields["runs"].get(name, [])
        # A standard that shows no peak does not hold the component.
        written = parts.node_at("responses").write(runs if is_sample or any(runs) else None)
        part[key] = written["responses"]


def _names(sheet: Json) -> list[str]:
    rows = [*sheet["components"], *sheet["other_components"], *sheet["bridges"]]
    return [name for row in rows if (name := row[NAME].strip())]


def _slots(sheet: Json, into: str) -> Slots:
    """Once some of the standard's fractions are known, the other components are not in it."""
    rows = [row for row in sheet["components"] if row[NAME].strip() and row[ROUTE] in MEASURED]
    bridges = {row[NAME].strip(): row for row in sheet["bridges"] if row[NAME].strip()}
    if into == SAMPLE:
        return {row[NAME].strip(): (row, "responses") for row in [*rows, *bridges.values()]}
    rows = [row for row in rows if row[ROUTE] in WITH_STANDARD]
    if any(row[STANDARD]["mole_fraction"].strip() for row in rows):
        standard = nodes.components().node_at(STANDARD)
        rows = [row for row in rows if not standard.is_blank(row)]
    used = {row["bridge"] for row in rows}
    slots: Slots = {row[NAME].strip(): (row[STANDARD], "responses") for row in rows}
    return slots | {it: (bridges[it], "working_standard_responses") for it in bridges if it in used}


def _under_own_names(sheet: Json, found: dict[str, list[float]]) -> dict[str, list[float]]:
    known = _names(sheet)
    return {
        next((own for own in known if names.same_component(own, name)), name): runs
        for name, runs in found.items()
    }


def _stand_in(name: str) -> str | None:
    found = names.substance_of(name)
    return found.name if found and found.stands_in else None


def _new_row(name: str) -> Json:
    return nodes.components().card({NAME: name, "substance": _stand_in(name)})


def _effects_of_runs(sheet: Json, runs: dict[str, list[float]], into: str) -> Iterator[str]:
    slots, known = _slots(sheet, into), _names(sheet)
    added = [name for name in runs if name not in known]
    if into == OF_STANDARD:
        whose = _("It gives the working standard's runs of: %s.")
    else:
        whose = _("It replaces the sample's runs of these, and keeps their set-up: %s.")
    sentences = {
        whose: [name for name in runs if name in slots],
        _("It adds the components: %s."): added,
        _("These have no peak in it, and still need their runs: %s."): [
            name for name in slots if name not in runs
        ],
        _("These are not measured, so their peaks are left out: %s."): [
            name for name in runs if name in known and name not in slots
        ],
    }
    yield from (words % ", ".join(listed) for words, listed in sentences.items() if listed)
    for name in filter(_stand_in, added):
        words = {"name": name, "substance": _stand_in(name)}
        yield _("For the properties, %(name)s counts as %(substance)s until you change it.") % words


def _points(reading: Reading) -> list[Json]:
    document = import_document("gas_calibration", reading)
    if not (unit := document.get("unit")):
        choices = [Choice(unit, _("in %s") % unit) for unit in ("mol %", "mol/mol", "ppm")]
        raise Question("unit", _("Which unit are the certified contents in?"), choices)
    if not document.get("points"):
        raise DocumentError.at(message=_("This table has no reference gases."))
    return links.in_mole_fractions(document["points"], unit)
