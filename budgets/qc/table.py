"""Reading a table of QC rows, and settling which control each belongs to."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, replace

from django.utils.translation import gettext

from budgets.qc.entries import Batch, Entry
from budgets.qc.models import Control
from guardband.errors import DocumentError
from guardband.hints import gettext_noop as _
from guardband.json_text import UNSTORABLE, content_hash
from guardband.tables.columns import ANALYTE, OF_RESULTS, UNIT, Column, Holds, Shape
from guardband.tables.reading import Reading
from guardband.tables.table import Table, read_table
from guardband.units import convert
from lab.forms.importing import Select
from lab.models import Method

MOST_CONTROLS = 200
MOST_REPLICATES = 1_000_000
LEFT_OUT, NEW = "none", "new-"
SHAPE = Shape(
    [
        Column(
            "date",
            _("Date"),
            "day, date time, analysis date, date analysed, run date, Datum, fecha, data",
            Holds.DATE,
            required=True,
        ),
        Column(
            "control",
            _("Control"),
            "control material, control sample, material, QC, QC sample, CRM, sample name, sample, "
            "name, Kontrolle, Kontrollprobe, contrôle",
            Holds.TEXT,
        ),
        Column(
            "value",
            _("Result"),
            "results, concentration, conc, measured value, reading, sample 1, result 1, value 1, "
            "first, x1, s1, original, Wert, Messwert, Ergebnis, valeur, résultat, valor, resultado",
            required=True,
            unit=OF_RESULTS,
        ),
        Column(
            "second",
            _("Second result"),
            "sample 2, result 2, value 2, x2, s2, duplicate, Probe 2",
            unit=OF_RESULTS,
        ),
        # The reader's own columns for these allow one unit and one analyte in a table.
        replace(UNIT, key="row_unit"),
        replace(ANALYTE, key="measurand"),
        Column("run", _("Run"), "run id, run no, batch, sequence, target, Serie, Lauf", Holds.TEXT),
        Column("replicate", _("Replicate"), "rep, replicate no, Wiederholung", Holds.TEXT),
        Column("method", _("Method"), "Methode, méthode, método", Holds.TEXT),
    ],
    orders=["value"],
    usual_counts=[1],
)


@dataclass(frozen=True)
class Source:
    """What a table calls the control of some of its rows. Any part may be blank."""

    name: str
    method: str
    measurand: str

    def __str__(self) -> str:
        return ", ".join(filter(None, [self.name, self.method, self.measurand]))

    @property
    def field(self) -> str:
        return "control-" + content_hash({"of": [self.name, self.method, self.measurand]})[:16]

    def fits(self, control: Control) -> bool:
        method = control.method
        names = {text.casefold() for text in ("", method.name, method.code, method.measurand)}
        is_named = self.name.casefold() in ("", control.name.casefold())
        return is_named and {self.method.casefold(), self.measurand.casefold()} <= names


def read(reading: Reading) -> dict[Source, list[Entry]]:
    table = read_table(reading, SHAPE)
    found: dict[Source, list[Entry]] = defaultdict(list)
    for position in range(len(table.rows)):
        names = (_label(table, position, key) for key in ("control", "method", "measurand"))
        found[Source(*names)].append(_entry(table, position))
    for entries in found.values():
        _check_all_or_none_have_units(entries)
    if len(found) > MOST_CONTROLS:
        message = gettext("This names more than the limit of %d controls. Check the columns.")
        raise DocumentError.at(message=message % MOST_CONTROLS)
    return found


def _check_all_or_none_have_units(entries: list[Entry]) -> None:
    blank = [entry for entry in entries if not entry.unit]
    if 0 < len(blank) < len(entries):
        message = gettext("%s: The unit is blank, and other rows of this control give one.")
        raise DocumentError.at(message=message % blank[0].place)


def _label(table: Table, position: int, key: str) -> str:
    return UNSTORABLE.sub("", table.labels[key][position]) if key in table.labels else ""


def _entry(table: Table, position: int) -> Entry:
    unit, replicate = (_label(table, position, key) for key in ("row_unit", "replicate"))
    if unit and table.unit and not _are_one_unit(unit, table.unit):
        message = gettext("This says %(own)s, but the table as a whole is in %(whole)s.")
        raise table.refusal(position, "row_unit", message % {"own": unit, "whole": table.unit})
    if replicate and not (replicate.isdecimal() and 0 < int(replicate) <= MOST_REPLICATES):
        raise table.refusal(position, "replicate", gettext("Number replicates 1, 2, 3 and so on."))
    day, value = table.dates["date"][position], table.numbers["value"][position]
    if day is None or value is None:
        raise table.refusal(position, "", gettext("A date and a result are needed."))
    return Entry(
        date=day,
        value=value,
        run=_label(table, position, "run"),
        second=table.numbers["second"][position] if "second" in table.numbers else None,
        unit=unit or table.unit,
        replicate=int(replicate) if replicate else None,
        place=gettext("Row %d") % (table.rows[position] + 1),
    )


def _are_one_unit(first: str, second: str) -> bool:
    try:
        return convert(1.0, first, second) == 1.0
    except DocumentError:
        return False


def evident_batches(found: Mapping[Source, list[Entry]], here: Control | None) -> list[Batch]:
    """For a program, which cannot be asked where rows go."""
    sorting = Sorting(found, {}, here)
    if unsettled := sorting.unsettled:
        message = gettext("Some rows name no control. Name one in each row, or one for the table.")
        if name := str(unsettled[0]):
            message = gettext("“%s” does not name exactly one control that is in use.") % name
        raise DocumentError.at("control", message=message)
    return sorting.batches()


class Sorting:
    """Which control each source goes to. `here` is the control whose page the table came from."""

    def __init__(
        self, found: Mapping[Source, list[Entry]], given: Mapping[str, object], here: Control | None
    ) -> None:
        self.found, self.here = found, here
        self.controls = {str(it.pk): it for it in Control.objects.select_related("method")}
        self.methods = {f"{NEW}{it.pk}": it for it in Method.objects.all()}
        self.selects = {it: self._select(it, str(given.get(it.field, ""))) for it in found}

    @property
    def unsettled(self) -> list[Source]:
        return [source for source, it in self.selects.items() if not (it.chosen or it.found)]

    def batches(self) -> list[Batch]:
        controls: dict[str, Control] = {}
        entries: dict[str, list[Entry]] = defaultdict(list)
        for source, select in self.selects.items():
            if (choice := select.chosen or select.found) == LEFT_OUT:
                continue
            control = self.controls.get(choice) or self._new(source, choice)
            key = f"{choice} {control.name.casefold()}"
            controls.setdefault(key, control)
            entries[key] += self.found[source]
        return [Batch(control, entries[key]) for key, control in controls.items()]

    def _new(self, source: Source, choice: str) -> Control:
        entries, method = self.found[source], self.methods[choice]
        if any(entry.second is not None for entry in entries):
            message = gettext(
                "“%s” has two results in a row. Sampling duplicates need their uncertainties, so "
                "make that control first, with New control."
            )
            raise DocumentError.at(message=message % source)
        name = source.name
        if sum(other.name.casefold() == name.casefold() for other in self.found) > 1:
            name = str(source) if source.method or source.measurand else name
        return Control(method=method, name=name, unit=entries[0].unit)

    def _select(self, source: Source, chosen: str) -> Select:
        words = {key: f"{it.name} ({it.method})" for key, it in self.controls.items()}
        if source.name:
            new = gettext("A new control of the method %s")
            words |= {key: new % method for key, method in self.methods.items()}
        words[LEFT_OUT] = gettext("Leave these rows out")
        label = gettext("Rows of “%s” go to") % source if str(source) else gettext("The rows go to")
        return Select(source.field, label, self._evident(source), chosen * (chosen in words), words)

    def _evident(self, source: Source) -> str:
        if not source.name:
            # Among named rows, a blank may be a ditto or a slip.
            is_alone = len(self.found) == 1
            return str(self.here.pk) if self.here and is_alone and source.fits(self.here) else ""
        fitting = [it for it in self.controls.values() if it.in_use and source.fits(it)]
        if self.here in fitting:
            fitting = [self.here]
        return str(fitting[0].pk) if len(fitting) == 1 else ""
