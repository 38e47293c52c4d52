"""What the classic editor's buttons do, and what pasting does."""

from django.utils.translation import gettext as _

from budgets.classic import words
from budgets.classic.forms import FORMS, NORMAL, divisor_text
from budgets.classic.table import MOST_SOURCES
from budgets.editor import writing
from budgets.editor.classic.reading import read
from budgets.editor.classic.sheet import ClassicSheet, SourceLine, line_of
from budgets.editor.sheet import ON, BudgetSheet
from budgets.tables import classic
from budgets.tables.checking import described
from budgets.tables.classic import headings
from guardband.errors import DocumentError
from guardband.numbers import readings_of
from guardband.tables.options import Options
from guardband.tables.questions import Question
from guardband.tables.reading import Reading
from lab import pasting
from lab.sheets import Action
from lab.transcription import text_of

COLUMNS = ("name", "size", "unit", "form", "divisor", "sensitivity", "dof")
NUMERIC = ("size", "divisor", "sensitivity", "dof")


def perform(sheet: ClassicSheet, action: Action) -> BudgetSheet:
    match action.name:
        case "add_row":
            _check_room(len(sheet.rows) + 1)
            sheet.rows.append(SourceLine())
        case "paste":
            _paste(sheet, action)
        case "calculate":
            sheet.simulate = ON
        case "to_equation":
            return with_equation(sheet)
    return sheet


def with_equation(sheet: ClassicSheet) -> BudgetSheet:
    transcript = read(sheet).transcript
    if transcript.findings:
        raise DocumentError.at(message=_("Finish or remove the rows that are incomplete first."))
    return writing.sheet_of(transcript.document)


def _check_room(count: int) -> None:
    if count > MOST_SOURCES:
        raise DocumentError.at(message=_("A budget table has at most %d rows.") % MOST_SOURCES)


def _paste(sheet: ClassicSheet, action: Action) -> None:
    block = pasting.cells_of(action.argument)
    if headings.find(dict(enumerate(block))):
        _paste_table(sheet, action.argument)
        return
    _list, key, first = [*action.target.split("."), "", ""][:3]
    top = next((at for at, row in enumerate(sheet.rows) if row.key == key), None)
    if top is None or first not in COLUMNS:
        raise DocumentError.at(message=_("Paste into one of the table's cells."))
    keys = COLUMNS[COLUMNS.index(first) :]
    pasting.check_fit(block, len(keys), top, MOST_SOURCES)
    _settle_marks(block, [at for at, name in enumerate(keys) if name in NUMERIC])
    sheet.rows += [SourceLine() for _cells in range(top + len(block) - len(sheet.rows))]
    for at, cells in enumerate(block, top):
        try:
            sheet.rows[at] = _filled(sheet.rows[at], dict(zip(keys, cells, strict=False)))
        except DocumentError as error:
            message = _(
                "Nothing was pasted. Row %(number)d: %(cause)s If your columns are in another "
                "order, paste them with their headings."
            )
            parts = {"number": at + 1, "cause": error.problems[0].message}
            raise DocumentError.at(message=message % parts) from None


def _settle_marks(block: list[list[str]], numeric: list[int]) -> None:
    """Of the cells that are plain numbers, and not like √3 or ∞."""
    places = [(cells, at) for cells in block for at in numeric if at < len(cells)]
    plain = [(cells, at) for cells, at in places if readings_of(cells[at])]
    numbers = [[cells[at]] for cells, at in plain]
    pasting.settle_marks(numbers, [0])
    for (cells, at), (text,) in zip(plain, numbers, strict=True):
        cells[at] = text


def _filled(row: SourceLine, cells: dict[str, str]) -> SourceLine:
    filled = row.model_copy(update=cells | {"form": row.form})
    distribution, divisor = cells.get("form", ""), cells.get("divisor", "")
    is_plain_normal = not divisor and words.read_distribution(distribution) == ("normal", None)
    if is_plain_normal:
        filled.form = NORMAL.key
    elif distribution or divisor:
        if "form" not in cells and row.form != NORMAL.key:
            distribution = FORMS.get(row.form, NORMAL).label
        form, exact = words.form_for(distribution, divisor, words.read_dof(filled.dof))
        filled.form, filled.divisor = form.key, "" if form.divisor else divisor_text(exact)
    elif "form" in cells:
        filled.form = NORMAL.key
    return filled


def _paste_table(sheet: ClassicSheet, text: str) -> None:
    """Cells with their headings go through the importer, and are added to the rows that stand."""
    measurand = sheet.measurands[0]
    options = Options(separator="tab", unit=measurand.unit.strip())
    reading = Reading(text.encode(errors="replace"), options)
    try:
        table, totals, _title = classic.read_table(reading)
    except Question as question:
        message = _("Nothing was pasted. %s To answer that, use New study, Import a file.")
        raise DocumentError.at(message=message % question.words) from None
    except DocumentError as error:
        message = _("Nothing was pasted. %s")
        raise DocumentError.at(message=message % error.problems[0].message) from None
    reading.notes[:0] = classic.compared(table, totals)
    sheet.rows = [*(row for row in sheet.rows if not row.is_blank), *map(line_of, table.sources)]
    _check_room(len(sheet.rows))
    measurand.unit = measurand.unit or table.unit
    if not sheet.reading.strip() and not sheet.reading_unit.strip() and table.reading:
        sheet.reading = text_of(table.reading)
    if notes := [note for note in reading.notes if note != classic.NO_VALUE]:
        sheet.description = described(sheet.description, "pasted cells", notes)
