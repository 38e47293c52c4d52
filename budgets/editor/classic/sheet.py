"""The classic editor's fields, as typed, and the same from a table."""

import math

from pydantic import Field

from budgets.classic.forms import NORMAL, divisor_text
from budgets.classic.scaling import SHARES
from budgets.classic.table import INDICATION, Source, Table
from budgets.editor import writing
from budgets.editor.sheet import BudgetSheet, MeasurandRow
from budgets.engine.budget.document import BudgetDocument
from guardband.documents import Json
from lab.sheets import Row
from lab.transcription import text_of

OF_A_VALUE, OF_AN_ERROR = "value", "error"
FIRST_ROWS = 4


class SourceLine(Row):
    """`divisor` counts only for a normal distribution; any other has its own."""

    name: str = ""
    size: str = ""
    unit: str = ""
    form: str = NORMAL.key
    divisor: str = ""
    sensitivity: str = ""
    dof: str = ""
    remark: str = ""

    @property
    def is_blank(self) -> bool:
        return not any(text.strip() for text in self.model_dump(exclude={"key", "form"}).values())


class ClassicSheet(BudgetSheet):
    """Of a budget's sheet it uses the settings and one measurand."""

    is_classic: bool = Field(default=True, alias="_is_classic")
    check_units: str = ""
    symbol: str = "y"
    purpose: str = OF_A_VALUE
    reading: str = ""
    reference: str = ""
    reading_unit: str = ""
    rows: list[SourceLine] = []


def is_classic(sheet: Json) -> bool:
    return bool(sheet.get("_is_classic"))


def sheet_of(document: BudgetDocument, table: Table) -> ClassicSheet:
    is_error = table.reference is not None
    has_shares = any(source.unit in SHARES for source in table.sources)
    is_given = has_shares or any(table.readings.values())
    sheet = ClassicSheet(
        title=text_of(document.title),
        description=text_of(document.description),
        measurands=[writing.measurand_row(table.as_stated(document.measurands[0]))],
        symbol=table.symbol,
        purpose=OF_AN_ERROR if is_error else OF_A_VALUE,
        reading=text_of(table.reading) if is_given else "",
        reference=text_of(table.reference) if is_given else "",
        reading_unit=table.reading_unit,
        rows=[*map(line_of, table.sources)] or [SourceLine() for _row in range(FIRST_ROWS)],
    )
    writing.write_settings(document, sheet)
    return sheet


def line_of(source: Source) -> SourceLine:
    return SourceLine(
        name=source.name,
        size=text_of(source.size),
        unit=source.unit,
        form=source.form.key,
        divisor="" if source.form.divisor else divisor_text(source.divisor),
        sensitivity=text_of(float(source.sensitivity)),
        dof=text_of(source.dof) if math.isfinite(source.dof) else "",
        remark=source.remark,
    )


def settle(sheet: ClassicSheet) -> ClassicSheet:
    sheet.measurands = sheet.measurands[:1] or [MeasurandRow(symbol="y")]
    sheet.measurands[0].symbol = sheet.symbol.strip() or "y"
    # A share of the error itself would be next to nothing.
    sheet.measurands[0].cmc_of = INDICATION if sheet.purpose == OF_AN_ERROR else ""
    return sheet
