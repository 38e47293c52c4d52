"""From the classic editor's sheet to a budget document."""

import math
from dataclasses import dataclass, replace
from functools import partial

from django.utils.translation import gettext as _

from budgets.classic import scaling, words
from budgets.classic.forms import FORMS, NORMAL
from budgets.classic.table import Source, Table, fields_of
from budgets.editor import reading
from budgets.editor.classic.sheet import OF_AN_ERROR, ClassicSheet, SourceLine
from guardband.errors import DocumentError
from guardband.numbers import read_number
from lab.sheets import Findings
from lab.transcription import Transcript


@dataclass(frozen=True)
class Read:
    """`sources` has, by their keys, the rows that could be read."""

    transcript: Transcript
    table: Table
    sources: dict[str, Source]


def read(sheet: ClassicSheet) -> Read:
    """A row that is unfinished is left out, and noted."""
    budget, measurand = Transcript(document={"kind": "budget"}), sheet.measurands[0]
    budget.copy("title", sheet.title)
    budget.copy("description", sheet.description)
    unit, findings = measurand.unit.strip(), budget.findings
    filled = [(number, row) for number, row in enumerate(sheet.rows, 1) if not row.is_blank]
    found = {row.key: _source(row, number, unit, findings) for number, row in filled}
    sources = {key: source for key, source in found.items() if source}
    if not filled:
        first = f"rows.{sheet.rows[0].key}.name" if sheet.rows else "add-source"
        findings.missing[first] = _("a source of uncertainty")
    table = _with_readings(
        sheet, Table(measurand.symbol, unit, sources=[*sources.values()]), findings
    )
    budget.document |= fields_of(table) | {"measurands": []}
    reading.read_measurand(measurand, budget.item("measurands", measurand.key))
    cmc = budget.document["measurands"][0].get("cmc", {})
    if "relative" in cmc:
        cmc["relative"] = scaling.scaled(cmc["relative"], table.exact_scale)
    reading.read_settings(sheet, budget)
    places = ["reading"] * len(table.readings) + [f"rows.{key}" for key in sources]
    budget.fields |= {f"inputs.{at}": place for at, place in enumerate(places)}
    budget.fields |= {"model": "symbol", "measurands.0.symbol": "symbol"}
    return Read(budget, table, sources)


def _with_readings(sheet: ClassicSheet, table: Table, findings: Findings) -> Table:
    """A blank is 0, unless a source is a share of it."""
    is_error = sheet.purpose == OF_AN_ERROR
    has_shares = any(source.unit in scaling.SHARES for source in table.sources)
    what = _("the indication") if is_error else _("the measured value")
    needed = _("%s, since a source is a share of it") % what if has_shares else ""
    table = replace(
        table, reading=findings.read("reading", sheet.reading, read_number, needed) or 0.0
    )
    if not is_error:
        return table
    reference = findings.read("reference", sheet.reference, read_number)
    own = findings.read("reading_unit", sheet.reading_unit, partial(_reading_unit, table.unit))
    return replace(
        table, reference=table.reading if reference is None else reference, reading_unit=own or ""
    )


def _reading_unit(result_unit: str, text: str) -> str:
    unit = text.strip()
    if scaling.ratio(unit, result_unit) is None:
        message = _("This cannot be converted to the error's unit. Give both units, of one kind.")
        raise DocumentError.at(message=message)
    return "" if unit == result_unit else unit


def _source(row: SourceLine, number: int, result_unit: str, findings: Findings) -> Source | None:
    place, before = f"rows.{row.key}", findings.count
    name, form = row.name.strip() or _("Source %d") % number, FORMS.get(row.form, NORMAL)
    size = findings.read(f"{place}.size", row.size, _size, _("the value of “%s”") % name)
    dof = findings.read(f"{place}.dof", row.dof, words.read_dof) or math.inf
    slope = findings.read(f"{place}.sensitivity", row.sensitivity, read_number)
    needed = _("the divisor of “%s”: 1 for a standard uncertainty, or the certificate's k") % name
    divisor = form.divisor or findings.read(
        f"{place}.divisor", row.divisor, partial(_divisor, dof), needed if row.size.strip() else ""
    )
    if size is None or divisor is None or findings.count > before:
        return None
    try:
        unit, slope = scaling.settle(row.unit.strip(), result_unit, slope)
    except DocumentError as error:
        problem = error.problems[0]
        findings.errors[f"{place}.{problem.path}"] = problem.message
        return None
    return Source(name, size, form, divisor, unit, slope, dof, row.remark.strip())


def _size(text: str) -> float:
    size = read_number(text.strip().removeprefix("±"))
    if size < 0:
        raise DocumentError.at(message=_("Give the value without its sign."))
    return size


def _divisor(dof: float, text: str) -> float:
    divisor = words.read_divisor(text)
    words.check_normal(divisor, dof)
    return divisor.number
