"""A calibration's points, pasted as cells: a reference value, and then its indications."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from compliance.content import Pin
from compliance.editor import pasted
from compliance.editor.catalogue import Catalogue
from compliance.editor.sheet import ReportSheet, RowSheet
from guardband.errors import DocumentError
from guardband.numbers import Mark, read_number


def pattern_of(report: ReportSheet) -> RowSheet | None:
    """The last point, which pasted ones take after, if just those two values are typed for it."""
    row = report.items[-1].rows[-1] if report.items and report.items[-1].rows else None
    if not (report.is_calibration and row and (pin := row.pin)):
        return None
    typed = {each.symbol for each in pin.inputs}
    return row if typed == {pin.reference_input, pin.indication_input} else None


def add_points(report: ReportSheet, catalogue: Catalogue) -> None:
    """They go to the last item. A last point with nothing typed yet makes way for them."""
    points, last = read_points(report), report.items[-1].rows[-1]
    assert last.pin
    keys = {each.symbol: key for key, each in last.inputs().items()}
    if not any(last.entries[key].strip() for key in keys.values()):
        report.items[-1].rows.pop()
    kept = {"method", "pin", "rule", "state", "resolutions", "uses_client_data"}
    for reference, *indications in points:
        entries = {
            keys[last.pin.reference_input]: reference,
            keys[last.pin.indication_input]: "\n".join(indications),
        }
        name = _point_at(read_number(reference), last.pin, catalogue)
        row = RowSheet(**last.model_dump(include=kept), entries=entries, point=name)
        row.limit = catalogue.limit_for_point(last.limit, name, last.point)
        report.items[-1].rows.append(row)
    report.batch = ""


def read_points(report: ReportSheet) -> list[list[str]]:
    """All of the pasted rows, or a refusal that names the cells at fault."""
    last = pattern_of(report)
    if not (last and last.pin):
        message = _("First give the last point a method that takes a reference and an indication.")
        raise DocumentError.at(message=message)
    rows = {at: _trimmed(cells) for at, cells in pasted.rows_of(report.batch).items()}
    mark = pasted.mark_of(cell for cells in rows.values() for cell in cells)
    takes_readings = any(
        it.takes_readings for it in last.pin.inputs if it.symbol == last.pin.indication_input
    )
    pasted.refuse_any(list(_problems(rows, mark, takes_readings)))
    return [[pasted.value_of(cell, mark) for cell in cells] for cells in rows.values()]


def _trimmed(cells: list[str]) -> list[str]:
    """Points may differ in their number of readings. A gap between two is still refused."""
    last = max(at for at, cell in enumerate(cells) if cell)
    return [*cells, ""][: max(last + 1, 2)]


def _problems(rows: dict[int, list[str]], mark: Mark | None, takes_readings: bool) -> Iterator[str]:
    for row, cells in rows.items():
        for column, cell in enumerate(cells, 1):
            try:
                if column > 2 and not takes_readings:
                    raise DocumentError.at(message=_("The method takes one indication."))
                read_number(pasted.value_of(cell, mark))
            except DocumentError as error:
                yield pasted.at_cell(row, column, error)


def _point_at(reference: float, pin: Pin, catalogue: Catalogue) -> str:
    """The study's point with this very reference value, if there is just one."""
    points = catalogue.points(pin.revision).items()
    names = [name for name, it in points if it.value_of(pin.reference_input) == reference]
    return names[0] if len(names) == 1 else ""
