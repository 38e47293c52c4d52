"""A batch of samples, pasted as cells: an identifier, and a value for each test."""

from collections.abc import Iterator
from dataclasses import dataclass

from django.utils.translation import gettext as _

from compliance.catalogue import Catalogue
from compliance.content import Pin, SampleInput
from compliance.engine.figures import with_unit
from compliance.sheet import ItemSheet, ReportSheet, RowSheet
from guardband import limits
from guardband.errors import DocumentError
from guardband.numbers import Mark, evident_marks, marks_in, number_text, read_number, readings_of
from lab.pasting import cells_of

MOST_PROBLEMS = 5


@dataclass(frozen=True)
class Sample:
    identifier: str
    values: list[str]


def columns_of(report: ReportSheet, catalogue: Catalogue) -> list[str]:
    """The headings of the values."""
    return [_heading(str(catalogue.methods[str(it.method)]), it.inputs[0]) for it in _tests(report)]


def _heading(method: str, typed: SampleInput) -> str:
    name = method if typed.is_result else f"{method}: {typed.symbol}"
    return with_unit(name, f"({typed.unit})" if typed.unit else "")


def _tests(report: ReportSheet) -> list[Pin]:
    """The first item's; none unless each of them takes one number."""
    rows = report.items[0].rows if report.items and not report.is_calibration else []
    pins = [row.pin for row in rows if row.pin and len(row.pin.inputs) == 1]
    fits = len(pins) == len(rows) and not any(pin.inputs[0].takes_readings for pin in pins)
    return pins if fits else []


def add_batch(report: ReportSheet) -> None:
    """If nothing of the first item's own is typed yet, the first sample takes its place."""
    samples, first = read_batch(report), report.items[0]
    items = [
        ItemSheet(
            description=first.description,
            identifier=sample.identifier,
            rows=[_filled(*pair) for pair in zip(first.rows, sample.values, strict=True)],
        )
        for sample in samples
    ]
    if _is_blank(first):
        taken = items.pop(0)
        first.identifier, first.rows = taken.identifier, taken.rows
    report.items += items
    report.batch = ""


def read_batch(report: ReportSheet) -> list[Sample]:
    """All of the pasted rows, or a refusal that names the cells at fault."""
    width = len(_tests(report))
    if not width:
        message = _("First give item 1 its tests. Each must take a single number for a sample.")
        raise DocumentError.at(message=message)
    rows = {at: cells for at, cells in enumerate(cells_of(report.batch), 1) if any(cells)}
    if not rows:
        raise DocumentError.at(message=_("Paste the cells into the box first."))
    room = (limits.REPORT_ROWS - report.size) // width + _is_blank(report.items[0])
    if len(rows) > room:
        message = _(
            "A report has a limit of %(most)s results, which leaves room for %(room)d rows."
        )
        raise DocumentError.at(message=message % {"most": f"{limits.REPORT_ROWS:,}", "room": room})
    marks = evident_marks(
        cell.removeprefix("<") for cells in rows.values() for cell in cells[1 : width + 1]
    )
    if len(marks) > 1:
        raise DocumentError.at(message=_("The values mix decimal points and commas. Use one."))
    mark = marks.pop() if marks else None
    _refuse_any(list(_problems(report, rows, width, mark)))
    return [
        Sample(cells[0], [_value(cell, mark) for cell in cells[1 : width + 1]])
        for cells in rows.values()
    ]


def _problems(
    report: ReportSheet, rows: dict[int, list[str]], width: int, mark: Mark | None
) -> Iterator[str]:
    taken = {item.identifier.strip() for item in report.items}
    for row, cells in rows.items():
        for column, cell in enumerate(cells + [""] * (width + 1 - len(cells)), 1):
            try:
                if column == 1:
                    _check_identifier(cell, taken)
                elif column <= width + 1:
                    _value(cell, mark)
                elif cell:
                    raise DocumentError.at(message=_("Item 1 has no test for this column."))
            except DocumentError as error:
                where = _("Row %(row)d, column %(column)d:") % {"row": row, "column": column}
                yield f"{where} {error.problems[0].message}"
        taken.add(cells[0])


def _refuse_any(problems: list[str]) -> None:
    if more := problems[MOST_PROBLEMS:]:
        problems = [*problems[:MOST_PROBLEMS], _("There are %d more.") % len(more)]
    if problems:
        raise DocumentError.at(message=" ".join(problems))


def _check_identifier(cell: str, taken: set[str]) -> None:
    if not cell:
        raise DocumentError.at(message=_("An identifier is needed."))
    if "\t" in cell or len(cell.splitlines()) > 1:
        message = _("This runs over several cells or lines. Check its quotation marks.")
        raise DocumentError.at(message=message)
    if cell in taken:
        raise DocumentError.at(message=_("Another item is already called “%s”.") % cell[:30])


def _value(cell: str, mark: Mark | None) -> str:
    """The text for a value's field, which must read the same without the cells around it."""
    if cell.startswith("<") and cell[1:].strip()[:1].isdigit():
        return f"<{_value(cell[1:].strip(), mark)}"
    # A separator of thousands is rarer in results than a slip of the decimal mark.
    if mark and mark not in marks_in(cell) and len(set(readings_of(cell).values())) > 1:
        message = _("“%s” lacks the decimal mark of the other values, so it could mean two things.")
        raise DocumentError.at(message=message % cell)
    number = read_number(cell, mark)
    return number_text(number) if "," in marks_in(cell) else cell


def _is_blank(item: ItemSheet) -> bool:
    typed = (row.entries[key] for row in item.rows for key in row.inputs())
    return not any(text.strip() for text in (item.identifier, *typed))


def _filled(test: RowSheet, value: str) -> RowSheet:
    """It keeps the test's own pin, since that gave the column its unit."""
    return RowSheet(
        **test.model_dump(include={"method", "limit", "rule", "pin", "suggested_for"}),
        entries=dict.fromkeys(test.inputs(), value),
    )
