"""A classic budget as an ordinary budget document, and such a document as its table again.

Each source is an input of value 0, and the model adds them to the measured value, each times its
sensitivity. A document is classic if writing its table gives the same document, so the table can
never hide a part of it.
"""

import math
import re
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import count

from budgets.classic.forms import FORMS, Form
from budgets.classic.scaling import ONE, SHARES, ratio, scaled
from budgets.engine.budget.document import BudgetDocument, Component, Input, Measurand
from budgets.engine.budget.parser import LONGEST_EQUATION, NUMBER
from guardband.documents import Json, parse
from guardband.errors import DocumentError
from guardband.numbers import number_text

VALUE, INDICATION, REFERENCE = "value", "indication", "reference"
MOST_SOURCES = 200
SOURCES_A_PART = 25
TERM = re.compile(rf"([-+]) (?:({NUMBER.pattern}) \* )?(?:(?:[a-z]+|\([^()]+\)) \* )?x_[0-9]+\b")


@dataclass(frozen=True)
class Source:
    """`sensitivity` is in the result's unit per `unit`; for a share of the reading, a number."""

    name: str
    size: float
    form: Form
    divisor: float
    unit: str = ""
    sensitivity: float = 1.0
    dof: float = math.inf
    remark: str = ""

    @property
    def standard_uncertainty(self) -> float:
        return self.size / self.divisor

    def contribution(self, reading: float) -> float:
        share = reading / float(SHARES[self.unit]) if self.unit in SHARES else 1
        return abs(self.standard_uncertainty * self.sensitivity * share)


@dataclass(frozen=True)
class Table:
    """With a `reference`, the result is an instrument's error, and `reading` its indication.

    Those two may be in a `reading_unit` of their own, as mm beside an error in µm.
    """

    symbol: str = "y"
    unit: str = ""
    reading: float = 0.0
    reference: float | None = None
    sources: list[Source] = field(default_factory=list)
    reading_unit: str = ""

    @property
    def exact_scale(self) -> Fraction:
        """How many of the result's unit make one of the reading's."""
        return ratio(self.reading_unit, self.unit) or ONE

    @property
    def scale(self) -> float:
        return float(self.exact_scale)

    def as_stated(self, measurand: Measurand) -> Measurand:
        """In a document, where units are labels, a CMC's relative part carries the scale."""
        if not measurand.cmc:
            return measurand
        relative = scaled(measurand.cmc.relative, 1 / self.exact_scale)
        cmc = measurand.cmc.model_copy(update={"relative": relative})
        return measurand.model_copy(update={"cmc": cmc})

    @property
    def covers_the_item(self) -> bool:
        """Whether, by their names, sources stand for an item's resolution and repeatability."""
        names = " ".join(source.name for source in self.sources).casefold()
        return bool(re.search("resol|display|readab|digit", names)) and "repeat" in names

    @property
    def readings(self) -> dict[str, float]:
        """The inputs that a report types anew."""
        if self.reference is None:
            return {VALUE: self.reading}
        return {INDICATION: self.reading, REFERENCE: self.reference}


def fields_of(table: Table) -> Json:
    unit = {"unit": table.unit} if table.unit else {}
    own = {"unit": table.reading_unit} if table.reading_unit else unit
    readings = [{"symbol": name, "value": it, **own} for name, it in table.readings.items()]
    return {
        "model": _equations(table),
        "measurands": [{"symbol": table.symbol, **unit}],
        "inputs": [*readings, *map(_input, count(1), table.sources)],
        "check_units": False,
    }


def table_of(document: BudgetDocument) -> Table | None:
    """None unless the document is a classic budget."""
    extras = document.points or document.correlations or document.atomic_weights
    if document.check_units or extras or len(document.measurands) > 1:
        return None
    values = {entry.symbol: entry.value for entry in document.inputs}
    reading, measurand = values.get(VALUE, values.get(INDICATION)), document.measurands[0]
    cmc, base = measurand.cmc, INDICATION if REFERENCE in values else None
    if reading is None or (cmc and cmc.relative and cmc.of != base):
        return None
    table = Table(measurand.symbol, measurand.unit or "", reading, values.get(REFERENCE))
    own = document.inputs[0].unit or ""
    if table.reference is not None and own != table.unit and ratio(own, table.unit):
        table = replace(table, reading_unit=own)
    terms = (it for text in document.model for it in TERM.findall(text))
    slopes = (float(sign + (number or "1")) for sign, number in terms)
    found = map(_source, document.inputs[len(table.readings) :], slopes)
    table = replace(table, sources=[source for source in found if source])
    if _equations(table) != document.model:
        return None
    inputs = [Input.model_validate(entry) for entry in fields_of(table)["inputs"]]
    return table if inputs == document.inputs else None


def table_in(document: Json) -> Table | None:
    """The same for a document that may be unfinished."""
    if document.get("check_units", True):
        return None
    try:
        return table_of(parse(BudgetDocument, document))
    except DocumentError:
        return None


def _equations(table: Table) -> list[str]:
    reading, result = next(iter(table.readings)), " - ".join(table.readings)
    if table.scale != 1:
        scale = number_text(table.scale)
        reading, result = f"({scale} * {reading})", f"{scale} * ({result})"
    start = f"{table.symbol} = {result}"
    terms = [_term(number, it, reading) for number, it in enumerate(table.sources, 1)]
    if len(whole := start + "".join(terms)) <= LONGEST_EQUATION:
        return [whole]
    parts = {
        f"part_{number}": "".join(terms[first : first + SOURCES_A_PART])
        for number, first in enumerate(range(0, len(terms), SOURCES_A_PART), 1)
    }
    return [" + ".join([start, *parts]), *(f"{name} = 0{text}" for name, text in parts.items())]


def _term(number: int, source: Source, reading: str) -> str:
    slope = abs(source.sensitivity)
    term = f"x_{number}"
    if source.unit in SHARES:
        term = f"{reading} * {term} / {SHARES[source.unit]}"
    if slope != 1:
        term = f"{number_text(slope)} * {term}"
    return f" {'-' if source.sensitivity < 0 else '+'} {term}"


def _input(number: int, source: Source) -> Json:
    component = {"name": source.name, **_size(source)}
    if math.isfinite(source.dof):
        component["dof"] = source.dof
    if source.remark:
        component["description"] = source.remark
    unit = {"unit": source.unit} if source.unit else {}
    return {"symbol": f"x_{number}", "value": 0.0, **unit, "components": [component]}


def _size(source: Source) -> Json:
    form, divisor = source.form, source.divisor
    if form.divisor:
        return {"distribution": form.shape, form.size_key: source.size}
    if divisor == 1:
        return {"standard_uncertainty": source.size}
    readings = round(divisor * divisor)
    # The root of a whole number, with degrees of freedom, stands for a mean of that many readings.
    if divisor % 1 and math.sqrt(readings) == divisor and math.isfinite(source.dof):
        return {"standard_deviation": source.size, "count": readings}
    return {"expanded_uncertainty": source.size, "coverage_factor": divisor}


def _source(entry: Input, sensitivity: float) -> Source | None:
    if len(entry.components) != 1 or not math.isfinite(sensitivity):
        return None
    component = entry.components[0]
    for form in FORMS.values():
        if (component.distribution or "normal") == form.shape and (it := _stated(component, form)):
            size, divisor = it
            dof, remark = component.dof or math.inf, component.description or ""
            unit = entry.unit or ""
            return Source(component.name, size, form, divisor, unit, sensitivity, dof, remark)
    return None


def _stated(component: Component, form: Form) -> tuple[float, float] | None:
    """The size and its divisor, if the component is in this form."""
    ways = [(getattr(component, form.size_key), form.divisor or 1.0)]
    if not form.divisor:
        ways.append((component.expanded_uncertainty, component.coverage_factor or 1.0))
        ways.append((component.standard_deviation, math.sqrt(component.count or 1)))
    return next((way for way in ways if way[0] is not None and way[1] < 1e6), None)
