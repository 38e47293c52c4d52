"""A batch of samples, pasted as cells: an identifier, and a value for each test."""

from collections.abc import Iterator
from dataclasses import dataclass

from django.utils.translation import gettext as _

from compliance.content import Pin, SampleInput
from compliance.editor import pasted
from compliance.editor.catalogue import Catalogue
from compliance.editor.sheet import ItemSheet, ReportSheet, RowSheet
from compliance.engine.figures import with_unit
from guardband import limits
from guardband.errors import DocumentError
from guardband.numbers import Mark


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
    rows = pasted.rows_of(report.batch)
    room = (limits.REPORT_ROWS - report.size) // width + _is_blank(report.items[0])
    if len(rows) > room:
        message = _(
            "A report has a limit of %(most)s results, which leaves room for %(room)d rows."
        )
        raise DocumentError.at(message=message % {"most": f"{limits.REPORT_ROWS:,}", "room": room})
    mark = pasted.mark_of(cell for cells in rows.values() for cell in cells[1 : width + 1])
    pasted.refuse_any(list(_problems(report, rows, width, mark)))
    return [
        Sample(cells[0], [pasted.value_of(cell, mark) for cell in cells[1 : width + 1]])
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
                    pasted.value_of(cell, mark)
                elif cell:
                    raise DocumentError.at(message=_("Item 1 has no test for this column."))
            except DocumentError as error:
                yield pasted.at_cell(row, column, error)
        taken.add(cells[0])


def _check_identifier(cell: str, taken: set[str]) -> None:
    if not cell:
        raise DocumentError.at(message=_("An identifier is needed."))
    if "\t" in cell or len(cell.splitlines()) > 1:
        message = _("This runs over several cells or lines. Check its quotation marks.")
        raise DocumentError.at(message=message)
    if cell in taken:
        raise DocumentError.at(message=_("Another item is already called “%s”.") % cell[:30])


def _is_blank(item: ItemSheet) -> bool:
    typed = (row.entries[key] for row in item.rows for key in row.inputs())
    return not any(text.strip() for text in (item.identifier, *typed))


def _filled(test: RowSheet, value: str) -> RowSheet:
    """It keeps the test's own pin, since that gave the column its unit."""
    return RowSheet(
        **test.model_dump(
            include={"method", "limit", "rule", "pin", "suggested_for", "uses_client_data"}
        ),
        entries=dict.fromkeys(test.inputs(), value),
    )
