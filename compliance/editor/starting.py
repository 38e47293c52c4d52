"""What a new report's sheet already holds, so that a routine sample needs little typing."""

from django.utils import timezone

from compliance.editor.catalogue import Catalogue
from compliance.editor.editing import ReportEditor
from compliance.editor.sheet import NEW_CLIENT, ItemSheet, ReportSheet, RowSheet
from lab.models import Method

# What stays the same from one of a client's reports to the next.
OF_THE_ORDER = {"type", "client", "place", "sampled_by", "standards", "traceability"}


def fresh(catalogue: Catalogue, report_type: str, method: Method | None) -> ReportSheet:
    """Dated today, with the given method, or else the only one that such a report can use."""
    if method:
        report_type = "calibration" if method.indication_input else "test"
    sheet = ReportSheet(type=report_type, tested_from=timezone.localdate().isoformat())
    usable = list(catalogue.methods_for(sheet).values())
    if not catalogue.clients:
        sheet.client = NEW_CLIENT
    if method in usable or (not method and len(usable) == 1):
        chosen = method or usable[0]
        description = chosen.matrix[:1].upper() + chosen.matrix[1:]
        sheet.items = [ItemSheet(description=description, rows=[RowSheet(method=str(chosen.pk))])]
    return _settled(sheet, catalogue)


def following(catalogue: Catalogue, earlier: ReportSheet) -> ReportSheet:
    """For the same client, with the tests of the first item, and none of its values."""
    kept = earlier.model_dump(include=OF_THE_ORDER, by_alias=False)
    sheet = ReportSheet(**kept, tested_from=timezone.localdate().isoformat())
    for first in earlier.items[:1]:
        item = ReportEditor(catalogue).like(first)
        item.description = first.description
        item.rows = [row for row in item.rows if row.state == "as_found"]
        sheet.items = [item]
    return _settled(sheet, catalogue)


def _settled(sheet: ReportSheet, catalogue: Catalogue) -> ReportSheet:
    return ReportSheet.model_validate(ReportEditor(catalogue).settle(sheet.model_dump()))
